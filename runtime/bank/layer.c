/* From a layer's parameters to its pitch, cutoff and gains. */
#include "runtime/bank/layer.h"

#include <math.h>
#include <string.h>

#include "runtime/bank/units.h"

#define ATTENUATION_UNIT 0.4F /* centibels */
#define CUT_SECONDS 0.05      /* for 96 dB */
#define SHORTEST_NOTE 0.01    /* seconds; a drum hit often has no length at all */

/* A released layer is dropped below this: a tenth of the smallest step of 16 bits. */
enum { INAUDIBLE_CENTIBELS = 1100 };

static const BankParameter pitch_parameters[] = {
    BANK_COARSE_TUNE,      BANK_FINE_TUNE,         BANK_SCALE_TUNING,
    BANK_ROOT_KEY,         BANK_MOD_LFO_TO_PITCH,  BANK_MOD_ENVELOPE_TO_PITCH,
    BANK_VIBRATO_TO_PITCH, BANK_VIBRATO_FREQUENCY, BANK_VIBRATO_DELAY,
};

static float summed(ZonePair zones, size_t parameter)
{
    return (float)(zones.of_instrument->values[parameter] + zones.of_preset->values[parameter]);
}

static void sum_zones(float *values, const LayerPlan *plan)
{
    for (size_t p = 0; p < BANK_PARAMETERS; p++)
        values[p] = summed(plan->zones, p);
    for (size_t n = 0; n < sizeof pitch_parameters / sizeof *pitch_parameters; n++)
        values[pitch_parameters[n]] = summed(plan->pitch_zones, pitch_parameters[n]);
    values[BANK_ATTENUATION] *= ATTENUATION_UNIT;
}

static int key_or(float value, int otherwise)
{
    return value >= 0 && value <= MIDI_DATA_MAX ? (int)value : otherwise;
}

static void evaluate_parameters(Layer *layer, const Controls *controls)
{
    memcpy(layer->values, layer->unmodulated, sizeof layer->values);
    modulators_apply(&layer->modulators, controls, &layer->stroke, layer->values);
    for (size_t p = 0; p < BANK_PARAMETERS; p++) {
        /* The cutoff is limited only after the envelope and the LFO have moved it. */
        const ParameterRule *rule = &bank_parameter_rules[p];
        if (p != BANK_CUTOFF)
            layer->values[p] = (float)clamped(layer->values[p], rule->lowest, rule->highest);
    }
}

static void set_speed(Layer *layer, const Controls *controls)
{
    const float *values = layer->values;
    int root = key_or(layer->unmodulated[BANK_ROOT_KEY], layer->pitch_sample->root_key);
    double cents = (double)(layer->stroke.key - root) * values[BANK_SCALE_TUNING] +
                   (double)values[BANK_COARSE_TUNE] * CENTS_PER_SEMITONE + values[BANK_FINE_TUNE] +
                   layer->pitch_sample->correction + controls->tuning;
    layer->base_speed = ratio_from_cents(cents) * layer->sample_rate / layer->sampling_rate;
}

/* The draft divides the amplitude between the sides; SoundFont players divide the power. */
static float side_gain(const Bank *bank, double share)
{
    return (float)(bank_follows_draft(bank) ? share : sine_of_half_turns(share / 2));
}

static void set_amplifier(Layer *layer)
{
    const float *values = layer->values;
    double rightward = 0.5 + (double)values[BANK_PAN] / PERMILLE;
    layer->sends[MIX_LEFT] = side_gain(layer->patch.bank, 1 - rightward);
    layer->sends[MIX_RIGHT] = side_gain(layer->patch.bank, rightward);
    layer->sends[MIX_REVERB] = values[BANK_REVERB_SEND] / PERMILLE;
    layer->sends[MIX_CHORUS] = values[BANK_CHORUS_SEND] / PERMILLE;
    layer->attenuation = values[BANK_ATTENUATION] + layer->filter.resonance / 2;
}

