/* Everything past `size` is kept zero, so the contents are always terminated. */
#include "support/buffer.h"

#include <string.h>

#include "support/list.h"
#include "support/text.h"

const char *buffer_text(const Buffer *buffer)
{
    return buffer->bytes ? (const char *)buffer->bytes : "";
}

uint8_t *buffer_extend(Buffer *buffer, size_t size)
{
    if (size >= SIZE_MAX - buffer->size)
        arena_exhausted(buffer->arena);
    buffer->bytes =
        list_reserve(buffer->arena, buffer->bytes, &buffer->capacity, buffer->size + size + 1, 1);
    buffer->size += size;
    buffer->spare_bits = 0;
    return buffer->bytes + buffer->size - size;
}

void buffer_append(Buffer *buffer, const void *bytes, size_t size)
{
    if (size)
        memcpy(buffer_extend(buffer, size), bytes, size);
}

void buffer_append_text(Buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_append_byte(Buffer *buffer, uint8_t byte)
{
    *buffer_extend(buffer, 1) = byte;
}

void buffer_append_be(Buffer *buffer, uint64_t value, unsigned byte_count)
{
    while (byte_count--)
        buffer_append_byte(buffer, (uint8_t)(value >> 8 * byte_count));
}

void buffer_append_le(Buffer *buffer, uint64_t value, unsigned byte_count)
{
    for (unsigned i = 0; i < byte_count; i++)
        buffer_append_byte(buffer, (uint8_t)(value >> 8 * i));
}

void buffer_vformat(Buffer *buffer, const char *format, va_list arguments)
{
    char line[256];
    size_t length = text_vformat(line, sizeof line, format, arguments);
    if (length < sizeof line)
        buffer_append(buffer, line, length);
    else
        text_vformat((char *)buffer_extend(buffer, length), length + 1, format, arguments);
}

void buffer_format(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(buffer, format, arguments);
    va_end(arguments);
}

void buffer_truncate(Buffer *buffer, size_t size)
{
    if (size >= buffer->size)
        return;
    memset(buffer->bytes + size, 0, buffer->size - size);
    buffer->size = size;
    buffer->spare_bits = 0;
}

void buffer_append_bits(Buffer *buffer, uint32_t value, unsigned count)
{
    while (count) {
        if (!buffer->spare_bits) {
            buffer_extend(buffer, 1);
            buffer->spare_bits = 8;
        }
        unsigned taken = count < buffer->spare_bits ? count : buffer->spare_bits;
        count -= taken;
        buffer->spare_bits -= taken;
        uint32_t bits = value >> count & ((1U << taken) - 1);
        buffer->bytes[buffer->size - 1] |= (uint8_t)(bits << buffer->spare_bits);
    }
}

size_t buffer_bit_count(const Buffer *buffer)
{
    return buffer->size * 8 - buffer->spare_bits;
}
