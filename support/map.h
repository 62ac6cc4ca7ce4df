/* A hash map from strings to pointers, in an arena. A zeroed map is empty. */
#ifndef SAOL_SUPPORT_MAP_H
#define SAOL_SUPPORT_MAP_H

#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"

typedef struct MapEntry {
    const char *key; /* NULL in an unused entry */
    void *value;
    uint32_t hash;
} MapEntry;

typedef struct Map {
    MapEntry *entries; /* `capacity` of them, in no useful order */
    size_t count, capacity;
} Map;

/* NULL if the key is absent. */
void *map_get(const Map *map, const char *key);

/* The same for a key without a terminator. */
void *map_get_span(const Map *map, const char *key, size_t length);

/* Adds or replaces. The key is not copied, so it must live as long as the map. */
void map_put(Arena *arena, Map *map, const char *key, void *value);

#endif
