/* Writes a voice's filter. An opcode's arrays have fixed widths, so the opcode that sums the taps
 * is made up here for each number of taps. */
#include "formats/jagex/voice_text.h"

enum {
    UPDATE_SAMPLES = 128,
    VALUES_PER_PAIR = 4,
    SWEEP_RANGE = 65536,
    LARGEST_SCALED = 131072 /* the most that the opcode `scale` takes */
};

/* "TERM(0) + TERM(1) + ...", where `opcode` takes element k of `signal` and of c. */
static const char *sum_text(Arena *arena, const char *opcode, const char *signal, size_t taps)
{
    Buffer sum = {.arena = arena};
    for (size_t k = 0; k < taps; k++)
        buffer_format(&sum, "%s%s(%s[%zu], c[%zu])", k > 0 ? " + " : "", opcode, signal, k, k);
    return buffer_text(&sum);
}

static void write_shift(Writer *writer, const char *signal, size_t taps, const char *newest)
{
    for (size_t k = taps - 1; k > 0; k--)
        writer_line(writer, "%s[%zu] = %s[%zu];", signal, k, signal, k - 1);
    writer_line(writer, "%s[0] = %s;", signal, newest);
}

static void write_taps_opcode(Arena *arena, Writer *writer, const char *name, size_t taps,
                              bool is_wide)
{
    writer_comment(writer, "The sum of floor(x[n - k] * c[first + k] / 65536) for k up to %zu.",
                   taps - 1);
    if (is_wide)
        writer_comment(writer, "So that x may be large, it is split into 65536 * large + small.");
    writer_open(writer, "aopcode %s(asig x, table coefficients, ivar first, asig is_due)", name);
    writer_line(writer, "asig c[%zu], small[%zu]%s;", taps, taps,
                is_wide ? arena_format(arena, ", large[%zu]", taps) : "");
    writer_blank(writer);
    for (size_t k = 0; k < taps; k++)
        writer_line(writer, "c[%zu] = coefficient(coefficients, first + %zu, is_due);", k, k);
    const char *sum = sum_text(arena, "scale", "small", taps);
    if (is_wide) {
        write_shift(writer, "large", taps, "2 * int(x / 131072)");
        write_shift(writer, "small", taps, "x - 65536 * large[0]");
        writer_line(writer, "return (%s + %s + (%s));", sum,
                    sum_text(arena, "times_low", "large", taps),
                    sum_text(arena, "times_high", "large", taps));
    } else {
        write_shift(writer, "small", taps, "x");
        writer_line(writer, "return (%s);", sum);
    }
    writer_close(writer);
}

static const char *taps_opcode(VoiceText *text, size_t taps, bool is_wide)
{
    const char *name = arena_format(text->arena, "sum_%zu_%staps", taps, is_wide ? "wide_" : "");
    if (!library_find(text->library, name)) {
        Writer *writer = writer_new_orchestra(text->arena);
        write_taps_opcode(text->arena, writer, name, taps, is_wide);
        library_add(text->library, writer_text(writer));
    }
    return name;
}

static void write_tables(VoiceText *text)
{
    const JagexFilter *filter = &text->voice->filter;
    size_t count = filter->zero_pairs + filter->pole_pairs;
    Buffer values = {.arena = text->arena};
    for (size_t i = 0; i < count; i++) {
        const JagexPair *pair = &filter->pairs[i];
        buffer_format(&values, ", %u,%u,%u,%u", pair->frequency[0], pair->resonance[0],
                      pair->frequency[1], pair->resonance[1]);
    }
    writer_line(text->tables, "table pairs(data, %zu%s);", VALUES_PER_PAIR * count,
                buffer_text(&values));
    writer_line(text->tables, "table zeros(empty, %zu);", 2 * filter->zero_pairs + 1);
    if (filter->pole_pairs > 0)
        writer_line(text->tables, "table poles(empty, %zu);", 2 * filter->pole_pairs + 1);
}

/* The coefficients change at every 128th sample of the output, which is `ahead` behind n. A filter
 * that is not swept needs only the first of these updates. */
static void write_updates(VoiceText *text, size_t ahead)
{
    const JagexFilter *filter = &text->voice->filter;
    Writer *writer = text->control;
    text->uses_until = true;
    buffer_append_text(&text->control_variables, ", update, due, sweep");
    if (jagex_is_flat(&filter->sweep)) {
        writer_open(writer, "if (update == 0)");
        writer_line(writer, "sweep = %u / %d;", filter->sweep.points[0].level, SWEEP_RANGE);
    } else {
        voice_text_points(text, "sweep_points", &filter->sweep, text->frames + 1);
        writer_open(writer, "if (update + %zu < min(until, %u))", ahead, text->frames);
        writer_line(writer, "sweep = envelope_128(sweep_points) / %d;", SWEEP_RANGE);
    }
    writer_line(writer, "filter_design(zeros, pairs, 0, sweep, filter_gain(%u, %u, sweep));",
                filter->attenuation[0], filter->attenuation[1]);
    if (filter->pole_pairs > 0)
        writer_line(writer, "filter_design(poles, pairs, %zu, sweep, 1);", filter->zero_pairs);
    writer_line(writer, "due = update + %zu;", ahead);
    writer_line(writer, "update = update + %d;", UPDATE_SAMPLES);
    writer_close(writer);
}

void voice_text_filter(VoiceText *text, double peak)
{
    const JagexFilter *filter = &text->voice->filter;
    size_t ahead = 2 * filter->zero_pairs;
    write_tables(text);
    write_updates(text, ahead);

    writer_comment(text->audio, "Filter: %zu zeros, %zu poles", ahead, 2 * filter->pole_pairs);
    const char *input = ahead > 0 ? arena_format(text->arena, "x * (n < %u)", text->frames) : "x";
    writer_line(text->audio, "x = %s(%s, zeros, 0, n >= due);",
                taps_opcode(text, ahead + 1, peak > LARGEST_SCALED), input);
    if (filter->pole_pairs > 0) {
        buffer_append_text(&text->audio_variables, ", y");
        writer_line(text->audio, "y = wrap_32(x - %s(y, poles, 1, n >= due));",
                    taps_opcode(text, 2 * filter->pole_pairs, true));
        writer_line(text->audio, "x = y;");
    }
}
