/* Decodes text as people save it, and turns offsets into lines and columns. */
#include "support/source.h"

#include <string.h>

#include "support/buffer.h"
#include "support/reader.h"
#include "support/text.h"

typedef enum Encoding { ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE } Encoding;

enum {
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT_CHARACTER = 0xFFFD,
    NO_BREAK_SPACE = 0xA0,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_MASK = 0xFC00,
    DOS_END_OF_FILE = 0x1A,
    ESCAPE = 0x1B,
    SNIFFED_BYTES = 1024,
};

static bool is_ascii_text(uint32_t character)
{
    return (character >= ' ' && character < 0x7F) || (character >= '\t' && character <= '\r');
}

/* Without a mark, UTF-16 shows as ASCII with a zero in every other byte. */
static Encoding encoding_of(const uint8_t *bytes, size_t size)
{
    if (size < 2 || size % 2)
        return ENCODING_BYTES;
    Reader little = reader_make(bytes, size), big = little;
    uint32_t first_little = reader_u16le(&little), first_big = reader_u16be(&big);
    if (first_little == BYTE_ORDER_MARK ||
        (is_ascii_text(first_little) && is_ascii_text(reader_u16le(&little))))
        return ENCODING_UTF16_LE;
    if (first_big == BYTE_ORDER_MARK ||
        (is_ascii_text(first_big) && is_ascii_text(reader_u16be(&big))))
        return ENCODING_UTF16_BE;
    return ENCODING_BYTES;
}

