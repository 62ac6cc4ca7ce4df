/* Decides how the definitions are played, and writes the global block and the score for that. */
#include "formats/scgf/piece.h"

#include <math.h>

#include "formats/scgf/buffers.h"
#include "formats/scgf/parameters.h"
#include "formats/scgf/streams.h"

enum {
    NOTE_SECONDS = 5,      /* how long a synth is held when nothing else says */
    EFFECT_TAIL = 2,       /* how long an effect runs after its input */
    MOST_POINTS = 1 << 24, /* a float counts no further */
    CONTROL_RATE = SCGF_SAMPLING_RATE / SCGF_BLOCK
};

static const char NOTE_LABEL[] = "synth";

static Position whole_file(const Orchestra *orchestra)
{
    return position_whole(orchestra->input->source);
}

static const char *field_values(const Synth *synth, Writer *writer)
{
    float *values = ARENA_ARRAY(synth->arena, float, synth->parameters.count);
    for (size_t i = 0; i < synth->parameters.count; i++)
        values[i] = synth->parameters.items[i]->value;
    return writer_numbers(writer, values, synth->parameters.count);
}

static void write_buffer(Orchestra *orchestra, const Synth *synth, const TranslationBuffer *buffer,
                         Writer *writer, Translation *translation)
{
    const char *table = buffers_table_name(orchestra->arena, buffer);
    Sample sample = {.name = arena_format(orchestra->arena, "%s_%s.wav", synth->name, table),
                     .points = buffer->points,
                     .length = buffer->frames * buffer->channels,
                     .sampling_rate = buffer->sampling_rate};
    if (sample.length == 0 || sample.length > MOST_POINTS) {
        report_error(orchestra->input->diagnostics, whole_file(orchestra),
                     "buffer %u has %zu samples, and a buffer holds 1 to %d", buffer->number,
                     sample.length, MOST_POINTS);
        orchestra->failed = true;
    }
    LIST_PUSH(orchestra->arena, &translation->samples, sample);
    writer_line(writer, "table %s(sample, -1, \"%s\");", table, sample.name);
}

static void write_global(Orchestra *orchestra, const Synth *synth, Writer *writer,
                         Translation *translation)
{
    const TranslationOptions *options = orchestra->options;
    writer_open(writer, "global");
    writer_line(writer, "srate %d;", SCGF_SAMPLING_RATE);
    writer_line(writer, "krate %d;", CONTROL_RATE);
    writer_line(writer, "outchannels %d;", SCGF_OUTPUTS);
    for (size_t i = 0; i < options->buffer_count; i++) {
        if (orchestra->buffer_is_used[i]) {
            write_buffer(orchestra, synth, &options->buffers[i], writer, translation);
        } else {
            report_warning(orchestra->input->diagnostics, whole_file(orchestra),
                           "'%s' does not use buffer %u", synth->definition->name,
                           options->buffers[i].number);
        }
    }
    if (synth->role == ROLE_EFFECT) {
        writer_line(writer, "inchannels %u;", options->input_channels);
        for (size_t i = 0; i < synth->parameters.count; i++)
            if (synth->parameters.items[i]->is_read)
                writer_line(writer, "ksig %s;", synth->parameters.items[i]->variable);
        writer_line(writer, "send(%s; %s; input_bus);", synth->name, field_values(synth, writer));
    }
    writer_close(writer);
}

/* scsynth changes a parameter at the start of the block that holds the time. An event is due from
 * the first control period that starts at or after its time. */
static double release_time(double seconds)
{
    return fmax(floor(round(seconds * SCGF_SAMPLING_RATE) / SCGF_BLOCK) - 0.5, 0) / CONTROL_RATE;
}

static void write_release(const Synth *synth, Writer *score)
{
    const Orchestra *orchestra = synth->orchestra;
    const Parameter *gate = parameters_find_running(synth, "gate");
    if (!gate) {
        report_warning(orchestra->input->diagnostics, whole_file(orchestra),
                       "'%s' has no parameter 'gate', so there is nothing to release",
                       synth->definition->name);
        return;
    }
    /* At time 0 a control line cannot be told from no value at all. */
    double time = fmax(release_time(orchestra->options->release), 0.5 / CONTROL_RATE);
    writer_line(score, "%s %s%scontrol %s 0", writer_time(score, time),
                synth->role == ROLE_EFFECT ? "" : NOTE_LABEL, synth->role == ROLE_EFFECT ? "" : " ",
                gate->variable);
}

