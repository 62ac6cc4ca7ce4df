/* The envelopes and low-frequency oscillators of a layer (5.9.4.1.6, 5.9.4.1.7). Each is a function
 * of the seconds since key-on, so no error gathers however it is stepped. */
#ifndef SAOL_RUNTIME_BANK_ENVELOPE_H
#define SAOL_RUNTIME_BANK_ENVELOPE_H

#include <stdbool.h>

typedef enum { ENVELOPE_OF_VOLUME, ENVELOPE_OF_MODULATION } EnvelopeKind;

/* Its level runs from 0 to 1. For the volume that is from -96 dB to 0 dB. */
typedef struct {
    EnvelopeKind kind;
    double attack_start, hold_start, decay_start;
    double decay_slope, sustain, release_slope; /* slopes are in levels a second */
    bool is_released;
    double release_start, release_level;
} Envelope;

/* `values` are the layer's parameters, indexed by BankParameter. */
Envelope envelope_make(EnvelopeKind kind, const float *values, int key);

double envelope_level(const Envelope *envelope, double time);

void envelope_release(Envelope *envelope, double time);

/* Releases it so that a fall from the peak would take at most `seconds`. */
void envelope_cut(Envelope *envelope, double time, double seconds);

/* From now on the level does not rise. */
bool envelope_is_falling(const Envelope *envelope, double time);

/* A triangle from -1 to 1 that is 0 until `start` and then rises. */
typedef struct {
    double start, start_phase, hertz;
} Lfo;

Lfo lfo_make(double delay_timecents, double frequency_cents);

/* Changes the frequency without a jump. */
void lfo_retune(Lfo *lfo, double time, double frequency_cents);

double lfo_level(const Lfo *lfo, double time);

#endif
