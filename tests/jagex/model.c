/* It shares no arithmetic with the translator. Right shifts of negative numbers round down. */
#include "tests/jagex/model.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_TAPS = 2 * JAGEX_MOST_PAIRS + 1 };

typedef struct Voice {
    Arena *arena;
    const JagexTables *tables;
    const JagexVoice *fields;
    int32_t frames;
    double per_ms;
    int32_t *x;
    int64_t peak;
} Voice;

static int32_t wrap(int64_t value)
{
    return (int32_t)(uint32_t)value;
}

static int32_t cast(double value)
{
    return value >= INT32_MAX ? INT32_MAX : value <= INT32_MIN ? INT32_MIN : (int32_t)value;
}

static int32_t clamp(int32_t value, int32_t limit)
{
    return value < -limit ? -limit : value >= limit ? limit - 1 : value;
}

static int32_t samples(int32_t ms)
{
    return (int32_t)((int64_t)ms * 22050 / 1000);
}

static void note_peak(Voice *voice, int64_t value)
{
    voice->peak = llabs(value) > voice->peak ? llabs(value) : voice->peak;
}

const JagexTables *jagex_model_tables(Arena *arena)
{
    JagexTables *tables = ARENA_NEW(arena, JagexTables);
    int64_t state = 58989;
    for (int i = 0; i < MODEL_TABLE_SIZE; i++) {
        tables->sine[i] = (int32_t)(sin(i / 5215.1903) * 16384);
        state = (58989 * state + 11) % (1 << 18);
        tables->noise[i] = state >= 1 << 17 ? 1 : -1;
    }
    return tables;
}

static int32_t *levels(const Voice *voice, const JagexEnvelope *envelope, int32_t length)
{
    int32_t *out = ARENA_ARRAY(voice->arena, int32_t, (size_t)length);
    int32_t n = 0;
    for (size_t j = 1; j < envelope->point_count && n < length; j++) {
        int32_t end = (int32_t)((int64_t)envelope->points[j].place * length >> 16);
        end = end > n ? end : n + 1;
        int32_t level = envelope->points[j - 1].level * 32768;
        int32_t slope = (envelope->points[j].level * 32768 - level) / (end - n);
        for (; n < end; n++, level += slope)
            out[n] = level >> 15;
    }
    for (; n < length; n++)
        out[n] = envelope->points[envelope->point_count - 1].level;
    return out;
}

static int32_t wave(const Voice *voice, uint8_t form, int32_t phase, int32_t amplitude)
{
    int64_t turn = phase & 32767;
    switch (form) {
    case JAGEX_SQUARE:
        return turn < 16384 ? amplitude : -amplitude;
    case JAGEX_SINE:
        return voice->tables->sine[turn] * amplitude >> 14;
    case JAGEX_SAW:
        return (int32_t)(turn * amplitude >> 14) - amplitude;
    case JAGEX_NOISE:
        return voice->tables->noise[phase / 2607 & 32767] * amplitude;
    default:
        return 0;
    }
}

typedef struct Phase {
    int32_t value, factor, base;
} Phase;

static Phase phase_start(const Voice *voice, const JagexEnvelope *envelope, double ratio)
{
    int32_t span = wrap((int64_t)envelope->end - envelope->start);
    return (Phase){0, cast(span * 32.768 * ratio / voice->per_ms),
                   cast(envelope->start * 32.768 / voice->per_ms)};
}

static int32_t phase_next(Phase *phase, int32_t control)
{
    int32_t now = phase->value;
    phase->value =
        wrap((int64_t)now + (wrap((int64_t)phase->factor * control) >> 16) + phase->base);
    return now;
}

static int32_t *modulation(const Voice *voice, const JagexLfo *lfo)
{
    int32_t *rate = levels(voice, &lfo->rate, voice->frames);
    int32_t *out = levels(voice, &lfo->depth, voice->frames);
    Phase phase = phase_start(voice, &lfo->rate, 1);
    for (int32_t n = 0; n < voice->frames; n++)
        out[n] = wave(voice, lfo->rate.form, phase_next(&phase, rate[n]), out[n]) >> 1;
    return out;
}

static void add_oscillators(Voice *voice)
{
    const JagexVoice *fields = voice->fields;
    int32_t *pitch = levels(voice, &fields->pitch, voice->frames);
    int32_t *volume = levels(voice, &fields->volume, voice->frames);
    int32_t *vibrato = fields->vibrato.is_present ? modulation(voice, &fields->vibrato) : NULL;
    int32_t *tremolo = fields->tremolo.is_present ? modulation(voice, &fields->tremolo) : NULL;
    for (int32_t n = 0; n < voice->frames; n++) {
        pitch[n] += vibrato ? vibrato[n] : 0;
        volume[n] = tremolo ? wrap((int64_t)volume[n] * (tremolo[n] + 32768)) >> 15 : volume[n];
    }
    for (size_t i = 0; i < fields->oscillator_count; i++) {
        const JagexOscillator *oscillator = &fields->oscillators[i];
        Phase phase =
            phase_start(voice, &fields->pitch, pow(1.0057929410678534, oscillator->pitch));
        int64_t level = oscillator->volume * 16384 / 100;
        int32_t late = cast(oscillator->delay_ms * voice->per_ms);
        for (int32_t n = 0; n + late < voice->frames; n++) {
            voice->x[n + late] += wave(voice, fields->pitch.form, phase_next(&phase, pitch[n]),
                                       wrap(level * volume[n]) >> 15);
        }
    }
}