static const char *score_text(const Synth *synth)
{
    const TranslationOptions *options = synth->orchestra->options;
    Writer *score = writer_new_score(synth->arena);
    double end = options->duration;
    if (synth->role == ROLE_EFFECT) {
        end = end >= 0 ? end : options->input_seconds + EFFECT_TAIL;
    } else if (!translation_is_played(options)) {
        double held = end >= 0 ? end : NOTE_SECONDS + fmax(options->release, 0);
        writer_line(score, "%s: 0 %s %s %s", NOTE_LABEL, synth->name, writer_time(score, held),
                    field_values(synth, score));
    }
    if (translation_is_played(options))
        return writer_text(score);
    if (options->release >= 0)
        write_release(synth, score);
    if (end >= 0)
        writer_line(score, "%s end", writer_time(score, end));
    return writer_text(score);
}

static void report_unknown_settings(Orchestra *orchestra, const Synth *synth)
{
    for (size_t i = 0; i < orchestra->options->setting_count; i++) {
        if (orchestra->setting_is_used[i])
            continue;
        Buffer names = {.arena = orchestra->arena};
        for (size_t k = 0; k < synth->definition->names.count; k++)
            buffer_format(&names, " %s", synth->definition->names.items[k].name);
        for (size_t k = synth->definition->parameter_count; k < synth->parameters.count; k++)
            buffer_format(&names, " %s", synth->parameters.items[k]->name);
        report_error(orchestra->input->diagnostics, whole_file(orchestra),
                     "'%s' has no parameter '%s'; it has%s%s", synth->definition->name,
                     orchestra->options->settings[i].name, names.size > 0 ? ":" : " none",
                     buffer_text(&names));
        orchestra->failed = true;
    }
}

/* A synth that is wired to nothing is silent in scsynth too, but seldom on purpose. */
static void warn_of_silence(const Synth *synth)
{
    const Orchestra *orchestra = synth->orchestra;
    const TranslatorInput *input = orchestra->input;
    if (synth->unfed_reader) {
        int bus = (int)fmaxf(synth->unfed_reader->inputs[0]->number, 0);
        report_warning(
            input->diagnostics, position_at(input->source, synth->unfed_reader->unit->offset),
            "In reads bus %d, which is silent; feed it with --input FILE --input-bus %d", bus, bus);
    }
    if (!synth->reaches_output && !translation_is_played(orchestra->options)) {
        report_warning(input->diagnostics, whole_file(orchestra),
                       "'%s' writes nothing to the output buses, 0 and 1", synth->definition->name);
    }
}

/* Gives the first instrument. */
static const Synth *write_instruments(Orchestra *orchestra, const Choice *choices, size_t count,
                                      Writer *writer)
{
    const TranslationOptions *options = orchestra->options;
    if (options->input_channels > 0)
        return instrument_write(orchestra, choices, ROLE_EFFECT, writer);
    const Synth *first = NULL;
    for (size_t i = 0; i < count && (i == 0 || !orchestra->failed); i++) {
        const Synth *synth = NULL;
        if (options->has_score || !options->has_midi)
            synth = instrument_write(orchestra, &choices[i], ROLE_NOTE, writer);
        if (translation_is_played(options)) {
            const Synth *keyed = instrument_write(orchestra, &choices[i], ROLE_KEY, writer);
            synth = synth ? synth : keyed;
        }
        first = first ? first : synth;
    }
    return first;
}

bool scgf_write_piece(const TranslatorInput *input, const TranslationOptions *options,
                      const Choice *choices, size_t count, Translation *translation)
{
    Arena *arena = input->arena;
    Orchestra orchestra = {.arena = arena,
                           .input = input,
                           .options = options,
                           .forms = forms_new(arena),
                           .names = names_new(arena),
                           .setting_is_used = ARENA_ARRAY(arena, bool, options->setting_count),
                           .buffer_is_used = ARENA_ARRAY(arena, bool, options->buffer_count)};
    if (options->input_channels > 0 && options->has_midi) {
        report_error(input->diagnostics, whole_file(&orchestra),
                     "a definition is either an effect on an input or played by MIDI, not both");
        return false;
    }
    instrument_reserve_names(&orchestra);
    Writer *instruments = writer_new_orchestra(arena);
    const Synth *synth = write_instruments(&orchestra, choices, count, instruments);
    if (!synth || orchestra.failed)
        return false;
    report_unknown_settings(&orchestra, synth);
    warn_of_silence(synth);
    streams_finish(&orchestra);

    Writer *writer = writer_new_orchestra(arena);
    writer_comment(writer, "Translated from the SuperCollider file %s.",
                   source_file_name(input->arena, input->source));
    writer_blank(writer);
    write_global(&orchestra, synth, writer, translation);
    writer_blank(writer);
    writer_lines(writer, writer_text(instruments));
    forms_write_used(orchestra.forms, writer, writer_text(instruments));
    translation->orchestra = writer_text(writer);
    translation->score = score_text(synth);
    return !orchestra.failed;
}
