/* A layer is one sample of one note, with its envelopes, LFOs, filter and amplifier (5.9.4.1). The
 * standard calls it a voice, which here is an instance of a SAOL instrument.
 *
 * It moves in steps of at most STEP_FRAMES. Pitch holds for a step; cutoff and gains glide. */
#ifndef SAOL_RUNTIME_BANK_LAYER_H
#define SAOL_RUNTIME_BANK_LAYER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/bank/envelope.h"
#include "runtime/bank/filter.h"
#include "runtime/bank/modulators.h"
#include "runtime/bank/oscillator.h"
#include "runtime/bank/zones.h"

enum { STEP_FRAMES = 64 };

enum { MIX_LEFT, MIX_RIGHT, MIX_REVERB, MIX_CHORUS, MIX_CHANNELS };

typedef struct {
    Oscillator oscillator;
    Filter filter;
    double speed; /* of the oscillator, in this step */
    float gains[MIX_CHANNELS], aimed_gains[MIX_CHANNELS];

    double sampling_rate, time;
    Envelope volume, modulation;
    Lfo modulation_lfo, vibrato;
    bool is_key_up, is_over;

    /* These follow the controls. */
    double base_speed, attenuation;
    float sends[MIX_CHANNELS];
    float values[BANK_PARAMETERS];

    Patch patch;
    const BankSample *pitch_sample;
    uint32_t sample_rate;
    Keystroke stroke; /* as the zone overrides it */
    float unmodulated[BANK_PARAMETERS];
    ModulatorSet modulators;
} Layer;

void layer_start(Layer *layer, const LayerPlan *plan, Keystroke stroke, const Controls *controls,
                 double sampling_rate);

/* Follows a change of the controls or of stroke.pressure. Envelope times and the resonance keep
 * their values from key-on. */
void layer_modulate(Layer *layer, const Controls *controls);

void layer_release(Layer *layer);

/* Ends it as fast as is possible without a click. */
void layer_cut(Layer *layer);

/* 0 if it has none. */
int layer_exclusive_class(const Layer *layer);

/* Sets the speed, the filter and the gains for the next `frames`. Gives false while the layer waits
 * out its delay. Once `is_over` is set, this step is the last. */
bool layer_step(Layer *layer, size_t frames);

#endif
