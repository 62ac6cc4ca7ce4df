/* A map from the names that events use to what they name. Only the 16 characters that the
 * standard makes significant count (5.4.2.2), and the map keeps its own copy of them. */
#ifndef SAOL_RUNTIME_NAMES_H
#define SAOL_RUNTIME_NAMES_H

#include <stdbool.h>
#include <stddef.h>

#include "support/memory.h"

enum { NAME_KEY_LENGTH = 16 };

typedef struct {
    char key[NAME_KEY_LENGTH];
    void *value; /* NULL in a free entry */
} NameEntry;

/* It starts as zeros. */
typedef struct {
    NameEntry *entries;
    size_t count, capacity;
} Names;

/* NULL if the name is not there. */
void *names_find(const Names *names, const char *name);

/* The value is not NULL, and replaces any that the name has. False if memory has run out. */
bool names_put(Names *names, Memory *memory, const char *name, void *value);

/* For a name that is there. */
void names_replace(Names *names, const char *name, void *value);
void names_remove(Names *names, const char *name);

#endif
