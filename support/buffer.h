/* Growing text, bytes or bits in an arena. Start with `Buffer out = {.arena = arena};`. */
#ifndef SAOL_SUPPORT_BUFFER_H
#define SAOL_SUPPORT_BUFFER_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"

typedef struct Buffer {
    Arena *arena;
    uint8_t *bytes;
    size_t size, capacity;
    unsigned spare_bits; /* unused low bits of the last byte, which are zero */
} Buffer;

/* The contents as a string; valid until the next write. */
NEVER_NULL const char *buffer_text(const Buffer *buffer);

/* These start on a byte boundary. buffer_extend adds zeroes and gives their address. */
NEVER_NULL uint8_t *buffer_extend(Buffer *buffer, size_t size);
void buffer_append(Buffer *buffer, const void *bytes, size_t size);
void buffer_append_text(Buffer *buffer, const char *text);
void buffer_append_byte(Buffer *buffer, uint8_t byte);
void buffer_append_be(Buffer *buffer, uint64_t value, unsigned byte_count);
void buffer_append_le(Buffer *buffer, uint64_t value, unsigned byte_count);

/* As printf in the C locale. */
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vformat(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Drops all but the first `size` bytes. */
void buffer_truncate(Buffer *buffer, size_t size);

/* Writes the low `count` bits of the value (up to 32), the most significant first. */
void buffer_append_bits(Buffer *buffer, uint32_t value, unsigned count);
size_t buffer_bit_count(const Buffer *buffer);

#endif
