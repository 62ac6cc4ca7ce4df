/* What the generators share: their arguments, the table in the making, and the way to fail. */
#ifndef SAOL_VM_GENERATORS_BUILDER_H
#define SAOL_VM_GENERATORS_BUILDER_H

#include "support/attributes.h"
#include "vm/generators/generate.h"

/* The size that asks a generator to work out the length. */
#define AUTOMATIC_SIZE (-1.0)

typedef struct Builder {
    const GeneratorRequest *request;
    double size;            /* the first argument, rounded */
    const float *arguments; /* the rest; all finite */
    size_t count;
    Memory *memory;
    Table *table;
    char *message;
} Builder;

/* Each generator fills builder->table, or returns false after builder_fail. */
typedef bool GeneratorFunction(Builder *builder);

/* Writes the message, and returns false. */
bool builder_fail(Builder *builder, const char *format, ...) PRINTF_LIKE(2, 3);

/* Fails unless there are `least` arguments after the size, and then whole groups of `step`. `form`
 * shows them to the user. */
bool builder_expect(Builder *builder, size_t least, size_t step, const char *form);

/* Makes a table of zeros of the given size, which must be positive. Fails with no message if memory
 * is short. */
bool builder_allocate(Builder *builder);

/* The same, but a size of -1 stands for `natural_length`. */
bool builder_allocate_or(Builder *builder, double natural_length);

/* Fails if working out `terms` terms for every point would take more than some seconds. */
bool builder_afford(Builder *builder, size_t terms);

GeneratorFunction generate_sample, generate_data, generate_concat, generate_empty;
GeneratorFunction generate_step, generate_lineseg, generate_expseg, generate_cubicseg,
    generate_spline;
GeneratorFunction generate_polynomial;
GeneratorFunction generate_harm, generate_harm_phase, generate_periodic, generate_buzz;
GeneratorFunction generate_window, generate_draft_window;
GeneratorFunction generate_random;

#endif