static void apply_gate(Voice *voice, const JagexGate *gate)
{
    const int32_t *times[] = {levels(voice, &gate->closed, voice->frames),
                              levels(voice, &gate->open, voice->frames)};
    int64_t span = wrap((int64_t)gate->closed.end - gate->closed.start);
    bool is_open = false;
    int32_t elapsed = 0;
    for (int32_t n = 0; n < voice->frames; n++) {
        elapsed += 256;
        if (elapsed >= wrap((int64_t)gate->closed.start + (wrap(span * times[is_open][n]) >> 8))) {
            elapsed = 0;
            is_open = !is_open;
        }
        voice->x[n] *= is_open;
    }
}

static void apply_echo(Voice *voice)
{
    int32_t late = cast(voice->fields->echo_ms * voice->per_ms);
    for (int32_t n = late; n < voice->frames; n++) {
        int64_t product = (int64_t)voice->x[n - late] * voice->fields->echo_percent;
        voice->x[n] = wrap((int64_t)voice->x[n] + wrap(product) / 100);
        note_peak(voice, product / 100);
        note_peak(voice, voice->x[n]);
    }
}

static float blend(const uint16_t ends[2], float sweep)
{
    return (float)(ends[1] - ends[0]) * sweep + (float)ends[0];
}

static void design(const JagexPair *pairs, size_t count, float sweep, float gain, int32_t *out)
{
    float padded[2 + MOST_TAPS] = {0, 0, 1};
    float *c = padded + 2;
    for (size_t i = 0; i < count; i++) {
        float decibels = blend(pairs[i].resonance, sweep) * (100.0F / 65536);
        float radius = 1 - (float)pow(10, (double)(-decibels / 20));
        float octaves = blend(pairs[i].frequency, sweep) / 8192;
        float angle = (float)pow(2, (double)octaves) * 32.703197F * 3.1415927F / 11025;
        float alpha = -2 * radius * (float)cos((double)angle);
        for (int k = 2 * (int)i + 2; k >= 1; k--)
            c[k] += c[k - 1] * alpha + c[k - 2] * (radius * radius);
    }
    for (size_t k = 0; k <= 2 * count; k++)
        out[k] = cast((double)(c[k] * gain * 65536));
}

/* In place: the output replaces input that has been used. */
static void apply_filter(Voice *voice, const JagexFilter *filter)
{
    int32_t zeros = 2 * (int32_t)filter->zero_pairs;
    int32_t poles = 2 * (int32_t)filter->pole_pairs;
    const int32_t *sweeps = levels(voice, &filter->sweep, voice->frames + 1);
    int32_t b[MOST_TAPS] = {0};
    int32_t a[MOST_TAPS] = {0};
    int32_t *x = voice->x;
    for (int32_t n = 0; n < voice->frames; n++) {
        if (n % 128 == 0 && n < voice->frames - zeros) {
            float sweep = (float)sweeps[n] / 65536;
            float decibels = blend(filter->attenuation, sweep) * (100.0F / 32768);
            float gain = (float)pow(0.1, (double)(decibels / 20));
            design(filter->pairs, filter->zero_pairs, sweep, gain, b);
            design(filter->pairs + filter->zero_pairs, filter->pole_pairs, sweep, 1, a);
        }
        int64_t sum = 0;
        for (int32_t k = 0; k <= zeros; k++)
            sum += (int64_t)b[k] * x[n + zeros - k] >> 16;
        for (int32_t k = 1; k <= poles; k++)
            sum -= (int64_t)a[k] * x[n - k] >> 16;
        x[n] = wrap(sum);
        note_peak(voice, sum);
    }
}

static void render_voice(Voice *voice)
{
    const JagexVoice *fields = voice->fields;
    voice->frames = samples(fields->duration_ms);
    voice->per_ms = (double)voice->frames / fields->duration_ms;
    /* The filter reads zeros on both sides. */
    voice->x = ARENA_ARRAY(voice->arena, int32_t, (size_t)voice->frames + 2 * MOST_TAPS);
    voice->x += MOST_TAPS;
    add_oscillators(voice);
    if (fields->gate.is_present)
        apply_gate(voice, &fields->gate);
    if (fields->echo_ms > 0 && fields->echo_percent > 0)
        apply_echo(voice);
    if (fields->filter.zero_pairs + fields->filter.pole_pairs > 0)
        apply_filter(voice, &fields->filter);
}

JagexMix jagex_model(Arena *arena, const JagexTables *tables, const JagexSound *sound)
{
    JagexMix mix = {0};
    for (size_t i = 0; i < sound->voice_count; i++) {
        size_t end = (size_t)samples(sound->voices[i].start_ms + sound->voices[i].duration_ms);
        mix.frames = end > mix.frames ? end : mix.frames;
    }
    mix.samples = ARENA_ARRAY(arena, int8_t, mix.frames);
    for (size_t i = 0; i < sound->voice_count; i++) {
        if (sound->voices[i].duration_ms < 10)
            continue;
        Voice voice = {.arena = arena_child(arena), .tables = tables, .fields = &sound->voices[i]};
        render_voice(&voice);
        int8_t *out = mix.samples + samples(voice.fields->start_ms);
        for (int32_t n = 0; n < voice.frames; n++) {
            int32_t sum = out[n] + (clamp(voice.x[n], 32768) >> 8);
            out[n] = (int8_t)(sound->revision == JAGEX_REVISION_244 ? sum : clamp(sum, 128));
        }
        mix.peak = voice.peak > mix.peak ? voice.peak : mix.peak;
        arena_free(voice.arena);
    }
    return mix;
}
