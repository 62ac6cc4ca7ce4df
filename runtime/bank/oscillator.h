/* Plays one sample at any speed, through its loop and on to its end (5.9.4.1.2). */
#ifndef SAOL_RUNTIME_BANK_OSCILLATOR_H
#define SAOL_RUNTIME_BANK_OSCILLATOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/bank/interpolator.h"
#include "support/bank.h"

enum { PATCH_POINTS = 2 * INTERPOLATOR_TAPS };

typedef struct {
    const unsigned char *points;
    int64_t start, end, loop_start, loop_end;
    bool is_looping, leaves_loop_at_release;

    int64_t first_tap; /* before `start` at first */
    uint32_t fraction;

    /* Where the taps cross an end of the sample or of its loop, they are read from this copy. */
    unsigned char patch[PATCH_POINTS * POINT_BYTES];
    int64_t patch_start;
} Oscillator;

/* `values` are the layer's parameters, indexed by BankParameter. */
void oscillator_start(Oscillator *oscillator, const Bank *bank, const BankSample *sample,
                      const float *values);

void oscillator_release(Oscillator *oscillator);

/* `speed` is in points a frame. Past its end the sample is silent. */
void oscillator_run(Oscillator *oscillator, const Interpolator *interpolator, double speed,
                    float *out, size_t frames);

bool oscillator_has_ended(const Oscillator *oscillator);

#endif
