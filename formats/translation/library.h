/* A library of SAOL opcodes and instruments, from which a translation takes only what it uses.
 *
 * In a library file a definition starts at the left margin, and the comment directly above it
 * belongs to it. A comment followed by an empty line, such as the file's heading, is left out. */
#ifndef SAOL_FORMATS_TRANSLATION_LIBRARY_H
#define SAOL_FORMATS_TRANSLATION_LIBRARY_H

#include "formats/translation/names.h"
#include "formats/translation/writer.h"
#include "support/arena.h"

typedef struct LibraryDefinition {
    const char *name;
    const char *comment; /* whole lines, or "" */
    const char *text;    /* from the keyword to the line end after the closing brace */
} LibraryDefinition;

typedef struct Library Library;

Library *library_new(Arena *arena);

/* Adds every definition in `text`: an embedded file, or what a translator has made up. */
void library_add(Library *library, const char *text);

/* Adds every embedded file whose path starts with `folder`. */
void library_add_embedded(Library *library, const char *folder);

/* NULL if there is none. */
const LibraryDefinition *library_find(const Library *library, const char *name);

/* Keeps `names` from handing out the name of any definition. */
void library_reserve_names(const Library *library, Names *names);

/* Writes each definition that `code` names outside its comments, after those that it names in
 * turn. No definition is written twice, also over several calls. `code` is not `writer`'s text. */
void library_write_used(Library *library, Writer *writer, const char *code);

#endif
