/* Open addressing with linear probing, kept at most half full. */
#include "support/map.h"

#include <string.h>

enum { FIRST_CAPACITY = 8 };

/* FNV-1a, with the high half folded in because only the low bits choose a slot. */
static uint32_t hash_of(const char *key, size_t length)
{
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (uint8_t)key[i]) * 16777619U;
    return hash ^ hash >> 16;
}

static MapEntry *map_slot(const Map *map, const char *key, size_t length, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        MapEntry *entry = &map->entries[i & (map->capacity - 1)];
        if (!entry->key || (entry->hash == hash && strnlen(entry->key, length + 1) == length &&
                            memcmp(entry->key, key, length) == 0))
            return entry;
    }
}

void *map_get_span(const Map *map, const char *key, size_t length)
{
    return map->count ? map_slot(map, key, length, hash_of(key, length))->value : NULL;
}

void *map_get(const Map *map, const char *key)
{
    return map_get_span(map, key, strlen(key));
}

static void map_grow(Arena *arena, Map *map)
{
    Map grown = {.count = map->count,
                 .capacity = map->capacity ? map->capacity * 2 : FIRST_CAPACITY};
    grown.entries = ARENA_ARRAY(arena, MapEntry, grown.capacity);
    for (size_t i = 0; i < map->capacity; i++) {
        MapEntry entry = map->entries[i];
        if (entry.key)
            *map_slot(&grown, entry.key, strlen(entry.key), entry.hash) = entry;
    }
    *map = grown;
}

void map_put(Arena *arena, Map *map, const char *key, void *value)
{
    if (map->count >= map->capacity / 2)
        map_grow(arena, map);
    size_t length = strlen(key);
    uint32_t hash = hash_of(key, length);
    MapEntry *entry = map_slot(map, key, length, hash);
    map->count += !entry->key;
    *entry = (MapEntry){key, value, hash};
}
