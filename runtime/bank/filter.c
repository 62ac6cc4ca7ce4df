/* A state-variable filter with trapezoidal integrators. Its response is that of the bilinear
 * two-pole low-pass, but it stays quiet in single precision at low cutoffs, and stable in sweeps.
 * One filter has to wait for its previous sample, so four layers share each vector. */
#include "runtime/bank/filter.h"

#include <math.h>

#include "runtime/bank/units.h"
#include "support/bank.h"
#include "vm/simd.h"

_Static_assert(SIMD_WIDTH == FILTER_LANES, "a lane for each filter");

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

typedef struct {
    Floats band_loss, coupling, low_gain;
} CoefficientLanes;

typedef struct {
    CoefficientLanes now, slope;
    Floats band, low;
} FilterLanes;

static inline Floats lanes_step(FilterLanes *lanes, Floats in)
{
    lanes->now.band_loss += lanes->slope.band_loss;
    lanes->now.coupling += lanes->slope.coupling;
    lanes->now.low_gain += lanes->slope.low_gain;

    Floats error = in - lanes->low;
    Floats band = lanes->band;
    Floats low = lanes->low;
    lanes->band = (band - lanes->now.band_loss * band) + lanes->now.coupling * error;
    lanes->low = (low + lanes->now.coupling * band) + lanes->now.low_gain * error;
    return (low + lanes->low) * 0.5F;
}

static inline void transpose(Floats *a, Floats *b, Floats *c, Floats *d)
{
    Floats ab_low = {(*a)[0], (*b)[0], (*a)[1], (*b)[1]};
    Floats ab_high = {(*a)[2], (*b)[2], (*a)[3], (*b)[3]};
    Floats cd_low = {(*c)[0], (*d)[0], (*c)[1], (*d)[1]};
    Floats cd_high = {(*c)[2], (*d)[2], (*c)[3], (*d)[3]};
    *a = (Floats){ab_low[0], ab_low[1], cd_low[0], cd_low[1]};
    *b = (Floats){ab_low[2], ab_low[3], cd_low[2], cd_low[3]};
    *c = (Floats){ab_high[0], ab_high[1], cd_high[0], cd_high[1]};
    *d = (Floats){ab_high[2], ab_high[3], cd_high[2], cd_high[3]};
}

static void lanes_run(FilterLanes *state, float *const *signals, size_t frames)
{
    FilterLanes lanes = *state;
    size_t n = 0;
    for (; n + FILTER_LANES <= frames; n += FILTER_LANES) {
        Floats a = floats_load(signals[0] + n);
        Floats b = floats_load(signals[1] + n);
        Floats c = floats_load(signals[2] + n);
        Floats d = floats_load(signals[3] + n);
        transpose(&a, &b, &c, &d);
        a = lanes_step(&lanes, a);
        b = lanes_step(&lanes, b);
        c = lanes_step(&lanes, c);
        d = lanes_step(&lanes, d);
        transpose(&a, &b, &c, &d);
        floats_store(signals[0] + n, a);
        floats_store(signals[1] + n, b);
        floats_store(signals[2] + n, c);
        floats_store(signals[3] + n, d);
    }
    for (; n < frames; n++) {
        Floats in = {signals[0][n], signals[1][n], signals[2][n], signals[3][n]};
        Floats out = lanes_step(&lanes, in);
        for (size_t lane = 0; lane < FILTER_LANES; lane++)
            signals[lane][n] = out[lane];
    }
    *state = lanes;
}

static void lane_load(FilterLanes *lanes, size_t lane, const Filter *filter, float per_frame)
{
    lanes->now.band_loss[lane] = filter->now.band_loss;
    lanes->now.coupling[lane] = filter->now.coupling;
    lanes->now.low_gain[lane] = filter->now.low_gain;
    lanes->slope.band_loss[lane] = (filter->aim.band_loss - filter->now.band_loss) * per_frame;
    lanes->slope.coupling[lane] = (filter->aim.coupling - filter->now.coupling) * per_frame;
    lanes->slope.low_gain[lane] = (filter->aim.low_gain - filter->now.low_gain) * per_frame;
    lanes->band[lane] = filter->band;
    lanes->low[lane] = filter->low;
}

void filters_run(Filter *const *filters, size_t count, float *const *signals, size_t frames)
{
    FilterLanes lanes = {0};
    for (size_t lane = 0; lane < count; lane++) {
        Filter *filter = filters[lane];
        if (!filter->has_run) {
            /* It may join a sound in full flow, and must not click. */
            filter->has_run = true;
            filter->now = filter->aim;
            filter->low = signals[lane][0];
        }
        lane_load(&lanes, lane, filter, 1.0F / (float)frames);
    }
    lanes_run(&lanes, signals, frames);
    for (size_t lane = 0; lane < count; lane++) {
        filters[lane]->now = filters[lane]->aim;
        filters[lane]->band = lanes.band[lane];
        filters[lane]->low = lanes.low[lane];
    }
}
