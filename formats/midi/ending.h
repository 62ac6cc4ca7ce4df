/* When and how a MIDI file's music ends. */
#ifndef SAOL_FORMATS_MIDI_ENDING_H
#define SAOL_FORMATS_MIDI_ENDING_H

#include <stddef.h>

#include "support/arena.h"
#include "support/score.h"

/* The time of the last event. The first must be a tempo at beat 0. */
double midi_seconds_of(Arena *arena, const Event *events, size_t count);

/* Lets go of the keys and sustain pedals that the events from `first` on leave down, as a player
 * does when it stops. */
void midi_release_what_is_held(Arena *arena, Score *score, size_t first);

#endif
