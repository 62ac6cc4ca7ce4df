/* Lays out generated SAOL and SASL. */
#include "formats/translation/writer.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "support/buffer.h"
#include "support/number.h"
#include "support/text.h"

enum {
    PAGE_WIDTH = 100,
    INDENT_WIDTH = 2,
    CONTINUATION_WIDTH = 4,
    NARROWEST_LINE = 40 /* the room that a line has, however deeply it is nested */
};

/* From here on a whole number is written with an exponent, as integer tokens are limited. */
static const float LARGEST_INTEGER_TOKEN = 1e9F;

struct Writer {
    Buffer text;
    Buffer pending; /* the formatted text that is being laid out */
    size_t depth;
    bool is_score;
    bool at_block_start;
    bool wants_blank;
};

static Writer *writer_new(Arena *arena, bool is_score)
{
    Writer *writer = ARENA_NEW(arena, Writer);
    writer->text.arena = arena;
    writer->pending.arena = arena;
    writer->is_score = is_score;
    writer->at_block_start = true;
    return writer;
}

Writer *writer_new_orchestra(Arena *arena)
{
    return writer_new(arena, false);
}

Writer *writer_new_score(Arena *arena)
{
    return writer_new(arena, true);
}

static void put_line(Writer *writer, size_t indent, const char *prefix, const char *text,
                     size_t length)
{
    if (writer->wants_blank)
        buffer_append_byte(&writer->text, '\n');
    writer->wants_blank = false;
    writer->at_block_start = false;
    memset(buffer_extend(&writer->text, indent), ' ', indent);
    buffer_append_text(&writer->text, prefix);
    buffer_append(&writer->text, text, length);
    buffer_append_byte(&writer->text, '\n');
}

static size_t room_after(size_t used)
{
    return used + NARROWEST_LINE < PAGE_WIDTH ? PAGE_WIDTH - used : NARROWEST_LINE;
}

/* Where to break `text` so that it fits `room`: at a space, or else at its end. In code, a comma
 * in the later half of the line is preferred, and a string constant is never broken. */
static size_t find_break(const char *text, size_t length, size_t room, bool is_code)
{
    if (length <= room)
        return length;
    size_t space = 0;
    size_t comma = 0;
    bool in_string = false;
    for (size_t at = 1; at < length && (at <= room || space == 0); at++) {
        if (is_code && text[at] == '"') {
            in_string = !in_string;
        } else if (text[at] == ' ' && !in_string) {
            space = at;
            comma = is_code && text[at - 1] == ',' ? at : comma;
        }
    }
    if (comma > room / 2)
        return comma;
    return space > 0 ? space : length;
}

static void put_wrapped(Writer *writer, const char *prefix, bool is_code)
{
    const char *text = buffer_text(&writer->pending);
    size_t length = writer->pending.size;
    size_t margin = writer->depth * INDENT_WIDTH;
    size_t indent = margin;
    do {
        size_t taken = find_break(text, length, room_after(indent + strlen(prefix)), is_code);
        put_line(writer, indent, prefix, text, taken);
        while (taken < length && text[taken] == ' ')
            taken++;
        text += taken;
        length -= taken;
        indent = is_code ? margin + CONTINUATION_WIDTH : margin;
    } while (length > 0);
}

PRINTF_LIKE(2, 0) static void set_pending(Writer *writer, const char *format, va_list arguments)
{
    buffer_truncate(&writer->pending, 0);
    buffer_vformat(&writer->pending, format, arguments);
}

void writer_line(Writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_pending(writer, format, arguments);
    va_end(arguments);
    if (writer->is_score)
        put_line(writer, 0, "", buffer_text(&writer->pending), writer->pending.size);
    else
        put_wrapped(writer, "", true);
}

static void enter_block(Writer *writer)
{
    writer->depth++;
    writer->at_block_start = true;
}

static void leave_block(Writer *writer, const char *line)
{
    writer->depth -= writer->depth > 0;
    writer->wants_blank = false;
    put_line(writer, writer->depth * INDENT_WIDTH, "", line, strlen(line));
}

void writer_open(Writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_pending(writer, format, arguments);
    va_end(arguments);
    buffer_append_text(&writer->pending, " {");
    put_wrapped(writer, "", true);
    enter_block(writer);
}

void writer_else(Writer *writer)
{
    leave_block(writer, "} else {");
    enter_block(writer);
}

void writer_close(Writer *writer)
{
    leave_block(writer, "}");
}

void writer_comment(Writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_pending(writer, format, arguments);
    va_end(arguments);
    if (writer->pending.size == 0) {
        put_wrapped(writer, "//", false);
        return;
    }
    text_sanitise((char *)writer->pending.bytes, writer->pending.size);
    put_wrapped(writer, "// ", false);
}

void writer_blank(Writer *writer)
{
    writer->wants_blank = !writer->at_block_start;
}

void writer_lines(Writer *writer, const char *text)
{
    while (*text) {
        size_t length = strcspn(text, "\n");
        if (length == 0)
            writer_blank(writer);
        else
            put_line(writer, writer->depth * INDENT_WIDTH, "", text, length);
        text += length + (text[length] == '\n');
    }
}

void writer_data_table(Writer *writer, const char *name, const float *values, size_t count)
{
    writer_line(writer, "table %s(data, %zu, %s);", name, count,
                writer_numbers(writer, values, count));
}

static NumberText constant_text(float value)
{
    if (isnan(value) || value == 0)
        return number_text(0);
    NumberText number = number_text(isinf(value) ? copysignf(FLT_MAX, value) : value);
    if (fabsf(value) >= LARGEST_INTEGER_TOKEN && !strpbrk(number.text, ".e"))
        text_format(number.text, sizeof number.text, "%.*e", FLT_DECIMAL_DIG - 1, (double)value);
    return number;
}

const char *writer_number(Writer *writer, float value)
{
    return arena_string(writer->text.arena, constant_text(value).text);
}

const char *writer_numbers(Writer *writer, const float *values, size_t count)
{
    Buffer list = {.arena = writer->text.arena};
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            buffer_append_text(&list, writer->is_score ? " " : ", ");
        buffer_append_text(&list, constant_text(values[i]).text);
    }
    return buffer_text(&list);
}

const char *writer_time(Writer *writer, double beats)
{
    if (!(fabs(beats) < (double)LARGEST_INTEGER_TOKEN))
        return writer_number(writer, (float)beats);
    char *text = arena_format(writer->text.arena, "%.6f", beats);
    size_t length = strlen(text);
    while (text[length - 1] == '0')
        length--;
    text[length - (text[length - 1] == '.')] = '\0';
    return text;
}

const char *writer_period_time(Writer *writer, uint64_t period, unsigned control_rate)
{
    return writer_time(writer, fmax(0, (double)period - 0.5) / control_rate);
}

const char *writer_text(const Writer *writer)
{
    return buffer_text(&writer->text);
}
