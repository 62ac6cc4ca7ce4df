/* The generators that add up sinusoids: harm, harm_phase, periodic and buzz. */
#include <complex.h>
#include <math.h>

#include "vm/generators/builder.h"
#include "vm/maths.h"

/* Points are made a run at a time, by turning CHAINS phasors side by side. Each run starts from an
 * exact angle, so that the error of turning stays far below a float's precision. */
enum { RUN_POINTS = 1024, CHAINS = 4 };

typedef struct Partial {
    double cycles; /* in the whole table */
    double amplitude, phase;
} Partial;

/* exp(i (2 pi cycles point / size + phase)) */
static double complex phasor_at(double cycles, double point, double size, double phase)
{
    double angle = 2 * MATHS_PI * (fmod(cycles * point, size) / size) + phase;
    return cos(angle) + sin(angle) * I;
}

static void add_partial(double sums[RUN_POINTS], size_t count, Partial partial, double first,
                        double size)
{
    double complex step = phasor_at(partial.cycles, 1, size, 0);
    double complex phasor =
        partial.amplitude * phasor_at(partial.cycles, first, size, partial.phase);
    double complex turn = 1;
    double cosines[CHAINS];
    double sines[CHAINS];
    for (size_t chain = 0; chain < CHAINS; chain++) {
        cosines[chain] = creal(phasor * turn);
        sines[chain] = cimag(phasor * turn);
        turn *= step;
    }
    for (size_t n = 0; n < count; n += CHAINS) {
        for (size_t chain = 0; chain < CHAINS; chain++) {
            double cosine = cosines[chain];
            double sine = sines[chain];
            sums[n + chain] += sine;
            cosines[chain] = cosine * creal(turn) - sine * cimag(turn);
            sines[chain] = cosine * cimag(turn) + sine * creal(turn);
        }
    }
}

/* A partial is given by its amplitude; by that and its phase; or by its cycles and both. */
static Partial partial_at(const Builder *builder, size_t index, size_t width)
{
    const float *given = builder->arguments + index * width;
    if (width == 3)
        return (Partial){given[0], given[1], given[2]};
    return (Partial){(double)index + 1, given[0], width == 2 ? given[1] : 0};
}

static bool add_partials(Builder *builder, size_t width, const char *form)
{
    size_t partials = builder->count / width;
    if (!builder_expect(builder, 0, width, form) || !builder_afford(builder, partials) ||
        !builder_allocate(builder))
        return false;

    Table *table = builder->table;
    for (size_t first = 0; first < table->length; first += RUN_POINTS) {
        size_t count = table->length - first < RUN_POINTS ? table->length - first : RUN_POINTS;
        double sums[RUN_POINTS] = {0};
        for (size_t index = 0; index < partials; index++) {
            Partial partial = partial_at(builder, index, width);
            if (partial.amplitude != 0)
                add_partial(sums, count, partial, (double)first, builder->size);
        }
        for (size_t n = 0; n < count; n++)
            table->points[first + n] = (float)sums[n];
    }
    return true;
}

bool generate_harm(Builder *builder)
{
    return add_partials(builder, 1, "size, f1, f2, ...");
}

bool generate_harm_phase(Builder *builder)
{
    return add_partials(builder, 2, "size, f1, ph1, f2, ph2, ...");
}

bool generate_periodic(Builder *builder)
{
    return add_partials(builder, 3, "size, p1, f1, ph1, p2, f2, ph2, ...");
}

/* The sum of q^j for j = 0..terms-1, given q^terms as well. */
static double complex geometric_sum(double complex q, double complex power, double terms)
{
    const double near_one = 1e-12;
    return cabs(1 - q) < near_one ? terms : (1 - power) / (1 - q);
}

/* The sum of r^j cos(2 pi (low + 1 + j) x / size) for j = 0..n, over the sum of |r|^j. */
bool generate_buzz(Builder *builder)
{
    if (!builder_expect(builder, 3, 0, "size, nharm, lowharm, rolloff"))
        return false;
    double extra = roundf(builder->arguments[0]);
    double low = roundf(builder->arguments[1]);
    double ratio = builder->arguments[2];
    if (builder->size <= 0 && extra <= 0)
        return builder_fail(builder, "the size or the number of harmonics must be above 0");
    if (low < 0)
        return builder_fail(builder, "the lowest harmonic must not be negative");
    if (builder->size <= 0)
        builder->size = 2 * (low + extra);
    if (extra <= 0)
        extra = fmax(ceil(builder->size / 2 - low) - 1, 0);
    if (!builder_allocate(builder))
        return false;

    /* Growing partials are summed from the top down, so that no power overflows. */
    bool grows = fabs(ratio) > 1;
    double first = grows ? low + 1 + extra : low + 1;
    double direction = grows ? -1 : 1;
    double sign = grows && ratio < 0 && fmod(extra, 2) == 1 ? -1 : 1;
    ratio = grows ? 1 / ratio : ratio;
    double terms = extra + 1;
    double power = pow(ratio, terms);
    double scale = sign / creal(geometric_sum(fabs(ratio), fabs(power), terms));

    double size = builder->size;
    for (uint32_t x = 0; x < builder->table->length; x++) {
        double complex sum = geometric_sum(ratio * phasor_at(direction, x, size, 0),
                                           power * phasor_at(direction * terms, x, size, 0), terms);
        builder->table->points[x] = (float)(scale * creal(phasor_at(first, x, size, 0) * sum));
    }
    return true;
}
