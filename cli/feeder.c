/* Renders in short blocks while the card's ring is short of its lead, and sleeps otherwise. */
#include "cli/feeder.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "cli/terminal.h"

enum { BLOCK_SAMPLES = 16384, BLOCKS_IN_LEAD = 4, SHORTEST_BLOCK = 32, POLL_MICROSECONDS = 1000 };

/* The card's input paces an effect: this waits for it. */
static size_t read_live_input(void *context, float *samples, size_t frames)
{
    Feeder *feeder = context;
    SoundCard *card = feeder->card;
    while (ring_count(&card->input) < frames && !feeder->should_stop)
        sound_card_wait(card);
    /* A backlog from an underrun would delay the sound for good. */
    size_t ready = ring_count(&card->input), allowed = frames + 2 * sound_card_wanted(card);
    if (ready > allowed)
        ring_read(&card->input, NULL, ready - frames);
    return ring_read(&card->input, samples, frames);
}

/* Mono goes to every channel, and channels that the card lacks are folded onto those it has. */
static void fit_channels(const float *in, size_t in_width, float *out, size_t out_width,
                         size_t frames)
{
    memset(out, 0, frames * out_width * sizeof *out);
    size_t count = in_width == 1 ? out_width : in_width;
    for (size_t frame = 0; frame < frames; frame++) {
        for (size_t c = 0; c < count; c++) {
            float *sum = &out[frame * out_width + c % out_width];
            *sum = fminf(fmaxf(*sum + in[frame * in_width + c % in_width], -1), 1);
        }
    }
}

static size_t block_frames(const SoundCard *card, size_t channels)
{
    size_t widest = channels > card->output_channels ? channels : card->output_channels;
    size_t frames = card->lead / BLOCKS_IN_LEAD;
    if (frames < SHORTEST_BLOCK)
        frames = SHORTEST_BLOCK;
    return frames * widest > BLOCK_SAMPLES ? BLOCK_SAMPLES / widest : frames;
}

static void render_block(Feeder *feeder, SaolPlayer *player)
{
    SoundCard *card = feeder->card;
    float rendered[BLOCK_SAMPLES], fitted[BLOCK_SAMPLES];
    size_t channels = saol_player_channels(player), wanted = block_frames(card, channels);
    double start = seconds_now();
    size_t got = saol_player_render(player, rendered, wanted);
    feeder->busy_seconds = feeder->busy_seconds + (seconds_now() - start);
    fit_channels(rendered, channels, fitted, card->output_channels, got);
    ring_write(&card->output, fitted, got);
    feeder->frames += got;
    card->expects_sound = got && got == wanted;
    feeder->has_ended = !card->expects_sound;
}

static void *feed(void *context)
{
    Feeder *feeder = context;
    SoundCard *card = feeder->card;
    SaolPlayer *player = NULL;
    while (!feeder->should_stop) {
        if (feeder->offered) {
            player = feeder->offered;
            if (card->input_channels)
                saol_player_set_input(player, read_live_input, feeder);
            feeder->frames = 0;
            feeder->has_ended = false;
            feeder->offered = NULL;
        }
        if (feeder->midi)
            midi_port_deliver(feeder->midi, feeder->has_ended ? NULL : player);
        if (!feeder->has_ended && ring_count(&card->output) < sound_card_wanted(card))
            render_block(feeder, player);
        else
            sound_card_wait(card);
    }
    return NULL;
}

bool feeder_start(Feeder *feeder, SoundCard *card, MidiPort *midi, SaolPlayer *player)
{
    *feeder = (Feeder){.card = card, .midi = midi, .offered = player};
    if (card->input_channels)
        ring_write(&card->output, NULL, card->lead);
    int error = pthread_create(&feeder->thread, NULL, feed, feeder);
    if (error) {
        print_error("cannot start a thread: %s", strerror(error));
        return false;
    }
    while (!feeder->has_ended && ring_count(&card->output) < card->lead)
        usleep(POLL_MICROSECONDS);
    return true;
}

void feeder_replace(Feeder *feeder, SaolPlayer *player)
{
    feeder->offered = player;
    while (feeder->offered)
        usleep(POLL_MICROSECONDS);
}

void feeder_stop(Feeder *feeder)
{
    feeder->should_stop = true;
    pthread_join(feeder->thread, NULL);
}
