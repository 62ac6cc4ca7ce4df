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

/* The point at each of two indices, and its right neighbour. */
static ALWAYS_INLINE Quad neighbours_load(const float *points, const size_t *indices)
{
    typedef double Pairs __attribute__((vector_size(sizeof(Quad))));
    double low = 0;
    double high = 0;
    memcpy(&low, points + indices[0], sizeof low);
    memcpy(&high, points + indices[1], sizeof high);
    return (Quad)(Pairs){low, high};
}

/* The same for the first two of every four indices. */
static ALWAYS_INLINE Floats neighbours_load_alternate(const float *points, const size_t *indices)
{
#if SIMD_WIDTH == 4
    return neighbours_load(points, indices);
#elif SIMD_WIDTH == 8
    return _mm256_set_m128(neighbours_load(points, indices + 4), neighbours_load(points, indices));
#else
    __m256 low =
        _mm256_set_m128(neighbours_load(points, indices + 4), neighbours_load(points, indices));
    __m256 high = _mm256_set_m128(neighbours_load(points, indices + 12),
                                  neighbours_load(points, indices + 8));
    return __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
#endif
}

#if SIMD_WIDTH == 4
#define LEFT_NEIGHBOURS 0, 2, 4, 6
#define RIGHT_NEIGHBOURS 1, 3, 5, 7
#elif SIMD_WIDTH == 8
#define LEFT_NEIGHBOURS 0, 2, 8, 10, 4, 6, 12, 14
#define RIGHT_NEIGHBOURS 1, 3, 9, 11, 5, 7, 13, 15
#else
#define LEFT_NEIGHBOURS 0, 2, 16, 18, 4, 6, 20, 22, 8, 10, 24, 26, 12, 14, 28, 30
#define RIGHT_NEIGHBOURS 1, 3, 17, 19, 5, 7, 21, 23, 9, 11, 25, 27, 13, 15, 29, 31
#endif

/* Loads each point together with its right neighbour, which beats the gather instruction. */
static ALWAYS_INLINE Floats linear_read_lanes(const float *points, Indices indices,
                                              Floats fractions)
{
    Floats some = neighbours_load_alternate(points, indices.of);
    Floats others = neighbours_load_alternate(points, indices.of + 2);
    Floats left = __builtin_shufflevector(some, others, LEFT_NEIGHBOURS);
    return left + fractions * (__builtin_shufflevector(some, others, RIGHT_NEIGHBOURS) - left);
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
