/* The fields of a stream, read with a message for each way in which they can be wrong. */
#include "formats/bitstream/reading.h"

#include <math.h>

#include "support/number.h"

StreamReader stream_reader(const StreamInput *input, Reader bits)
{
    return (StreamReader){.arena = input->arena,
                          .diagnostics = input->diagnostics,
                          .source = input->source,
                          .bits = bits,
                          .origin = bits.offset,
                          .part = "the configuration",
                          .syntax = input->assumed_dialect};
}

Position reading_position(const StreamReader *reader)
{
    return position_at(reader->source, reader->bits.offset);
}

uint64_t reading_bit(const StreamReader *reader)
{
    return (uint64_t)reader->bits.offset * BYTE_BITS + reader->bits.bit;
}

void reading_fail(StreamReader *reader, Position position, const char *format, ...)
{
    if (!reader->has_reported) {
        va_list arguments;
        va_start(arguments, format);
        report_va(reader->diagnostics, SEVERITY_ERROR, position, format, arguments);
        va_end(arguments);
    }
    reader->has_reported = reader->bits.failed = true;
}

uint32_t read_bits(StreamReader *reader, unsigned count)
{
    uint32_t value = reader_bits(&reader->bits, count);
    if (reader->bits.failed) {
        reading_fail(reader, position_at(reader->source, reader->bits.end),
                     "the stream is cut short in %s", reader->part);
    }
    return value;
}

bool read_flag(StreamReader *reader)
{
    return read_bits(reader, 1) != 0;
}

float read_float(StreamReader *reader)
{
    Position position = reading_position(reader);
    float value = float_from_bits(read_bits(reader, FLOAT_BITS));
    if (isfinite(value))
        return value;
    reading_fail(reader, position, "a number in %s is not finite", reader->part);
    return 0;
}

size_t read_count(StreamReader *reader, unsigned count_bits, unsigned item_bits, const char *items)
{
    Position position = reading_position(reader);
    uint32_t count = read_bits(reader, count_bits);
    if ((uint64_t)count * item_bits <= reader_remaining_bits(&reader->bits))
        return count;
    reading_fail(reader, position,
                 "the stream is cut short: %s claims %u %s, and only %zu bytes follow",
                 reader->part, count, items, reader_remaining(&reader->bits));
    return 0;
}

uint8_t *read_bytes(StreamReader *reader, size_t count)
{
    uint8_t *bytes = arena_allocate(reader->arena, count + 1);
    for (size_t n = 0; n < count; n++)
        bytes[n] = (uint8_t)read_bits(reader, BYTE_BITS);
    return bytes;
}

bool has_tag_ahead(const StreamReader *reader, unsigned skip, const char *tag)
{
    Reader ahead = reader->bits;
    reader_bits(&ahead, skip);
    while (*tag && reader_bits(&ahead, BYTE_BITS) == (uint8_t)*tag)
        tag++;
    return *tag == '\0';
}
