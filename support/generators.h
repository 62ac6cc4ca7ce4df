/* The list of wavetable generators (5.6). */
#ifndef SAOL_SUPPORT_GENERATORS_H
#define SAOL_SUPPORT_GENERATORS_H

#include <stdbool.h>

/* X(enumerator, name), in the standard's order. */
#define GENERATORS(X)           \
    X(SAMPLE, "sample")         \
    X(DATA, "data")             \
    X(RANDOM, "random")         \
    X(STEP, "step")             \
    X(LINESEG, "lineseg")       \
    X(EXPSEG, "expseg")         \
    X(CUBICSEG, "cubicseg")     \
    X(SPLINE, "spline")         \
    X(POLYNOMIAL, "polynomial") \
    X(WINDOW, "window")         \
    X(HARM, "harm")             \
    X(HARM_PHASE, "harm_phase") \
    X(PERIODIC, "periodic")     \
    X(BUZZ, "buzz")             \
    X(CONCAT, "concat")         \
    X(EMPTY, "empty")           \
    X(WINDOW_DRAFT, "window")

typedef enum Generator {
#define GENERATOR_ENUMERATOR(id, name) GENERATOR_##id,
    GENERATORS(GENERATOR_ENUMERATOR)
#undef GENERATOR_ENUMERATOR
        GENERATOR_COUNT
} Generator;

const char *generator_name(Generator generator);

/* Finds the generator called `name`, with the meaning that the final standard gives it. */
bool generator_find(const char *name, Generator *generator);

/* What the same name means in the 1998 draft. */
Generator generator_in_draft(Generator generator);

#endif
