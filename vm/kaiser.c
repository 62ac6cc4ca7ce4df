/* I0 by its power series, or for large arguments by its asymptotic series. */
#include "vm/kaiser.h"

#include <float.h>
#include <math.h>

#include "vm/maths.h"

/* From here on, the asymptotic terms fall below DBL_EPSILON before they start to grow. */
#define ASYMPTOTIC_FROM 30.0

double scaled_bessel(double x)
{
    x = fabs(x);
    double sum = 1;
    double term = 1;
    if (x < ASYMPTOTIC_FROM) {
        for (int k = 1; term > sum * DBL_EPSILON; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum * exp(-x);
    }
    for (int k = 1; term > DBL_EPSILON; k++) {
        term *= (2.0 * k - 1) * (2.0 * k - 1) / (8.0 * k * x);
        sum += term;
    }
    return sum / sqrt(2 * MATHS_PI * x);
}

double kaiser_window(double offset, double beta, double scaled_peak)
{
    double x = fabs(beta) * sqrt(fmax(1 - offset * offset, 0));
    return scaled_bessel(x) / scaled_peak * exp(x - fabs(beta));
}
