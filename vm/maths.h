/* The transcendental functions and pitch converters (5.5.4, 5.5.5). Each gives the double
 * precision result rounded once, and the same bits from its scalar and block forms. */
#ifndef SAOL_VM_MATHS_H
#define SAOL_VM_MATHS_H

#include <stdbool.h>
#include <stddef.h>

#include "support/core_opcodes.h"
#include "vm/simd.h"

/* X(enumerator, function, meaning of y, whether it can fail, what x must then be) */
#define MATHS_OPCODES(X)                                                         \
    X(EXP, exp, UNUSED, true, "at most 88.7")                                    \
    X(LOG, log, UNUSED, true, "above 0")                                         \
    X(LOG10, log10, UNUSED, true, "above 0")                                     \
    X(SIN, sin, UNUSED, false, NULL)                                             \
    X(COS, cos, UNUSED, false, NULL)                                             \
    X(ASIN, asin, UNUSED, true, "from -1 to 1")                                  \
    X(ACOS, acos, UNUSED, true, "from -1 to 1")                                  \
    X(ATAN, atan, UNUSED, false, NULL)                                           \
    X(POW, pow, ARGUMENT, true,                                                  \
      "at least 0 unless the exponent is whole, and the power must fit a float") \
    X(DBAMP, dbamp, UNUSED, true, "above 0")                                     \
    X(AMPDB, ampdb, UNUSED, true, "at most 860")                                 \
    X(DBAMP_DRAFT, dbamp_draft, UNUSED, true, "at most 475")                     \
    X(AMPDB_DRAFT, ampdb_draft, UNUSED, true, "above 0")                         \
    X(OCTPCH, octpch, UNUSED, true, "above 0")                                   \
    X(PCHOCT, pchoct, UNUSED, true, "above 0")                                   \
    X(CPSPCH, cpspch, TUNING, true, "above 0 and a finite pitch")                \
    X(PCHCPS, pchcps, TUNING, true, "above 0")                                   \
    X(CPSOCT, cpsoct, TUNING, true, "above 0 and a finite pitch")                \
    X(OCTCPS, octcps, TUNING, true, "above 0")                                   \
    X(MIDIPCH, midipch, UNUSED, true, "above 3")                                 \
    X(PCHMIDI, pchmidi, UNUSED, true, "above 0")                                 \
    X(MIDIOCT, midioct, UNUSED, true, "above 3")                                 \
    X(OCTMIDI, octmidi, UNUSED, true, "above 0")                                 \
    X(MIDICPS, midicps, TUNING, true, "above 0")                                 \
    X(CPSMIDI, cpsmidi, TUNING, true, "above 0 and a finite pitch")

/* No opcode gives a tangent, but filter coefficients need it. */
#define MATHS_FUNCTIONS(X) MATHS_OPCODES(X) X(TAN, tan, UNUSED, false, NULL)

/* The constants of 5.5.4 and 5.5.5. */
#define MATHS_PI 3.14159265358979323846
#define MATHS_LOG2_OF_10 3.32192809488736234787
#define FULL_SCALE_DECIBELS 90.0
#define TUNING_OCTAVE 8.75 /* the A above middle C */
#define TUNING_MIDI_NOTE 69.0
#define SEMITONES 12.0

typedef enum MathsFunction {
#define MATHS_ENUMERATOR(id, function, y, can_fail, domain) MATHS_##id,
    MATHS_FUNCTIONS(MATHS_ENUMERATOR)
#undef MATHS_ENUMERATOR
        MATHS_COUNT,
    MATHS_NONE = MATHS_COUNT
} MathsFunction;

typedef enum MathsY { MATHS_Y_UNUSED, MATHS_Y_ARGUMENT, MATHS_Y_TUNING } MathsY;

typedef float MathsScalar(float x, float y);

/* `count` is a multiple of SIMD_MAX_WIDTH, and the floats may hold anything. `out` may be `x` or
 * `y`. Where y is unused it is not read; otherwise it is `count` floats, also for the tuning. */
typedef void MathsBlock(const float *x, const float *y, float *out, size_t count);

typedef struct MathsInfo {
    const char *name;
    MathsScalar *scalar;
    MathsY y;
    bool can_fail;      /* on finite arguments; it then returns a NaN or an infinity */
    const char *domain; /* completes "the argument must be ", if it can fail */
} MathsInfo;

typedef struct MathsBlocks {
    MathsBlock *of[MATHS_COUNT];
} MathsBlocks;

SIMD_DECLARE(extern const MathsBlocks, maths_blocks);

/* MATHS_NONE if the opcode is not one of these functions. */
MathsFunction maths_of_opcode(CoreOpcode opcode);

const MathsInfo *maths_info(MathsFunction function);

MathsBlock *maths_block(MathsFunction function, SimdLevel level);

#endif