void layer_start(Layer *layer, const LayerPlan *plan, Keystroke stroke, const Controls *controls,
                 double sampling_rate)
{
    const Bank *bank = plan->patch.bank;
    const BankSample *sample = &bank->samples[plan->zones.of_instrument->target];
    memset(layer, 0, offsetof(Layer, modulators));
    layer->patch = plan->patch;
    layer->pitch_sample = &bank->samples[plan->pitch_zones.of_instrument->target];
    layer->sample_rate = sample->rate;
    layer->sampling_rate = sampling_rate;

    sum_zones(layer->unmodulated, plan);
    stroke.key = key_or(layer->unmodulated[BANK_FIXED_KEY], stroke.key);
    stroke.velocity = key_or(layer->unmodulated[BANK_FIXED_VELOCITY], stroke.velocity);
    layer->stroke = stroke;
    modulators_gather(&layer->modulators, bank, plan->patch.preset, plan->zones.of_preset,
                      plan->zones.of_instrument);
    evaluate_parameters(layer, controls);

    const float *values = layer->values;
    oscillator_start(&layer->oscillator, bank, sample, values);
    layer->filter = filter_make(values[BANK_RESONANCE]);
    layer->volume = envelope_make(ENVELOPE_OF_VOLUME, values, stroke.key);
    layer->modulation = envelope_make(ENVELOPE_OF_MODULATION, values, stroke.key);
    layer->modulation_lfo = lfo_make(values[BANK_MOD_LFO_DELAY], values[BANK_MOD_LFO_FREQUENCY]);
    layer->vibrato = lfo_make(values[BANK_VIBRATO_DELAY], values[BANK_VIBRATO_FREQUENCY]);
    set_speed(layer, controls);
    set_amplifier(layer);
}

void layer_modulate(Layer *layer, const Controls *controls)
{
    evaluate_parameters(layer, controls);
    lfo_retune(&layer->modulation_lfo, layer->time, layer->values[BANK_MOD_LFO_FREQUENCY]);
    lfo_retune(&layer->vibrato, layer->time, layer->values[BANK_VIBRATO_FREQUENCY]);
    set_speed(layer, controls);
    set_amplifier(layer);
}

static void begin_release(Layer *layer)
{
    envelope_release(&layer->volume, layer->time);
    envelope_release(&layer->modulation, layer->time);
    oscillator_release(&layer->oscillator);
}

void layer_release(Layer *layer)
{
    layer->is_key_up = true;
}

void layer_cut(Layer *layer)
{
    layer->is_key_up = true;
    envelope_cut(&layer->volume, layer->time, CUT_SECONDS);
}

int layer_exclusive_class(const Layer *layer)
{
    return (int)layer->values[BANK_EXCLUSIVE_CLASS];
}

static void aim_gains(Layer *layer, double lfo)
{
    double level = envelope_level(&layer->volume, layer->time);
    double attenuation = layer->attenuation + (1 - level) * AUDIBLE_CENTIBELS;
    double tremolo = layer->values[BANK_MOD_LFO_TO_VOLUME];
    if (envelope_is_falling(&layer->volume, layer->time)) {
        double least = attenuation - fabs(tremolo) - layer->filter.resonance;
        layer->is_over = level <= 0 || (layer->is_key_up && least > INAUDIBLE_CENTIBELS);
    }
    bool is_silent = layer->is_over || level <= 0;
    float gain = is_silent ? 0 : (float)gain_from_attenuation(attenuation - lfo * tremolo);
    for (size_t channel = 0; channel < MIX_CHANNELS; channel++) {
        layer->gains[channel] = layer->aimed_gains[channel];
        layer->aimed_gains[channel] = gain * layer->sends[channel];
    }
}

bool layer_step(Layer *layer, size_t frames)
{
    if (layer->is_key_up && !layer->volume.is_released && layer->time >= SHORTEST_NOTE)
        begin_release(layer);
    layer->time += (double)frames / layer->sampling_rate;
    if (layer->time <= layer->volume.attack_start) {
        layer->is_over = layer->volume.is_released;
        return false;
    }

    const float *values = layer->values;
    bool has_lfo = values[BANK_MOD_LFO_TO_PITCH] != 0 || values[BANK_MOD_LFO_TO_CUTOFF] != 0 ||
                   values[BANK_MOD_LFO_TO_VOLUME] != 0;
    double lfo = has_lfo ? lfo_level(&layer->modulation_lfo, layer->time) : 0;
    double vibrato =
        values[BANK_VIBRATO_TO_PITCH] != 0 ? lfo_level(&layer->vibrato, layer->time) : 0;
    double envelope = envelope_level(&layer->modulation, layer->time);
    double cents = lfo * values[BANK_MOD_LFO_TO_PITCH] +
                   envelope * values[BANK_MOD_ENVELOPE_TO_PITCH] +
                   vibrato * values[BANK_VIBRATO_TO_PITCH];
    layer->speed = cents == 0 ? layer->base_speed : layer->base_speed * ratio_from_cents(cents);

    double cutoff = values[BANK_CUTOFF] + lfo * values[BANK_MOD_LFO_TO_CUTOFF] +
                    envelope * values[BANK_MOD_ENVELOPE_TO_CUTOFF];
    filter_aim(&layer->filter, cutoff, layer->sampling_rate);
    aim_gains(layer, lfo);
    layer->is_over |= oscillator_has_ended(&layer->oscillator);
    return true;
}
