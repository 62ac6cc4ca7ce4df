/* The bounded reader of outside bytes. A read past the end gives zeroes and sets `failed`, which
 * stays set, with `offset` left where the data ran out: read a whole record, then check once. */
#ifndef SAOL_SUPPORT_READER_H
#define SAOL_SUPPORT_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Reader {
    const uint8_t *bytes;
    size_t offset; /* from the start of the whole input, in a slice too */
    size_t end;
    unsigned bit; /* bits already taken from the byte at `offset` */
    bool failed;
} Reader;

Reader reader_make(const void *bytes, size_t size);

/* Takes the next `size` bytes as a reader of their own; if they are not there, both fail. */
Reader reader_slice(Reader *reader, size_t size);

/* Whole bytes and bits left; 0 after a failure. */
size_t reader_remaining(const Reader *reader);
uint64_t reader_remaining_bits(const Reader *reader);

/* These first move on to a byte boundary. reader_bytes gives NULL on failure. */
void reader_align(Reader *reader);
void reader_seek(Reader *reader, size_t offset);
void reader_skip(Reader *reader, size_t size);
const uint8_t *reader_bytes(Reader *reader, size_t size);

/* Takes `size` bytes only if they equal `expected`. Never fails. */
bool reader_match(Reader *reader, const void *expected, size_t size);

/* The next byte without taking it, or -1 at the end. Never fails. */
int reader_peek(const Reader *reader);

/* Unsigned numbers of up to 8 bytes. */
uint64_t reader_be(Reader *reader, unsigned byte_count);
uint64_t reader_le(Reader *reader, unsigned byte_count);

uint8_t reader_u8(Reader *reader);
uint16_t reader_u16be(Reader *reader);
uint16_t reader_u16le(Reader *reader);
uint32_t reader_u32be(Reader *reader);
uint32_t reader_u32le(Reader *reader);
int8_t reader_s8(Reader *reader);
int16_t reader_s16be(Reader *reader);
int16_t reader_s16le(Reader *reader);
int32_t reader_s32be(Reader *reader);
int32_t reader_s32le(Reader *reader);
float reader_f32be(Reader *reader);
float reader_f32le(Reader *reader);

/* Up to 32 bits, the most significant first. */
uint32_t reader_bits(Reader *reader, unsigned count);

#endif
