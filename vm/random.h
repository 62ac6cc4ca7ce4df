/* Random numbers as a pure function of a key and a counter. A stream is then the same in whatever
 * order voices run, and its numbers can be worked out side by side. */
#ifndef SAOL_VM_RANDOM_H
#define SAOL_VM_RANDOM_H

#include <stdint.h>

#include "vm/simd.h"

/* Mixes `part` into `key`, so that keys that differ in any bit give unrelated streams. */
static inline uint64_t random_key(uint64_t key, uint64_t part)
{
    uint64_t bits = (key ^ part) + UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

/* One body for a counter and for a vector of them. The key's halves enter in different rounds, so
 * that no stream is another one shifted in time. */
#define RANDOM_BITS_FUNCTION(name, Type)                                           \
    static inline Type name(uint64_t key, Type counter)                            \
    {                                                                              \
        Type bits = counter * UINT32_C(0x9e3779b9) + (uint32_t)key;                \
        bits = (bits ^ bits >> 16) * UINT32_C(0x85ebca6b) + (uint32_t)(key >> 32); \
        bits = (bits ^ bits >> 13) * UINT32_C(0xc2b2ae35);                         \
        return (bits ^ bits >> 16) * UINT32_C(0x7feb352d);                         \
    }

RANDOM_BITS_FUNCTION(random_bits, uint32_t)
RANDOM_BITS_FUNCTION(random_words, Words)

/* Uniform between 0 and 1, and never either. */
static inline float random_unit(uint64_t key, uint32_t counter)
{
    return (float)(random_bits(key, counter) >> 8 | 1) * 0x1p-24F;
}

static inline Floats random_units(uint64_t key, Words counters)
{
    return floats_from_ints((Ints)(random_words(key, counters) >> 8 | 1)) * 0x1p-24F;
}

#endif
