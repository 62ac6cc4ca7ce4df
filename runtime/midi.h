/* MIDI control of an orchestra (5.10.3). */
#ifndef SAOL_RUNTIME_MIDI_H
#define SAOL_RUNTIME_MIDI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/instances.h"
#include "support/midi_numbers.h"
#include "support/score.h"

struct MidiChannel {
    float values[MIDI_VALUES];
    float touch;
    uint64_t down_since[MIDI_KEY_COUNT]; /* the cycle in which a key was struck, or NEVER */
    uint32_t number;                     /* extended */
    uint32_t preset;
    uint8_t coarse_bank, fine_bank;
    bool has_program;
    bool has_warned;  /* that its notes find no instrument */
    bool is_flashing; /* a controller is 1 for this period only */
    Section *section; /* that plays its notes, or NULL */
    MidiChannel *next_flashing;
};

typedef struct {
    MidiChannel **channels; /* the live ones, then those of files; NULL until one is needed */
    size_t capacity;
    MidiChannel *master; /* what instances that MIDI did not make see */
    bool has_live_input;
    uint32_t first_file_channel; /* the lowest channel 0 of a track, or ROUTING_NONE */
    MidiChannel *flashing;
    bool has_sustained_notes;
} Midi;

void midi_close(Performance *performance);

/* Makes ready for an event that is being registered. False if that stops the performance. */
bool midi_expect(Performance *performance, const MidiEvent *event);

/* Chooses the master channel, at start-up. */
bool midi_start(Performance *performance);

/* Gives a new instance the MIDI names of its lineage. */
void midi_attach(Performance *performance, Instance *instance);

void midi_dispatch(Performance *performance, const Event *event);

/* Ends the notes whose pedal has been lifted by the orchestra itself. */
void midi_watch_pedals(Performance *performance);

void midi_finish_period(Midi *midi);

#endif
