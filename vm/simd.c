/* Finds out which instruction set levels the processor runs. */
#include "vm/simd.h"

SimdLevel simd_best_level(void)
{
#if defined(__x86_64__)
    /* SLEEF needs FMA, and the kernels are built with BMI2's shifts. */
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
        !__builtin_cpu_supports("bmi2"))
        return SIMD_PORTABLE;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw"))
        return SIMD_AVX512;
    return SIMD_AVX2;
#else
    return SIMD_PORTABLE;
#endif
}

const char *simd_level_name(SimdLevel level)
{
#if defined(__x86_64__)
    static const char *const names[SIMD_LEVELS] = {"sse2", "avx2", "avx512"};
#else
    static const char *const names[SIMD_LEVELS] = {"portable", "avx2", "avx512"};
#endif
    return names[level];
}
