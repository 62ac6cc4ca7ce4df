/* The block forms of the maths functions. Compiled once for each SIMD level.
 *
 * SLEEF estimates each result in double precision. If the estimate rounds to the same float from
 * both ends of its error bound, that float is also the scalar form's. Otherwise, which is rare, or
 * if the estimate is no number, the scalar form is asked. */
#include <math.h>

#include "vm/maths.h"

/* Bounds on the distance between an estimate and the scalar form's double result, with room to
 * spare. The absolute one serves sums in which a logarithm may cancel against a constant. */
#define RELATIVE_ERROR 0x1p-39
#define ABSOLUTE_ERROR 0x1p-36

static inline void scalar_block(MathsFunction function, const float *x, const float *y, float *out,
                                size_t count)
{
    const MathsInfo *info = maths_info(function);
    for (size_t n = 0; n < count; n++)
        out[n] = info->scalar(x[n], info->y == MATHS_Y_UNUSED ? 0 : y[n]);
}

#define SCALAR_BLOCK(id, name)                                                         \
    static void block_##name(const float *x, const float *y, float *out, size_t count) \
    {                                                                                  \
        scalar_block(MATHS_##id, x, y, out, count);                                    \
    }

#if defined(__x86_64__)
#include <sleef.h>

#if defined(SIMD_BUILD_AVX512)
#define SLEEF(function, accuracy) Sleef_##function##d8_##accuracy##avx512f
#elif defined(SIMD_BUILD_AVX2)
#define SLEEF(function, accuracy) Sleef_##function##d4_##accuracy##avx2
#else
#define SLEEF(function, accuracy) Sleef_##function##d2_##accuracy##sse2
#endif

#define SIGN_BIT (UINT64_C(1) << 63)

static inline Doubles doubles_abs(Doubles x)
{
    return (Doubles)((Longs)x & ~SIGN_BIT);
}

/* Lanes outside the mask become NaN. */
static inline Doubles doubles_only_where(Longs mask, Doubles x)
{
    return (Doubles)((Longs)x | ~mask);
}

static inline Doubles estimate_pow(Doubles x, Doubles y)
{
    /* Adding this leaves a whole y in the lowest bits, so its parity moves easily to the sign. */
    const double rounder = 0x1.8p52;
    Doubles shifted = y + rounder;
    Longs is_whole = (Longs)(shifted - rounder == y) & (Longs)(doubles_abs(y) < 0x1p50);
    Longs sign = (Longs)x & (Longs)shifted << 63 & is_whole;
    Doubles size = SLEEF(exp2, u35)(y * SLEEF(log2, u35)(doubles_abs(x)));
    return doubles_only_where(is_whole | (Longs)(x >= 0), (Doubles)((Longs)size | sign));
}

static inline Doubles estimate_power_of_ten(Doubles decibels, double per_decade)
{
    return SLEEF(exp2, u35)((decibels - FULL_SCALE_DECIBELS) * (MATHS_LOG2_OF_10 / per_decade));
}

static inline Doubles estimate_log10(Doubles x)
{
    return SLEEF(log2, u35)(x) * (1 / MATHS_LOG2_OF_10);
}

static inline Doubles estimate_cps(Doubles pitch, Doubles octaves, Doubles tuning)
{
    return doubles_only_where((Longs)(pitch > 0), tuning * SLEEF(exp2, u35)(octaves));
}

static inline bool rounds_surely(Doubles estimate, double absolute_error)
{
    Doubles error = doubles_abs(estimate) * RELATIVE_ERROR + absolute_error;
    Doubles low = doubles_from_floats(__builtin_convertvector(estimate - error, HalfFloats));
    Doubles high = doubles_from_floats(__builtin_convertvector(estimate + error, HalfFloats));
    return mask_all((Ints)(low == high));
}

/* `estimate` is an expression of the Doubles x and y. */
#define ESTIMATED_BLOCK(id, name, uses_y, absolute_error, estimate)                      \
    static void block_##name(const float *xs, const float *ys, float *out, size_t count) \
    {                                                                                    \
        if (!(uses_y))                                                                   \
            ys = xs;                                                                     \
        for (size_t n = 0; n < count; n += SIMD_HALF_WIDTH) {                            \
            Doubles x = doubles_load_floats(xs + n);                                     \
            Doubles y = doubles_load_floats(ys + n);                                     \
            Doubles result = (estimate);                                                 \
            (void)y;                                                                     \
            if (rounds_surely(result, absolute_error))                                   \
                doubles_store_floats(out + n, result);                                   \
            else                                                                         \
                scalar_block(MATHS_##id, xs + n, ys + n, out + n, SIMD_HALF_WIDTH);      \
        }                                                                                \
    }
#else
#define ESTIMATED_BLOCK(id, name, uses_y, absolute_error, estimate) SCALAR_BLOCK(id, name)
#endif

/* clang-format off */
ESTIMATED_BLOCK(EXP, exp, false, 0, SLEEF(exp, u10)(x))
/* SLEEF 3.5 has a log, but its AVX-512 form can stall on a masked load from an untouched page. */
ESTIMATED_BLOCK(LOG, log, false, 0, SLEEF(log2, u35)(x) * M_LN2)
ESTIMATED_BLOCK(LOG10, log10, false, 0, estimate_log10(x))
ESTIMATED_BLOCK(SIN, sin, false, 0, SLEEF(sin, u35)(x))
ESTIMATED_BLOCK(COS, cos, false, 0, SLEEF(cos, u35)(x))
ESTIMATED_BLOCK(TAN, tan, false, 0, SLEEF(tan, u35)(x))
ESTIMATED_BLOCK(ASIN, asin, false, 0, SLEEF(asin, u35)(x))
ESTIMATED_BLOCK(ACOS, acos, false, 0, SLEEF(acos, u35)(x))
ESTIMATED_BLOCK(ATAN, atan, false, 0, SLEEF(atan, u35)(x))
ESTIMATED_BLOCK(POW, pow, true, 0, estimate_pow(x, y))
ESTIMATED_BLOCK(DBAMP, dbamp, false, ABSOLUTE_ERROR, FULL_SCALE_DECIBELS + 20 * estimate_log10(x))
ESTIMATED_BLOCK(AMPDB, ampdb, false, 0, estimate_power_of_ten(x, 20))
ESTIMATED_BLOCK(DBAMP_DRAFT, dbamp_draft, false, 0, estimate_power_of_ten(x, 10))
ESTIMATED_BLOCK(AMPDB_DRAFT, ampdb_draft, false, ABSOLUTE_ERROR,
                FULL_SCALE_DECIBELS + 10 * estimate_log10(x))
ESTIMATED_BLOCK(CPSOCT, cpsoct, true, 0, estimate_cps(x, x - TUNING_OCTAVE, y))
ESTIMATED_BLOCK(CPSMIDI, cpsmidi, true, 0,
                estimate_cps(x, (x - TUNING_MIDI_NOTE) * (1 / SEMITONES), y))
ESTIMATED_BLOCK(OCTCPS, octcps, true, ABSOLUTE_ERROR,
                doubles_only_where((Longs)(x > 0), SLEEF(log2, u35)(x / y) + TUNING_OCTAVE))

/* These round to whole notes, which an error bound cannot see through, or are cheap already. */
SCALAR_BLOCK(OCTPCH, octpch)
SCALAR_BLOCK(PCHOCT, pchoct)
SCALAR_BLOCK(CPSPCH, cpspch)
SCALAR_BLOCK(PCHCPS, pchcps)
SCALAR_BLOCK(MIDIPCH, midipch)
SCALAR_BLOCK(PCHMIDI, pchmidi)
SCALAR_BLOCK(MIDIOCT, midioct)
SCALAR_BLOCK(OCTMIDI, octmidi)
SCALAR_BLOCK(MIDICPS, midicps)

#define BLOCK_ROW(id, function, y, can_fail, domain) block_##function,
const MathsBlocks SIMD_NAME(maths_blocks) = {{MATHS_FUNCTIONS(BLOCK_ROW)}};
/* clang-format on */
