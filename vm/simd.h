/* Instruction set levels, and vectors for the sources that are compiled once for each level.
 *
 * The build compiles such a source plainly, and on x86-64 again with SIMD_BUILD_AVX2 and with
 * SIMD_BUILD_AVX512 defined. It names what it exports with SIMD_NAME; its users declare the
 * variants with SIMD_DECLARE and index a SIMD_VARIANTS array by level. */
#ifndef SAOL_VM_SIMD_H
#define SAOL_VM_SIMD_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(SIMD_BUILD_AVX2) || defined(SIMD_BUILD_AVX512)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#endif

typedef enum SimdLevel {
    SIMD_PORTABLE, /* SSE2 on x86-64 */
    SIMD_AVX2,
    SIMD_AVX512,
    SIMD_LEVELS
} SimdLevel;

/* The highest level that this processor runs. It runs all lower ones too. */
SimdLevel simd_best_level(void);

/* "portable" (or "sse2"), "avx2" or "avx512". */
const char *simd_level_name(SimdLevel level);

/* SIMD_DECLARE(extern const Kernels, kernels); SIMD_DECLARE(KernelFunctionType, kernel); */
#define SIMD_DECLARE(type, name) type name##_portable, name##_avx2, name##_avx512
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#if defined(__x86_64__)
#define SIMD_VARIANTS(name)                            \
    {                                                  \
        &name##_portable, &name##_avx2, &name##_avx512 \
    }
#else
#define SIMD_VARIANTS(name)                                  \
    {                                                        \
        &name##_portable, &name##_portable, &name##_portable \
    }
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

#if defined(SIMD_BUILD_AVX512)
#define SIMD_NAME(name) name##_avx512
#define SIMD_WIDTH 16
#elif defined(SIMD_BUILD_AVX2)
#define SIMD_NAME(name) name##_avx2
#define SIMD_WIDTH 8
#else
#define SIMD_NAME(name) name##_portable
#define SIMD_WIDTH 4
#endif

enum { SIMD_MAX_WIDTH = 16 };

typedef float Floats __attribute__((vector_size(SIMD_WIDTH * sizeof(float))));
typedef int32_t Ints __attribute__((vector_size(SIMD_WIDTH * sizeof(int32_t)))); /* and masks */
typedef uint32_t Words __attribute__((vector_size(SIMD_WIDTH * sizeof(uint32_t))));

/* These fill a register too, so they have half the lanes. */
#define SIMD_HALF_WIDTH (SIMD_WIDTH / 2)
typedef double Doubles __attribute__((vector_size(SIMD_HALF_WIDTH * sizeof(double))));
typedef uint64_t Longs __attribute__((vector_size(SIMD_HALF_WIDTH * sizeof(uint64_t))));
typedef float HalfFloats __attribute__((vector_size(SIMD_HALF_WIDTH * sizeof(float))));

/* Loads and stores need no alignment. */
static inline Floats floats_load(const float *from)
{
    Floats vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

static inline void floats_store(float *to, Floats vector)
{
    memcpy(to, &vector, sizeof vector);
}

static inline Words words_load(const uint32_t *from)
{
    Words vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

static inline void words_store(uint32_t *to, Words vector)
{
    memcpy(to, &vector, sizeof vector);
}

static inline Floats floats_splat(float value)
{
    return value - (Floats){0}; /* subtracting keeps the sign of a zero, and compiles to nothing */
}

static inline Words words_splat(uint32_t value)
{
    return value + (Words){0};
}

/* 0, 1, 2, ... */
static inline Ints ints_ramp(void)
{
    static const int32_t ramp[SIMD_MAX_WIDTH] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                 8, 9, 10, 11, 12, 13, 14, 15};
    Ints vector;
    memcpy(&vector, ramp, sizeof vector);
    return vector;
}

/* Each lane of a mask is 0 or -1, as comparisons give them. */
static inline Floats floats_select(Ints mask, Floats if_set, Floats if_clear)
{
    return (Floats)((mask & (Ints)if_set) | (~mask & (Ints)if_clear));
}

static inline Floats floats_abs(Floats vector)
{
    return (Floats)((Ints)vector & INT32_MAX);
}

static inline Floats floats_from_ints(Ints vector)
{
    return __builtin_convertvector(vector, Floats);
}

/* Truncates. Every lane must fit an int32_t. */
static inline Ints ints_from_floats(Floats vector)
{
    return __builtin_convertvector(vector, Ints);
}

static inline Doubles doubles_from_floats(HalfFloats vector)
{
    /* GCC 12 would convert these in two pieces. */
#if defined(SIMD_BUILD_AVX512)
    return _mm512_cvtps_pd(vector);
#elif defined(SIMD_BUILD_AVX2)
    return _mm256_cvtps_pd(vector);
#else
    return __builtin_convertvector(vector, Doubles);
#endif
}

static inline Doubles doubles_load_floats(const float *from)
{
    HalfFloats vector;
    memcpy(&vector, from, sizeof vector);
    return doubles_from_floats(vector);
}

static inline void doubles_store_floats(float *to, Doubles vector)
{
    HalfFloats rounded = __builtin_convertvector(vector, HalfFloats);
    memcpy(to, &rounded, sizeof rounded);
}

static inline Doubles doubles_ramp(void)
{
    static const double ramp[SIMD_MAX_WIDTH / 2] = {0, 1, 2, 3, 4, 5, 6, 7};
    Doubles vector;
    memcpy(&vector, ramp, sizeof vector);
    return vector;
}

static inline Floats floats_sqrt(Floats vector)
{
#if defined(SIMD_BUILD_AVX512)
    return _mm512_sqrt_ps(vector);
#elif defined(SIMD_BUILD_AVX2)
    return _mm256_sqrt_ps(vector);
#elif defined(__SSE2__)
    return _mm_sqrt_ps(vector);
#else
    for (unsigned lane = 0; lane < SIMD_WIDTH; lane++)
        vector[lane] = __builtin_sqrtf(vector[lane]);
    return vector;
#endif
}

/* Bit n is set if lane n of the mask is. */
static inline unsigned mask_bits(Ints mask)
{
#if defined(SIMD_BUILD_AVX512)
    return _mm512_test_epi32_mask((__m512i)mask, (__m512i)mask);
#elif defined(SIMD_BUILD_AVX2)
    return (unsigned)_mm256_movemask_ps((__m256)mask);
#elif defined(__SSE2__)
    return (unsigned)_mm_movemask_ps((__m128)mask);
#else
    unsigned bits = 0;
    for (unsigned lane = 0; lane < SIMD_WIDTH; lane++)
        bits |= (unsigned)(mask[lane] != 0) << lane;
    return bits;
#endif
}

static inline Ints mask_from_bits(uint32_t bits)
{
    return (words_splat(bits) & (words_splat(1) << (Words)ints_ramp())) != 0;
}

static inline bool mask_any(Ints mask)
{
    return mask_bits(mask) != 0;
}

static inline bool mask_all(Ints mask)
{
    return mask_bits(mask) == (1U << SIMD_WIDTH) - 1;
}

#endif
