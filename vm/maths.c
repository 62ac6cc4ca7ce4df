/* The scalar forms of the maths functions, which define their results. */
#include "vm/maths.h"

#include <math.h>

#define PITCH_CLASS_DIGITS 100.0 /* 8.09 is semitone 9 of octave 8 */
#define MIDI_OCTAVE_OFFSET 3.0   /* MIDI note 0 is the C of this octave */

static double exact_dbamp(double x)
{
    return FULL_SCALE_DECIBELS + 20 * log10(x);
}

static double exact_ampdb(double x)
{
    return exp2((x - FULL_SCALE_DECIBELS) * (MATHS_LOG2_OF_10 / 20));
}

/* The draft has the two names the other way round, and takes amplitudes for powers. */
static double exact_dbamp_draft(double x)
{
    return exp2((x - FULL_SCALE_DECIBELS) * (MATHS_LOG2_OF_10 / 10));
}

static double exact_ampdb_draft(double x)
{
    return FULL_SCALE_DECIBELS + 10 * log10(x);
}

/* A pitch class past .11 counts as .00. */
static double semitone_of_pch(double pch)
{
    double semitone = round((pch - trunc(pch)) * PITCH_CLASS_DIGITS);
    return semitone < SEMITONES ? semitone : 0;
}

static double exact_octpch(double pch)
{
    return trunc(pch) + semitone_of_pch(pch) / SEMITONES;
}

/* There is no carry: 7.99 gives 7.12. */
static double exact_pchoct(double oct)
{
    return trunc(oct) + round((oct - trunc(oct)) * SEMITONES) / PITCH_CLASS_DIGITS;
}

static double exact_cpsoct(double oct, double tuning)
{
    return tuning * exp2(oct - TUNING_OCTAVE);
}

static double exact_octcps(double cps, double tuning)
{
    return log2(cps / tuning) + TUNING_OCTAVE;
}

static double exact_cpspch(double pch, double tuning)
{
    return exact_cpsoct(exact_octpch(pch), tuning);
}

static double exact_pchcps(double cps, double tuning)
{
    return exact_pchoct(exact_octcps(cps, tuning));
}

static double exact_midipch(double pch)
{
    return SEMITONES * (trunc(pch) - MIDI_OCTAVE_OFFSET) + semitone_of_pch(pch);
}

static double exact_pchmidi(double note)
{
    double whole = round(note);
    return floor(whole / SEMITONES) + MIDI_OCTAVE_OFFSET +
           fmod(whole, SEMITONES) / PITCH_CLASS_DIGITS;
}

static double exact_midioct(double oct)
{
    return round(SEMITONES * (oct - MIDI_OCTAVE_OFFSET));
}

static double exact_octmidi(double note)
{
    return note / SEMITONES + MIDI_OCTAVE_OFFSET;
}

static double exact_midicps(double cps, double tuning)
{
    double note = round(SEMITONES * log2(cps / tuning) + TUNING_MIDI_NOTE);
    return note > 0 ? note : 0;
}

static double exact_cpsmidi(double note, double tuning)
{
    return tuning * exp2((note - TUNING_MIDI_NOTE) * (1 / SEMITONES));
}

/* sin(x + pi * offset) for an offset of 0 or 1/2, to about 44 bits if x is small. */
static inline double estimate_sine(double x, double offset)
{
    const double pi_high = 0x1.921fb544p1; /* short, so that its multiples are exact */
    const double pi_low = 0x1.0b4611a626331p-33;
    const double rounder = 0x1.8p52;
    double half_turns = (x * (1 / MATHS_PI) + offset + rounder) - rounder;
    double r = (x - (half_turns - offset) * pi_high) - (half_turns - offset) * pi_low;

    /* Taylor's series, in pairs of terms that need not wait for each other. */
    double r2 = r * r;
    double r4 = r2 * r2;
    double r8 = r4 * r4;
    double low = (1 - r2 * (1 / 6.0)) + r4 * (1 / 120.0 - r2 * (1 / 5040.0));
    double high = (1 / 362880.0 - r2 * (1 / 39916800.0)) +
                  r4 * (1 / 6227020800.0 - r2 * (1 / 1307674368000.0));
    double sine = r * (low + r8 * (high + r8 * (1 / 355687428096000.0)));
    return (int32_t)half_turns % 2 ? -sine : sine;
}

/* The C library is asked only if the estimate's error could change the rounding. */
static inline float rounded_sine(float x, double offset, double (*exact)(double))
{
    if (fabsf(x) < 0x1p10F) {
        double estimate = estimate_sine(x, offset);
        float least = (float)(estimate * (1 - 0x1p-40));
        if (least == (float)(estimate * (1 + 0x1p-40)))
            return least;
    }
    return (float)exact(x);
}

static float scalar_sin(float x, float y)
{
    (void)y;
    return rounded_sine(x, 0, sin);
}

static float scalar_cos(float x, float y)
{
    (void)y;
    return rounded_sine(x, 0.5, cos);
}

#define OF_X(name, exact)                        \
    static float scalar_##name(float x, float y) \
    {                                            \
        (void)y;                                 \
        return (float)exact((double)x);          \
    }

/* A pitch converter is defined only above a bound. */
#define PITCH(name, bound)                                 \
    static float scalar_##name(float x, float y)           \
    {                                                      \
        (void)y;                                           \
        return x > (bound) ? (float)exact_##name(x) : NAN; \
    }

#define TUNED_PITCH(name)                                    \
    static float scalar_##name(float x, float tuning)        \
    {                                                        \
        return x > 0 ? (float)exact_##name(x, tuning) : NAN; \
    }

OF_X(exp, exp)
OF_X(log, log)
OF_X(log10, log10)
OF_X(tan, tan)
OF_X(asin, asin)
OF_X(acos, acos)
OF_X(atan, atan)
OF_X(dbamp, exact_dbamp)
OF_X(ampdb, exact_ampdb)
OF_X(dbamp_draft, exact_dbamp_draft)
OF_X(ampdb_draft, exact_ampdb_draft)
PITCH(octpch, 0)
PITCH(pchoct, 0)
PITCH(pchmidi, 0)
PITCH(octmidi, 0)
PITCH(midipch, MIDI_OCTAVE_OFFSET)
PITCH(midioct, MIDI_OCTAVE_OFFSET)
TUNED_PITCH(cpspch)
TUNED_PITCH(pchcps)
TUNED_PITCH(cpsoct)
TUNED_PITCH(octcps)
TUNED_PITCH(midicps)
TUNED_PITCH(cpsmidi)

static float scalar_pow(float x, float y)
{
    return (float)pow((double)x, (double)y);
}

#define MATHS_ROW(id, function, y, can_fail, domain) \
    {#function, scalar_##function, MATHS_Y_##y, can_fail, domain},
static const MathsInfo rows[MATHS_COUNT] = {MATHS_FUNCTIONS(MATHS_ROW)};

const MathsInfo *maths_info(MathsFunction function)
{
    return &rows[function];
}

MathsFunction maths_of_opcode(CoreOpcode opcode)
{
#define MATHS_CASE(id, function, y, can_fail, domain) \
    case CORE_##id:                                   \
        return MATHS_##id;

    switch (opcode) {
        MATHS_OPCODES(MATHS_CASE)
    default:
        return MATHS_NONE;
    }
}

MathsBlock *maths_block(MathsFunction function, SimdLevel level)
{
    static const MathsBlocks *const levels[SIMD_LEVELS] = SIMD_VARIANTS(maths_blocks);
    return levels[level]->of[function];
}
