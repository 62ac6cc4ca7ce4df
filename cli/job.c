/* From the command line to a piece and a player. */
#include "cli/job.h"

#include <sys/resource.h>

#include "cli/interrupt.h"
#include "cli/terminal.h"

enum { KIBI = 1024 };

static bool open_input(Job *job)
{
    SaolPiece *piece = job->piece;
    SaolReader *input = job->input = saol_reader_open(piece, job->options->input);
    return input && saol_piece_set_option(piece, SAOL_OPTION_INPUT_RATE, saol_reader_rate(input)) &&
           saol_piece_set_option(piece, SAOL_OPTION_INPUT_CHANNELS, saol_reader_channels(input)) &&
           saol_piece_set_option(piece, SAOL_OPTION_INPUT_SECONDS, saol_reader_seconds(input));
}

bool job_open(Job *job, const Options *options, Words files)
{
    *job = (Job){.options = options, .piece = saol_piece_create()};
    if (!job->piece) {
        print_error("out of memory");
        return false;
    }
    bool succeeded = options_apply(options, job->piece);
    for (size_t i = 0; i < files.count; i++)
        succeeded &= saol_piece_add_file(job->piece, files.items[i], options->kind);
    return succeeded && (!options->input || open_input(job));
}

static void print_for_orchestra(void *context, const char *text, size_t length)
{
    status_line_clear();
    print_safely(context, text, length, true);
}

SaolPlayer *job_player(Job *job, FILE *printed)
{
    SaolPlayer *player = saol_player_create(job->piece);
    if (player && job->input)
        saol_player_set_input(player, saol_reader_read, job->input);
    if (player)
        saol_player_set_print(player, print_for_orchestra, printed);
    return player;
}

bool job_save_products(Job *job)
{
    const Options *options = job->options;
    interrupt_catch();
    if (!saol_piece_save_products(job->piece, options->output, options->force))
        return false;
    if (options->quiet || options->each)
        return true;
    job_report(job);
    print_name(stderr, options->output);
    for (size_t i = 0; saol_piece_product(job->piece, i); i++) {
        fputs(i ? ", " : ": ", stderr);
        print_name(stderr, saol_piece_product(job->piece, i)->name);
    }
    putc('\n', stderr);
    return true;
}

void job_report(Job *job)
{
    SaolDiagnostic diagnostic;
    if (!job->piece || !saol_piece_diagnostic(job->piece, job->shown, &diagnostic))
        return;
    flockfile(stderr);
    for (bool explains = false; saol_piece_diagnostic(job->piece, job->shown, &diagnostic);
         job->shown++) {
        explains |= diagnostic.severity != SAOL_NOTE;
        if (explains || !job->options->quiet)
            print_diagnostic(&diagnostic);
    }
    funlockfile(stderr);
}

Status job_close(Job *job, bool succeeded)
{
    job_report(job);
    saol_reader_close(job->input);
    saol_piece_destroy(job->piece);
    *job = (Job){0};
    return succeeded ? STATUS_DONE : STATUS_FAILED;
}

static void print_engine(const Options *options, const SaolPlayer *player)
{
    const char *engine = options_setting(options, "engine"),
               *set = options_setting(options, "simd");
    for (size_t i = 0; !options_setting(options, "simd") && saol_instruction_set(i); i++)
        set = saol_instruction_set(i);
    double native = saol_player_statistic(player, SAOL_STATISTIC_NATIVE_INSTRUMENTS);
    if (!engine)
        engine = native > 0 ? "vector, then native" : "vector";
    fprintf(stderr, "engine    %s (%s)\n", engine, set ? set : "");
    if (native > 0)
        fprintf(stderr, "native    %.0f instrument%s from %s, compiled in %.3f s\n", native,
                native > 1 ? "s" : "",
                time_text(saol_player_statistic(player, SAOL_STATISTIC_NATIVE_SINCE)).text,
                saol_player_statistic(player, SAOL_STATISTIC_NATIVE_SECONDS));
}

void job_print_statistics(const Job *job, const SaolPlayer *player, double compile_seconds,
                          double render_seconds)
{
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    status_line_clear();
    print_engine(job->options, player);
    fprintf(stderr, "threads   %.0f\n", saol_player_statistic(player, SAOL_STATISTIC_THREADS));
    fprintf(stderr, "notes     %.0f, at most %.0f at once\n",
            saol_player_statistic(player, SAOL_STATISTIC_NOTES),
            saol_player_statistic(player, SAOL_STATISTIC_MOST_VOICES));
    fprintf(stderr, "time      %.3f s compiling, %.3f s rendering\n", compile_seconds,
            render_seconds);
    fprintf(stderr, "memory    %.1f MiB for the piece, %.1f MiB for the process\n",
            saol_player_statistic(player, SAOL_STATISTIC_PEAK_MEMORY) / KIBI / KIBI,
            (double)usage.ru_maxrss / KIBI);
}
