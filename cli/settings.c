/* The options that go to the piece: their forms on the command line, and the calls that they make.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/option_table.h"

enum { LONGEST_NAME = 256, MOST_VALUES = 2048, KIBI_SHIFT = 10 };

bool parse_amount(const char *text, double *value)
{
    char *end = NULL;
    *value = strtod(text, &end);
    return end != text && !*end && isfinite(*value) && *value >= 0;
}

/* Splits "NAME=rest", and gives the rest or NULL. */
static const char *split_assignment(const char *text, char name[LONGEST_NAME])
{
    size_t length = strcspn(text, "=");
    if (!length || length >= LONGEST_NAME || !text[length] || !text[length + 1])
        return NULL;
    snprintf(name, LONGEST_NAME, "%.*s", (int)length, text);
    return text + length + 1;
}

static const char *apply_variable(const char *text, SaolPiece *piece)
{
    char name[LONGEST_NAME];
    float values[MOST_VALUES];
    size_t count = 0;
    const char *next = split_assignment(text, name);
    while (next && count < MOST_VALUES) {
        char *end = NULL;
        values[count] = strtof(next, &end);
        if (end == next || !isfinite(values[count++]) || (*end && *end != ','))
            break;
        if (!*end) {
            saol_piece_set_variable(piece, name, values, count);
            return NULL;
        }
        next = end + 1;
    }
    return "a name and numbers, as in gain=0.5 or params=1,2,3";
}

static const char *apply_limit(const char *text, SaolPiece *piece)
{
    static const char multiples[] = "KMG";
    char name[LONGEST_NAME], *end = NULL;
    const char *number = split_assignment(text, name);
    double value = number ? strtod(number, &end) : 0;
    const char *multiple = end && *end ? strchr(multiples, *end) : NULL;
    if (multiple) {
        value = ldexp(value, KIBI_SHIFT * (int)(multiple - multiples + 1));
        end++;
    }
    if (!end || *end || !(value >= 1 && value < (double)SIZE_MAX))
        return "a name and a size, as in memory=4G";
    for (SaolLimit limit = 0; saol_limit_name(limit); limit++) {
        if (strcmp(name, saol_limit_name(limit)) == 0) {
            saol_piece_set_limit(piece, limit, (size_t)value);
            return NULL;
        }
    }
    return "one of input, nesting, code, memory, instances, events or work";
}

static const char *apply_buffer(const char *text, SaolPiece *piece, bool read_files)
{
    char name[LONGEST_NAME];
    double number = 0;
    const char *path = split_assignment(text, name);
    if (!path || !parse_amount(name, &number) || number != floor(number) || number > INT32_MAX)
        return "a buffer's number and a sound file, as in 0=drum.wav";
    if (read_files)
        saol_piece_add_buffer(piece, (uint32_t)number, path);
    return NULL;
}

static const char *apply_instruction_set(const char *name, SaolPiece *piece)
{
    for (size_t i = 0; saol_instruction_set(i); i++) {
        if (strcmp(name, saol_instruction_set(i)) == 0) {
            saol_piece_set_option(piece, SAOL_OPTION_INSTRUCTION_SET, (double)i);
            return NULL;
        }
    }
    return "one of the instruction sets that 'saol --version' lists";
}

const char *setting_apply(PieceSetting setting, SaolPiece *piece, bool read_files)
{
    double value = 1;
    switch (setting.row->type) {
    case TYPE_VARIABLE:
        return apply_variable(setting.value, piece);
    case TYPE_LIMIT:
        return apply_limit(setting.value, piece);
    case TYPE_BUFFER:
        return apply_buffer(setting.value, piece, read_files);
    case TYPE_INSTRUCTION_SET:
        return apply_instruction_set(setting.value, piece);
    case TYPE_BANK:
        if (strcmp(setting.value, "builtin") == 0)
            saol_piece_set_option(piece, SAOL_OPTION_BUILTIN_MIDI, 1);
        else if (read_files)
            saol_piece_add_file(piece, setting.value, "bank");
        return NULL;
    case TYPE_PIECE_NUMBER:
        if (!parse_amount(setting.value, &value))
            return "a number that is not negative";
        break;
    case TYPE_PIECE_CHOICE:
        value = choice_index(setting.row->value, setting.value) + 1;
        if (value == 0)
            return setting.row->value;
        break;
    default:
        break;
    }
    saol_piece_set_option(piece, (SaolOption)setting.row->target, value);
    return NULL;
}

/* Limits go first, since they bound the files that other options read. */
bool options_apply(const Options *options, SaolPiece *piece)
{
    for (size_t i = 0; i < options->setting_count; i++)
        if (options->settings[i].row->type == TYPE_LIMIT)
            setting_apply(options->settings[i], piece, true);
    for (size_t i = 0; i < options->setting_count; i++)
        if (options->settings[i].row->type != TYPE_LIMIT)
            setting_apply(options->settings[i], piece, true);
    return saol_piece_select(piece, options->selector) && !saol_piece_error_count(piece);
}

const char *options_setting(const Options *options, const char *name)
{
    for (size_t i = options->setting_count; i-- > 0;)
        if (strcmp(options->settings[i].row->name, name) == 0)
            return options->settings[i].value;
    return NULL;
}
