/* The bounded reader of outside bytes. */
#include "support/reader.h"

#include <string.h>

#include "support/number.h"

Reader reader_make(const void *bytes, size_t size)
{
    return (Reader){.bytes = bytes ? bytes : "", .end = size};
}

size_t reader_remaining(const Reader *reader)
{
    return (size_t)(reader_remaining_bits(reader) / 8);
}

uint64_t reader_remaining_bits(const Reader *reader)
{
    return reader->failed ? 0 : (uint64_t)(reader->end - reader->offset) * 8 - reader->bit;
}

void reader_align(Reader *reader)
{
    if (reader->bit && !reader->failed) {
        reader->offset++;
        reader->bit = 0;
    }
}

const uint8_t *reader_bytes(Reader *reader, size_t size)
{
    reader_align(reader);
    if (reader->failed || size > reader->end - reader->offset) {
        reader->failed = true;
        return NULL;
    }
    reader->offset += size;
    return reader->bytes + reader->offset - size;
}

Reader reader_slice(Reader *reader, size_t size)
{
    reader_align(reader);
    Reader slice = *reader;
    reader_skip(reader, size);
    slice.end = reader->offset;
    slice.failed = reader->failed;
    return slice;
}

void reader_seek(Reader *reader, size_t offset)
{
    reader->failed |= offset > reader->end;
    if (!reader->failed) {
        reader->offset = offset;
        reader->bit = 0;
    }
}

void reader_skip(Reader *reader, size_t size)
{
    reader_bytes(reader, size);
}

bool reader_match(Reader *reader, const void *expected, size_t size)
{
    Reader ahead = *reader;
    const uint8_t *bytes = reader_bytes(&ahead, size);
    if (!bytes || memcmp(bytes, expected, size) != 0)
        return false;
    *reader = ahead;
    return true;
}

int reader_peek(const Reader *reader)
{
    Reader ahead = *reader;
    const uint8_t *byte = reader_bytes(&ahead, 1);
    return byte ? *byte : -1;
}

uint64_t reader_be(Reader *reader, unsigned byte_count)
{
    const uint8_t *bytes = reader_bytes(reader, byte_count);
    uint64_t value = 0;
    for (unsigned i = 0; bytes && i < byte_count; i++)
        value = value << 8 | bytes[i];
    return value;
}

uint64_t reader_le(Reader *reader, unsigned byte_count)
{
    const uint8_t *bytes = reader_bytes(reader, byte_count);
    uint64_t value = 0;
    while (bytes && byte_count--)
        value = value << 8 | bytes[byte_count];
    return value;
}

uint8_t reader_u8(Reader *reader)
{
    return (uint8_t)reader_be(reader, 1);
}

uint16_t reader_u16be(Reader *reader)
{
    return (uint16_t)reader_be(reader, 2);
}

uint16_t reader_u16le(Reader *reader)
{
    return (uint16_t)reader_le(reader, 2);
}

uint32_t reader_u32be(Reader *reader)
{
    return (uint32_t)reader_be(reader, 4);
}

uint32_t reader_u32le(Reader *reader)
{
    return (uint32_t)reader_le(reader, 4);
}

int8_t reader_s8(Reader *reader)
{
    return (int8_t)reader_be(reader, 1);
}

int16_t reader_s16be(Reader *reader)
{
    return (int16_t)reader_be(reader, 2);
}

int16_t reader_s16le(Reader *reader)
{
    return (int16_t)reader_le(reader, 2);
}

int32_t reader_s32be(Reader *reader)
{
    return (int32_t)reader_be(reader, 4);
}

int32_t reader_s32le(Reader *reader)
{
    return (int32_t)reader_le(reader, 4);
}

float reader_f32be(Reader *reader)
{
    return float_from_bits(reader_u32be(reader));
}

float reader_f32le(Reader *reader)
{
    return float_from_bits(reader_u32le(reader));
}

uint32_t reader_bits(Reader *reader, unsigned count)
{
    if (count > reader_remaining_bits(reader)) {
        reader->failed = true;
        return 0;
    }
    uint32_t value = 0;
    while (count) {
        unsigned left = 8 - reader->bit, taken = count < left ? count : left;
        uint32_t byte = reader->bytes[reader->offset];
        value = value << taken | (byte >> (left - taken) & ((1U << taken) - 1));
        count -= taken;
        reader->offset += taken == left;
        reader->bit = (reader->bit + taken) % 8;
    }
    return value;
}
