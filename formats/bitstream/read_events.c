/* Score lines, samples, MIDI events, and the access units that carry them (5.1.2). */
#include <math.h>

#include "formats/bitstream/reading.h"
#include "formats/midi/layout.h"
#include "formats/midi/midi.h"

enum { SMALLEST_FIELD_BITS = SYMBOL_BITS };

static const char *read_label(StreamReader *reader)
{
    return read_flag(reader) ? read_symbol(reader) : NULL;
}

static float *read_floats(StreamReader *reader, size_t count)
{
    float *values = ARENA_ARRAY(reader->arena, float, count);
    for (size_t n = 0; n < count; n++)
        values[n] = read_float(reader);
    return values;
}

static void read_note(StreamReader *reader, NoteEvent *note)
{
    note->label = read_label(reader);
    note->instrument = read_symbol(reader);
    note->duration = read_float(reader);
    note->field_count = read_count(reader, FIELD_COUNT_BITS, FLOAT_BITS, "fields");
    note->fields = read_floats(reader, note->field_count);
}

static void read_concatenation(StreamReader *reader, TableEvent *table, size_t count)
{
    if (count > 1 && !dialect_rules(reader->syntax)->concat_names_tables)
        reading_fail(reader, reading_position(reader),
                     "a 'concat' line of the draft cannot name tables");
    table->number_count = 1;
    table->numbers = read_floats(reader, 1);
    const char **names = ARENA_ARRAY(reader->arena, const char *, count - 1);
    for (size_t n = 0; n + 1 < count; n++)
        names[n] = read_symbol(reader);
    table->tables = names;
    table->table_count = count - 1;
}

static void read_table(StreamReader *reader, TableEvent *table)
{
    table->name = read_symbol(reader);
    table->destroys = read_flag(reader);
    if (table->destroys)
        return;
    Position position = reading_position(reader);
    uint8_t code = (uint8_t)read_bits(reader, BYTE_BITS);
    const char *generator = word_of_code(code, reader->is_early ? DIALECT_DRAFT : reader->syntax);
    if (!generator || !generator_find(generator, &table->generator))
        reading_fail(reader, position, "a table line has the code 0x%02X, which is no generator",
                     code);
    table->sample_name = read_label(reader);
    if ((table->sample_name != NULL) != (table->generator == GENERATOR_SAMPLE))
        reading_fail(reader, position,
                     "a table line must name a sample if, and only if, its generator is 'sample'");

    size_t count = read_count(reader, PARAMETER_COUNT_BITS, SMALLEST_FIELD_BITS, "parameters");
    if (count == 0) {
        reading_fail(reader, position, "a table line has no size");
    } else if (table->generator == GENERATOR_CONCAT) {
        read_concatenation(reader, table, count);
    } else {
        /* The second parameter of `sample` only holds the place of its name. */
        float *numbers = read_floats(reader, count);
        bool has_placeholder = table->generator == GENERATOR_SAMPLE && count > 1;
        if (has_placeholder)
            numbers[1] = numbers[0];
        table->numbers = numbers + has_placeholder;
        table->number_count = count - has_placeholder;
    }
}

static void read_line_body(StreamReader *reader, Event *event)
{
    Position position = reading_position(reader);
    uint32_t type = read_bits(reader, LINE_TYPE_BITS);
    if (type == LINE_NOTE) {
        event->kind = EVENT_NOTE;
        read_note(reader, &event->note);
    } else if (type == LINE_CONTROL) {
        event->kind = EVENT_CONTROL;
        event->control.label = read_label(reader);
        event->control.variable = read_symbol(reader);
        event->control.value = read_float(reader);
    } else if (type == LINE_TABLE) {
        event->kind = EVENT_TABLE;
        read_table(reader, &event->table);
    } else if (type == LINE_TEMPO) {
        event->kind = EVENT_TEMPO;
        event->tempo = read_float(reader);
        if (!isnormal(event->tempo) || event->tempo < 0)
            reading_fail(reader, position, "a tempo must be more than 0");
    } else if (type == LINE_END || (type == LINE_EARLY_END && reader->is_early)) {
        event->kind = EVENT_END;
    } else {
        reading_fail(reader, position, "there is no score line of type %u", type);
    }
}

Event read_score_line(StreamReader *reader, double stamp)
{
    bool has_flags = dialect_rules(reader->syntax)->score_line_flags;
    Event event = {.time_kind = TIME_SECONDS, .time = stamp, .position = reading_position(reader)};
    if (!has_flags || read_flag(reader)) {
        event.drop_if_late = has_flags && !read_flag(reader);
        float beats = read_float(reader);
        if (beats < 0)
            reading_fail(reader, event.position, "a score line has a negative time");
        event.time_kind = TIME_BEATS;
        event.time = fabsf(beats);
    }
    event.high_priority = has_flags && read_flag(reader);
    read_line_body(reader, &event);
    return event;
}

