/* Writes a voice's oscillators, their modulation and the gate.
 *
 * The game turns frequencies into integer constants in double precision, which SAOL lacks, so that
 * is done here. Where a product could pass 32 bits, a slower opcode that wraps is chosen. */
#include <math.h>
#include <stdlib.h>

#include "formats/jagex/voice_text.h"

enum {
    CYCLE = 32768,        /* of the phase */
    NOISE_LEAP = 1 << 20, /* as in noise_index */
    FIXED_ONE = 65536,
    BYTE_RANGE = 256,
    HALF_RANGE = 32768,
    LARGEST_CONTROL = JAGEX_TOP_LEVEL + HALF_RANGE, /* a pitch with its vibrato */
    LARGEST_PLAIN = 1 << 22, /* constants up to this leave a float room for what is added */
    FULL_VOLUME = 16384,
    PERCENT = 100,
    TENTHS = 10
};

static const double CYCLE_PER_MS = 32.768;
static const double TENTH_SEMITONE = 1.0057929410678534;

/* As Java converts a double. */
static int32_t saturate(double value)
{
    return (int32_t)fmax(INT32_MIN, fmin(value, INT32_MAX));
}

static int32_t envelope_span(const JagexEnvelope *envelope)
{
    return (int32_t)((uint32_t)envelope->end - (uint32_t)envelope->start);
}

static int32_t floor_divide(int32_t value, int32_t divisor)
{
    return (int32_t)floor((double)value / divisor);
}

static int32_t floor_modulo(int32_t value, int32_t divisor)
{
    return (int32_t)(value - (int64_t)floor_divide(value, divisor) * divisor);
}

static const char *plus(VoiceText *text, const char *expression, int32_t constant)
{
    if (constant == 0)
        return expression;
    return arena_format(text->arena, "%s %c %d", expression, constant < 0 ? '-' : '+',
                        abs(constant));
}

/* A waveform's frequency: its phase rises by floor(control * factor / 65536) + base a sample. */
typedef struct Tuning {
    int32_t factor, base;
} Tuning;

static Tuning tuning_of(const VoiceText *text, const JagexEnvelope *envelope, double ratio)
{
    double per_ms = (double)text->frames / text->voice->duration_ms;
    return (Tuning){
        .factor = saturate(envelope_span(envelope) * CYCLE_PER_MS * ratio / per_ms),
        .base = saturate(envelope->start * CYCLE_PER_MS / per_ms),
    };
}

/* Overflow moves the phase by whole cycles, so only noise, which is longer than one, shows it. */
static const char *rise_text(VoiceText *text, const char *control, Tuning tuning, bool is_noise)
{
    if (tuning.factor == 0)
        return arena_format(text->arena, "%d", tuning.base);
    int64_t largest = is_noise ? INT32_MAX / LARGEST_CONTROL : LARGEST_PLAIN;
    const char *scaled = llabs(tuning.factor) <= largest
                             ? arena_format(text->arena, "scale(%s, %d)", control, tuning.factor)
                             : arena_format(text->arena, "scale_32(%s, %d, %d)", control,
                                            floor_divide(tuning.factor, FIXED_ONE),
                                            floor_modulo(tuning.factor, FIXED_ONE));
    return plus(text, scaled, tuning.base);
}

static const char *wave_text(VoiceText *text, uint8_t form, const char *control, Tuning tuning,
                             const char *amplitude)
{
    if (form == JAGEX_NOISE) {
        int32_t leap = tuning.base / NOISE_LEAP;
        tuning.base %= NOISE_LEAP;
        return arena_format(text->arena, "noise_wave(noise, %s, %d, %s)",
                            rise_text(text, control, tuning, true), leap, amplitude);
    }
    tuning.base %= CYCLE;
    return arena_format(text->arena, "%s_wave(%s%s, %s)", jagex_form_name(form),
                        form == JAGEX_SINE ? "sine, " : "", rise_text(text, control, tuning, false),
                        amplitude);
}

static bool lfo_sounds(const JagexLfo *lfo)
{
    return lfo->is_present && jagex_form_sounds(lfo->rate.form);
}

