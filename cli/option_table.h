/* The rows of the table of options, for the parser and the help. */
#ifndef SAOL_CLI_OPTION_TABLE_H
#define SAOL_CLI_OPTION_TABLE_H

#include "cli/options.h"

typedef enum OptionType {
    /* These are stored in Options, at the row's offset. */
    TYPE_FLAG,
    TYPE_TEXT,
    TYPE_NUMBER,
    TYPE_CHOICE, /* an int: the place of the value in the row's "a|b|c" */
    TYPE_KIND,

    /* These go to the piece; the first three as the row's SaolOption. */
    TYPE_PIECE_FLAG,
    TYPE_PIECE_NUMBER,
    TYPE_PIECE_CHOICE, /* counted from 1, since 0 is the default */
    TYPE_INSTRUCTION_SET,
    TYPE_VARIABLE,
    TYPE_LIMIT,
    TYPE_BANK,
    TYPE_BUFFER,
} OptionType;

typedef struct OptionRow {
    const char *name;
    const char *value; /* its name in the help; NULL for a flag */
    unsigned commands; /* CommandFlags */
    OptionType type;
    size_t target; /* an offset in Options, or a SaolOption */
    const char *help;
} OptionRow;

/* Ends with a NULL name. */
extern const OptionRow option_rows[];

/* The place of `word` in "a|b|c", or -1. */
int choice_index(const char *choices, const char *word);

/* A number that is finite and not negative, and is the whole of `text`. */
bool parse_amount(const char *text, double *value);

/* Gives a setting to the piece. Returns what its value should have been, or NULL if the form is
 * right. A trial, which only checks the command line, reads no files. */
const char *setting_apply(PieceSetting setting, SaolPiece *piece, bool read_files);

#endif