static uint32_t read_utf16(Reader *reader, uint16_t (*read_unit)(Reader *))
{
    uint32_t unit = read_unit(reader);
    if ((unit & SURROGATE_MASK) == LOW_SURROGATE)
        return REPLACEMENT_CHARACTER;
    if ((unit & SURROGATE_MASK) != HIGH_SURROGATE)
        return unit;
    Reader ahead = *reader;
    uint32_t low = read_unit(&ahead);
    if ((low & SURROGATE_MASK) != LOW_SURROGATE)
        return REPLACEMENT_CHARACTER;
    *reader = ahead;
    return 0x10000 + ((unit - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE);
}

/* A byte that is not UTF-8 is taken as Latin-1. */
static uint32_t read_character(Reader *reader, Encoding encoding)
{
    if (encoding != ENCODING_BYTES)
        return read_utf16(reader, encoding == ENCODING_UTF16_LE ? reader_u16le : reader_u16be);
    const uint8_t *next = reader->bytes + reader->offset;
    uint32_t character = *next;
    size_t length = utf8_decode(next, reader->end - reader->offset, &character);
    reader->offset += length ? length : 1;
    return character;
}

bool source_looks_like_text(const void *bytes, size_t size)
{
    Encoding encoding = encoding_of(bytes, size);
    Reader reader = reader_make(bytes, size);
    while (reader_remaining(&reader) && reader.offset < SNIFFED_BYTES) {
        uint32_t character = read_character(&reader, encoding);
        if (character < ' ' && !is_ascii_text(character) && character != DOS_END_OF_FILE &&
            character != ESCAPE)
            return false;
    }
    return true;
}

static void copy_plain_run(Reader *reader, Buffer *out)
{
    const uint8_t *start = reader->bytes + reader->offset;
    size_t length = 0, most = reader->end - reader->offset;
    while (length < most && is_ascii_text(start[length]) && start[length] != '\r')
        length++;
    buffer_append(out, start, length);
    reader->offset += length;
}

static void decode_text(const uint8_t *bytes, size_t size, Buffer *out)
{
    Encoding encoding = encoding_of(bytes, size);
    Reader reader = reader_make(bytes, size);
    for (uint32_t previous = 0; reader_remaining(&reader);) {
        uint32_t character = read_character(&reader, encoding);
        /* A mark in the middle comes from joining files. */
        bool dropped = character == BYTE_ORDER_MARK || (character == '\n' && previous == '\r') ||
                       (character == DOS_END_OF_FILE && !reader_remaining(&reader));
        previous = character;
        if (character == '\r')
            character = '\n';
        if (character == NO_BREAK_SPACE)
            character = ' ';
        uint8_t encoded[UTF8_LONGEST];
        if (!dropped)
            buffer_append(out, encoded, utf8_encode(character, encoded));
        if (encoding == ENCODING_BYTES && previous != '\r')
            copy_plain_run(&reader, out);
    }
    if (out->size && out->bytes[out->size - 1] != '\n')
        buffer_append_byte(out, '\n');
}

/* Accepts `# N "file" flags`, `#line N "file"` and `#line N`. The line ends with LF. */
static bool marker_parse(Arena *arena, const char *line, LineMarker *marker)
{
    const char *at = line + 1 + strspn(line + 1, " \t");
    bool spelt = strncmp(at, "line", strlen("line")) == 0;
    if (spelt)
        at += strlen("line") + strspn(at + strlen("line"), " \t");
    if (*at < '0' || *at > '9')
        return false;
    for (marker->number = 0; *at >= '0' && *at <= '9'; at++)
        marker->number = marker->number * 10 + (uint32_t)(*at - '0');
    at += strspn(at, " \t");
    if (*at != '"')
        return spelt && *at == '\n';
    size_t length = strcspn(++at, "\"\n");
    marker->file = arena_substring(arena, at, length);
    return at[length] == '"';
}

static void index_lines(Arena *arena, Source *source, char *text)
{
    const char *file = source->name;
    for (size_t start = 0; start < source->size;) {
        char *line = text + start;
        size_t length = (size_t)((char *)memchr(line, '\n', source->size - start) - line);
        LIST_PUSH(arena, &source->line_starts, (uint32_t)start);
        LineMarker marker = {(uint32_t)source->line_starts.count, 0, file};
        if (line[0] == '#' && marker_parse(arena, line, &marker)) {
            LIST_PUSH(arena, &source->markers, marker);
            memset(line, ' ', length);
            file = marker.file;
        }
        start += length + 1;
    }
}

Source *source_binary(Arena *arena, const char *name, const void *bytes, size_t size)
{
    Source *source = ARENA_NEW(arena, Source);
    *source = (Source){.name = arena_string(arena, name), .bytes = bytes, .size = size};
    return source;
}

Source *source_text(Arena *arena, const char *name, const void *bytes, size_t size)
{
    Buffer text = {.arena = arena};
    buffer_extend(&text, size + 2);
    text.size = 0;
    decode_text(bytes, size, &text);
    if (text.size >= UINT32_MAX)
        arena_exhausted(arena);
    buffer_append_byte(&text, 0);

    Source *source = source_binary(arena, name, text.bytes, text.size - 1);
    source->is_text = true;
    index_lines(arena, source, (char *)text.bytes);
    return source;
}

Position position_join(Position first, Position last)
{
    if (first.source == last.source && last.offset >= first.offset)
        first.length = last.offset + last.length - first.offset;
    return first;
}

static size_t line_index(const Source *source, size_t offset)
{
    size_t low = 0, high = source->line_starts.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (source->line_starts.items[middle] <= offset)
            low = middle;
        else
            high = middle;
    }
    return low;
}

Location position_locate(Position position)
{
    const Source *source = position.source;
    Location location = {.file = source ? source->name : NULL, .line_text = ""};
    if (!source || !source->is_text || position.offset == WHOLE_SOURCE)
        return location;
    location.line = location.column = 1;
    if (!source->size)
        return location;

    size_t offset = position.offset < source->size ? position.offset : source->size - 1;
    size_t index = line_index(source, offset), start = source->line_starts.items[index];
    bool last = index + 1 == source->line_starts.count;
    location.line = (uint32_t)index + 1;
    location.line_text = (const char *)source->bytes + start;
    location.line_length = (last ? source->size : source->line_starts.items[index + 1]) - 1 - start;
    location.line_offset = offset - start;
    for (size_t at = start; at < offset; at++)
        location.column += (source->bytes[at] & 0xC0) != 0x80;

    for (size_t i = source->markers.count; i-- > 0;) {
        const LineMarker *marker = &source->markers.items[i];
        if (marker->first_line <= index) {
            location.file = marker->file;
            location.line = marker->number + (uint32_t)index - marker->first_line;
            break;
        }
    }
    return location;
}

const char *source_file_name(Arena *arena, const Source *source)
{
    const char *path = source->name;
    size_t end = strlen(path);
    while (end > 1 && path[end - 1] == '/')
        end--;
    size_t start = end;
    while (start > 0 && path[start - 1] != '/')
        start--;
    return arena_substring(arena, path + start, end - start);
}
