/* Writes the statement for an envelope: its time, and the curve over that time. */
#include "formats/picotron/envelopes.h"

static const char *ticks_or_speed(Arena *arena, unsigned ticks)
{
    return ticks > 0 ? arena_format(arena, "%u", ticks) : "speed";
}

static const char *units_in_ticks(Arena *arena, const PicotronEnvelope *envelope, unsigned units)
{
    return envelope->unit > 0 || units == 0 ? arena_format(arena, "%u", units * envelope->unit)
                                            : arena_format(arena, "%u * speed", units);
}

static const char *envelope_time(Arena *arena, const PicotronEnvelope *envelope, bool continues)
{
    const char *age = continues ? "song_age" : "age";
    const char *trigger = continues ? "0" : "trigger";
    if (envelope->start == 0 && envelope->loop_end == 0)
        return age;
    const char *start = units_in_ticks(arena, envelope, envelope->start);
    if (envelope->starts_at_random && envelope->start > 0)
        start = arena_format(arena, "floor(%s * drawn(%s))", start, trigger);
    return arena_format(arena, "envelope_time(%s, %s, held, %s, %s, %s)", age, trigger, start,
                        units_in_ticks(arena, envelope, envelope->loop_start),
                        units_in_ticks(arena, envelope, envelope->loop_end));
}

static const char *lfo(Arena *arena, const PicotronEnvelope *envelope, const char *time)
{
    const char *cycle = arena_format(arena, "lfo_cycle(%s, %s, %u)", time,
                                     ticks_or_speed(arena, envelope->period), envelope->phase);
    switch (envelope->shape) {
    case PICOTRON_TRIANGLE:
        return arena_format(arena, "lfo_triangle(%s)", cycle);
    case PICOTRON_SAW:
        return cycle;
    case PICOTRON_REVERSE_SAW:
        return arena_format(arena, "1 - %s", cycle);
    case PICOTRON_SQUARE:
        return arena_format(arena, "%s < 0.5", cycle);
    case PICOTRON_PULSE:
        return arena_format(arena, "%s < 0.25", cycle);
    default:
        return arena_format(arena, "lfo_sine(%s)", cycle);
    }
}

static const char *data(PicotronSettings *settings, unsigned number, const char *time)
{
    Arena *arena = settings->arena;
    const PicotronEnvelope *envelope = &settings->instrument->envelopes[number];
    const char *table = arena_format(arena, "env%u_points", number);
    if (!settings->envelopes[number][false] && !settings->envelopes[number][true]) {
        float points[PICOTRON_ENVELOPE_POINTS];
        for (size_t i = 0; i < COUNT_OF(points); i++)
            points[i] = envelope->points[i];
        writer_data_table(settings->tables, table, points, COUNT_OF(points));
    }
    const char *unit = ticks_or_speed(arena, envelope->unit);
    return envelope->interpolates
               ? arena_format(arena, "data_lines(%s, %s, %s, held, %u, %u)", table, time, unit,
                              envelope->loop_start, envelope->loop_end)
               : arena_format(arena, "data_steps(%s, %s, %s)", table, time, unit);
}

static const char *curve(PicotronSettings *settings, unsigned number, bool continues)
{
    Arena *arena = settings->arena;
    const PicotronEnvelope *envelope = &settings->instrument->envelopes[number];
    const char *time = envelope_time(arena, envelope, continues);
    switch (envelope->kind) {
    case PICOTRON_ADSR:
        return arena_format(arena, "adsr(%s, held, %u, %u, %u / 255, %u)", time, envelope->attack,
                            envelope->decay, envelope->sustain, envelope->release);
    case PICOTRON_LFO:
        return lfo(arena, envelope, time);
    case PICOTRON_DATA:
        return data(settings, number, time);
    default:
        return "0";
    }
}

const char *picotron_envelope(PicotronSettings *settings, unsigned number, bool continues)
{
    if (!settings->envelopes[number][continues]) {
        const char *name =
            arena_format(settings->arena, "env%u%s", number, continues ? "_free" : "");
        const char *expression = curve(settings, number, continues);
        settings->envelopes[number][continues] = picotron_set(settings, name, expression);
    }
    return settings->envelopes[number][continues];
}
