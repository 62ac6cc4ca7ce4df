/* The resonant low-pass filter of 5.9.4.1.3. */
#ifndef SAOL_RUNTIME_BANK_FILTER_H
#define SAOL_RUNTIME_BANK_FILTER_H

#include <stdbool.h>

typedef struct {
    float band_loss, coupling, low_gain;
} FilterCoefficients;

typedef struct {
    double damping;   /* 1 / Q */
    double resonance; /* centibels */
    double cutoff;    /* cents, as last aimed at */
    bool is_engaged;  /* a filter that has always been open leaves the sound alone */
    bool has_run;
    FilterCoefficients now, aim;
    float band, low;
} Filter;

/* `resonance` is the height of the peak over the gain at 0 Hz, in centibels. The caller lowers the
 * sound by half of it. */
Filter filter_make(double resonance);

/* The next run glides to this cutoff, in absolute cents. */
void filter_aim(Filter *filter, double cutoff, double sampling_rate);

#endif
