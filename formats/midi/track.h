/* Reads the events of one track of a Standard MIDI File. */
#ifndef SAOL_FORMATS_MIDI_TRACK_H
#define SAOL_FORMATS_MIDI_TRACK_H

#include "formats/midi/midi.h"
#include "support/reader.h"

/* What the tracks of one file share. */
typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Source *source;
    MidiOptions options;
    Score *score;
    MidiSummary *summary;
    double ticks_per_beat;
    bool is_xg;
} MidiFile;

typedef struct {
    MidiFile *file;
    Reader bytes;
    unsigned number; /* from 0, in its file */
    uint64_t tick;
    size_t event_offset;
    uint8_t running_status;
    bool has_ended; /* by saying so, which not every track does */
} MidiTrack;

/* Gives false after an error. */
bool midi_track_read(MidiTrack *track);

#endif
