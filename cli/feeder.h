/* The thread that renders ahead of the sound card. It plays one player at a time. */
#ifndef SAOL_CLI_FEEDER_H
#define SAOL_CLI_FEEDER_H

#include <pthread.h>

#include "cli/midi_port.h"
#include "cli/sound_card.h"

typedef struct Feeder {
    SoundCard *card;
    MidiPort *midi; /* or NULL */
    pthread_t thread;
    _Atomic(SaolPlayer *) offered; /* NULL once the thread has taken it */
    atomic_bool should_stop, has_ended;
    atomic_size_t frames;        /* that the present player has given */
    _Atomic double busy_seconds; /* spent rendering */
} Feeder;

/* Returns once the card's ring is full, so that the card can be started. */
bool feeder_start(Feeder *feeder, SoundCard *card, MidiPort *midi, SaolPlayer *player);

/* Returns once the thread has let go of the earlier player. */
void feeder_replace(Feeder *feeder, SaolPlayer *player);

void feeder_stop(Feeder *feeder);

#endif
