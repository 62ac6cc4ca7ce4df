/* Tells a stream's container, and reads the configuration and the access units out of it. */
#include "formats/bitstream/reading.h"
#include "formats/mp4/mp4.h"

static Container container_of(const Source *source)
{
    Reader start = reader_make(source->bytes, source->size);
    if (mp4_recognise(source->bytes, source->size))
        return CONTAINER_ISO;
    return reader_bits(&start, EARLY_PREFIX_BITS + 1) == 1 ? CONTAINER_EARLY : CONTAINER_BARE;
}

static void read_head_and_configuration(StreamReader *reader, Container container, Stream *stream)
{
    *stream = (Stream){.container = container};
    reader->is_early = container == CONTAINER_EARLY;
    if (reader->is_early)
        read_bits(reader, EARLY_PREFIX_BITS);
    if (container == CONTAINER_ISO) {
        Position position = reading_position(reader);
        AudioConfig head = audio_config_read(&reader->bits);
        if (!audio_config_is_structured(head))
            reading_fail(reader, position, "audio object type %u is not Structured Audio",
                         head.object_type);
        stream->object_type = (ObjectType)head.object_type;
        stream->sampling_rate = head.sampling_rate;
        stream->channels = head.channels;
    }
    read_configuration(reader, stream);
}

/* The last byte of a unit or a file is filled with zeros. */
static void read_padding(StreamReader *reader, const char *complaint)
{
    Position position = reading_position(reader);
    uint64_t bits = reader_remaining_bits(&reader->bits);
    if (bits >= BYTE_BITS || (bits > 0 && read_bits(reader, (unsigned)bits) != 0))
        reading_fail(reader, position, "%s", complaint);
}

static void read_stamped_units(StreamReader *reader, Stream *stream)
{
    uint64_t first_bit = reading_bit(reader);
    double previous = 0;
    reader->part = "a time stamp";
    while (reader_remaining_bits(&reader->bits) >= FLOAT_BITS) {
        Position position = reading_position(reader);
        AccessUnit unit = {.seconds = read_float(reader)};
        if (unit.seconds < previous)
            reading_fail(reader, position, "the time stamps go backwards, from %g to %g", previous,
                         unit.seconds);
        previous = unit.seconds;
        read_access_unit(reader, &unit);
        LIST_PUSH(reader->arena, &stream->units, unit);
        reader->part = "a time stamp";
    }
    stream->unit_bits = reading_bit(reader) - first_bit;
    read_padding(reader, "the stream is cut short in a time stamp");
}

/* A unit of the draft cannot say that it is empty, but by having no bytes. */
static void read_whole_unit(StreamReader *reader, AccessUnit *unit)
{
    if (reader_remaining(&reader->bits) > 0)
        read_access_unit(reader, unit);
    read_padding(reader, "an access unit goes on after its last event");
}

static bool read_iso_file(const StreamInput *input, Stream *stream)
{
    Mp4Track track;
    if (!mp4_read(input->arena, input->diagnostics, input->source, &track))
        return false;
    StreamReader reader = stream_reader(input, track.configuration);
    read_head_and_configuration(&reader, CONTAINER_ISO, stream);
    for (size_t n = 0; n < track.packets.count && !reader.bits.failed; n++) {
        const Mp4Packet *packet = &track.packets.items[n];
        AccessUnit unit = {.seconds = (double)packet->time / track.time_scale};
        reader.bits = packet->bytes;
        stream->unit_bits += reader_remaining_bits(&reader.bits);
        read_whole_unit(&reader, &unit);
        LIST_PUSH(input->arena, &stream->units, unit);
    }
    stream->seconds = (double)track.duration / track.time_scale;
    return !reader.bits.failed;
}

static void bind_samples(Arena *arena, Stream *stream)
{
    Map current = {0};
    unit_bind_samples(arena, &current,
                      &(AccessUnit){.samples = stream->samples, .events = stream->score});
    for (size_t n = 0; n < stream->units.count; n++)
        unit_bind_samples(arena, &current, &stream->units.items[n]);
}

bool stream_read_file(const StreamInput *input, Stream *stream)
{
    const Source *source = input->source;
    Container container = container_of(source);
    if (container == CONTAINER_ISO) {
        if (!read_iso_file(input, stream))
            return false;
    } else {
        StreamReader reader = stream_reader(input, reader_make(source->bytes, source->size));
        read_head_and_configuration(&reader, container, stream);
        read_stamped_units(&reader, stream);
        if (reader.bits.failed)
            return false;
    }
    bind_samples(input->arena, stream);
    return true;
}

bool stream_read_configuration(const StreamInput *input, Container container, Stream *stream)
{
    StreamReader reader =
        stream_reader(input, reader_make(input->source->bytes, input->source->size));
    read_head_and_configuration(&reader, container, stream);
    if (!reader.bits.failed)
        bind_samples(input->arena, stream);
    return !reader.bits.failed;
}

bool stream_read_unit(const StreamInput *input, const Stream *stream, AccessUnit *unit)
{
    StreamReader reader =
        stream_reader(input, reader_make(input->source->bytes, input->source->size));
    reader.syntax = stream->syntax;
    reader.symbols = stream->symbols;
    read_whole_unit(&reader, unit);
    return !reader.bits.failed;
}

/* A bare file has no signature, so it is known by having a configuration that can be read. */
bool stream_recognise(Arena *scratch, const uint8_t *bytes, size_t size)
{
    StreamInput input = {.arena = scratch, .source = source_binary(scratch, "", bytes, size)};
    Container container = container_of(input.source);
    if (container == CONTAINER_ISO)
        return true;
    input.diagnostics = diagnostics_in_arena(scratch);
    Stream stream;
    return stream_read_configuration(&input, container, &stream) &&
           (stream.tokens.count > 0 || stream.score.count > 0 || stream.banks.count > 0 ||
            stream.midi_file.file);
}
