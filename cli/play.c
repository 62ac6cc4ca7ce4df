/* `saol play`. Three threads: this one compiles, watches and reports; the feeder renders; and the
 * sound card's callback copies. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/feeder.h"
#include "cli/interrupt.h"
#include "cli/job.h"
#include "cli/terminal.h"
#include "cli/watch.h"

enum {
    POLL_MICROSECONDS = 50000,
    PLAYBACK_LATENCY_MS = 200,
    LIVE_LATENCY_MS = 20,
    MOST_LATENCY_MS = 10000,
    STALLED_SECONDS = 5,
    METER_WIDTH = 30,
    METER_RANGE_DB = 60,
    LINE_BYTES = 160,
};

/* One compilation of the files, ready to play. */
typedef struct Take {
    Job job;
    SaolPlayer *player;
    double expected_seconds, compile_seconds;
} Take;

typedef struct Playback {
    const Options *options;
    SoundCard card;
    Feeder feeder;
    Watch watch;
    Take take;
} Playback;

static void take_close(Take *take)
{
    saol_player_destroy(take->player);
    job_close(&take->job, true);
    take->player = NULL;
}

static bool take_compile(Take *take, const Options *options, const SoundCard *card)
{
    double start = seconds_now();
    *take = (Take){0};
    bool succeeded = job_open(&take->job, options, options->files);
    SaolPiece *piece = take->job.piece;
    if (succeeded && options->live_input) {
        saol_piece_set_option(piece, SAOL_OPTION_INPUT_RATE, card->rate);
        saol_piece_set_option(piece, SAOL_OPTION_INPUT_CHANNELS, card->input_channels);
    }
    if (succeeded) {
        saol_piece_set_option(piece, SAOL_OPTION_LIVE_MIDI, options->midi_port != NULL);
        saol_piece_set_option(piece, SAOL_OPTION_ENDLESS,
                              options->midi_port || options->live_input);
        succeeded = saol_piece_compile(piece);
    }
    job_report(&take->job);
    take->compile_seconds = seconds_now() - start;
    return succeeded;
}

static bool take_prepare(Take *take, const SoundCard *card)
{
    saol_piece_set_option(take->job.piece, SAOL_OPTION_OUTPUT_RATE, card->rate);
    take->player = job_player(&take->job, stdout);
    job_report(&take->job);
    if (take->player)
        take->expected_seconds =
            saol_player_statistic(take->player, SAOL_STATISTIC_EXPECTED_SECONDS);
    return take->player != NULL;
}

static void announce(const Options *options, const char *message)
{
    if (!options->quiet)
        print_diagnostic(
            &(SaolDiagnostic){.severity = SAOL_NOTE, .message = message, .excerpt = ""});
}

static bool compile_first(Playback *playback)
{
    const Options *options = playback->options;
    playback->watch = watch_begin(options->files);
    while (!take_compile(&playback->take, options, &playback->card)) {
        if (!options->watch)
            return false;
        announce(options, "waiting for the files to change");
        watch_follow(&playback->watch, playback->take.job.piece);
        while (!watch_has_changed(&playback->watch, playback->take.job.piece)) {
            if (interrupt_is_pending())
                return false;
            usleep(POLL_MICROSECONDS);
        }
        take_close(&playback->take);
    }
    watch_follow(&playback->watch, playback->take.job.piece);
    return true;
}

static void recompile(Playback *playback)
{
    Take fresh;
    if (!take_compile(&fresh, playback->options, &playback->card) ||
        !take_prepare(&fresh, &playback->card)) {
        take_close(&fresh);
        announce(playback->options, "keeping the last version that compiled");
        return;
    }
    feeder_replace(&playback->feeder, fresh.player);
    take_close(&playback->take);
    playback->take = fresh;
    watch_follow(&playback->watch, fresh.job.piece);
    announce(playback->options, "playing the new version");
}

static double seconds_heard(const Playback *playback)
{
    double waiting = (double)ring_count(&playback->card.output);
    return fmax((double)playback->feeder.frames - waiting, 0) / playback->card.rate;
}

static void show_meter(Playback *playback)
{
    static const char full[METER_WIDTH + 1] = "##############################";
    double level = fmax(20 * log10(atomic_exchange(&playback->card.peak, 0)), -METER_RANGE_DB);
    double heard = seconds_heard(playback), expected = playback->take.expected_seconds;
    char line[LINE_BYTES];
    snprintf(line, sizeof line, "%s%s%s  [%s%-*.*s%s] %3.0f dB", time_text(heard).text,
             expected > 0 ? " of " : "", expected > 0 ? time_text(expected).text : "",
             style(level < 0 ? STYLE_GREEN : STYLE_RED), METER_WIDTH,
             (int)lround((1 + level / METER_RANGE_DB) * METER_WIDTH), full, style(STYLE_PLAIN),
             level);
    status_line_show(line);
}

