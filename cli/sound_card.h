/* The sound card, through PortAudio. Its callback only moves frames between the card and two rings,
 * so it never allocates, locks or waits. Failures are printed. */
#ifndef SAOL_CLI_SOUND_CARD_H
#define SAOL_CLI_SOUND_CARD_H

#include <semaphore.h>

#include "cli/ring.h"

typedef struct SoundCard {
    int output_device, input_device;
    const char *name;
    bool is_jack;
    unsigned rate, output_channels, input_channels;
    void *stream;

    Ring output, input;
    size_t lead;                /* frames to keep ready in `output` */
    sem_t has_run;              /* posted by the callback */
    atomic_size_t longest_call; /* the most frames that the card took at once */
    atomic_size_t calls;
    atomic_size_t underruns;   /* we had too little ready */
    atomic_size_t dropouts;    /* the sound system itself was late */
    atomic_bool expects_sound; /* an empty ring is an underrun */
    _Atomic float peak;        /* since it was last set to 0 */
} SoundCard;

/* Call these two around all the others. */
bool sound_cards_begin(void);
void sound_cards_end(void);

void sound_cards_list(void);

/* Chooses the device (NULL for the default), and sets the rate and channels that it prefers. */
bool sound_card_find(SoundCard *card, const char *device, bool with_input);

/* Takes the piece's rate and width if the card has them. Close the card only if this succeeds. */
bool sound_card_open(SoundCard *card, unsigned rate, unsigned channels, double latency_seconds);
bool sound_card_start(SoundCard *card);
bool sound_card_is_running(const SoundCard *card);

/* With `drain`, what the card has taken is heard to its end. */
void sound_card_close(SoundCard *card, bool drain);

/* How many frames `output` should hold now: `lead`, or more if the card takes large bites. */
size_t sound_card_wanted(const SoundCard *card);

/* Sleeps until the callback has run, or for a short while. */
void sound_card_wait(SoundCard *card);

#endif
