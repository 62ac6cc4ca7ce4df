/* The command line: one table of options gives the parser and the help. */
#ifndef SAOL_CLI_OPTIONS_H
#define SAOL_CLI_OPTIONS_H

#include <stdio.h>

#include "api/saol.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef enum Status { STATUS_DONE, STATUS_FAILED, STATUS_USAGE } Status;

typedef enum CommandFlag {
    FOR_RENDER = 1 << 0,
    FOR_PLAY = 1 << 1,
    FOR_CHECK = 1 << 2,
    FOR_ENCODE = 1 << 3,
    FOR_DECODE = 1 << 4,
    FOR_TRANSLATE = 1 << 5,
    FOR_INFO = 1 << 6,
} CommandFlag;

typedef struct Options Options;

typedef struct Command {
    const char *name, *operands, *summary;
    CommandFlag flag;
    Status (*run)(const Options *options);
} Command;

typedef struct Words {
    const char **items;
    size_t count;
} Words;

/* An option that goes to the piece, with its value still as text. */
typedef struct PieceSetting {
    const struct OptionRow *row;
    const char *value;
} PieceSetting;

struct Options {
    const Command *command;
    Words files;
    PieceSetting *settings;
    size_t setting_count;

    const char *output, *kind, *input, *plot, *type, *selector, *device, *midi_port;
    int format;    /* a SaolSampleFormat */
    int container; /* a SaolContainer */
    bool strip, stream;
    double latency;
    bool help, quiet, each, force, json, bytecode, statistics;
    bool list_devices, live_input, watch;
};

/* Reads the words after the command's name. Call options_free whatever it gives. */
Status options_parse(Options *options, const Command *command, int argc, char **argv);
void options_free(Options *options);

/* The value last given to an option that goes to the piece, or NULL. */
const char *options_setting(const Options *options, const char *name);

/* Gives the piece its options, limits, variables, banks and buffers. */
bool options_apply(const Options *options, SaolPiece *piece);

/* Whether `wanted` is the number of a list's entry or, if it is no number, part of its name. */
bool is_called(const char *wanted, size_t number, const char *name);

void options_print_help(const Command *command, FILE *out);

/* Prints the complaint and how to get help, and gives STATUS_USAGE. */
Status usage_error(const Command *command, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
