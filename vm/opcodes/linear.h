/* Linear interpolation in a table, at positions that have 32 bits after the point. */
#ifndef SAOL_VM_OPCODES_LINEAR_H
#define SAOL_VM_OPCODES_LINEAR_H

#include "vm/opcodes/phase.h"

enum { POSITION_BITS = 32, FRACTION_DROPPED_BITS = 8 /* so that a float holds it exactly */ };
#define POSITION_UNIT 0x1p32
#define FRACTION_SCALE 0x1p-24F

static inline float position_fraction(uint64_t position)
{
    return (float)(int32_t)((uint32_t)position >> FRACTION_DROPPED_BITS) * FRACTION_SCALE;
}

static inline float linear_between(float left, float right, float fraction)
{
    return left + fraction * (right - left);
}

static inline float linear_read(const float *points, uint64_t position)
{
    const float *left = points + (position >> POSITION_BITS);
    return linear_between(left[0], left[1], position_fraction(position));
}

static inline Floats position_fractions(Words low_words)
{
    return floats_from_ints((Ints)(low_words >> FRACTION_DROPPED_BITS)) * FRACTION_SCALE;
}

typedef float Quad __attribute__((vector_size(4 * sizeof(float))));

/* A vector's worth of indices, in general registers. */
typedef struct Indices {
    size_t of[SIMD_WIDTH];
} Indices;

/* Two at a time, which halves the moves or loads. */
static ALWAYS_INLINE Indices indices_of(Words words)
{
    const bool is_big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
    Indices indices;
#pragma GCC unroll 8
    for (size_t pair = 0; pair < SIMD_HALF_WIDTH; pair++) {
        uint64_t both = ((Longs)words)[pair];
        indices.of[2 * pair + is_big_endian] = both & LOW_HALF;
        indices.of[2 * pair + !is_big_endian] = both >> 32;
    }
    return indices;
}

/* The point at each of two places, and its right neighbour. */
static ALWAYS_INLINE Quad neighbours_load(const float *const *places)
{
    typedef double Pairs __attribute__((vector_size(sizeof(Quad))));
    double low = 0;
    double high = 0;
    memcpy(&low, places[0], sizeof low);
    memcpy(&high, places[1], sizeof high);
    return (Quad)(Pairs){low, high};
}

#if SIMD_WIDTH == 16

#define LEFT_NEIGHBOURS 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30
#define RIGHT_NEIGHBOURS 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31

/* The same for the first or the last eight. A masked broadcast puts a pair straight in its place.
 */
static ALWAYS_INLINE Floats neighbours_load_half(const float *const *places, size_t half)
{
    typedef double __attribute__((may_alias, aligned(sizeof(float)))) Pair;
    places += half * SIMD_HALF_WIDTH;
    __m512d pairs = _mm512_set1_pd(*(const Pair *)(places[0]));
#pragma GCC unroll 8
    for (unsigned n = 1; n < SIMD_HALF_WIDTH; n++) /* GCC would load and broadcast in two steps */
        __asm__("vbroadcastsd %1, %0%{%2%}"
                : "+v"(pairs)
                : "m"(*(const Pair *)(places[n])), "Yk"((__mmask8)(1U << n)));
    return (Floats)pairs;
}

#else

#if SIMD_WIDTH == 4
#define LEFT_NEIGHBOURS 0, 2, 4, 6
#define RIGHT_NEIGHBOURS 1, 3, 5, 7
#else
#define LEFT_NEIGHBOURS 0, 2, 8, 10, 4, 6, 12, 14
#define RIGHT_NEIGHBOURS 1, 3, 9, 11, 5, 7, 13, 15
#endif

/* The same for the first two of every four places, or for the last two. */
static ALWAYS_INLINE Floats neighbours_load_half(const float *const *places, size_t half)
{
    places += 2 * half;
#if SIMD_WIDTH == 4
    return neighbours_load(places);
#else
    return _mm256_set_m128(neighbours_load(places + 4), neighbours_load(places));
#endif
}

#endif

/* Loads each point together with its right neighbour, which beats the gather instruction. */
static ALWAYS_INLINE Floats linear_read_places(const float *const places[SIMD_WIDTH],
                                               Floats fractions)
{
    Floats some = neighbours_load_half(places, 0);
    Floats others = neighbours_load_half(places, 1);
    Floats left = __builtin_shufflevector(some, others, LEFT_NEIGHBOURS);
    return left + fractions * (__builtin_shufflevector(some, others, RIGHT_NEIGHBOURS) - left);
}

static ALWAYS_INLINE Floats linear_read_lanes(const float *points, Indices indices,
                                              Floats fractions)
{
    const float *places[SIMD_WIDTH];
#pragma GCC unroll 16
    for (size_t lane = 0; lane < SIMD_WIDTH; lane++)
        places[lane] = points + indices.of[lane];
    return linear_read_places(places, fractions);
}

static ALWAYS_INLINE Floats linear_read_vector(const float *points, LongFrames positions)
{
    return linear_read_lanes(points, indices_of(long_frames_words(positions, POSITION_BITS)),
                             position_fractions(long_frames_words(positions, 0)));
}

/* A block of positions that have been split already. */
typedef struct Lookups {
    uint32_t indices[BLOCK_FRAMES];
    float fractions[BLOCK_FRAMES];
} Lookups;

/* `frames` is a multiple of SIMD_WIDTH. `out` may be the fractions. */
static inline void lookups_read(const Lookups *lookups, const float *points, float *out,
                                size_t frames)
{
    for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
        Indices indices = indices_of(words_load(lookups->indices + n));
        floats_store(out + n,
                     linear_read_lanes(points, indices, floats_load(lookups->fractions + n)));
    }
}

#endif
