/* Each voice sets x from its oscillator, passes it through its ops, and adds it to the mix.
 * Fractions are written over their denominators, as the file holds them. */
#include "formats/sfg/instrument.h"

#include <math.h>
#include <stdlib.h>

#include "formats/translation/names.h"
#include "support/buffer.h"

enum {
    DEFAULT_HZ = 440,
    MS_PER_SECOND = 1000,
    CENTS_PER_OCTAVE = 1200,
    NOISE_STATE = 31,           /* points before the first draw, as in fill_noise */
    MOST_NOISE_DRAWS = 1 << 22, /* past this a table is too dear, and any white noise must do */
    LOWEST_MIDDLE_HZ = 2,       /* below this a notch's cosine rounds to 1 */
    WIDEST_BAND_HZ = 2 * SFG_RATE / 3
};

typedef struct InstrumentText {
    Arena *arena;
    Diagnostics *diagnostics;
    Names *names;
    Writer *tables, *init, *audio;
    uint32_t frames;
    const char *shape_tables[SFG_SHAPE_COUNT]; /* those declared so far */
    size_t noise_voices, noise_voices_written;
    bool uses_x, uses_cycles;
} InstrumentText;

static const char *fixed_text(InstrumentText *text, uint16_t value)
{
    return writer_number(text->audio, (float)value / SFG_ONE_8_8);
}

static const char *declare_values(InstrumentText *text, const SfgCommand *command, const char *stem)
{
    const char *name = names_claim(text->names, stem);
    bool is_envelope = sfg_syntax(command->verb)->layout == SFG_LAYOUT_ENVELOPE;
    Buffer values = {.arena = text->arena};
    for (size_t i = 0; i < command->count; i++) {
        bool follows_time = is_envelope && i > 0 && i % 2 == 0;
        buffer_format(&values, ",%s%u", follows_time ? "" : " ", command->values[i]);
    }
    writer_line(text->tables, "table %s(data, %zu%s);", name, command->count, buffer_text(&values));
    return name;
}

/* `unit` is what one step of its values is worth. */
static const char *envelope_text(InstrumentText *text, const SfgCommand *command, const char *unit)
{
    if (command->count == 1)
        return arena_format(text->arena, "(%u * (%s))", command->values[0], unit);
    return arena_format(text->arena, "envelope(%s, %zu, %s)",
                        declare_values(text, command, sfg_syntax(command->verb)->name),
                        command->count, unit);
}

static const char *shape_table(InstrumentText *text, SfgShape shape)
{
    static const char *const GENERATORS[SFG_NOISE] = {
        [SFG_SINE] = "empty, 1024",
        [SFG_SQUARE] = "step, 1024, 0, 1, 512, -1, 1024",
        [SFG_SAW_UP] = "lineseg, 1024, 0, -1, 1024, 1",
        [SFG_SAW_DOWN] = "lineseg, 1024, 0, 1, 1024, -1",
        [SFG_TRIANGLE] = "lineseg, 1024, 0, -1, 512, 1, 1024, -1",
    };
    if (!text->shape_tables[shape]) {
        text->shape_tables[shape] = sfg_shape_name(shape);
        writer_line(text->tables, "table %s(%s);", sfg_shape_name(shape), GENERATORS[shape]);
        if (shape == SFG_SINE)
            writer_line(text->init, "fill_sine(sine);");
    }
    return text->shape_tables[shape];
}

static const char *wave_table(InstrumentText *text, const SfgVoice *voice)
{
    const char *shape = shape_table(text, sfg_shape(voice));
    const SfgCommand *harmonics = sfg_feature(voice, SFG_HARMONICS);
    if (!harmonics || harmonics->count == 0)
        return shape;
    const char *weights = declare_values(text, harmonics, "harmonics");
    const char *wave = names_claim(text->names, "wave");
    writer_line(text->tables, "table %s(empty, 1024);", wave);
    writer_line(text->init, "fill_harmonics(%s, %s, %s, %zu);", wave, shape, weights,
                harmonics->count);
    return wave;
}

