/* Plays one core opcode without a compiler or an engine.
 *
 * Every trial is played at each SIMD level that the processor has, with its frames cut into calls
 * in several ways, and the test fails unless all give the same bits and stay within their results.
 * So a test of an opcode's values is a test of all its paths. */
#ifndef SAOL_TESTS_OPCODES_RIG_H
#define SAOL_TESTS_OPCODES_RIG_H

#include <math.h>

#include "support/core_opcodes.h"
#include "tests/harness.h"
#include "vm/table.h"

enum { RATE = 32000, CONTROL_RATE = 160, PERIOD = RATE / CONTROL_RATE, MAX_ARGUMENTS = 12 };

#define TAU (2 * M_PI)

typedef enum { END_OF_ARGUMENTS, NUMBER, EACH_PERIOD, EACH_FRAME, WAVETABLE } ArgumentKind;

typedef struct Argument {
    ArgumentKind kind;
    float number;
    const float *values;
    Table table; /* of which each playing gets a copy */
} Argument;

#define N(value) ((Argument){.kind = NUMBER, .number = (float)(value)})
#define K(array) ((Argument){.kind = EACH_PERIOD, .values = (array)})
#define A(array) ((Argument){.kind = EACH_FRAME, .values = (array)})
#define T(wavetable) ((Argument){.kind = WAVETABLE, .table = (wavetable)})

typedef struct Trial {
    CoreOpcode opcode;
    size_t count; /* of results: frames at a-rate, and otherwise control periods */
    Argument arguments[MAX_ARGUMENTS];
    bool is_fine; /* interp 1 */
    uint64_t seed, serial, identity;
    uint32_t state_index;
} Trial;

typedef struct Outcome {
    const float *values, *second_values;
    const char *messages;
    Table tables[MAX_ARGUMENTS]; /* afterwards, by argument */
} Outcome;

Outcome play_trial(Trial trial);

/* The results of a trial that must report no error. */
const float *play_cleanly(Trial trial);

#define TRIAL(name, results, ...) \
    ((Trial){.opcode = CORE_##name, .count = (results), .arguments = {__VA_ARGS__}})
#define FINE_TRIAL(name, results, ...) \
    ((Trial){                          \
        .opcode = CORE_##name, .count = (results), .arguments = {__VA_ARGS__}, .is_fine = true})
#define PLAY(...) play_cleanly(TRIAL(__VA_ARGS__))
#define PLAY_FINELY(...) play_cleanly(FINE_TRIAL(__VA_ARGS__))
#define CHECK_REPORTS(text, name, ...) \
    CHECK_CONTAINS(play_trial(TRIAL(name, 8, __VA_ARGS__)).messages, text)

/* All of these live in the test's arena. */
float *new_floats(size_t count);
float *impulse(size_t count);
float *sine_wave(size_t count, double cycles_a_point);
float *white_noise(size_t count); /* from -1 to 1 */
Table table_of(const float *points, size_t length);

#define FLOATS(...) ((const float[]){__VA_ARGS__})
#define TABLE_OF(...) table_of(FLOATS(__VA_ARGS__), sizeof FLOATS(__VA_ARGS__) / sizeof(float))

/* An array of `count` floats, each an expression of the double n. */
#define TABULATE(count, expression)                                \
    __extension__({                                                \
        float *tabulated = new_floats(count);                      \
        for (size_t index = 0; index < (size_t)(count); index++) { \
            const double n = (double)index;                        \
            (void)n;                                               \
            tabulated[index] = (float)(expression);                \
        }                                                          \
        tabulated;                                                 \
    })

void check_series(const float *actual, const float *expected, size_t count, double tolerance,
                  const char *file, int line);

/* Compares with an expression of n, or with a list. */
#define CHECK_FORMULA(actual, count, tolerance, expression) \
    check_series(actual, TABULATE(count, expression), count, tolerance, __FILE__, __LINE__)
#define CHECK_LIST(actual, tolerance, ...)                                                \
    check_series(actual, FLOATS(__VA_ARGS__), sizeof FLOATS(__VA_ARGS__) / sizeof(float), \
                 tolerance, __FILE__, __LINE__)

/* values[n], or 0 before the start. */
static inline double at(const float *values, double n)
{
    return n < 0 ? 0 : values[(size_t)n];
}

/* A table read linearly, as one cycle. */
double read_cycle(Table table, double position);

/* The amplitude of one frequency in a Hann-windowed stretch of signal. */
double amplitude_at(const float *values, size_t count, double cycles_a_frame);

typedef struct Moments {
    double mean, variance, least, most;
} Moments;

Moments moments_of(const float *values, size_t count);

#endif
