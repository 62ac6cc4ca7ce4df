/* Open addressing with linear probing, at most half full. */
#include "codegen/pair_map.h"

#include <stdbool.h>

enum { FIRST_CAPACITY = 64 };

struct PairEntry {
    const void *owner;
    uint64_t number;
    void *value;
};

static PairEntry *find(const PairMap *map, const void *owner, uint64_t number)
{
    size_t at = (size_t)hash_combine((uintptr_t)owner, number);
    for (;; at++) {
        PairEntry *entry = &map->entries[at & (map->capacity - 1)];
        if (!entry->value || (entry->owner == owner && entry->number == number))
            return entry;
    }
}

static void grow(Arena *arena, PairMap *map)
{
    PairMap old = *map;
    map->capacity = old.capacity ? old.capacity * 2 : FIRST_CAPACITY;
    map->entries = ARENA_ARRAY(arena, PairEntry, map->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].value)
            *find(map, old.entries[i].owner, old.entries[i].number) = old.entries[i];
}

void **pair_map_at(Arena *arena, PairMap *map, const void *owner, uint64_t number)
{
    if (2 * (map->count + 1) > map->capacity)
        grow(arena, map);
    PairEntry *entry = find(map, owner, number);
    if (!entry->value) {
        *entry = (PairEntry){owner, number, NULL};
        map->count++;
    }
    return &entry->value;
}