Sample *read_sample(StreamReader *reader)
{
    Sample *sample = ARENA_NEW(reader->arena, Sample);
    sample->name = read_symbol(reader);
    sample->length = read_count(reader, SAMPLE_LENGTH_BITS, POINT_BITS, "points");
    if (read_flag(reader))
        sample->sampling_rate = read_bits(reader, SAMPLE_RATE_BITS);
    sample->has_loop = read_flag(reader);
    if (sample->has_loop) {
        sample->loop_start = read_bits(reader, SAMPLE_LENGTH_BITS);
        sample->loop_end = read_bits(reader, SAMPLE_LENGTH_BITS);
    }
    if (read_flag(reader))
        sample->base_frequency = read_float(reader);
    sample->is_16_bit = !read_flag(reader);

    float *points = ARENA_ARRAY(reader->arena, float, sample->length);
    for (size_t n = 0; n < sample->length && !reader->bits.failed; n++) {
        points[n] = sample->is_16_bit ? (float)(int16_t)read_bits(reader, POINT_BITS) / POINT_SCALE
                                      : read_float(reader);
    }
    sample->points = points;
    return sample;
}

/* Of the system messages only a tempo matters, which sfront sends as a file's meta event. */
static void read_system_message(StreamReader *reader, Reader *message, Event event, Score *events)
{
    static const uint8_t TEMPO[] = {SMF_META, SMF_META_TEMPO, SMF_TEMPO_BYTES};
    if (reader_match(message, TEMPO, sizeof TEMPO)) {
        uint64_t microseconds = reader_be(message, SMF_TEMPO_BYTES);
        if (microseconds == 0) {
            reading_fail(reader, event.position, "a MIDI event has a tempo with no length");
            return;
        }
        event.kind = EVENT_TEMPO;
        event.tempo = (float)(SMF_MICROSECONDS_PER_MINUTE / (double)microseconds);
        LIST_PUSH(reader->arena, events, event);
    } else if (reader_u8(message) == SMF_META) {
        reader_skip(message, reader_remaining(message));
    } else {
        while (reader_peek(message) >= 0 && reader_peek(message) < SMF_HIGH_BIT)
            reader_u8(message);
    }
}

/* One event may hold several messages, with running status. A message that is cut short, as the
 * reference encoder's pitch bends are, is filled with zeros. */
static void read_midi_event(StreamReader *reader, AccessUnit *unit)
{
    Event event = {.kind = EVENT_MIDI,
                   .time_kind = TIME_SECONDS,
                   .time = unit->seconds,
                   .position = reading_position(reader)};
    size_t size = read_count(reader, MIDI_LENGTH_BITS, BYTE_BITS, "bytes of MIDI");
    Reader message = reader_make(read_bytes(reader, size), size);
    while (reader_remaining(&message) > 0 && !reader->bits.failed) {
        if (reader_peek(&message) >= SMF_EXCLUSIVE) {
            read_system_message(reader, &message, event, &unit->events);
            continue;
        }
        if (reader_peek(&message) >= SMF_HIGH_BIT)
            reader->running_status = reader_u8(&message);
        if (reader->running_status == 0) {
            reading_fail(reader, event.position, "a MIDI event has no status byte");
            return;
        }
        event.midi = (MidiEvent){.channel = reader->running_status & SMF_CHANNEL_MASK,
                                 .command = (uint8_t)(reader->running_status & ~SMF_CHANNEL_MASK),
                                 .is_live = true};
        for (size_t n = 0; n < midi_data_length(event.midi.command); n++)
            if (reader_peek(&message) >= 0 && reader_peek(&message) < SMF_HIGH_BIT)
                event.midi.data[n] = reader_u8(&message);
        LIST_PUSH(reader->arena, &unit->events, event);
    }
}

static void read_unit_event(StreamReader *reader, AccessUnit *unit)
{
    Position position = reading_position(reader);
    uint32_t type = read_bits(reader, UNIT_TYPE_BITS);
    if (type == UNIT_LINE)
        LIST_PUSH(reader->arena, &unit->events, read_score_line(reader, unit->seconds));
    else if (type == UNIT_MIDI)
        read_midi_event(reader, unit);
    else if (type == UNIT_SAMPLE)
        LIST_PUSH(reader->arena, &unit->samples, read_sample(reader));
    else
        reading_fail(reader, position, "there is no event of type %u in an access unit", type);
}

void read_access_unit(StreamReader *reader, AccessUnit *unit)
{
    reader->part = "an access unit";
    if (!dialect_rules(reader->syntax)->access_unit_is_list) {
        read_unit_event(reader, unit);
        return;
    }
    while (read_flag(reader))
        read_unit_event(reader, unit);
}

void unit_bind_samples(Arena *arena, Map *current, AccessUnit *unit)
{
    for (size_t n = 0; n < unit->samples.count; n++)
        map_put(arena, current, unit->samples.items[n]->name, unit->samples.items[n]);
    for (size_t n = 0; n < unit->events.count; n++) {
        TableEvent *table = &unit->events.items[n].table;
        if (unit->events.items[n].kind == EVENT_TABLE && table->sample_name)
            table->sample = map_get(current, table->sample_name);
    }
}
