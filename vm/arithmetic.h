/* The words in which ARITHMETIC_OPS is written. Each takes floats or vectors, and gives the same
 * bits for both, at every instruction set level. */
#ifndef SAOL_VM_ARITHMETIC_H
#define SAOL_VM_ARITHMETIC_H

#include <float.h>
#include <math.h>

#include "vm/bytecode.h"
#include "vm/simd.h"

#if defined(SIMD_BUILD_AVX512)
#define SIMD_BUILT_LEVEL SIMD_AVX512
#elif defined(SIMD_BUILD_AVX2)
#define SIMD_BUILT_LEVEL SIMD_AVX2
#else
#define SIMD_BUILT_LEVEL SIMD_PORTABLE
#endif

/* From here up, every float is a whole number. */
#define FLOAT_WHOLE_FROM 8388608.0F

static inline float float_truth(int condition)
{
    return (float)condition;
}

static inline Floats floats_truth(Ints condition)
{
    return (Floats)(condition & (Ints)floats_splat(1));
}

static inline float float_choose(int condition, float if_true, float if_false)
{
    return condition ? if_true : if_false;
}

#if defined(SIMD_BUILD_AVX2) || defined(SIMD_BUILD_AVX512)

#if defined(SIMD_BUILD_AVX512)
#define FLOATS_ROUND(x, mode) _mm512_roundscale_ps(x, (mode) | _MM_FROUND_NO_EXC)
#else
#define FLOATS_ROUND(x, mode) _mm256_round_ps(x, (mode) | _MM_FROUND_NO_EXC)
#endif

static inline Floats floats_round_in(Floats x)
{
    return FLOATS_ROUND(x, _MM_FROUND_TO_ZERO);
}

static inline Floats floats_round_down(Floats x)
{
    return FLOATS_ROUND(x, _MM_FROUND_TO_NEG_INF);
}

static inline float float_round_in(float x)
{
    return _mm_cvtss_f32(_mm_round_ps(_mm_set1_ps(x), _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC));
}

static inline float float_round_down(float x)
{
    return _mm_cvtss_f32(_mm_round_ps(_mm_set1_ps(x), _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC));
}

#else

/* Not libm's floorf, which works on the bits and so would not treat a denormal as zero. */
static inline Floats floats_round_in(Floats x)
{
    Ints is_small = floats_abs(x) < FLOAT_WHOLE_FROM;
    Floats whole = floats_from_ints(ints_from_floats((Floats)((Ints)x & is_small)));
    return floats_select(is_small, (Floats)((Ints)whole | ((Ints)x & INT32_MIN)), x);
}

static inline Floats floats_round_down(Floats x)
{
    Floats whole = floats_round_in(x);
    return floats_select(whole > x, whole - 1, whole);
}

static inline float float_round_in(float x)
{
    return fabsf(x) < FLOAT_WHOLE_FROM ? copysignf((float)(int32_t)x, x) : x;
}

static inline float float_round_down(float x)
{
    float whole = float_round_in(x);
    return whole > x ? whole - 1 : whole;
}

#endif

/* clang-format off */
#define TRUTH(condition) _Generic(condition, int: float_truth, default: floats_truth)(condition)
#define CHOOSE(condition, x, y) \
    _Generic(x, float: float_choose, default: floats_select)(condition, x, y)
#define ABSOLUTE(x)   _Generic(x, float: fabsf, default: floats_abs)(x)
#define ROOT(x)       _Generic(x, float: sqrtf, default: floats_sqrt)(x)
#define ROUND_IN(x)   _Generic(x, float: float_round_in, default: floats_round_in)(x)
#define ROUND_DOWN(x) _Generic(x, float: float_round_down, default: floats_round_down)(x)
/* clang-format on */

/* float_op_ADD(a, b, c), floats_op_ADD(a, b, c) and so on; each ignores the sources it does not
 * have. */
#define ARITHMETIC_FUNCTIONS(name, sources, value)                      \
    static inline float float_op_##name(float a, float b, float c)      \
    {                                                                   \
        (void)b;                                                        \
        (void)c;                                                        \
        return value;                                                   \
    }                                                                   \
    static inline Floats floats_op_##name(Floats a, Floats b, Floats c) \
    {                                                                   \
        (void)b;                                                        \
        (void)c;                                                        \
        return value;                                                   \
    }
ARITHMETIC_OPS(ARITHMETIC_FUNCTIONS)
#undef ARITHMETIC_FUNCTIONS

static inline bool float_is_finite(float x)
{
    return fabsf(x) <= FLT_MAX;
}

static inline Ints floats_are_finite(Floats x)
{
    return floats_abs(x) <= FLT_MAX;
}

#endif
