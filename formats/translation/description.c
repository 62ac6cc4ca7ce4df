/* The tree that describes a file, and its two printed forms. */
#include "formats/translation/description.h"

#include <math.h>
#include <string.h>

#include "support/buffer.h"
#include "support/list.h"
#include "support/number.h"
#include "support/text.h"

enum { INDENT_WIDTH = 2, COLUMN_GAP = 2 };

typedef enum Kind { KIND_TEXT, KIND_NUMBER, KIND_FLAG, KIND_RECORD, KIND_LIST } Kind;

struct Description {
    Arena *arena;
    Kind kind;
    const char *key;
    const char *text; /* of a value, as people read it */
    const char *json; /* of a number or a flag */
    LIST(Description *) children;
};

Description *description_new(Arena *arena)
{
    Description *record = ARENA_NEW(arena, Description);
    record->arena = arena;
    record->kind = KIND_RECORD;
    record->key = "";
    return record;
}

static const char *clean_copy(Arena *arena, const char *text)
{
    char *copy = arena_string(arena, text ? text : "");
    text_sanitise(copy, strlen(copy));
    for (char *tab = strchr(copy, '\t'); tab; tab = strchr(tab, '\t'))
        *tab = ' ';
    return copy;
}

static Description *add_child(Description *parent, const char *key, Kind kind)
{
    Description *child = description_new(parent->arena);
    child->kind = kind;
    child->key = clean_copy(parent->arena, key);
    LIST_PUSH(parent->arena, &parent->children, child);
    return child;
}

void description_add_text(Description *parent, const char *key, const char *text)
{
    add_child(parent, key, KIND_TEXT)->text = clean_copy(parent->arena, text);
}

void description_add_number(Description *parent, const char *key, double number)
{
    /* A fraction that came from a float would otherwise show that float's rounding error. */
    bool is_float = number != floor(number) && number == (double)(float)number;
    NumberText digits = is_float ? number_text((float)number) : number_text_double(number);
    Description *value = add_child(parent, key, KIND_NUMBER);
    value->text = arena_string(parent->arena, digits.text);
    value->json = isfinite(number) ? value->text : "null";
}

void description_add_flag(Description *parent, const char *key, bool flag)
{
    Description *value = add_child(parent, key, KIND_FLAG);
    value->text = flag ? "yes" : "no";
    value->json = flag ? "true" : "false";
}

Description *description_add_record(Description *parent, const char *key)
{
    return add_child(parent, key, KIND_RECORD);
}

Description *description_add_list(Description *parent, const char *key)
{
    return add_child(parent, key, KIND_LIST);
}

static bool is_value(const Description *node)
{
    return node->kind != KIND_RECORD && node->kind != KIND_LIST;
}

static bool holds_only_values(const Description *node)
{
    for (size_t i = 0; i < node->children.count; i++)
        if (!is_value(node->children.items[i]))
            return false;
    return true;
}

static void put_spaces(Buffer *out, size_t count)
{
    memset(buffer_extend(out, count), ' ', count);
}

/* Text */

static bool fits_one_line(const Description *node)
{
    return node->children.count == 0 || (node->kind == KIND_LIST && holds_only_values(node));
}

static const char *line_text(const Description *node)
{
    if (is_value(node))
        return node->text;
    Buffer line = {.arena = node->arena};
    for (size_t i = 0; i < node->children.count; i++)
        buffer_format(&line, "%s%s", i > 0 ? ", " : "", node->children.items[i]->text);
    return node->children.count > 0 ? buffer_text(&line) : "none";
}

static const char *key_text(const Description *node)
{
    char *key = arena_string(node->arena, node->key);
    for (char *gap = strchr(key, '_'); gap; gap = strchr(gap, '_'))
        *gap = ' ';
    return key;
}

static bool is_row_like(const Description *row, const Description *first)
{
    if (row->kind != KIND_RECORD || row->children.count != first->children.count)
        return false;
    for (size_t i = 0; i < row->children.count; i++) {
        const Description *cell = row->children.items[i];
        if (!fits_one_line(cell) || strcmp(cell->key, first->children.items[i]->key) != 0)
            return false;
    }
    return row->children.count > 0;
}

static bool is_table(const Description *list)
{
    for (size_t i = 0; i < list->children.count; i++)
        if (!is_row_like(list->children.items[i], list->children.items[0]))
            return false;
    return list->kind == KIND_LIST;
}

