/* Six-phase envelopes and triangular LFOs. */
#include "runtime/bank/envelope.h"

#include <stdint.h>

#include "runtime/bank/units.h"
#include "support/bank.h"

/* Both envelopes list their parameters in this order. */
enum { DELAY, ATTACK, HOLD, DECAY, SUSTAIN, RELEASE, KEY_TO_HOLD, KEY_TO_DECAY };

enum { UNSCALED_KEY = 60 };

/* The shortest delay, which is the default, means none. */
static double delay_seconds(double timecents)
{
    bool is_none = timecents <= bank_parameter_rules[BANK_VOLUME_DELAY].lowest;
    return is_none ? 0 : ratio_from_cents(timecents);
}

static double key_scaled_seconds(const float *values, int parameter, double per_key, int key)
{
    const ParameterRule *rule = &bank_parameter_rules[parameter];
    double timecents = values[parameter] + per_key * (UNSCALED_KEY - key);
    return ratio_from_cents(clamped(timecents, rule->lowest, rule->highest));
}

Envelope envelope_make(EnvelopeKind kind, const float *values, int key)
{
    bool is_volume = kind == ENVELOPE_OF_VOLUME;
    int first = is_volume ? BANK_VOLUME_DELAY : BANK_MOD_DELAY;
    const float *own = values + first;
    double full_fall = is_volume ? AUDIBLE_CENTIBELS : PERMILLE;

    Envelope envelope = {.kind = kind, .attack_start = delay_seconds(own[DELAY])};
    envelope.hold_start = envelope.attack_start + ratio_from_cents(own[ATTACK]);
    envelope.decay_start =
        envelope.hold_start + key_scaled_seconds(values, first + HOLD, own[KEY_TO_HOLD], key);
    envelope.decay_slope = 1 / key_scaled_seconds(values, first + DECAY, own[KEY_TO_DECAY], key);
    envelope.sustain = clamped(1 - own[SUSTAIN] / full_fall, 0, 1);
    envelope.release_slope = 1 / ratio_from_cents(own[RELEASE]);
    return envelope;
}

/* The volume's attack is linear in amplitude. The other is the modulators' convex curve. */
static double attack_level(const Envelope *envelope, double time)
{
    if (time <= envelope->attack_start)
        return 0;
    double progress =
        (time - envelope->attack_start) / (envelope->hold_start - envelope->attack_start);
    double gain = envelope->kind == ENVELOPE_OF_VOLUME ? progress : progress * progress;
    return clamped(1 - attenuation_from_gain(gain) / AUDIBLE_CENTIBELS, 0, 1);
}

double envelope_level(const Envelope *envelope, double time)
{
    if (envelope->is_released) {
        double fall = (time - envelope->release_start) * envelope->release_slope;
        return clamped(envelope->release_level - fall, 0, 1);
    }
    if (time < envelope->hold_start)
        return attack_level(envelope, time);
    double fall = (time - envelope->decay_start) * envelope->decay_slope;
    return clamped(1 - fall, envelope->sustain, 1);
}

void envelope_release(Envelope *envelope, double time)
{
    envelope->release_level = envelope_level(envelope, time);
    envelope->release_start = time;
    envelope->is_released = true;
}

void envelope_cut(Envelope *envelope, double time, double seconds)
{
    envelope_release(envelope, time);
    if (envelope->release_slope * seconds < 1)
        envelope->release_slope = 1 / seconds;
}

bool envelope_is_falling(const Envelope *envelope, double time)
{
    return envelope->is_released || time >= envelope->hold_start;
}

Lfo lfo_make(double delay_timecents, double frequency_cents)
{
    return (Lfo){.start = delay_seconds(delay_timecents),
                 .hertz = hertz_from_cents(frequency_cents)};
}

static double lfo_phase(const Lfo *lfo, double time)
{
    double turns = lfo->start_phase + (time - lfo->start) * lfo->hertz;
    return turns - (double)(int64_t)turns;
}

void lfo_retune(Lfo *lfo, double time, double frequency_cents)
{
    if (time > lfo->start) {
        lfo->start_phase = lfo_phase(lfo, time);
        lfo->start = time;
    }
    lfo->hertz = hertz_from_cents(frequency_cents);
}

double lfo_level(const Lfo *lfo, double time)
{
    if (time < lfo->start)
        return 0;
    double quarters = 4 * lfo_phase(lfo, time);
    if (quarters < 1)
        return quarters;
    return quarters < 3 ? 2 - quarters : quarters - 4;
}
