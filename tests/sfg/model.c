/* Single precision throughout, but where the original uses double. Sines and powers are rounded
 * from double, where the original has the C library's single-precision functions. */
#include "tests/sfg/model.h"

#include <math.h>

enum { WAVE_SIZE = 1024, RATE = 44100, NOISE_BLOCK = 256 };

typedef struct Voice {
    Arena *arena;
    const SfgVoice *commands;
    float *x;
    size_t frames;
} Voice;

static float sine(float angle)
{
    return (float)sin((double)angle);
}

static float *envelope(const Voice *voice, const uint16_t *values, size_t count, float unit)
{
    float *out = ARENA_ARRAY(voice->arena, float, voice->frames);
    float value = (float)values[0] * unit;
    size_t n = 0;
    for (size_t i = 1; i < count; i += 2) {
        float target = (float)values[i + 1] * unit;
        int length = (int)((float)values[i] * (RATE / 1000.0F));
        length = length > 0 ? length : 1;
        float slope = (target - value) / (float)length;
        for (int j = 0; j <= length && n < voice->frames; j++) {
            value = j < length ? value + slope : target;
            out[n++] = value;
        }
    }
    while (n < voice->frames)
        out[n++] = value;
    return out;
}

/* A feature's envelope, or the constant `otherwise`. */
static float *feature_envelope(const Voice *voice, SfgVerb verb, float unit, float otherwise)
{
    const uint16_t one = 1;
    const SfgCommand *command = sfg_feature(voice->commands, verb);
    return command ? envelope(voice, command->values, command->count, unit)
                   : envelope(voice, &one, 1, otherwise);
}

static float shape_point(SfgShape shape, int i, float angle)
{
    switch (shape) {
    case SFG_SQUARE:
        return i < 512 ? 1 : -1;
    case SFG_SAW_UP:
        return (float)i / 512 - 1;
    case SFG_SAW_DOWN:
        return 1 - (float)i / 512;
    case SFG_TRIANGLE:
        return i < 512 ? (float)i / 256 - 1 : 3 - (float)i / 256;
    default:
        return sine(angle);
    }
}

static void make_wave(const SfgVoice *voice, float wave[WAVE_SIZE])
{
    float shape[WAVE_SIZE];
    float angle = 0;
    for (int i = 0; i < WAVE_SIZE; i++) {
        shape[i] = shape_point(sfg_shape(voice), i, angle);
        angle += (float)(2 * M_PI / WAVE_SIZE);
    }
    const SfgCommand *harmonics = sfg_feature(voice, SFG_HARMONICS);
    size_t count = harmonics ? harmonics->count : 0;
    for (size_t i = 0; i < WAVE_SIZE; i++) {
        wave[i] = count > 0 ? 0 : shape[i];
        for (size_t k = 0; k < count; k++)
            wave[i] += shape[(k + 1) * i % WAVE_SIZE] * ((float)harmonics->values[k] / 255);
    }
}

static float turn(float angle, float rise)
{
    double sum = (double)(angle + rise);
    return (float)(sum >= M_PI ? sum - 2 * M_PI : sum);
}

static void play_modulated(Voice *voice, const float *wave, const float *rate)
{
    const SfgCommand *fm = sfg_feature(voice->commands, SFG_FM);
    const SfgCommand *lfo = sfg_feature(voice->commands, SFG_RATE_LFO);
    float scale = fm ? (float)fm->values[1] / 256 : 0;
    float ratio = fm ? (float)(2 * M_PI * fm->values[0] / 256) : 0;
    float lfo_rise = lfo ? (float)(2 * M_PI * lfo->values[0] / 256 / RATE) : 0;
    const float *depth = feature_envelope(voice, SFG_FM_ENVELOPE, scale / 65535, scale);
    float phase = 0;
    float modulator = 0;
    float lfo_angle = 0;
    for (size_t n = 0; n < voice->frames; n++) {
        float cycles = rate[n];
        if (lfo) {
            cycles *= (float)exp2((double)(sine(lfo_angle) * ((float)lfo->values[1] / 1200)));
            lfo_angle = turn(lfo_angle, lfo_rise);
        }
        voice->x[n] = wave[phase >= 0 && phase < 1 ? (int)(phase * WAVE_SIZE) : 0];
        phase += cycles + cycles * (sine(modulator) * depth[n]);
        phase = phase >= 1 ? phase - 1 : phase;
        modulator = turn(modulator, cycles * ratio);
    }
}

static void play_tone(Voice *voice)
{
    float wave[WAVE_SIZE];
    make_wave(voice->commands, wave);
    const float *rate = feature_envelope(voice, SFG_RATE_ENVELOPE, 1.0F / RATE, 440.0F / RATE);
    const SfgCommand *legs = sfg_feature(voice->commands, SFG_RATE_ENVELOPE);
    if (sfg_feature(voice->commands, SFG_FM) || sfg_feature(voice->commands, SFG_RATE_LFO) ||
        (legs && legs->count > 1)) {
        play_modulated(voice, wave, rate);
        return;
    }
    uint32_t step = (uint32_t)(uint64_t)((double)rate[0] * 4294967296.0);
    for (size_t n = 0; n < voice->frames; n++)
        voice->x[n] = wave[(uint32_t)n * step >> 22];
}

const uint32_t *sfg_model_draws(Arena *arena, size_t count)
{
    enum { DISCARDED = 344 };
    uint32_t *s = ARENA_ARRAY(arena, uint32_t, DISCARDED + count);
    s[0] = 1;
    for (size_t i = 1; i < DISCARDED + count; i++)
        if (i < 31)
            s[i] = (uint32_t)(16807 * (uint64_t)s[i - 1] % INT32_MAX);
        else
            s[i] = s[i - 31] + (i < 34 ? 0 : s[i - 3]);
    for (size_t i = 0; i < count; i++)
        s[i] = s[DISCARDED + i] >> 1;
    return s;
}

