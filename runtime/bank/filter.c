/* A state-variable filter with trapezoidal integrators. Its response is that of the bilinear
 * two-pole low-pass, but it stays quiet in single precision at low cutoffs, and stable in sweeps.
 */
#include "runtime/bank/filter.h"

#include <math.h>

#include "runtime/bank/units.h"
#include "support/bank.h"

#define HIGHEST_CUTOFF 0.45 /* of the sampling rate */

/* A two-pole low-pass peaks at P = Q / sqrt(1 - 1 / (4 Q^2)). P = 1 is Butterworth's. */
Filter filter_make(double resonance)
{
    double peak = gain_from_attenuation(-resonance);
    double q_squared = peak * (peak + sqrt(clamped(peak * peak - 1, 0, HUGE_VAL))) / 2;
    return (Filter){.damping = 1 / sqrt(q_squared), .resonance = resonance};
}

void filter_aim(Filter *filter, double cutoff, double sampling_rate)
{
    const ParameterRule *rule = &bank_parameter_rules[BANK_CUTOFF];
    cutoff = clamped(cutoff, rule->lowest, rule->highest);
    if (cutoff == filter->cutoff)
        return;
    filter->cutoff = cutoff;
    filter->is_engaged |= cutoff < rule->highest || filter->resonance > 0;
    if (!filter->is_engaged)
        return;

    double frequency = clamped(hertz_from_cents(cutoff) / sampling_rate, 0, HIGHEST_CUTOFF);
    double sine = sine_of_half_turns(frequency);
    double cosine = sine_of_half_turns(0.5 - frequency);
    double scale = 2 / (1 + filter->damping * sine * cosine);
    filter->aim = (FilterCoefficients){
        .band_loss = (float)(scale * sine * (sine + filter->damping * cosine)),
        .coupling = (float)(scale * sine * cosine),
        .low_gain = (float)(scale * sine * sine),
    };
}
