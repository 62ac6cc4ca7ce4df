/* Standard MIDI Files (5.10.3.3), plain or wrapped in RIFF, to and from score events. */
#ifndef SAOL_FORMATS_MIDI_MIDI_H
#define SAOL_FORMATS_MIDI_MIDI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/arena.h"
#include "support/buffer.h"
#include "support/diagnostics.h"
#include "support/score.h"
#include "support/source.h"

bool midi_recognise(const void *bytes, size_t size);

typedef struct {
    uint32_t first_track; /* tracks run on across the files of one piece */

    /* The file is for a General MIDI synthesizer, not for an orchestra of its own. Resets and drum
     * parts that it sets by System Exclusive then become the controllers that do the same, and
     * notes that it leaves sounding end with it. */
    bool is_general_midi;
} MidiOptions;

typedef struct {
    unsigned format, track_count;
    unsigned ticks_per_beat; /* 0 if it counts SMPTE frames; a beat is then a second */
    const char *title;       /* the first track's name, or NULL */
    size_t note_count;
    double seconds;                  /* to its last event */
    size_t plain_offset, plain_size; /* the file without its RIFF wrapper */
} MidiSummary;

/* Appends the file's events, track by track, with times in beats. Gives false after an error. */
bool midi_read(Arena *arena, Diagnostics *diagnostics, const Source *source, MidiOptions options,
               Score *score, MidiSummary *summary);

enum { MIDI_MOST_TICKS_PER_BEAT = 32767 };

/* Appends a format 1 file with the score's MIDI and tempo events, taking every time as beats. Gives
 * false if an event lies beyond the tracks or the times that a file can hold. */
bool midi_write(Buffer *out, const Score *score, unsigned ticks_per_beat);

/* How many data bytes follow the status byte of a channel message. */
static inline size_t midi_data_length(unsigned command)
{
    return command == MIDI_PROGRAM_CHANGE || command == MIDI_CHANNEL_PRESSURE ? 1 : 2;
}

#endif
