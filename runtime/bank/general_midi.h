/* The sixteen channels of a General MIDI synthesizer, whatever makes its sound (5.9.4.2): bank
 * select, drums, pedals, registered parameters and resets.
 *
 * Messages go in as they were sent. What comes out is simpler: channels are 0 to 15 whatever the
 * track, a note's end comes when the pedals let it, a reset is spelt out, and any change of tuning
 * or bend range shows as a move of the wheel. */
#ifndef SAOL_RUNTIME_BANK_GENERAL_MIDI_H
#define SAOL_RUNTIME_BANK_GENERAL_MIDI_H

#include <stdbool.h>
#include <stdint.h>

#include "runtime/bank/modulators.h"
#include "runtime/synthesizer.h"

enum { REGISTERED_WHEEL_RANGE, REGISTERED_FINE_TUNING, REGISTERED_COARSE_TUNING, REGISTERED_COUNT };

typedef struct {
    bool is_down, is_sounding;
    bool is_caught; /* by the sostenuto pedal */
} KeyState;

typedef struct {
    Controls controls;
    unsigned bank, program; /* the bank is BANK_OF_DRUMS for drums */
    bool is_rhythm;         /* from the next program change on */
    bool takes_registered;  /* data entry goes to a registered parameter */
    uint8_t registered[REGISTERED_COUNT][2];
    KeyState keys[MIDI_KEY_COUNT];
} GeneralChannel;

typedef struct {
    GeneralChannel channels[MIDI_CHANNELS_PER_TRACK];
} GeneralMidi;

void general_midi_init(GeneralMidi *midi);

/* The channel's state is up to date by the time `handler`, which may be NULL, is called. */
void general_midi_take(GeneralMidi *midi, const MidiEvent *event, MidiHandler *handler,
                       void *context);

#endif