static double highest_hz(const SfgVoice *voice)
{
    const SfgCommand *rate = sfg_feature(voice, SFG_RATE_ENVELOPE);
    const SfgCommand *lfo = sfg_feature(voice, SFG_RATE_LFO);
    double highest = rate ? 0 : DEFAULT_HZ;
    for (size_t i = 0; rate && i < rate->count; i += 2)
        highest = fmax(highest, rate->values[i]);
    return lfo ? highest * exp2((double)lfo->values[1] / CENTS_PER_OCTAVE) : highest;
}

static void write_fm(InstrumentText *text, const SfgVoice *voice, const SfgCommand *fm)
{
    const double margin = 0.9; /* a ramp is a running sum, which may overshoot */
    const SfgCommand *envelope = sfg_feature(voice, SFG_FM_ENVELOPE);
    const char *depth = fixed_text(text, fm->values[1]);
    if (envelope) {
        depth = envelope_text(text, envelope,
                              arena_format(text->arena, "%s / %d", depth, SFG_ONE_0_16));
    }
    bool is_wide = highest_hz(voice) * fm->values[0] / SFG_ONE_8_8 > margin * SFG_RATE;
    writer_line(text->audio, "cycles = %sfm(cycles, %s, %s);", is_wide ? "wide_" : "",
                fixed_text(text, fm->values[0]), depth);
}

static void write_tone(InstrumentText *text, const SfgVoice *voice)
{
    const SfgCommand *rate = sfg_feature(voice, SFG_RATE_ENVELOPE);
    const SfgCommand *lfo = sfg_feature(voice, SFG_RATE_LFO);
    const SfgCommand *fm = sfg_feature(voice, SFG_FM);
    const char *wave = wave_table(text, voice);
    const char *cycles = rate ? envelope_text(text, rate, "1 / s_rate")
                              : arena_format(text->arena, "%d / s_rate", DEFAULT_HZ);
    if (!fm && !lfo && (!rate || rate->count == 1)) {
        writer_line(text->audio, "x = steady_tone(%s, %s);", wave, cycles);
        return;
    }
    text->uses_cycles = true;
    writer_line(text->audio, "cycles = %s;", cycles);
    if (lfo) {
        writer_line(text->audio, "cycles = rate_lfo(cycles, %s, %u);",
                    fixed_text(text, lfo->values[0]), lfo->values[1]);
    }
    if (fm)
        write_fm(text, voice, fm);
    writer_line(text->audio, "x = tone(%s, cycles);", wave);
}

static void write_noise(InstrumentText *text)
{
    uint64_t draws = (uint64_t)text->frames * text->noise_voices;
    if (draws > MOST_NOISE_DRAWS) {
        writer_line(text->audio, "x = arand(1);");
        return;
    }
    if (text->noise_voices_written == 0) {
        unsigned size = NOISE_STATE + (unsigned)draws;
        writer_line(text->tables, "table draws(empty, %u);", size);
        writer_line(text->init, "fill_noise(draws, %u);", size);
    }
    writer_line(text->audio, "x = noise(draws, %zu, %zu, %u);", text->noise_voices_written++,
                text->noise_voices, text->frames);
}

static void write_delay(InstrumentText *text, const uint16_t *values)
{
    uint32_t samples = (uint32_t)values[0] * SFG_RATE / MS_PER_SECOND;
    writer_line(text->audio, "x = echo(x, %u, %u / 255, %u / 255, %u / 255, %u / 255);",
                samples > 0 ? samples : 1, values[1], values[2], values[3], values[4]);
}

static void write_band_filter(InstrumentText *text, const SfgCommand *op)
{
    unsigned middle = op->values[0];
    unsigned width = op->values[1];
    const char *name = sfg_syntax(op->verb)->name;
    if (middle < LOWEST_MIDDLE_HZ || abs((int)middle - SFG_RATE) < LOWEST_MIDDLE_HZ) {
        report_warning(text->diagnostics, op->position,
                       "leaving out this '%s', which at %u Hz divides by zero", name, middle);
        return;
    }
    if (width > WIDEST_BAND_HZ) {
        report_warning(text->diagnostics, op->position,
                       "this '%s' is unstable, being wider than %d Hz", name, WIDEST_BAND_HZ);
    }
    writer_line(text->audio, "x = %s(x, %u, %u);", op->verb == SFG_NOTCH ? "notch" : "band", middle,
                width);
}

