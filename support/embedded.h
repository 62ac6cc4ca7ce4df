/* Text built into the library: the files that a module.am lists under `embedded_files`. */
#ifndef SAOL_SUPPORT_EMBEDDED_H
#define SAOL_SUPPORT_EMBEDDED_H

#include <stddef.h>

typedef struct EmbeddedFile {
    const char *path; /* from the root of the source tree */
    const char *text; /* terminated */
    size_t size;
} EmbeddedFile;

/* In the order listed, ending with a NULL path. */
extern const EmbeddedFile embedded_files[];

/* NULL if there is none. */
const EmbeddedFile *embedded_find(const char *path);

/* The next file after `previous` (NULL to start) whose path begins with `prefix`, or NULL. */
const EmbeddedFile *embedded_next(const char *prefix, const EmbeddedFile *previous);

#endif
