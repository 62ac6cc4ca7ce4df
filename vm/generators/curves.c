/* The generators that draw curves: step, lineseg, expseg, cubicseg, spline and polynomial.
 *
 * All but the last list knots (x, y), a fixed number of arguments apart, and differ only in the
 * shape between two knots. */
#include <math.h>

#include "support/number.h"
#include "vm/generators/builder.h"

/* `knot` points at the x of a segment's left end; `x` is within the segment, which has a width. */
typedef double Shape(const Builder *builder, const float *knot, double x);

enum { PAIR = 2, SPLINE_STRIDE = 3, CUBIC_STRIDE = 4 };

static bool check_knots(Builder *builder, size_t stride)
{
    const float *xs = builder->arguments;
    if (xs[0] != 0)
        return builder_fail(builder, "the first x must be 0, but is %s", number_text(xs[0]).text);
    for (size_t n = stride; n < builder->count; n += stride) {
        if (xs[n] < xs[n - stride])
            return builder_fail(builder, "x values must not decrease, but %s follows %s",
                                number_text(xs[n]).text, number_text(xs[n - stride]).text);
    }
    return true;
}

static bool draw(Builder *builder, size_t stride, Shape *shape)
{
    size_t last = (builder->count - 1) / stride * stride;
    const float *knots = builder->arguments;
    if (!check_knots(builder, stride) || !builder_allocate_or(builder, roundf(knots[last])))
        return false;

    Table *table = builder->table;
    uint32_t x = 0;
    for (size_t n = 0; n < last; n += stride)
        for (; x < table->length && (double)x < knots[n + stride]; x++)
            table->points[x] = (float)shape(builder, knots + n, x);
    bool ends_with_y = last + 1 < builder->count;
    if (ends_with_y && x < table->length && (double)x == knots[last])
        table->points[x] = knots[last + 1];
    return true;
}

/* From 0 at the segment's left end to 1 at its right. */
static double progress(const float *knot, size_t stride, double x)
{
    return (x - knot[0]) / ((double)knot[stride] - knot[0]);
}

static double level(const Builder *builder, const float *knot, double x)
{
    (void)builder;
    (void)x;
    return knot[1];
}

bool generate_step(Builder *builder)
{
    return builder_expect(builder, 1 + PAIR, PAIR, "size, x1, y1, x2 [, y2, x3, ...]") &&
           draw(builder, PAIR, level);
}

static double line(const Builder *builder, const float *knot, double x)
{
    (void)builder;
    return knot[1] + ((double)knot[PAIR + 1] - knot[1]) * progress(knot, PAIR, x);
}

bool generate_lineseg(Builder *builder)
{
    return builder_expect(builder, PAIR, PAIR, "size, x1, y1, x2, y2, ...") &&
           draw(builder, PAIR, line);
}

static double exponential(const Builder *builder, const float *knot, double x)
{
    (void)builder;
    return knot[1] * pow((double)knot[PAIR + 1] / knot[1], progress(knot, PAIR, x));
}

bool generate_expseg(Builder *builder)
{
    if (!builder_expect(builder, PAIR, PAIR, "size, x1, y1, x2, y2, ..."))
        return false;
    for (size_t n = 1; n < builder->count; n += PAIR) {
        if (!((double)builder->arguments[n] * builder->arguments[1] > 0))
            return builder_fail(builder,
                                "y values must be all above 0 or all below, but y%zu is %s",
                                n / PAIR + 1, number_text(builder->arguments[n]).text);
    }
    return draw(builder, PAIR, exponential);
}

/* Through both ends and level at the middle knot m: y = y(m) + u^2 (c + d u), with u = x - m. At
 * each end, (y - y(m)) / u^2 gives a point on the line c + d u. */
static double cubic(const Builder *builder, const float *knot, double x)
{
    (void)builder;
    double middle_x = knot[PAIR];
    double middle_y = knot[PAIR + 1];
    double left = knot[0] - middle_x;
    double right = knot[CUBIC_STRIDE] - middle_x;
    double left_bend = (knot[1] - middle_y) / (left * left);
    double right_bend = (knot[CUBIC_STRIDE + 1] - middle_y) / (right * right);
    double bend = left_bend + (right_bend - left_bend) * progress(knot, CUBIC_STRIDE, x);
    return middle_y + (x - middle_x) * (x - middle_x) * bend;
}

bool generate_cubicseg(Builder *builder)
{
    if (!builder_expect(builder, PAIR + CUBIC_STRIDE, CUBIC_STRIDE,
                        "size, infl1, y1, x1, y2, infl2, y3 [, x2, y4, infl3, y5, ...]"))
        return false;
    const float *xs = builder->arguments;
    for (size_t n = PAIR; n < builder->count; n += PAIR) {
        if (xs[n] <= xs[n - PAIR])
            return builder_fail(builder, "infl and x values must increase, but %s follows %s",
                                number_text(xs[n]).text, number_text(xs[n - PAIR]).text);
    }
    return draw(builder, CUBIC_STRIDE, cubic);
}

/* A cubic Hermite segment. A knot's slope stands before its x; the first and last are level. */
static double hermite(const Builder *builder, const float *knot, double x)
{
    const float *next = knot + SPLINE_STRIDE;
    double width = (double)next[0] - knot[0];
    double leaving = knot == builder->arguments ? 0 : knot[-1] * width;
    double arriving = next + PAIR == builder->arguments + builder->count ? 0 : next[-1] * width;
    double t = progress(knot, SPLINE_STRIDE, x);
    double s = 1 - t;
    return s * s * ((1 + 2 * t) * knot[1] + t * leaving) +
           t * t * ((1 + 2 * s) * next[1] - s * arriving);
}

bool generate_spline(Builder *builder)
{
    return builder_expect(builder, PAIR + SPLINE_STRIDE, SPLINE_STRIDE,
                          "size, x1, y1, k2, x2, y2 [, k3, x3, y3, ...]") &&
           draw(builder, SPLINE_STRIDE, hermite);
}

/* It runs backwards: point 0 is at xmax (5.6.10). */
bool generate_polynomial(Builder *builder)
{
    if (!builder_expect(builder, PAIR + 1, 1, "size, xmin, xmax, a0 [, a1, ...]"))
        return false;
    double low = builder->arguments[0];
    double high = builder->arguments[1];
    if (low == high)
        return builder_fail(builder, "xmin and xmax must differ, but both are %s",
                            number_text(builder->arguments[0]).text);
    if (!builder_afford(builder, builder->count) || !builder_allocate(builder))
        return false;

    for (uint32_t n = 0; n < builder->table->length; n++) {
        double x = low + (builder->size - n) / builder->size * (high - low);
        double sum = 0;
        for (size_t term = builder->count; term-- > PAIR;)
            sum = sum * x + builder->arguments[term];
        builder->table->points[n] = (float)sum;
    }
    return true;
}
