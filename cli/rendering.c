/* Draws a player's sound into a writer. */
#include "cli/rendering.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/interrupt.h"
#include "cli/plot.h"
#include "cli/terminal.h"

/* Threads work ahead only within one request, so requests are long. */
enum { FRAMES_AT_ONCE = 16384, MOST_SAMPLES_AT_ONCE = 1 << 20, BAR_WIDTH = 30, LINE_BYTES = 160 };

typedef struct Rendering {
    Job *job;
    const char *path;
    SaolPlayer *player;
    SaolWriter *writer;
    Plot *plot; /* or NULL */
    double expected_seconds;
} Rendering;

static void show_progress(Rendering *rendering)
{
    static const char full[BAR_WIDTH + 1] = "==============================";
    if (rendering->expected_seconds < 0)
        rendering->expected_seconds =
            saol_player_statistic(rendering->player, SAOL_STATISTIC_EXPECTED_SECONDS);
    double done = saol_player_statistic(rendering->player, SAOL_STATISTIC_SECONDS);
    double expected = rendering->expected_seconds;
    char line[LINE_BYTES];
    if (done <= expected && expected > 0)
        snprintf(line, sizeof line, "[%-*.*s] %3.0f%%  %s of %s", BAR_WIDTH,
                 (int)(done / expected * BAR_WIDTH), full, floor(done / expected * 100),
                 time_text(done).text, time_text(expected).text);
    else
        snprintf(line, sizeof line, "[%s]  %s, until the sound dies away", full,
                 time_text(done).text);
    status_line_show(line);
}

static bool pump(Rendering *rendering)
{
    Job *job = rendering->job;
    size_t channels = saol_player_channels(rendering->player), wanted = FRAMES_AT_ONCE;
    while (wanted > 1 && wanted * channels > MOST_SAMPLES_AT_ONCE)
        wanted /= 2;
    float *samples = malloc(wanted * channels * sizeof *samples);
    bool succeeded = samples != NULL;
    if (!samples)
        print_error("out of memory");
    for (size_t got = wanted; succeeded && got == wanted;) {
        got = saol_player_render(rendering->player, samples, wanted);
        job_report(job);
        succeeded = saol_writer_write(rendering->writer, samples, got) && !interrupt_is_pending();
        if (rendering->plot)
            plot_add(rendering->plot, samples, got);
        if (!job->options->quiet && !job->options->each && status_line_is_due())
            show_progress(rendering);
    }
    free(samples);
    status_line_clear();
    return succeeded && !saol_player_has_failed(rendering->player) &&
           !(job->input && saol_reader_has_failed(job->input));
}

static void print_summary(const Rendering *rendering, double elapsed)
{
    const SaolPlayer *player = rendering->player;
    double seconds = saol_player_statistic(player, SAOL_STATISTIC_SECONDS);
    double peak = saol_player_statistic(player, SAOL_STATISTIC_PEAK);
    double clipped = saol_player_statistic(player, SAOL_STATISTIC_CLIPPED);
    double speed = seconds / elapsed;
    print_name(stderr, strcmp(rendering->path, "-") == 0 ? "<stdout>" : rendering->path);
    fprintf(stderr, ": %.2f s, ", seconds);
    if (peak > 0)
        fprintf(stderr, "peak %+.1f dB", 20 * log10(peak));
    else
        fprintf(stderr, "%ssilent%s", style(STYLE_YELLOW), style(STYLE_PLAIN));
    fprintf(stderr, ", %s%.0f clipped%s, %.*fx real time\n", clipped > 0 ? style(STYLE_YELLOW) : "",
            clipped, clipped > 0 ? style(STYLE_PLAIN) : "", speed < 10, speed);
}

static void warn_if_nothing_played(const Rendering *rendering)
{
    if (saol_player_statistic(rendering->player, SAOL_STATISTIC_SECONDS) == 0 &&
        saol_player_statistic(rendering->player, SAOL_STATISTIC_NOTES) == 0 &&
        !rendering->job->options->each && !options_setting(rendering->job->options, "duration"))
        print_diagnostic(&(SaolDiagnostic){
            .severity = SAOL_WARNING,
            .message = "no note was played; an orchestra needs a score or a MIDI file with it",
            .excerpt = ""});
}

static bool write_file(Rendering *rendering)
{
    const Options *options = rendering->job->options;
    unsigned rate = saol_player_rate(rendering->player);
    unsigned channels = saol_player_channels(rendering->player);
    if (options->plot) {
        rendering->plot =
            plot_create(rate, channels,
                        saol_player_statistic(rendering->player, SAOL_STATISTIC_EXPECTED_SECONDS));
        if (!rendering->plot)
            return false;
    }
    interrupt_catch();
    rendering->writer = saol_writer_open(rendering->job->piece, rendering->path,
                                         (SaolSampleFormat)options->format, rate, channels);
    if (!rendering->writer || !pump(rendering)) {
        saol_writer_abandon(rendering->writer);
        return false;
    }
    return saol_writer_finish(rendering->writer) &&
           (!rendering->plot ||
            plot_save(rendering->plot, rendering->job->piece, options->plot, rendering->path));
}

bool render_job(Job *job, const char *path, double start)
{
    const Options *options = job->options;
    Rendering rendering = {.job = job, .path = path, .expected_seconds = -1};
    rendering.player = job_player(job, strcmp(path, "-") == 0 ? stderr : stdout);
    if (!rendering.player)
        return false;
    job_report(job);
    double compiled = seconds_now();
    bool succeeded = write_file(&rendering);
    double end = seconds_now();
    job_report(job);
    if (succeeded)
        warn_if_nothing_played(&rendering);
    if (succeeded && options->statistics)
        job_print_statistics(job, rendering.player, compiled - start, end - compiled);
    if (succeeded && !options->quiet && !options->each)
        print_summary(&rendering, end - start);
    plot_destroy(rendering.plot);
    saol_player_destroy(rendering.player);
    return succeeded;
}
