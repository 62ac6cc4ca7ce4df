/* Base64, hex and LZ4, as Picotron writes them. */
#include "formats/picotron/packing.h"

#include <limits.h>
#include <lz4.h>
#include <string.h>

#include "support/buffer.h"
#include "support/number.h"

enum {
    BASE64_DIGIT_BITS = 6,
    HEX_DIGIT_BITS = 4,
    LZ4_BEST_RATIO = 255, /* each byte of a block adds at most this much to a match */
    FIRST_GUESS_RATIO = 4
};

static const char BASE64_DIGITS[] =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-";

static bool is_space(int byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

bool picotron_match(Reader *reader, const char *text)
{
    return reader_match(reader, text, strlen(text));
}

void picotron_skip_spaces(Reader *reader)
{
    while (is_space(reader_peek(reader)))
        reader_skip(reader, 1);
}

bool picotron_take_until(Reader *reader, const char *text, Reader *taken)
{
    if (reader_remaining(reader) == 0)
        return false;
    const uint8_t *start = reader->bytes + reader->offset;
    const uint8_t *found = memmem(start, reader_remaining(reader), text, strlen(text));
    if (!found)
        return false;
    *taken = reader_slice(reader, (size_t)(found - start));
    reader_skip(reader, strlen(text));
    return true;
}

static int base64_value(uint8_t byte)
{
    const char *digit = memchr(BASE64_DIGITS, byte, sizeof BASE64_DIGITS - 1);
    return digit ? (int)(digit - BASE64_DIGITS) : -1;
}

static int hex_value(uint8_t byte)
{
    if (byte >= '0' && byte <= '9')
        return byte - '0';
    int letter = byte | ('a' - 'A');
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

const Source *picotron_unpack_base64(const PicotronContext *context, const Source *source,
                                     Reader reader)
{
    Buffer out = {.arena = context->arena};
    bool is_padded = false;
    while (reader_remaining(&reader) > 0) {
        uint8_t byte = reader_u8(&reader);
        is_padded |= byte == '=';
        if (byte == '=' || is_space(byte))
            continue;
        int value = base64_value(byte);
        if (value < 0 || is_padded) {
            picotron_fault(context, source, reader.offset - 1,
                           value < 0 ? "byte 0x%02x is not a base64 digit"
                                     : "base64 goes on after its padding, with byte 0x%02x",
                           byte);
            return NULL;
        }
        buffer_append_bits(&out, (uint32_t)value, BASE64_DIGIT_BITS);
    }
    return picotron_layer(context, source, "decoded", (const uint8_t *)buffer_text(&out),
                          buffer_bit_count(&out) / CHAR_BIT);
}

const Source *picotron_unpack_hex(const PicotronContext *context, const Source *source,
                                  Reader reader)
{
    size_t size = reader_remaining(&reader) / 2;
    if (reader_remaining(&reader) % 2 != 0) {
        picotron_fault(context, source, reader.end, "truncated: an odd number of hex digits");
        return NULL;
    }
    uint8_t *bytes = ARENA_ARRAY(context->arena, uint8_t, size);
    for (size_t digit = 0; digit < 2 * size; digit++) {
        uint8_t byte = reader_u8(&reader);
        int value = hex_value(byte);
        if (value < 0) {
            picotron_fault(context, source, reader.offset - 1, "byte 0x%02x is not a hex digit",
                           byte);
            return NULL;
        }
        bytes[digit / 2] = (uint8_t)(bytes[digit / 2] << HEX_DIGIT_BITS | value);
    }
    return picotron_layer(context, source, "decoded", bytes, size);
}

/* What a block unpacks to, found by trial; more than `most` if it is that large. */
static size_t measure_block(Arena *arena, const char *block, size_t packed_size, size_t most)
{
    for (size_t room = packed_size + 1;; room *= FIRST_GUESS_RATIO) {
        int capacity = (int)smaller(room, most + 1);
        Arena *scratch = arena_child(arena);
        char *trial = ARENA_ARRAY(scratch, char, (size_t)capacity);
        int size = LZ4_decompress_safe_partial(block, trial, (int)packed_size, capacity, capacity);
        arena_free(scratch);
        if (size < capacity || room > most)
            return size < 0 ? 0 : (size_t)size;
    }
}

static size_t count_crlf(Reader reader)
{
    size_t count = 0;
    Reader line;
    while (picotron_take_until(&reader, "\r\n", &line))
        count++;
    return count;
}

/* A transfer in text mode drops a byte at each CR LF, or adds one at each LF. */
static bool has_packed_size(const PicotronContext *context, const Source *source, Reader reader,
                            size_t packed_size)
{
    size_t size = reader_remaining(&reader);
    size_t line_ends = count_crlf(reader);
    if (size < packed_size) {
        picotron_fault(
            context, source, reader.end, "truncated: %zu of the %zu packed bytes are missing%s",
            packed_size - size, packed_size,
            line_ends == 0 ? "; were its line ends converted, as git does to text?" : "");
        return false;
    }
    Reader block = reader;
    block = reader_slice(&block, packed_size);
    if (size > packed_size && size - packed_size == line_ends && count_crlf(block) > 0) {
        picotron_fault(context, source, block.end,
                       "damaged: %zu bytes too long, since its line ends were converted to CR LF",
                       line_ends);
        return false;
    }
    return true;
}

const Source *picotron_unpack_lz4(const PicotronContext *context, const Source *source,
                                  Reader *reader, bool has_size)
{
    size_t start = reader->offset;
    size_t packed_size = reader_u32le(reader);
    size_t size = has_size ? reader_u32le(reader) : 0;
    if (reader->failed) {
        picotron_fault(context, source, start, "truncated in the sizes of its packed data");
        return NULL;
    }
    if (!has_packed_size(context, source, *reader, packed_size))
        return NULL;
    const char *block = (const char *)reader_bytes(reader, packed_size);
    size_t most = smaller(context->largest_size, LZ4_MAX_INPUT_SIZE);
    if (!has_size && packed_size <= most)
        size = measure_block(context->arena, block, packed_size, most);
    if (size > most || packed_size > most) {
        picotron_fault(context, source, start, "it unpacks to more than the limit of %zu bytes",
                       most);
        return NULL;
    }
    char *bytes =
        size / LZ4_BEST_RATIO <= packed_size ? arena_allocate(context->arena, size) : NULL;
    if (!bytes || LZ4_decompress_safe(block, bytes, (int)packed_size, (int)size) != (int)size) {
        picotron_fault(context, source, start, "the LZ4 block of %zu bytes is damaged",
                       packed_size);
        return NULL;
    }
    return picotron_layer(context, source, "unpacked", (const uint8_t *)bytes, size);
}
