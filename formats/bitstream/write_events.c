/* Score lines, samples, MIDI events, and the access units that carry them (5.1.2). */
#include <math.h>

#include "formats/bitstream/writing.h"
#include "formats/midi/midi.h"

static void write_symbol(StreamWriter *writer, const char *name)
{
    write_bits(writer, symbol_for(writer, name)->number, SYMBOL_BITS);
}

static void write_label(StreamWriter *writer, const char *label)
{
    write_flag(writer, label != NULL);
    if (label)
        write_symbol(writer, label);
}

static void write_floats(StreamWriter *writer, const float *values, size_t count)
{
    for (size_t n = 0; n < count; n++)
        write_float(writer, values[n]);
}

static void write_note(StreamWriter *writer, const NoteEvent *note, Position position)
{
    write_label(writer, note->label);
    write_symbol(writer, note->instrument);
    write_float(writer, note->duration);
    write_count(writer, note->field_count, FIELD_COUNT_BITS, position, "fields in a note");
    write_floats(writer, note->fields, note->field_count);
}

static void write_table(StreamWriter *writer, const TableEvent *table, Position position)
{
    write_symbol(writer, table->name);
    write_flag(writer, table->destroys);
    if (table->destroys)
        return;
    const char *generator = generator_name(table->generator);
    int code = word_generator_code(generator, writer->dialect);
    if (code < 0 || (table->table_count > 0 && !writer->rules->concat_names_tables)) {
        writing_fail(writer, position, "a stream of %s cannot hold a '%s' table line",
                     writer->rules->title, generator);
        return;
    }
    write_bits(writer, (uint32_t)code, BYTE_BITS);
    bool has_sample = table->sample_name != NULL;
    write_flag(writer, has_sample);
    if (has_sample)
        write_bits(writer, symbol_for_sample(writer, table->sample_name)->number, SYMBOL_BITS);

    write_count(writer, table->number_count + table->table_count + has_sample, PARAMETER_COUNT_BITS,
                position, "parameters in a table line");
    write_float(writer, table->numbers[0]);
    if (has_sample)
        write_float(writer, 0);
    write_floats(writer, table->numbers + 1, table->number_count - 1);
    for (size_t n = 0; n < table->table_count; n++)
        write_symbol(writer, table->tables[n]);
}

static void write_line_head(StreamWriter *writer, const Event *event)
{
    bool has_time = event->time_kind == TIME_BEATS;
    bool has_flags = writer->rules->score_line_flags;
    if (has_flags)
        write_flag(writer, has_time);
    else if (!has_time)
        writing_fail(writer, event->position, "in a stream of %s every line needs a time",
                     writer->rules->title);
    if (has_flags && has_time)
        write_flag(writer, !event->drop_if_late);
    if (has_time)
        write_float(writer, fabsf((float)event->time));
    if (has_flags)
        write_flag(writer, event->high_priority);
}

void write_score_line(StreamWriter *writer, const Event *event)
{
    static const uint32_t TYPES[EVENT_KINDS] = {[EVENT_NOTE] = LINE_NOTE,
                                                [EVENT_CONTROL] = LINE_CONTROL,
                                                [EVENT_TABLE] = LINE_TABLE,
                                                [EVENT_END] = LINE_END,
                                                [EVENT_TEMPO] = LINE_TEMPO};
    write_line_head(writer, event);
    write_bits(writer, TYPES[event->kind], LINE_TYPE_BITS);
    if (event->kind == EVENT_NOTE) {
        write_note(writer, &event->note, event->position);
    } else if (event->kind == EVENT_CONTROL) {
        write_label(writer, event->control.label);
        write_symbol(writer, event->control.variable);
        write_float(writer, event->control.value);
    } else if (event->kind == EVENT_TABLE) {
        write_table(writer, &event->table, event->position);
    } else if (event->kind == EVENT_TEMPO) {
        write_float(writer, event->tempo);
    }
}

static bool fits_16_bits(const Sample *sample)
{
    for (size_t n = 0; n < sample->length; n++) {
        float scaled = sample->points[n] * POINT_SCALE;
        if (!(scaled >= INT16_MIN && scaled <= INT16_MAX) || scaled != floorf(scaled) ||
            (scaled == 0 && signbit(scaled)))
            return false;
    }
    return true;
}

static void write_sample_count(StreamWriter *writer, const Sample *sample, uint64_t value,
                               unsigned bits, const char *what)
{
    write_count(writer, value, bits, (Position){0},
                arena_format(writer->arena, "%s the sample \"%s\"", what, sample->name));
}

void write_sample(StreamWriter *writer, const Sample *sample)
{
    write_bits(writer, symbol_for_sample(writer, sample->name)->number, SYMBOL_BITS);
    write_sample_count(writer, sample, sample->length, SAMPLE_LENGTH_BITS, "points in");
    write_flag(writer, sample->sampling_rate > 0);
    if (sample->sampling_rate > 0)
        write_sample_count(writer, sample, sample->sampling_rate, SAMPLE_RATE_BITS,
                           "Hz as the rate of");
    write_flag(writer, sample->has_loop);
    if (sample->has_loop) {
        write_sample_count(writer, sample, sample->loop_start, SAMPLE_LENGTH_BITS,
                           "as the loop start of");
        write_sample_count(writer, sample, sample->loop_end, SAMPLE_LENGTH_BITS,
                           "as the loop end of");
    }
    write_flag(writer, sample->base_frequency != 0);
    if (sample->base_frequency != 0)
        write_float(writer, sample->base_frequency);

    bool is_float = !fits_16_bits(sample);
    write_flag(writer, is_float);
    for (size_t n = 0; n < sample->length && !writer->failed; n++)
        if (!isfinite(sample->points[n]))
            writing_fail(writer, (Position){0}, "point %zu of the sample \"%s\" is not finite", n,
                         sample->name);
        else if (is_float)
            write_float(writer, sample->points[n]);
        else
            write_bits(writer, (uint16_t)(int16_t)(sample->points[n] * POINT_SCALE), POINT_BITS);
}

static void write_midi_event(StreamWriter *writer, const MidiEvent *midi)
{
    size_t length = midi_data_length(midi->command);
    write_bits(writer, (uint32_t)length + 1, MIDI_LENGTH_BITS);
    write_bits(writer, midi->command | midi->channel % MIDI_CHANNELS_PER_TRACK, BYTE_BITS);
    write_bytes(writer, midi->data, length);
}

void write_access_unit(StreamWriter *writer, const AccessUnit *unit, size_t first, size_t end)
{
    bool is_list = writer->rules->access_unit_is_list;
    for (size_t n = first; n < end; n++) {
        if (is_list)
            write_flag(writer, true);
        if (n < unit->samples.count) {
            write_bits(writer, UNIT_SAMPLE, UNIT_TYPE_BITS);
            write_sample(writer, unit->samples.items[n]);
            continue;
        }
        const Event *event = &unit->events.items[n - unit->samples.count];
        write_bits(writer, event->kind == EVENT_MIDI ? UNIT_MIDI : UNIT_LINE, UNIT_TYPE_BITS);
        if (event->kind == EVENT_MIDI)
            write_midi_event(writer, &event->midi);
        else
            write_score_line(writer, event);
    }
    if (is_list)
        write_flag(writer, false);
}
