/* The floating-point mode in which all sound is made: rounding to nearest, no traps, and denormals
 * flushed to zero, since a decaying filter would otherwise crawl. */
#ifndef SAOL_RUNTIME_FLOAT_MODE_H
#define SAOL_RUNTIME_FLOAT_MODE_H

#include <stdint.h>

#if defined(__x86_64__)
#include <xmmintrin.h>

typedef unsigned FloatMode;

/* Gives the caller's mode, to be restored. */
static inline FloatMode float_mode_enter(void)
{
    const unsigned denormals_are_zero = 0x40;
    FloatMode saved = _mm_getcsr();
    _mm_setcsr(_MM_MASK_MASK | _MM_FLUSH_ZERO_ON | denormals_are_zero);
    return saved;
}

static inline void float_mode_restore(FloatMode saved)
{
    _mm_setcsr(saved);
}

#elif defined(__aarch64__)

typedef uint64_t FloatMode;

static inline void float_mode_restore(FloatMode saved)
{
    __asm__ volatile("msr fpcr, %0" : : "r"(saved));
}

static inline FloatMode float_mode_enter(void)
{
    const FloatMode flush_to_zero = UINT64_C(1) << 24;
    FloatMode saved = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(saved));
    float_mode_restore(flush_to_zero);
    return saved;
}

#else
#include <fenv.h>

/* Standard C cannot flush denormals, so here they are kept. */
typedef fenv_t FloatMode;

static inline FloatMode float_mode_enter(void)
{
    FloatMode saved;
    fegetenv(&saved);
    fesetenv(FE_DFL_ENV);
    return saved;
}

static inline void float_mode_restore(FloatMode saved)
{
    fesetenv(&saved);
}

#endif
#endif
