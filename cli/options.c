/* Parses the command line. Options and files come in any order; "--" ends the options. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cli/option_table.h"
#include "cli/terminal.h"

enum { LISTED_BYTES = 256, SUGGESTION_PREFIX = 3 };

Status usage_error(const Command *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_error_va(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try 'saol %s%s--help'.\n", command ? command->name : "", command ? " " : "");
    return STATUS_USAGE;
}

static const char *long_form(const char *word)
{
    static const char *const forms[][2] = {{"-o", "--output"}, {"-q", "--quiet"}, {"-h", "--help"}};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (strcmp(word, forms[i][0]) == 0)
            return forms[i][1];
    return word;
}

static const OptionRow *find_row(const Command *command, const char *word)
{
    const char *name = word + strspn(word, "-");
    size_t length = strcspn(name, "=");
    const OptionRow *similar = NULL;
    for (const OptionRow *row = option_rows; row->name; row++) {
        bool is_ours = row->commands & command->flag;
        if (name == word + 2 && strlen(row->name) == length && !strncmp(row->name, name, length)) {
            if (is_ours)
                return row;
            usage_error(command, "--%s is not an option of 'saol %s'", row->name, command->name);
            return NULL;
        }
        if (is_ours && !similar && strncmp(row->name, name, SUGGESTION_PREFIX) == 0)
            similar = row;
    }
    usage_error(command, "unknown option '%s'%s%s%s", word, similar ? "; did you mean --" : "",
                similar ? similar->name : "", similar ? "?" : "");
    return NULL;
}

static const char *list_kinds(char list[LISTED_BYTES])
{
    size_t length = 0;
    for (size_t i = 0; saol_kind(i) && length < LISTED_BYTES; i++)
        length += (size_t)snprintf(list + length, LISTED_BYTES - length, "%s%s", i ? "|" : "",
                                   saol_kind(i));
    return list;
}

/* Gives what the value should have been, or NULL. */
static const char *store(Options *options, const OptionRow *row, const char *value,
                         char kinds[LISTED_BYTES])
{
    void *field = (char *)options + row->target;
    const char *choices = row->type == TYPE_KIND ? list_kinds(kinds) : row->value;
    int choice = choices && strchr(choices, '|') ? choice_index(choices, value) : 0;
    if (choice < 0)
        return choices;
    if (row->type == TYPE_NUMBER)
        return parse_amount(value, field) ? NULL : "a number that is not negative";
    if (row->type == TYPE_FLAG)
        *(bool *)field = true;
    else if (row->type == TYPE_CHOICE)
        *(int *)field = choice;
    else
        *(const char **)field = value;
    return NULL;
}

/* The library knows the ranges, so a setting is tried on a piece that is then thrown away. */
static Status take_option(Options *options, const OptionRow *row, const char *value,
                          SaolPiece *trial)
{
    char kinds[LISTED_BYTES];
    const char *wanted = NULL;
    if (row->type < TYPE_PIECE_FLAG) {
        wanted = store(options, row, value, kinds);
    } else {
        PieceSetting setting = options->settings[options->setting_count++] =
            (PieceSetting){row, value};
        wanted = setting_apply(setting, trial, false);
    }
    SaolDiagnostic problem;
    if (wanted)
        return usage_error(options->command, "--%s takes %s, not '%s'", row->name, wanted, value);
    if (saol_piece_diagnostic(trial, 0, &problem))
        return usage_error(options->command, "--%s: %s", row->name, problem.message);
    return STATUS_DONE;
}

static Status parse_words(Options *options, char **words, SaolPiece *trial)
{
    const Command *command = options->command;
    Status status = STATUS_DONE;
    for (bool only_files = false; *words && status == STATUS_DONE;) {
        const char *word = *words++;
        if (only_files || word[0] != '-' || !word[1]) {
            options->files.items[options->files.count++] = word;
            continue;
        }
        only_files = strcmp(word, "--") == 0;
        if (only_files)
            continue;
        const OptionRow *row = find_row(command, long_form(word));
        if (!row)
            return STATUS_USAGE;
        const char *equals = strchr(word, '='), *value = equals ? equals + 1 : "";
        if (equals && !row->value)
            return usage_error(command, "--%s takes no value", row->name);
        if (row->value && !equals && *words)
            value = *words++;
        if (row->value && !*value)
            return usage_error(command, "--%s needs a value: %s", row->name, row->value);
        status = take_option(options, row, value, trial);
    }
    return status;
}

static bool reads_standard_input_twice(const Options *options)
{
    size_t count = options->input && strcmp(options->input, "-") == 0;
    for (size_t i = 0; options->files.items[i]; i++)
        count += strcmp(options->files.items[i], "-") == 0;
    return count > 1;
}

Status options_parse(Options *options, const Command *command, int argc, char **argv)
{
    *options = (Options){.command = command};
    options->files.items = calloc((size_t)argc + 1, sizeof *options->files.items);
    options->settings = calloc((size_t)argc + 1, sizeof *options->settings);
    SaolPiece *trial = saol_piece_create();
    bool has_room = options->files.items && options->settings && trial;
    Status status = has_room ? parse_words(options, argv, trial) : print_error("out of memory");
    saol_piece_destroy(trial);
    if (!has_room || status != STATUS_DONE || options->help)
        return status;

    if (!options->files.count && !options->list_devices && !options->midi_port)
        return usage_error(command, "no file is given");
    if (!options->output && (option_rows[0].commands & command->flag))
        return usage_error(command, "say where to write, as in 'saol %s %s'", command->name,
                           command->operands);
    if (reads_standard_input_twice(options))
        return usage_error(command, "standard input ('-') can be read only once");
    return STATUS_DONE;
}

bool is_called(const char *wanted, size_t number, const char *name)
{
    double value = 0;
    return parse_amount(wanted, &value) ? value == (double)number
                                        : strcasestr(name, wanted) != NULL;
}

void options_free(Options *options)
{
    free(options->files.items);
    free(options->settings);
}
