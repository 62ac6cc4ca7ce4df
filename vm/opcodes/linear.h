/* Linear interpolation in a table, at positions that have 32 bits after the point.
 *
 * A block takes two passes. The first splits positions into indices and fractions; the second
 * loads each point together with its right neighbour. That beats the gather instruction. */
#ifndef SAOL_VM_OPCODES_LINEAR_H
#define SAOL_VM_OPCODES_LINEAR_H

#include <stdalign.h>

#include "vm/opcodes/phase.h"

enum { POSITION_BITS = 32, FRACTION_DROPPED_BITS = 8 /* so that a float holds it exactly */ };
#define POSITION_UNIT 0x1p32
#define FRACTION_SCALE 0x1p-24F

typedef struct Lookups {
    alignas(sizeof(Floats)) uint32_t indices[BLOCK_FRAMES];
    float fractions[BLOCK_FRAMES];
} Lookups;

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

static inline void lookups_put(Lookups *lookups, size_t n, Words indices, Words fractions)
{
    words_store(lookups->indices + n, indices);
    floats_store(lookups->fractions + n,
                 floats_from_ints((Ints)(fractions >> FRACTION_DROPPED_BITS)) * FRACTION_SCALE);
}

static inline void lookups_put_positions(Lookups *lookups, size_t n, LongFrames positions)
{
    lookups_put(lookups, n, long_frames_words(positions, POSITION_BITS),
                long_frames_words(positions, 0));
}

typedef float Quad __attribute__((vector_size(4 * sizeof(float))));

/* The two neighbours at `first`, and the two at `second`. */
static inline Quad neighbours_load(const float *points, uint32_t first, uint32_t second)
{
    typedef double Pairs __attribute__((vector_size(sizeof(Quad))));
    double low = 0;
    double high = 0;
    memcpy(&low, points + first, sizeof low);
    memcpy(&high, points + second, sizeof high);
    return (Quad)(Pairs){low, high};
}

/* `frames` is a multiple of SIMD_WIDTH. */
static inline void lookups_read(const Lookups *lookups, const float *points, float *out,
                                size_t frames)
{
#if defined(SIMD_BUILD_AVX2) || defined(SIMD_BUILD_AVX512)
    for (size_t n = 0; n < frames; n += 8) {
        const uint32_t *at = lookups->indices + n;
        __m256 some = _mm256_set_m128(neighbours_load(points, at[4], at[5]),
                                      neighbours_load(points, at[0], at[1]));
        __m256 others = _mm256_set_m128(neighbours_load(points, at[6], at[7]),
                                        neighbours_load(points, at[2], at[3]));
        __m256 left = _mm256_shuffle_ps(some, others, _MM_SHUFFLE(2, 0, 2, 0));
        __m256 right = _mm256_shuffle_ps(some, others, _MM_SHUFFLE(3, 1, 3, 1));
        _mm256_storeu_ps(out + n, left + _mm256_load_ps(lookups->fractions + n) * (right - left));
    }
#else
    for (size_t n = 0; n < frames; n += 4) {
        const uint32_t *at = lookups->indices + n;
        Quad some = neighbours_load(points, at[0], at[1]);
        Quad others = neighbours_load(points, at[2], at[3]);
        Quad left = __builtin_shufflevector(some, others, 0, 2, 4, 6);
        Quad right = __builtin_shufflevector(some, others, 1, 3, 5, 7);
        Quad values;
        memcpy(&values, lookups->fractions + n, sizeof values);
        values = left + values * (right - left);
        memcpy(out + n, &values, sizeof values);
    }
#endif
}

#endif
