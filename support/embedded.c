/* Looks files up in the table that scripts/embed makes. */
#include "support/embedded.h"

#include <string.h>

const EmbeddedFile *embedded_find(const char *path)
{
    for (const EmbeddedFile *file = embedded_files; file->path; file++)
        if (strcmp(file->path, path) == 0)
            return file;
    return NULL;
}

const EmbeddedFile *embedded_next(const char *prefix, const EmbeddedFile *previous)
{
    for (const EmbeddedFile *file = previous ? previous + 1 : embedded_files; file->path; file++)
        if (strncmp(file->path, prefix, strlen(prefix)) == 0)
            return file;
    return NULL;
}
