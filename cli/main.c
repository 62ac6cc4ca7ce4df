/* The command `saol`: finds the subcommand and runs it. */
#include <errno.h>
#include <signal.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/interrupt.h"
#include "cli/terminal.h"

enum { VERSION_BYTES = 256 };

static const Command commands[] = {
    {"render", "FILE... -o OUT", "Render a piece to WAV, AIFF, FLAC or Ogg", FOR_RENDER,
     command_render},
    {"play", "FILE...", "Play a piece on the sound card", FOR_PLAY, command_play},
    {"check", "FILE...", "Report errors and warnings only", FOR_CHECK, command_check},
    {"encode", "FILE... -o OUT.mp4", "Compile a piece to a bitstream", FOR_ENCODE, command_encode},
    {"decode", "IN.mp4 -o DIR", "Turn a bitstream back into text and files", FOR_DECODE,
     command_decode},
    {"translate", "FILE -o DIR", "Turn a legacy sound into SAOL and SASL", FOR_TRANSLATE,
     command_translate},
    {"info", "FILE...", "Show what files hold", FOR_INFO, command_info},
};

static void print_help(FILE *out)
{
    fputs("Usage: saol COMMAND FILE... [OPTION...]\n"
          "Compile and play MPEG-4 Structured Audio.\n\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(out, "  %-9s %-19s %s\n", commands[i].name, commands[i].operands,
                commands[i].summary);
    fputs("\nThe files make up one piece, in any order: SAOL orchestras, SASL scores, MIDI\n"
          "files, bitstreams, SoundFonts, and Jagex, sfg, SuperCollider or Picotron sounds.\n\n"
          "  saol render song.saol song.sasl -o song.wav\n\n"
          "'saol COMMAND --help' lists options; 'saol --version' shows the engines.\n",
          out);
}

static void print_version(void)
{
    char native[VERSION_BYTES];
    bool has_native = saol_native_version(native, sizeof native);
    printf("saol %s\ninstruction sets:", saol_version());
    for (size_t i = 0; saol_instruction_set(i); i++)
        printf(" %s", saol_instruction_set(i));
    printf("\nnative engine: %s%s\n", has_native ? "" : "not available: ", native);
}

static const Command *find_command(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(commands[i].name, name) == 0)
            return &commands[i];
    return NULL;
}

static Status run_command(const Command *command, int argc, char **argv)
{
    Options options;
    Status status = options_parse(&options, command, argc, argv);
    if (status == STATUS_DONE && options.help)
        options_print_help(command, stdout);
    else if (status == STATUS_DONE)
        status = command->run(&options);
    options_free(&options);
    return status;
}

static Status run(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return STATUS_USAGE;
    }
    const char *word = argv[1];
    const Command *command = find_command(word);
    if (command)
        return run_command(command, argc - 2, argv + 2);
    if (strcmp(word, "--version") == 0) {
        print_version();
        return STATUS_DONE;
    }
    if (strcmp(word, "--help") != 0 && strcmp(word, "-h") != 0 && strcmp(word, "help") != 0)
        return usage_error(NULL, "unknown command '%s'%s", word,
                           strchr(word, '.') ? "; 'saol play' or 'saol render' goes before it"
                                             : "");
    command = argc > 2 ? find_command(argv[2]) : NULL;
    if (command)
        options_print_help(command, stdout);
    else
        print_help(stdout);
    return STATUS_DONE;
}

int main(int argc, char **argv)
{
    /* Past `ulimit -f` a write then fails, as on a full disk, and the partial file is removed. */
    signal(SIGXFSZ, SIG_IGN);
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    Status status = run(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout))
        status = print_error("cannot write to standard output: %s", strerror(errno));
    interrupt_pass_on();
    return (int)status;
}
