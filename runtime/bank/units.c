/* Powers, logarithms and sines by their Taylor series. */
#include "runtime/bank/units.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#define LN_2 0.69314718055994530942
#define CENTIBELS_PER_NEPER 86.858896380650365530
#define HERTZ_AT_ZERO_CENTS 8.1757989156437073337

enum { EXPONENT_BIAS = 1023, MANTISSA_BITS = 52, MOST_OCTAVES = 1000 };

static double power_of_two(double octaves)
{
    double biased = clamped(octaves, -MOST_OCTAVES, MOST_OCTAVES) + EXPONENT_BIAS;
    int64_t exponent = (int64_t)(biased + 0.5);
    uint64_t bits = (uint64_t)exponent << MANTISSA_BITS;
    double whole;
    memcpy(&whole, &bits, sizeof whole);

    /* e^x in pairs of terms, which the processor works on side by side. */
    double x = (biased - (double)exponent) * LN_2;
    double x2 = x * x;
    double low = (1 + x) + x2 * (1.0 / 2 + x * (1.0 / 6));
    double high = (1.0 / 24 + x * (1.0 / 120)) + x2 * (1.0 / 720 + x * (1.0 / 5040));
    return whole * (low + x2 * x2 * high);
}

double ratio_from_cents(double cents)
{
    return power_of_two(cents * (1.0 / CENTS_PER_OCTAVE));
}

double hertz_from_cents(double cents)
{
    return HERTZ_AT_ZERO_CENTS * ratio_from_cents(cents);
}

double gain_from_attenuation(double centibels)
{
    return power_of_two(centibels * (-1 / (CENTIBELS_PER_NEPER * LN_2)));
}

/* ln m = 2 (z + z^3/3 + z^5/5 + ...), with z = (m - 1) / (m + 1). */
double attenuation_from_gain(double gain)
{
    int exponent;
    double mantissa = frexp(gain, &exponent);
    if (mantissa * mantissa < 0.5) {
        mantissa *= 2;
        exponent--;
    }
    double z = (mantissa - 1) / (mantissa + 1);
    double z2 = z * z;
    double series = 1 + z2 * (1.0 / 3 + z2 * (1.0 / 5 + z2 * (1.0 / 7 + z2 * (1.0 / 9))));
    return -CENTIBELS_PER_NEPER * (2 * z * series + exponent * LN_2);
}

double sine_of_half_turns(double x)
{
    double angle = UNITS_PI * x;
    double a2 = angle * angle;
    double a4 = a2 * a2;
    double low = (1 - a2 * (1.0 / 6)) + a4 * (1.0 / 120 - a2 * (1.0 / 5040));
    double high = (1.0 / 362880 - a2 * (1.0 / 39916800)) + a4 * (1.0 / 6227020800);
    return angle * (low + a4 * a4 * high);
}