/* The sound is made a block at a time, each noise voice drawing in its turn. */
static void play_noise(Voice *voice, const uint32_t *draws, size_t number, size_t count)
{
    for (size_t start = 0; start < voice->frames; start += NOISE_BLOCK) {
        size_t length = voice->frames - start < NOISE_BLOCK ? voice->frames - start : NOISE_BLOCK;
        for (size_t i = 0; i < length; i++)
            voice->x[start + i] = (float)(draws[number * length + i] & 65535) / 32768 - 1;
        draws += count * length;
    }
}

static void apply_delay(Voice *voice, const uint16_t *values)
{
    size_t period = (size_t)values[0] * RATE / 1000;
    period = period > 0 ? period : 1;
    float *line = ARENA_ARRAY(voice->arena, float, voice->frames);
    float mix[4];
    for (size_t i = 0; i < COUNT_OF(mix); i++)
        mix[i] = (float)values[i + 1] / 255;
    for (size_t n = 0; n < voice->frames; n++) {
        float past = n >= period ? line[n - period] : 0;
        line[n] = voice->x[n] * mix[2] + past * mix[3];
        voice->x[n] = voice->x[n] * mix[0] + past * mix[1];
    }
}

static void apply_filter(Voice *voice, float a0, float a1, float a2, float b1, float b2)
{
    float x1 = 0, x2 = 0, y1 = 0, y2 = 0;
    for (size_t n = 0; n < voice->frames; n++) {
        float y = a0 * voice->x[n] + a1 * x1 + a2 * x2 + b1 * y1 + b2 * y2;
        x2 = x1;
        x1 = voice->x[n];
        y2 = y1;
        voice->x[n] = y1 = y;
    }
}

static void apply_band_filter(Voice *voice, const SfgCommand *op)
{
    float c = (float)cos((double)(float)(2 * M_PI * (double)((float)op->values[0] / RATE)));
    float r = 1 - 3 * ((float)op->values[1] / RATE);
    float k = (1 - 2 * r * c + r * r) / (2 - 2 * c);
    if (op->verb == SFG_NOTCH)
        apply_filter(voice, k, -2 * k * c, k, 2 * r * c, -r * r);
    else
        apply_filter(voice, 1 - k, 2 * (k - r) * c, r * r - k, 2 * r * c, -r * r);
}

static void apply_pass_filter(Voice *voice, const SfgCommand *op)
{
    double h = M_PI * op->values[0] / RATE;
    bool is_low = op->verb == SFG_LOPASS;
    double k = is_low ? sin(0.5 - h) / sin(0.5 + h) : -cos(h + 0.5) / cos(h - 0.5);
    double d = 4 / pow(cos(0.5), 2);
    double y = 2 * cos(1);
    float g = (float)(pow(sin(0.5) * (1 - k), 2) / d);
    float b = (float)((4 * k + y * (1 + k * k)) / d);
    apply_filter(voice, is_low ? g : -g, 2 * g, g, is_low ? b : -b,
                 (float)(-(1 + y * k + k * k) / d));
}

static void multiply(Voice *voice, const float *factors)
{
    for (size_t n = 0; n < voice->frames; n++)
        voice->x[n] *= factors[n];
}

static void apply_op(Voice *voice, const SfgCommand *op)
{
    if (op->verb == SFG_LEVEL || op->verb == SFG_GAIN) {
        float unit = op->verb == SFG_LEVEL ? 1.0F / 65535 : 1.0F / 256;
        multiply(voice, envelope(voice, op->values, op->count, unit));
    } else if (op->verb == SFG_CLIP) {
        float limit = (float)op->values[0] / 255;
        for (size_t n = 0; n < voice->frames; n++)
            voice->x[n] = fmaxf(-limit, fminf(voice->x[n], limit));
    } else if (op->verb == SFG_DELAY) {
        apply_delay(voice, op->values);
    } else if (op->verb == SFG_BANDPASS || op->verb == SFG_NOTCH) {
        apply_band_filter(voice, op);
    } else if (op->verb == SFG_LOPASS || op->verb == SFG_HIPASS) {
        apply_pass_filter(voice, op);
    }
}

SfgMix sfg_model(Arena *arena, const SfgSound *sound)
{
    SfgMix mix = {.frames = (size_t)fmax(1, sound->duration_ms / 1000.0 * RATE)};
    mix.samples = ARENA_ARRAY(arena, float, mix.frames);
    size_t noise_voices = 0;
    for (size_t i = 0; i < sound->voices.count; i++)
        noise_voices += sfg_shape(&sound->voices.items[i]) == SFG_NOISE;
    const uint32_t *draws = sfg_model_draws(arena, noise_voices * mix.frames);
    for (size_t i = 0, noise_number = 0; i < sound->voices.count; i++) {
        Voice voice = {arena_child(arena), &sound->voices.items[i], NULL, mix.frames};
        voice.x = ARENA_ARRAY(voice.arena, float, mix.frames);
        if (sfg_shape(voice.commands) == SFG_NOISE)
            play_noise(&voice, draws, noise_number++, noise_voices);
        else if (sfg_shape(voice.commands) != SFG_SILENCE)
            play_tone(&voice);
        for (size_t j = 0; j < voice.commands->count; j++)
            apply_op(&voice, &voice.commands->items[j]);
        for (size_t n = 0; n < mix.frames; n++)
            mix.samples[n] += voice.x[n];
        arena_free(voice.arena);
    }
    for (size_t n = 0; n < mix.frames; n++)
        mix.samples[n] *= (float)sound->master / 256;
    return mix;
}
