/* The state of the random program writer. Every routine has the same variables: i0.., k0.., a0..,
 * the arrays iv, kv, kg and av, the loop counters in0.., kn0.., an0.., and the tables that TABLES
 * names. Variables are kept between -1 and 1, so that nothing is lost in infinities or in clipping.
 */
#ifndef SAOL_TESTS_ENGINES_RANDOM_WRITER_H
#define SAOL_TESTS_ENGINES_RANDOM_WRITER_H

#include <stdbool.h>

#include "support/buffer.h"
#include "support/rate.h"

enum { VARIABLES = 4, ARRAY_WIDTH = 3, LOOP_DEPTH = 2, OPARRAY_WIDTH = 3, MOST_OPCODES = 5 };

/* Each is a kind of code that about half of the programs go without, so that the rest is not always
 * dragged down to the slowest way of running. */
typedef enum {
    FEATURE_FEEDBACK,
    FEATURE_BRANCHES,
    FEATURE_LOOPS,
    FEATURE_INDICES,
    FEATURE_OPARRAYS,
    FEATURE_TABLE_WRITES,
    FEATURE_SHARING,
    FEATURE_SLOWER_CODE,
    FEATURE_LIFETIME,
    FEATURE_FAULTS,
    FEATURE_COUNT
} Feature;

typedef struct {
    Buffer out;
    uint64_t random;
    bool has[FEATURE_COUNT];

    Rate opcode_rates[MOST_OPCODES];
    unsigned opcode_count; /* that may be called here */

    /* Of the place being written. */
    bool is_opcode, has_input, may_spawn;
    Rate routine_rate;
    Rate guard_rate; /* nothing may be slower */
    unsigned guard_depth, loop_depth;
    bool is_assigned[VARIABLES]; /* the asigs; reading one before then is feedback */
} Writer;

unsigned pick(Writer *writer, unsigned count);
bool chance(Writer *writer, unsigned percent);
bool uses(Writer *writer, Feature feature, unsigned percent);
char rate_letter(Rate rate);
#define PUT(writer, ...) buffer_format(&(writer)->out, __VA_ARGS__)

/* An expression of exactly this rate, or of at most this rate. */
void put_expression_at(Writer *writer, Rate rate, unsigned depth);
void put_expression(Writer *writer, Rate rate, unsigned depth);
void put_variable(Writer *writer, Rate rate);
void put_array(Writer *writer, Rate rate); /* up to its bracket */
void put_index(Writer *writer, Rate rate, unsigned width);
void put_table(Writer *writer, Rate rate);

#endif
