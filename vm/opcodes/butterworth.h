/* The second-order Butterworth low-pass filter inside reverb and spatialize. */
#ifndef SAOL_VM_OPCODES_BUTTERWORTH_H
#define SAOL_VM_OPCODES_BUTTERWORTH_H

#include <math.h>

#include "vm/maths.h"

/* H = gain (1 + z^-1)^2 / (1 + a1 z^-1 + a2 z^-2) */
typedef struct Butterworth {
    double gain, a1, a2;
    double first, second; /* the state */
} Butterworth;

/* Keeps the state. */
static inline void butterworth_tune(Butterworth *filter, double cycles_a_frame)
{
    const double lowest_angle = 3.27e-5;
    const double highest_angle = 1.56765;
    double c = 1 / tan(fmin(fmax(MATHS_PI * cycles_a_frame, lowest_angle), highest_angle));
    filter->gain = 1 / (1 + sqrt(2) * c + c * c);
    filter->a1 = 2 * filter->gain * (1 - c * c);
    filter->a2 = filter->gain * (1 - sqrt(2) * c + c * c);
}

static inline float butterworth_next(Butterworth *filter, float input)
{
    double scaled = filter->gain * input;
    double output = scaled + filter->first;
    filter->first = (2 * scaled + filter->second) - filter->a1 * output;
    filter->second = scaled - filter->a2 * output;
    return (float)output;
}

#endif