/* Gives false if the card has gone. */
static bool supervise(Playback *playback)
{
    const Options *options = playback->options;
    SoundCard *card = &playback->card;
    size_t calls = 0;
    double last_call = seconds_now();
    while (!interrupt_is_pending() &&
           (options->watch || !playback->feeder.has_ended || ring_count(&card->output))) {
        usleep(POLL_MICROSECONDS);
        if (card->calls != calls)
            last_call = seconds_now();
        calls = card->calls;
        if (seconds_now() - last_call > STALLED_SECONDS) {
            print_error("%s has stopped taking sound", card->name);
            return false;
        }
        job_report(&playback->take.job);
        if (options->watch && watch_has_changed(&playback->watch, playback->take.job.piece))
            recompile(playback);
        if (!options->quiet && status_line_is_due())
            show_meter(playback);
    }
    return true;
}

static void print_summary(const Playback *playback)
{
    const Take *take = &playback->take;
    size_t underruns = playback->card.underruns, dropouts = playback->card.dropouts;
    status_line_clear();
    if (playback->options->statistics)
        job_print_statistics(&take->job, take->player, take->compile_seconds,
                             playback->feeder.busy_seconds);
    if (playback->options->quiet)
        return;
    print_name(stderr, playback->card.name);
    fprintf(stderr, ": %.2f s at %u Hz, %.0f clipped, %zu underrun%s, %zu device dropout%s\n",
            seconds_heard(playback), playback->card.rate,
            saol_player_statistic(take->player, SAOL_STATISTIC_CLIPPED), underruns,
            underruns == 1 ? "" : "s", dropouts, dropouts == 1 ? "" : "s");
}

static bool perform(Playback *playback)
{
    const char *port = playback->options->midi_port;
    Take *take = &playback->take;
    MidiPort *midi = port ? midi_port_open(port, playback->card.is_jack) : NULL;
    bool succeeded = (midi || !port) && take_prepare(take, &playback->card) &&
                     feeder_start(&playback->feeder, &playback->card, midi, take->player);
    if (succeeded) {
        succeeded = sound_card_start(&playback->card) && supervise(playback);
        playback->card.expects_sound = false;
        feeder_stop(&playback->feeder);
        job_report(&take->job);
        succeeded &= !saol_player_has_failed(take->player) &&
                     !(take->job.input && saol_reader_has_failed(take->job.input));
    }
    if (succeeded)
        print_summary(playback);
    midi_port_close(midi);
    return succeeded;
}

static bool open_card(Playback *playback)
{
    const Options *options = playback->options;
    const SaolPiece *piece = playback->take.job.piece;
    const char *asked = options_setting(options, "rate");
    unsigned rate = asked ? (unsigned)strtod(asked, NULL) : saol_piece_rate(piece);
    double latency =
        options->midi_port || options->live_input ? LIVE_LATENCY_MS : PLAYBACK_LATENCY_MS;
    if (options->latency > 0)
        latency = options->latency;
    return sound_card_open(&playback->card, rate, saol_piece_channels(piece), latency / 1000);
}

static Status check_usage(const Options *options)
{
    bool reads_standard_input = options->input && strcmp(options->input, "-") == 0;
    for (size_t i = 0; i < options->files.count; i++)
        reads_standard_input |= strcmp(options->files.items[i], "-") == 0;
    if (options->watch && reads_standard_input)
        return usage_error(options->command, "--watch needs files, not standard input");
    if (options->live_input && options->input)
        return usage_error(options->command, "give --input or --live-input, not both");
    if (options->latency > MOST_LATENCY_MS)
        return usage_error(options->command, "--latency is at most %d ms", MOST_LATENCY_MS);
    return STATUS_DONE;
}

Status command_play(const Options *options)
{
    if (check_usage(options) != STATUS_DONE)
        return STATUS_USAGE;
    if (!sound_cards_begin())
        return STATUS_FAILED;
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ); /* what an orchestra prints is seen as it is heard */
    Playback playback = {.options = options};
    bool succeeded = options->list_devices;
    if (options->list_devices) {
        sound_cards_list();
        midi_ports_list();
    } else if (sound_card_find(&playback.card, options->device, options->live_input)) {
        interrupt_catch();
        if (compile_first(&playback) && open_card(&playback)) {
            succeeded = perform(&playback);
            sound_card_close(&playback.card, succeeded && !interrupt_is_pending());
        }
        interrupt_forget();
        take_close(&playback.take);
    }
    sound_cards_end();
    return succeeded ? STATUS_DONE : STATUS_FAILED;
}
