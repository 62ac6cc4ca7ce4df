/* Checks what is common to all generators, and hands over to the one asked for. */
#include <math.h>
#include <stdarg.h>

#include "support/number.h"
#include "support/text.h"
#include "vm/generators/builder.h"

#define MAX_TERMS_IN_ALL 0x1p32

static GeneratorFunction *const functions[GENERATOR_COUNT] = {
    [GENERATOR_SAMPLE] = generate_sample,
    [GENERATOR_DATA] = generate_data,
    [GENERATOR_RANDOM] = generate_random,
    [GENERATOR_STEP] = generate_step,
    [GENERATOR_LINESEG] = generate_lineseg,
    [GENERATOR_EXPSEG] = generate_expseg,
    [GENERATOR_CUBICSEG] = generate_cubicseg,
    [GENERATOR_SPLINE] = generate_spline,
    [GENERATOR_POLYNOMIAL] = generate_polynomial,
    [GENERATOR_WINDOW] = generate_window,
    [GENERATOR_HARM] = generate_harm,
    [GENERATOR_HARM_PHASE] = generate_harm_phase,
    [GENERATOR_PERIODIC] = generate_periodic,
    [GENERATOR_BUZZ] = generate_buzz,
    [GENERATOR_CONCAT] = generate_concat,
    [GENERATOR_EMPTY] = generate_empty,
    [GENERATOR_WINDOW_DRAFT] = generate_draft_window,
};

bool builder_fail(Builder *builder, const char *format, ...)
{
    size_t used = text_format(builder->message, GENERATOR_MESSAGE_SIZE,
                              "%s: ", generator_name(builder->request->generator));
    va_list arguments;
    va_start(arguments, format);
    text_vformat(builder->message + used, GENERATOR_MESSAGE_SIZE - used, format, arguments);
    va_end(arguments);
    return false;
}

bool builder_expect(Builder *builder, size_t least, size_t step, const char *form)
{
    size_t count = builder->count;
    if (count == least || (count > least && step > 0 && (count - least) % step == 0))
        return true;
    return builder_fail(builder, "the arguments are (%s), which does not fit %zu after the size",
                        form, count);
}

bool builder_allocate(Builder *builder)
{
    if (builder->size < 1)
        return builder_fail(builder, "the size must be at least 1, but is %s",
                            number_text_double(builder->size).text);
    return builder->size <= TABLE_MAX_LENGTH &&
           table_create(builder->table, builder->memory, (uint32_t)builder->size);
}

bool builder_allocate_or(Builder *builder, double natural_length)
{
    if (builder->size == AUTOMATIC_SIZE) {
        if (natural_length < 1)
            return builder_fail(builder, "the size is -1, but the arguments give no points");
        builder->size = natural_length;
    }
    return builder_allocate(builder);
}

bool builder_afford(Builder *builder, size_t terms)
{
    if (builder->size * (double)terms <= MAX_TERMS_IN_ALL)
        return true;
    return builder_fail(builder, "%zu terms for each of %s points would take too long", terms,
                        number_text_double(builder->size).text);
}

/* The index of the first value that is not finite, or `count`. */
static size_t first_non_finite(const float *values, size_t count)
{
    size_t n = 0;
    while (n < count && isfinite(values[n]))
        n++;
    return n;
}

static bool build(Builder *builder)
{
    const GeneratorRequest *request = builder->request;
    if (request->number_count == 0)
        return builder_fail(builder, "the size is missing");
    size_t bad = first_non_finite(request->numbers, request->number_count);
    if (bad < request->number_count)
        return builder_fail(builder, "argument %zu is not a finite number", bad + 1);

    builder->size = roundf(request->numbers[0]);
    builder->arguments = request->numbers + 1;
    builder->count = request->number_count - 1;
    if (!functions[request->generator](builder))
        return false;

    /* An empty table may be huge, and costs no memory until it is touched. */
    Table *table = builder->table;
    if (request->generator == GENERATOR_EMPTY)
        return true;
    bad = first_non_finite(table->points, table->length);
    if (bad < table->length)
        return builder_fail(builder, "point %zu is not a finite number", bad);
    table_close_cycle(table);
    return true;
}

bool table_generate(Table *table, Memory *memory, const GeneratorRequest *request,
                    char message[GENERATOR_MESSAGE_SIZE])
{
    /* The result is stored last, as `table` may be one of concat's arguments. */
    Table made = table_blank();
    Builder builder = {.request = request, .memory = memory, .table = &made, .message = message};
    message[0] = '\0';
    bool built = build(&builder);
    if (!built)
        table_release(&made);
    *table = made;
    return built;
}