/* `effect` names the opcode, and starts the names of the tables. */
static void write_lfo(VoiceText *text, const JagexLfo *lfo, const char *variable,
                      const char *effect)
{
    Tuning tuning = tuning_of(text, &lfo->rate, 1);
    const char *rate_name = arena_format(text->arena, "%s_rate", effect);
    const char *depth_name = arena_format(text->arena, "%s_depth", effect);
    const char *rate = tuning.factor ? voice_text_envelope(text, rate_name, &lfo->rate) : NULL;
    const char *depth = voice_text_envelope(text, depth_name, &lfo->depth);
    writer_comment(text->audio, "The %s is a %s, %d to %d Hz", effect,
                   jagex_form_name(lfo->rate.form), lfo->rate.start, lfo->rate.end);
    writer_line(text->audio, "%s = %s(%s, %s);", variable, effect, variable,
                wave_text(text, lfo->rate.form, rate, tuning, depth));
}

static void write_control(VoiceText *text, const char *variable, const JagexEnvelope *envelope,
                          const JagexLfo *lfo, const char *effect)
{
    buffer_format(&text->audio_variables, ", %s", variable);
    const char *table = arena_format(text->arena, "%s_points", variable);
    writer_line(text->audio, "%s = %s;", variable, voice_text_envelope(text, table, envelope));
    if (lfo_sounds(lfo))
        write_lfo(text, lfo, variable, effect);
}

/* Gives a bound on the oscillator's size. */
static double write_oscillator(VoiceText *text, const JagexOscillator *oscillator, bool is_first)
{
    const JagexVoice *voice = text->voice;
    int32_t level = 2 * (oscillator->volume * FULL_VOLUME / PERCENT);
    const char *amplitude = arena_format(text->arena, "scale(volume, %d)", level);
    if (level > FIXED_ONE)
        amplitude = arena_format(text->arena, "wrap(%s, %d)", amplitude, 2 * FIXED_ONE);
    Tuning tuning = tuning_of(text, &voice->pitch, pow(TENTH_SEMITONE, oscillator->pitch));
    const char *wave = wave_text(text, voice->pitch.form, "pitch", tuning, amplitude);
    if (oscillator->delay_ms > 0) {
        wave = arena_format(text->arena, "later(%s, %u)", wave,
                            jagex_voice_samples(voice, oscillator->delay_ms));
    }
    writer_comment(text->audio, "Oscillator: %u%%, %+g semitones, %u ms late", oscillator->volume,
                   (double)oscillator->pitch / TENTHS, oscillator->delay_ms);
    writer_line(text->audio, "x = %s%s;", is_first ? "" : "x + ", wave);
    return fmin(level, FIXED_ONE) + 1;
}

double voice_text_oscillators(VoiceText *text)
{
    const JagexVoice *voice = text->voice;
    if (envelope_span(&voice->pitch) != 0)
        write_control(text, "pitch", &voice->pitch, &voice->vibrato, "vibrato");
    write_control(text, "volume", &voice->volume, &voice->tremolo, "tremolo");
    writer_blank(text->audio);
    double peak = 0;
    for (size_t i = 0; i < voice->oscillator_count; i++)
        if (jagex_voice_samples(voice, voice->oscillators[i].delay_ms) < text->frames)
            peak += write_oscillator(text, &voice->oscillators[i], peak == 0);
    return peak;
}

/* start + floor(span * level / 256), in 1/256 of a sample. */
static const char *gate_time_text(VoiceText *text, const char *name, const JagexEnvelope *envelope)
{
    int32_t start = text->voice->gate.closed.start;
    int32_t span = envelope_span(&text->voice->gate.closed);
    const char *level = span != 0 ? voice_text_envelope(text, name, envelope) : "0";
    if (llabs(span) < HALF_RANGE && llabs(start) <= LARGEST_PLAIN) {
        return plus(text, arena_format(text->arena, "scale(%s, %d)", level, span * BYTE_RANGE),
                    start);
    }
    return arena_format(text->arena, "gate_time_32(%s, %d, %d, %d, %d)", level,
                        floor_divide(start, BYTE_RANGE), floor_modulo(start, BYTE_RANGE),
                        floor_divide(span, FIXED_ONE), floor_modulo(span, FIXED_ONE));
}

void voice_text_gate(VoiceText *text)
{
    const JagexGate *gate = &text->voice->gate;
    const char *closed = gate_time_text(text, "closed_points", &gate->closed);
    const char *open = gate_time_text(text, "open_points", &gate->open);
    writer_comment(text->audio, "Gate: closed and open for %g to %g samples",
                   (double)gate->closed.start / BYTE_RANGE, (double)gate->closed.end / BYTE_RANGE);
    writer_line(text->audio, "x = gate(x, %s, %s);", closed, open);
}
