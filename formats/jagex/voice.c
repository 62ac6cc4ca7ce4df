/* A voice is a chain: oscillators, gate, echo, filter, and the cut to eight bits. */
#include "formats/jagex/voice.h"

#include <math.h>

#include "formats/jagex/voice_text.h"

enum { PLACES_PER_VOICE = 65536, PERCENT = 100 };

uint32_t jagex_look_ahead(const JagexVoice *voice)
{
    return 2 * (uint32_t)voice->filter.zero_pairs;
}

VoiceTiming jagex_voice_timing(const JagexVoice *voice, uint32_t lead_in)
{
    uint32_t heard_at = lead_in + jagex_samples(voice->start_ms);
    uint32_t ahead = jagex_look_ahead(voice);
    uint32_t start = heard_at > ahead ? heard_at - ahead : 0;
    VoiceTiming timing = {
        .first_period = start / JAGEX_PERIOD,
        .wait = start % JAGEX_PERIOD,
        .catch_up = start + ahead - heard_at,
    };
    timing.length = timing.wait + ahead - timing.catch_up + jagex_samples(voice->duration_ms);
    return timing;
}

bool jagex_voice_uses(const JagexVoice *voice, JagexForm form)
{
    return voice->pitch.form == form ||
           (voice->vibrato.is_present && voice->vibrato.rate.form == form) ||
           (voice->tremolo.is_present && voice->tremolo.rate.form == form);
}

/* The game starts at sample 0 whatever the first place is, and gives each leg at least a sample. */
void voice_text_points(VoiceText *text, const char *name, const JagexEnvelope *envelope,
                       uint32_t frames)
{
    Buffer points = {.arena = text->arena};
    uint32_t sample = 0;
    for (size_t i = 0; i < envelope->point_count; i++) {
        const JagexPoint *point = &envelope->points[i];
        uint32_t wanted = (uint32_t)((uint64_t)point->place * frames / PLACES_PER_VOICE);
        if (i > 0)
            sample = wanted > sample ? wanted : sample + 1;
        buffer_format(&points, ", %u,%u", sample, point->level);
    }
    writer_line(text->tables, "table %s(data, %zu%s);", name, 2 * envelope->point_count,
                buffer_text(&points));
}

const char *voice_text_envelope(VoiceText *text, const char *name, const JagexEnvelope *envelope)
{
    if (jagex_is_flat(envelope))
        return arena_format(text->arena, "%u", envelope->points[0].level);
    voice_text_points(text, name, envelope, text->frames);
    text->uses_until = true;
    return arena_format(text->arena, "envelope(%s, n, until)", name);
}

/* Gives the new bound on the size of x. */
static double write_echo(VoiceText *text, double peak)
{
    const JagexVoice *voice = text->voice;
    uint32_t samples = jagex_voice_samples(voice, voice->echo_ms);
    writer_comment(text->audio, "Echo: %u ms, %u%%", voice->echo_ms, voice->echo_percent);
    writer_line(text->audio, "x = echo(x, %u, %u);", samples, voice->echo_percent);
    return voice->echo_percent < PERCENT ? peak * PERCENT / (PERCENT - voice->echo_percent)
                                         : INFINITY;
}

static void write_chain(VoiceText *text)
{
    const JagexVoice *voice = text->voice;
    double peak = voice_text_oscillators(text);
    if (voice->gate.is_present)
        voice_text_gate(text);
    if (jagex_has_echo(voice))
        peak = write_echo(text, peak);
    if (jagex_has_filter(voice))
        voice_text_filter(text, peak);
    writer_blank(text->audio);
    writer_line(text->audio, "x = n < %u ? eight_bits(x) : 0;",
                text->frames + jagex_look_ahead(voice));
    writer_line(text->audio, "n = n + 1;");
}

static void write_declarations(Writer *writer, const VoiceText *text, VoiceTiming timing)
{
    if (jagex_voice_uses(text->voice, JAGEX_SINE))
        writer_line(writer, "imports exports table sine;");
    if (jagex_voice_uses(text->voice, JAGEX_NOISE))
        writer_line(writer, "imports exports table noise;");
    writer_lines(writer, writer_text(text->tables));
    if (text->uses_until)
        writer_line(writer, "ksig until%s;", buffer_text(&text->control_variables));
    writer_line(writer, "asig n, x%s%s;", buffer_text(&text->audio_variables),
                timing.catch_up > 0 ? ", heard" : "");
}

static void write_statements(Writer *writer, const VoiceText *text, VoiceTiming timing)
{
    if (text->uses_until && timing.catch_up > 0)
        writer_line(writer, "until = max(until, %u) + %d;", timing.catch_up, JAGEX_PERIOD);
    else if (text->uses_until)
        writer_line(writer, "until = until + %d;", JAGEX_PERIOD);
    writer_lines(writer, writer_text(text->control));
    writer_blank(writer);
    if (timing.catch_up > 0) {
        writer_comment(writer, "The filter reads ahead, so the first sample takes %u turns.",
                       timing.catch_up + 1);
        writer_line(writer, "heard = heard + 1;");
        writer_open(writer, "while (n < heard + %u)", timing.catch_up);
    }
    writer_lines(writer, writer_text(text->audio));
    if (timing.catch_up > 0)
        writer_close(writer);
    if (timing.wait > 0)
        writer_line(writer, "output(later(x, %u));", timing.wait);
    else
        writer_line(writer, "output(x);");
}

void jagex_write_voice(Arena *arena, Library *library, Writer *writer, const JagexVoice *voice,
                       VoiceTiming timing)
{
    VoiceText text = {
        .arena = arena,
        .library = library,
        .voice = voice,
        .frames = jagex_samples(voice->duration_ms),
        .tables = writer_new_orchestra(arena),
        .control = writer_new_orchestra(arena),
        .audio = writer_new_orchestra(arena),
        .control_variables = {.arena = arena},
        .audio_variables = {.arena = arena},
    };
    write_chain(&text);

    writer_comment(writer, "Voice %u: %s, %d to %d Hz, for %u ms from %u ms.", voice->number,
                   jagex_form_name(voice->pitch.form), voice->pitch.start, voice->pitch.end,
                   voice->duration_ms, voice->start_ms);
    writer_open(writer, "instr voice_%u()", voice->number);
    write_declarations(writer, &text, timing);
    writer_blank(writer);
    write_statements(writer, &text, timing);
    writer_close(writer);
}
