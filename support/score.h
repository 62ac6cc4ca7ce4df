/* Events as plain data: the lines of a SASL score (5.7) and MIDI channel messages (5.10), whether
 * they come from text, a MIDI file, a bitstream or a live player. */
#ifndef SAOL_SUPPORT_SCORE_H
#define SAOL_SUPPORT_SCORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/generators.h"
#include "support/sample.h"
#include "support/source.h"

/* Events of one control period act in this order (5.3.3.3.6). */
typedef enum {
    EVENT_END,
    EVENT_NOTE,
    EVENT_CONTROL,
    EVENT_TABLE,
    EVENT_MIDI,
    EVENT_TEMPO,
    EVENT_KINDS
} EventKind;

typedef struct {
    const char *label; /* or NULL */
    const char *instrument;
    float duration; /* in beats; -1 is endless */
    const float *fields;
    size_t field_count;
} NoteEvent;

typedef struct {
    const char *label; /* NULL for a global variable */
    const char *variable;
    float value;
} ControlEvent;

typedef struct {
    const char *name;
    bool destroys;       /* if so, the rest means nothing */
    Generator generator; /* as generator_find gives it, whatever the dialect */

    /* The size comes first. `sample` adds only its optional skip, and `concat` nothing. */
    const float *numbers;
    size_t number_count;

    const char *const *tables; /* of `concat` */
    size_t table_count;

    const char *sample_name; /* of `sample`: a file name or a symbol, as written */
    const Sample *sample;    /* what that names; whoever loads the score fills it in */
} TableEvent;

typedef enum {
    MIDI_NOTE_OFF = 0x80,
    MIDI_NOTE_ON = 0x90,
    MIDI_KEY_PRESSURE = 0xA0,
    MIDI_CONTROL_CHANGE = 0xB0,
    MIDI_PROGRAM_CHANGE = 0xC0,
    MIDI_CHANNEL_PRESSURE = 0xD0,
    MIDI_PITCH_WHEEL = 0xE0
} MidiCommand;

enum { MIDI_CHANNELS_PER_TRACK = 16 };

/* A MIDI file's tempo is an EVENT_TEMPO, and its reader supplies the default of 120. */
typedef struct {
    uint32_t channel; /* extended: 16 * track + channel, with tracks running on across files */
    uint8_t command;  /* a MidiCommand */
    uint8_t data[2];  /* 0 to 127 each, as they are sent */
    bool is_live;     /* from a port or an access unit, not from a file: its track is 0 */
} MidiEvent;

typedef enum {
    TIME_BEATS,   /* score time */
    TIME_SECONDS, /* orchestra time, whatever the tempo: the stamp of an access unit */
    TIME_NONE     /* the next control period */
} TimeKind;

typedef struct {
    EventKind kind;
    TimeKind time_kind;
    double time;        /* a score line's is a float's value, so that text and bitstream agree */
    bool drop_if_late;  /* the opposite of use_if_late; it matters only once rendering has begun */
    bool high_priority; /* kept for bitstreams; it changes nothing that is heard */
    Position position;  /* all zeros if there is none */
    union {
        NoteEvent note;
        ControlEvent control;
        TableEvent table;
        MidiEvent midi;
        float tempo; /* in beats per minute */
    };
} Event;

/* In the order written, which need not be that of time. It has the shape of a LIST(Event). */
typedef struct Score {
    Event *items;
    size_t count, capacity;
} Score;

#endif
