/* A number is scaled and truncated, never rounded. Out of range, an envelope's is an error and any
 * other is clamped, as in the original compiler. */
#include "formats/sfg/arguments.h"

#include <math.h>

enum { SCALE_8 = 256, SCALE_16 = 65536, LARGEST_MASTER = 256 };

typedef struct Arguments {
    Diagnostics *diagnostics;
    SfgScanner *scanner;
    const SfgSyntax *syntax;
    uint16_t values[1 + 2 * SFG_MOST_ITEMS];
    size_t count;
} Arguments;

bool sfg_expect_line_end(Diagnostics *diagnostics, SfgScanner *scanner, const char *after)
{
    SfgWord surplus;
    if (!sfg_next_word(scanner, &surplus))
        return true;
    report_error(diagnostics, surplus.position, "unexpected '%.*s' after %s", surplus.length,
                 surplus.text, after);
    return false;
}

static bool parse_number(Diagnostics *diagnostics, SfgWord word, double *value)
{
    if (sfg_word_number(word, value))
        return true;
    report_error(diagnostics, word.position,
                 "expected a number such as 2, 0.5 or 1e-3, but found '%.*s'", word.length,
                 word.text);
    return false;
}

bool sfg_read_master(Diagnostics *diagnostics, SfgScanner *scanner, uint16_t *master)
{
    SfgWord word;
    double value = 0;
    if (!sfg_next_word(scanner, &word)) {
        report_error(diagnostics, word.position, "too few arguments: write 'master FACTOR'");
        return false;
    }
    if (!parse_number(diagnostics, word, &value))
        return false;
    if (value < 0 || value > LARGEST_MASTER) {
        report_error(diagnostics, word.position, "the master level must be from 0 to %d",
                     LARGEST_MASTER);
        return false;
    }
    *master = (uint16_t)fmin(value * SCALE_8, UINT16_MAX);
    return sfg_expect_line_end(diagnostics, scanner, "the master level");
}

static bool add_shape(Arguments *arguments, SfgWord word)
{
    for (unsigned shape = 0; shape < SFG_SHAPE_COUNT; shape++) {
        if (sfg_word_is(word, sfg_shape_name((SfgShape)shape))) {
            arguments->values[arguments->count++] = (uint16_t)shape;
            return sfg_expect_line_end(arguments->diagnostics, arguments->scanner, "the shape");
        }
    }
    report_error(arguments->diagnostics, word.position,
                 "unknown shape '%.*s'; use sine, square, sawup, sawdown, triangle, noise or "
                 "silence",
                 word.length, word.text);
    return false;
}

static bool add_value(Arguments *arguments, SfgWord word, SfgField field)
{
    if (field == SFG_FIELD_SHAPE)
        return add_shape(arguments, word);
    double value = 0;
    if (!parse_number(arguments->diagnostics, word, &value))
        return false;
    if (field != SFG_FIELD_WHOLE)
        value *= field == SFG_FIELD_0_16 ? SCALE_16 : SCALE_8;
    value = trunc(value);
    if (arguments->syntax->layout == SFG_LAYOUT_ENVELOPE && (value < 0 || value > SCALE_16)) {
        report_error(arguments->diagnostics, word.position, "a value of '%s' must be from 0 to %d",
                     arguments->syntax->name, field == SFG_FIELD_0_16 ? 1 : UINT16_MAX);
        return false;
    }
    double largest = field == SFG_FIELD_0_8 ? UINT8_MAX : UINT16_MAX;
    arguments->values[arguments->count++] = (uint16_t)fmax(0, fmin(value, largest));
    return true;
}

static bool add_time(Arguments *arguments, SfgWord word)
{
    int64_t ms = 0;
    if (!sfg_word_integer(word, &ms) || ms < 0 || ms > UINT16_MAX) {
        report_error(arguments->diagnostics, word.position,
                     "expected a time in whole milliseconds from 0 to %d, but found '%.*s'",
                     UINT16_MAX, word.length, word.text);
        return false;
    }
    arguments->values[arguments->count++] = (uint16_t)ms;
    return true;
}

static bool read_value(Arguments *arguments, SfgField field)
{
    SfgWord word;
    if (sfg_next_word(arguments->scanner, &word))
        return add_value(arguments, word, field);
    report_error(arguments->diagnostics, word.position, "too few arguments: write '%s %s'",
                 arguments->syntax->name, arguments->syntax->usage);
    return false;
}

static bool read_fixed(Arguments *arguments)
{
    for (const SfgField *field = arguments->syntax->fields; *field != SFG_FIELD_NONE; field++)
        if (!read_value(arguments, *field))
            return false;
    SfgWord surplus;
    if (sfg_next_word(arguments->scanner, &surplus)) {
        report_warning(arguments->diagnostics, surplus.position,
                       "ignoring the rest of the line, after '%s %s'", arguments->syntax->name,
                       arguments->syntax->usage);
    }
    return true;
}

static bool read_items(Arguments *arguments)
{
    SfgField field = arguments->syntax->fields[0];
    bool is_envelope = arguments->syntax->layout == SFG_LAYOUT_ENVELOPE;
    bool is_valid = !is_envelope || read_value(arguments, field);
    SfgWord word;
    for (size_t items = 0; is_valid && sfg_next_word(arguments->scanner, &word); items++) {
        if (items == SFG_MOST_ITEMS) {
            report_error(arguments->diagnostics, word.position, "'%s' takes at most %d %s",
                         arguments->syntax->name, SFG_MOST_ITEMS, is_envelope ? "legs" : "values");
            return false;
        }
        is_valid = is_envelope ? add_time(arguments, word) && read_value(arguments, field)
                               : add_value(arguments, word, field);
    }
    return is_valid;
}

bool sfg_read_arguments(Arena *arena, Diagnostics *diagnostics, SfgScanner *scanner,
                        SfgCommand *command)
{
    Arguments arguments = {diagnostics, scanner, sfg_syntax(command->verb), {0}, 0};
    bool is_fixed = arguments.syntax->layout == SFG_LAYOUT_FIXED;
    if (!(is_fixed ? read_fixed(&arguments) : read_items(&arguments)))
        return false;
    command->values = arena_copy(arena, arguments.values, arguments.count * sizeof(uint16_t));
    command->count = arguments.count;
    return true;
}
