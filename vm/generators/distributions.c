/* The random generator (5.6.4). */
#include <math.h>

#include "support/number.h"
#include "vm/generators/builder.h"
#include "vm/maths.h"
#include "vm/random.h"

typedef enum { UNIFORM = 1, RAMPED, EXPONENTIAL, GAUSSIAN, POISSON } Distribution;

static double draw(Distribution distribution, double p1, double p2, uint64_t key, uint32_t n)
{
    double unit = random_unit(key, 2 * n);
    switch (distribution) {
    case UNIFORM:
        return p1 + (p2 - p1) * unit;
    case RAMPED:
        return p1 + (p2 - p1) * sqrt(unit);
    case GAUSSIAN:
        return p1 + sqrt(-2 * p2 * log(unit)) * cos(2 * MATHS_PI * random_unit(key, 2 * n + 1));
    default:
        return -p1 * log(unit);
    }
}

/* Ones, with gaps of exponentially distributed lengths before them. */
static void scatter_ones(Table *table, double mean_gap, uint64_t key)
{
    for (uint32_t at = 0; at < table->length; at++) {
        double gap = round(draw(EXPONENTIAL, mean_gap, 0, key, at));
        if (gap >= table->length - at)
            break;
        at += (uint32_t)gap;
        table->points[at] = 1;
    }
}

static bool check_parameters(Builder *builder, Distribution distribution, float p1, float p2)
{
    bool has_only_a_mean = distribution == EXPONENTIAL || distribution == POISSON;
    if (has_only_a_mean && p1 <= 0)
        return builder_fail(builder, "the mean must be above 0, but is %s", number_text(p1).text);
    if (!has_only_a_mean && builder->count < 3)
        return builder_fail(builder, "distribution %d needs the argument p2", (int)distribution);
    if (distribution == RAMPED && p1 == p2)
        return builder_fail(builder, "p1 and p2 must differ, but both are %s",
                            number_text(p1).text);
    if (distribution == GAUSSIAN && p2 <= 0)
        return builder_fail(builder, "the variance must be above 0, but is %s",
                            number_text(p2).text);
    return true;
}

bool generate_random(Builder *builder)
{
    if (builder->count != 3 && !builder_expect(builder, 2, 0, "size, dist, p1 [, p2]"))
        return false;
    float kind = roundf(builder->arguments[0]);
    if (kind < UNIFORM || kind > POISSON)
        return builder_fail(builder, "the distribution must be from 1 to 5, but is %s",
                            number_text(kind).text);
    Distribution distribution = (Distribution)kind;
    float p1 = builder->arguments[1];
    float p2 = builder->count > 2 ? builder->arguments[2] : 0;
    if (!check_parameters(builder, distribution, p1, p2) || !builder_allocate(builder))
        return false;

    Table *table = builder->table;
    uint64_t key = random_key(builder->request->seed, GENERATOR_RANDOM);
    if (distribution == POISSON) {
        scatter_ones(table, p1, key);
        return true;
    }
    for (uint32_t n = 0; n < table->length; n++)
        table->points[n] = (float)draw(distribution, p1, p2, key, n);
    return true;
}
