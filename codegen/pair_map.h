/* A hash map from a pointer and a number to a pointer, in an arena. A zeroed map is empty. */
#ifndef SAOL_CODEGEN_PAIR_MAP_H
#define SAOL_CODEGEN_PAIR_MAP_H

#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"

typedef struct PairEntry PairEntry;

typedef struct {
    PairEntry *entries;
    size_t count, capacity;
} PairMap;

/* The key's value, which is NULL until the caller sets it. Valid until the next call. */
void **pair_map_at(Arena *arena, PairMap *map, const void *owner, uint64_t number);

/* Stirs `value` into `hash`. */
static inline uint64_t hash_combine(uint64_t hash, uint64_t value)
{
    const uint64_t golden_ratio = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t mixed = (hash ^ (value * golden_ratio) ^ (value >> 29U)) * golden_ratio + 1;
    return mixed ^ (mixed >> 32U);
}

#endif
