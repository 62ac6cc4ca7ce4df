/* Every option, in the order of the help. docs/command-line.md, docs/saol.1 and the completion
 * script list them too, and a test holds them to this table. */
#include "cli/option_table.h"

#include <stddef.h>
#include <string.h>

#define AT(field) offsetof(Options, field)

enum {
    SOUNDING = FOR_RENDER | FOR_PLAY,
    COMPILING = SOUNDING | FOR_CHECK | FOR_ENCODE | FOR_INFO,
    TRANSLATING = COMPILING | FOR_TRANSLATE,
    EVERY = TRANSLATING | FOR_DECODE,
};

/* clang-format off */
const OptionRow option_rows[] = {
    {"output", "OUT", FOR_RENDER | FOR_ENCODE | FOR_DECODE | FOR_TRANSLATE, TYPE_TEXT, AT(output),
     "where to write; -o for short"},
    {"format", "s16|s24|f32", FOR_RENDER, TYPE_CHOICE, AT(format), "sample format; default s16"},
    {"rate", "HZ", SOUNDING, TYPE_PIECE_NUMBER, SAOL_OPTION_OUTPUT_RATE, "resample the output"},
    {"duration", "SECONDS", SOUNDING | FOR_TRANSLATE | FOR_ENCODE, TYPE_PIECE_NUMBER,
     SAOL_OPTION_DURATION, "exactly this long, cut or padded"},
    {"plot", "FILE.png", FOR_RENDER, TYPE_TEXT, AT(plot), "draw the waveform and spectrogram"},
    {"each", NULL, FOR_RENDER | FOR_TRANSLATE, TYPE_FLAG, AT(each),
     "take each file as a piece of its own"},
    {"type", "wav|aiff|flac|ogg|raw", FOR_RENDER, TYPE_TEXT, AT(type),
     "of the files written into a folder; default wav"},
    {"force", NULL, FOR_DECODE | FOR_TRANSLATE, TYPE_FLAG, AT(force),
     "overwrite text that is different"},
    {"container", "bare|iso", FOR_ENCODE, TYPE_CHOICE, AT(container),
     "default bare, as sfront reads; iso is a real MP4"},
    {"stream", NULL, FOR_ENCODE, TYPE_FLAG, AT(stream), "send score, MIDI and samples as access units"},
    {"strip", NULL, FOR_ENCODE, TYPE_FLAG, AT(strip), "leave out the symbol table"},
    {"json", NULL, FOR_CHECK | FOR_INFO, TYPE_FLAG, AT(json), "write JSON to standard output"},
    {"bytecode", NULL, FOR_INFO, TYPE_FLAG, AT(bytecode), "disassemble the compiled orchestra"},

    {"list-devices", NULL, FOR_PLAY, TYPE_FLAG, AT(list_devices),
     "list sound devices and MIDI ports"},
    {"device", "NAME", FOR_PLAY, TYPE_TEXT, AT(device), "a number or part of a name from that list"},
    {"latency", "MS", FOR_PLAY, TYPE_NUMBER, AT(latency), "how far ahead to render, in milliseconds"},
    {"midi-in", "PORT", FOR_PLAY, TYPE_TEXT, AT(midi_port),
     "play from a port in that list, or a 'virtual' one"},
    {"live-input", NULL, FOR_PLAY, TYPE_FLAG, AT(live_input), "feed input_bus from the sound card"},
    {"watch", NULL, FOR_PLAY, TYPE_FLAG, AT(watch), "start again whenever a file is saved"},

    {"from", "KIND", EVERY, TYPE_KIND, AT(kind), "what the files are, if content and name do not tell"},
    {"dialect", "final|draft", EVERY, TYPE_PIECE_CHOICE, SAOL_OPTION_DIALECT,
     "default: told from the input"},
    {"strict", NULL, COMPILING, TYPE_PIECE_FLAG, SAOL_OPTION_STRICT,
     "refuse extensions of the standard"},
    {"input", "FILE", TRANSLATING, TYPE_TEXT, AT(input), "sound for input_bus"},
    {"set", "NAME=V[,V...]", SOUNDING | FOR_TRANSLATE | FOR_ENCODE, TYPE_VARIABLE, 0,
     "a global variable, params or a synth parameter"},
    {"seed", "N", SOUNDING, TYPE_PIECE_NUMBER, SAOL_OPTION_SEED, "for noise; default 0"},
    {"bank", "FILE", COMPILING, TYPE_BANK, 0, "a SoundFont, or 'builtin' for none"},

    {"select", "SOUND", TRANSLATING, TYPE_TEXT, AT(selector),
     "one sound of a legacy file, as 'saol info' lists"},
    {"loops", "N", TRANSLATING, TYPE_PIECE_NUMBER, SAOL_OPTION_LOOPS,
     "how often a Jagex or Picotron loop plays"},
    {"release", "SECONDS", TRANSLATING, TYPE_PIECE_NUMBER, SAOL_OPTION_RELEASE,
     "when a SuperCollider synth's gate closes"},
    {"buffer", "N=FILE", TRANSLATING, TYPE_BUFFER, 0, "sound for a SuperCollider buffer"},
    {"input-bus", "N", TRANSLATING, TYPE_PIECE_NUMBER, SAOL_OPTION_INPUT_BUS,
     "the SuperCollider bus that --input feeds"},

    {"engine", "reference|vector|native", SOUNDING | FOR_INFO, TYPE_PIECE_CHOICE, SAOL_OPTION_ENGINE,
     "default: the fastest available"},
    {"threads", "N", SOUNDING | FOR_TRANSLATE, TYPE_PIECE_NUMBER, SAOL_OPTION_THREADS,
     "default: as many as pay"},
    {"simd", "SET", SOUNDING, TYPE_INSTRUCTION_SET, 0, "an instruction set from 'saol --version'"},
    {"stats", NULL, SOUNDING, TYPE_FLAG, AT(statistics), "report engine, voices, time and memory"},
    {"limit", "NAME=N", EVERY, TYPE_LIMIT, 0, "raise or lower a limit; N may end in K, M or G"},
    {"quiet", NULL, SOUNDING | FOR_ENCODE | FOR_DECODE | FOR_TRANSLATE, TYPE_FLAG, AT(quiet),
     "print only errors and warnings; -q for short"},
    {"help", NULL, EVERY, TYPE_FLAG, AT(help), "print this; -h for short"},
    {0},
};
/* clang-format on */

int choice_index(const char *choices, const char *word)
{
    for (int index = 0; *choices; index++) {
        size_t length = strcspn(choices, "|");
        if (strlen(word) == length && strncmp(choices, word, length) == 0)
            return index;
        choices += length + (choices[length] == '|');
    }
    return -1;
}

enum { HELP_COLUMN = 26 };

void options_print_help(const Command *command, FILE *out)
{
    fprintf(out, "Usage: saol %s %s [OPTION...]\n%s.\n\n", command->name, command->operands,
            command->summary);
    for (const OptionRow *row = option_rows; row->name; row++) {
        if (!(row->commands & command->flag))
            continue;
        int width = fprintf(out, "  --%s%s%s", row->name, row->value ? " " : "",
                            row->value ? row->value : "");
        if (width >= HELP_COLUMN)
            fprintf(out, "\n%*s%s\n", HELP_COLUMN, "", row->help);
        else
            fprintf(out, "%*s%s\n", HELP_COLUMN - width, "", row->help);
    }
}
