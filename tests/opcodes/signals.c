/* Test signals, and measurements of them. */
#include <string.h>

#include "tests/opcodes/rig.h"

float *new_floats(size_t count)
{
    return ARENA_ARRAY(test_arena(), float, count + 1);
}

float *impulse(size_t count)
{
    return TABULATE(count, n == 0);
}

float *sine_wave(size_t count, double cycles_a_point)
{
    return TABULATE(count, sin(TAU * cycles_a_point * n));
}

float *white_noise(size_t count)
{
    float *values = new_floats(count);
    uint64_t state = count;
    for (size_t n = 0; n < count; n++) {
        state = state * UINT64_C(6364136223846793005) + 1;
        values[n] = (float)(state >> 40) * 0x1p-23F - 1;
    }
    return values;
}

Table table_of(const float *points, size_t length)
{
    Table table = {.points = new_floats(length + TABLE_PADDING), .length = (uint32_t)length};
    memcpy(table.points, points, length * sizeof(float));
    table_close_cycle(&table);
    return table;
}

void check_series(const float *actual, const float *expected, size_t count, double tolerance,
                  const char *file, int line)
{
    size_t n = 0;
    while (n + 1 < count && fabs((double)actual[n] - expected[n]) <= tolerance)
        n++;
    test_check(fabs((double)actual[n] - expected[n]) <= tolerance, file, line,
               "value %zu is %.9g, not %.9g", n, actual[n], expected[n]);
}

double read_cycle(Table table, double position)
{
    position -= floor(position / table.length) * table.length;
    size_t index = (size_t)position;
    double left = table.points[index % table.length];
    return left + (position - floor(position)) * (table.points[(index + 1) % table.length] - left);
}

double amplitude_at(const float *values, size_t count, double cycles_a_frame)
{
    double real = 0;
    double imaginary = 0;
    for (size_t index = 0; index < count; index++) {
        double n = (double)index;
        double windowed = values[index] * (1 - cos(TAU * n / (double)count));
        real += windowed * cos(TAU * cycles_a_frame * n);
        imaginary += windowed * sin(TAU * cycles_a_frame * n);
    }
    return 2 * hypot(real, imaginary) / (double)count;
}

Moments moments_of(const float *values, size_t count)
{
    Moments moments = {.least = INFINITY, .most = -INFINITY};
    for (size_t n = 0; n < count; n++) {
        moments.mean += values[n] / (double)count;
        moments.least = fmin(moments.least, values[n]);
        moments.most = fmax(moments.most, values[n]);
    }
    for (size_t n = 0; n < count; n++)
        moments.variance += pow(values[n] - moments.mean, 2) / (double)count;
    return moments;
}