static size_t character_count(const char *text)
{
    size_t count = 0;
    size_t size = strlen(text);
    for (size_t at = 0; at < size; count++) {
        uint32_t character = 0;
        size_t length = utf8_decode((const uint8_t *)text + at, size - at, &character);
        at += length > 0 ? length : 1;
    }
    return count;
}

/* Row 0 is the heading. */
static const char *cell_text(const Description *table, size_t row, size_t column)
{
    const Description *cell = table->children.items[row > 0 ? row - 1 : 0]->children.items[column];
    return row > 0 ? line_text(cell) : key_text(cell);
}

static void put_table(Buffer *out, const Description *table, size_t indent)
{
    size_t columns = table->children.items[0]->children.count;
    size_t *widths = ARENA_ARRAY(out->arena, size_t, columns);
    for (size_t row = 0; row <= table->children.count; row++) {
        for (size_t column = 0; column < columns; column++) {
            size_t width = character_count(cell_text(table, row, column));
            widths[column] = width > widths[column] ? width : widths[column];
        }
    }
    for (size_t row = 0; row <= table->children.count; row++) {
        size_t gap = indent;
        for (size_t column = 0; column < columns; column++) {
            const char *text = cell_text(table, row, column);
            if (*text) {
                put_spaces(out, gap);
                buffer_append_text(out, text);
                gap = 0;
            }
            gap += widths[column] - character_count(text) + COLUMN_GAP;
        }
        buffer_append_byte(out, '\n');
    }
}

static void put_children(Buffer *out, const Description *parent, size_t indent)
{
    if (is_table(parent)) {
        put_table(out, parent, indent);
        return;
    }
    for (size_t i = 0; i < parent->children.count; i++) {
        const Description *child = parent->children.items[i];
        size_t line_start = out->size;
        bool is_item = parent->kind == KIND_LIST;
        if (is_item && !fits_one_line(child)) {
            put_children(out, child, indent + INDENT_WIDTH);
            out->bytes[line_start + indent] = '-';
            continue;
        }
        put_spaces(out, indent);
        buffer_format(out, "%s%s", key_text(child), is_item ? "-" : ":");
        if (fits_one_line(child)) {
            buffer_format(out, " %s\n", line_text(child));
        } else {
            buffer_append_byte(out, '\n');
            put_children(out, child, indent + INDENT_WIDTH);
        }
    }
}

const char *description_as_text(const Description *record)
{
    Buffer out = {.arena = record->arena};
    put_children(&out, record, 0);
    return buffer_text(&out);
}

/* JSON */

/* The tree's strings are valid UTF-8 without control characters, so two escapes are enough. */
static void put_json_string(Buffer *out, const char *text)
{
    buffer_append_byte(out, '"');
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            buffer_append_byte(out, '\\');
        buffer_append_byte(out, (uint8_t)*text);
    }
    buffer_append_byte(out, '"');
}

static void put_json(Buffer *out, const Description *node, size_t indent)
{
    if (node->kind == KIND_TEXT) {
        put_json_string(out, node->text);
        return;
    }
    if (is_value(node)) {
        buffer_append_text(out, node->json);
        return;
    }
    bool is_inline = fits_one_line(node);
    buffer_append_byte(out, node->kind == KIND_LIST ? '[' : '{');
    for (size_t i = 0; i < node->children.count; i++) {
        const char *separator = is_inline ? ", " : ",";
        buffer_append_text(out, i > 0 ? separator : "");
        if (!is_inline) {
            buffer_append_byte(out, '\n');
            put_spaces(out, indent + INDENT_WIDTH);
        }
        if (node->kind == KIND_RECORD) {
            put_json_string(out, node->children.items[i]->key);
            buffer_append_text(out, ": ");
        }
        put_json(out, node->children.items[i], indent + INDENT_WIDTH);
    }
    if (!is_inline) {
        buffer_append_byte(out, '\n');
        put_spaces(out, indent);
    }
    buffer_append_byte(out, node->kind == KIND_LIST ? ']' : '}');
}

const char *description_as_json(const Description *record)
{
    Buffer out = {.arena = record->arena};
    put_json(&out, record, 0);
    buffer_append_byte(&out, '\n');
    return buffer_text(&out);
}
