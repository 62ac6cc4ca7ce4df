/* The generators that copy points from elsewhere: sample, data, concat and empty. A table longer
 * than its source ends in zeros, and a shorter one takes what fits. */
#include <math.h>
#include <string.h>

#include "vm/generators/builder.h"

/* Returns the index after the last point written. */
static size_t append(Table *table, size_t at, const float *points, size_t count)
{
    if (count > table->length - at)
        count = table->length - at;
    if (count > 0)
        memcpy(table->points + at, points, count * sizeof(float));
    return at + count;
}

bool generate_sample(Builder *builder)
{
    const Sample *sample = builder->request->sample;
    if (!sample)
        return builder_fail(builder, "there is no such sample");
    if (builder->count > 1)
        return builder_fail(builder, "the arguments are (size, which [, skip])");

    double wanted_skip = builder->count > 0 ? fmaxf(roundf(builder->arguments[0]), 0) : 0;
    size_t skip = (size_t)fmin(wanted_skip, (double)sample->length);
    if (!builder_allocate_or(builder, (double)(sample->length - skip)))
        return false;

    Table *table = builder->table;
    if (skip < sample->length)
        append(table, 0, sample->points + skip, sample->length - skip);
    table->sampling_rate =
        sample->sampling_rate ? (float)sample->sampling_rate : builder->request->sampling_rate;
    table->base_frequency = sample->base_frequency;
    if (sample->has_loop) {
        /* The loop stays on the same part of the sound. */
        table->loop_start = fmin(fmax(sample->loop_start - (double)skip, 0), table->length);
        table->loop_end = fmin(fmax(sample->loop_end - (double)skip, 0), table->length);
    }
    return true;
}

bool generate_data(Builder *builder)
{
    if (!builder_allocate_or(builder, (double)builder->count))
        return false;
    append(builder->table, 0, builder->arguments, builder->count);
    return true;
}

bool generate_concat(Builder *builder)
{
    const GeneratorRequest *request = builder->request;
    if (request->table_count == 0 || builder->count > 0)
        return builder_fail(builder, "the arguments are (size, table, table, ...)");
    if (builder->size <= 0) {
        builder->size = 0;
        for (size_t n = 0; n < request->table_count; n++)
            builder->size += request->tables[n]->length;
    }
    if (!builder_allocate(builder))
        return false;

    size_t at = 0;
    for (size_t n = 0; n < request->table_count; n++)
        at = append(builder->table, at, request->tables[n]->points, request->tables[n]->length);
    return true;
}

bool generate_empty(Builder *builder)
{
    return builder_expect(builder, 0, 0, "size") && builder_allocate(builder);
}
