/* Plays MIDI straight from banks, as Profile 2 does (5.9.6). */
#ifndef SAOL_RUNTIME_BANK_BANK_PLAYER_H
#define SAOL_RUNTIME_BANK_BANK_PLAYER_H

#include <stdbool.h>
#include <stddef.h>

#include "runtime/bank/general_midi.h"
#include "runtime/bank/mixer.h"
#include "support/memory.h"

/* Past this, a new layer takes the place of the least audible one. */
enum { PLAYER_LAYERS = 256 };

typedef struct BankPlayer BankPlayer;

/* Borrows all that it is given. Free it with memory_release. NULL when out of memory. */
BankPlayer *bank_player_create(Memory *memory, Banks banks, const GeneralMidi *midi,
                               const Interpolator *interpolator, double sampling_rate,
                               SimdLevel simd);

/* A MidiHandler for what general_midi_take passes on. */
void bank_player_take(void *player, const MidiEvent *event);

/* Overwrites the mix with the next `frames`, at most STEP_FRAMES. */
void bank_player_step(BankPlayer *player, Mix *mix, size_t frames);

bool bank_player_is_sounding(const BankPlayer *player);

#endif