static void write_pass_filter(InstrumentText *text, const SfgCommand *op)
{
    if (op->values[0] > SFG_RATE / 2) {
        report_warning(text->diagnostics, op->position,
                       "this '%s' may be unstable, being above %d Hz", sfg_syntax(op->verb)->name,
                       SFG_RATE / 2);
    }
    writer_line(text->audio, "x = %s_pass(x, %u);", op->verb == SFG_LOPASS ? "low" : "high",
                op->values[0]);
}

static void write_op(InstrumentText *text, const SfgCommand *op)
{
    switch (op->verb) {
    case SFG_LEVEL:
        writer_line(text->audio, "x = x * %s;", envelope_text(text, op, "1 / 65535"));
        break;
    case SFG_GAIN:
        writer_line(text->audio, "x = x * %s;", fixed_text(text, op->values[0]));
        break;
    case SFG_CLIP:
        writer_line(text->audio, "x = clip(x, %u / 255);", op->values[0]);
        break;
    case SFG_DELAY:
        write_delay(text, op->values);
        break;
    case SFG_BANDPASS:
    case SFG_NOTCH:
        write_band_filter(text, op);
        break;
    case SFG_LOPASS:
    case SFG_HIPASS:
        write_pass_filter(text, op);
        break;
    default: /* a feature, which the oscillator has dealt with */
        break;
    }
}

static void write_voice(InstrumentText *text, const SfgVoice *voice, size_t number)
{
    writer_comment(text->audio, "Voice %zu: %s", number, sfg_shape_name(sfg_shape(voice)));
    if (sfg_shape(voice) == SFG_NOISE)
        write_noise(text);
    else
        write_tone(text, voice);
    for (size_t i = 0; i < voice->count; i++)
        write_op(text, &voice->items[i]);
    writer_line(text->audio, text->uses_x ? "mix = mix + x;" : "mix = x;");
    writer_blank(text->audio);
    text->uses_x = true;
}

static void write_voices(InstrumentText *text, const SfgSound *sound)
{
    for (size_t i = 0; i < sound->voices.count; i++)
        text->noise_voices += sfg_shape(&sound->voices.items[i]) == SFG_NOISE;
    for (size_t i = 0; i < sound->voices.count; i++)
        if (sfg_shape(&sound->voices.items[i]) != SFG_SILENCE)
            write_voice(text, &sound->voices.items[i], i + 1);
}

void sfg_write_instrument(Arena *arena, Diagnostics *diagnostics, Writer *writer,
                          const SfgSound *sound, const char *name)
{
    Arena *scratch = arena_child(arena);
    InstrumentText text = {
        .arena = scratch,
        .diagnostics = diagnostics,
        .names = names_new(scratch),
        .tables = writer_new_orchestra(scratch),
        .init = writer_new_orchestra(scratch),
        .audio = writer_new_orchestra(scratch),
        .frames = sfg_frames(sound),
    };
    write_voices(&text, sound);

    writer_open(writer, "instr %s(velocity)", name);
    writer_lines(writer, writer_text(text.tables));
    writer_line(writer, "asig %s%smix;", text.uses_cycles ? "cycles, " : "",
                text.uses_x ? "x, " : "");
    writer_blank(writer);
    writer_lines(writer, writer_text(text.init));
    writer_open(writer, "if (itime * s_rate >= %u)", text.frames);
    writer_line(writer, "turnoff;");
    writer_close(writer);
    writer_blank(writer);
    writer_lines(writer, writer_text(text.audio));
    writer_blank(writer);
    writer_line(writer, "output(finish(mix * %s, %u, velocity));", fixed_text(&text, sound->master),
                text.frames);
    writer_close(writer);
    arena_free(scratch);
}
