/* The transcendental functions and pitch converters (5.5.4, 5.5.5). Each gives the double
 * precision result rounded once, and the same bits from its scalar and block forms. */
#ifndef SAOL_VM_MATHS_H
#define SAOL_VM_MATHS_H

#include <stdbool.h>
#include <stddef.h>

#include "support/core_opcodes.h"
#include "vm/simd.h"

/* X(enumerator, function, meaning of y, what x must be for a finite result or NULL) */
#define MATHS_FUNCTIONS(X)                                          \
    X(EXP, exp, UNUSED, "at most 88.7")                             \
    X(LOG, log, UNUSED, "above 0")                                  \
    X(LOG10, log10, UNUSED, "above 0")                              \
    X(SIN, sin, UNUSED, NULL)                                       \
    X(COS, cos, UNUSED, NULL)                                       \
    X(TAN, tan, UNUSED, NULL)                                       \
    X(ASIN, asin, UNUSED, "from -1 to 1")                           \
    X(ACOS, acos, UNUSED, "from -1 to 1")                           \
    X(ATAN, atan, UNUSED, NULL)                                     \
    X(POW, pow, ARGUMENT, "such that the power is real and finite") \
    X(DBAMP, dbamp, UNUSED, "above 0")                              \
    X(AMPDB, ampdb, UNUSED, "at most 860")                          \
    X(DBAMP_DRAFT, dbamp_draft, UNUSED, "at most 475")              \
    X(AMPDB_DRAFT, ampdb_draft, UNUSED, "above 0")                  \
    X(OCTPCH, octpch, UNUSED, "above 0")                            \
    X(PCHOCT, pchoct, UNUSED, "above 0")                            \
    X(CPSPCH, cpspch, TUNING, "above 0 and a finite pitch")         \
    X(PCHCPS, pchcps, TUNING, "above 0")                            \
    X(CPSOCT, cpsoct, TUNING, "above 0 and a finite pitch")         \
    X(OCTCPS, octcps, TUNING, "above 0")                            \
    X(MIDIPCH, midipch, UNUSED, "above 3")                          \
    X(PCHMIDI, pchmidi, UNUSED, "above 0")                          \
    X(MIDIOCT, midioct, UNUSED, "above 3")                          \
    X(OCTMIDI, octmidi, UNUSED, "above 0")                          \
    X(MIDICPS, midicps, TUNING, "above 0")                          \
    X(CPSMIDI, cpsmidi, TUNING, "above 0 and a finite pitch")

typedef enum MathsFunction {
#define MATHS_ENUMERATOR(id, function, y, domain) MATHS_##id,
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

/* MATHS_NONE if the opcode is not one of these functions. */
MathsFunction maths_of_opcode(CoreOpcode opcode);

const MathsInfo *maths_info(MathsFunction function);

MathsBlock *maths_block(MathsFunction function, SimdLevel level);

#endif
