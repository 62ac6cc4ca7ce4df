/* The live instances, kept by instrument in execution order. */
#ifndef SAOL_RUNTIME_INSTANCES_H
#define SAOL_RUNTIME_INSTANCES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/names.h"
#include "support/source.h"
#include "vm/world.h"

typedef struct MidiChannel MidiChannel;
typedef struct Instance Instance;

typedef enum {
    KEY_NONE, /* no MIDI note made it, or that note is over */
    KEY_DOWN,
    KEY_SUSTAINED
} KeyState;

/* What an instance takes from whatever made it, and hands on to those that it makes. */
typedef struct {
    MidiChannel *channel; /* whose MIDI names it sees; NULL for the default */
    float touch;
    uint32_t preset;
    int key;             /* the MIDI note behind it, or NO_KEY */
    uint32_t generation; /* how many `instr` statements lie between it and the score */
} Lineage;

enum { NO_KEY = -1 };

struct Instance {
    Voice voice;

    /* If it is recorded, its passes are not run; see recorder.h. */
    bool is_recorded;
    float *recording;
    size_t recording_stride;
    Instance *next_cue;

    /* Times are in cycles. It is released in the first cycle at or after `end`. */
    uint64_t release_cycle;
    bool is_released, was_released;
    bool is_doomed;     /* it dies with this period, whatever it does */
    bool is_background; /* `startup` or a send: no reason for the piece to go on */
    bool is_midi_note;
    bool has_extended, has_duration;
    KeyState key_state;
    double start, end;
    double seconds;        /* `dur`, before it is rounded to a float */
    double scored_end;     /* the part of `end` that follows the tempo */
    double extension;      /* what it has asked for since it was released */
    uint64_t promised_end; /* the piece is not cut before this; see ending.h */

    Lineage lineage;
    const Send *send;
    float *gathered_input; /* of a send whose buses are not side by side */

    char label[NAME_KEY_LENGTH + 1];
    Instance *next, *previous; /* with the same label; `next` also links spare instances */
};

/* The instances of one instrument, oldest first. */
typedef struct {
    const Instrument *instrument;
    const RoutedInstrument *routed;
    Voice **voices;

    /* Their release cycles side by side, so that finding the few that are due touches no others. */
    uint64_t *releases;
    bool releases_are_stale;

    size_t count, capacity;
    size_t running; /* the rest were made in this period, too late to play in it */
    size_t sends;
    uint64_t next_release; /* no instance is released before this cycle */
    bool has_released;
    Instance *spare;
    bool is_shared_out; /* to other threads, k-passes and all, for the span in hand */

    bool may_be_recorded;
    size_t recorded;        /* of its instances */
    Instance *foreseen;     /* its next notes, in order, with their recordings */
    uint64_t next_forecast; /* none is worth making before this cycle */
} Section;

typedef struct {
    Section *sections; /* one for each instrument */
    uint64_t *live;    /* a bit for each section that has instances */
    size_t live_words;
    PoolLoan arrays;   /* holds the sections' arrays */
    Names instruments; /* to Section */
    Names labels;      /* to the first Instance */

    size_t alive, most_alive;
    size_t notes_alive; /* all but the background */
    uint64_t started;
    uint64_t next_release;    /* the earliest of the sections' */
    bool needs_sweep;         /* an instance is released or waiting */
    bool sharing_has_changed; /* an instance that uses a shared table has come or gone */

    bool has_begun_passes; /* of this period */
    size_t first_joinable; /* instruments before this one have had their k-pass */
    size_t depth;          /* of i-passes within i-passes */
} Roster;

typedef struct {
    Section *section;
    double duration; /* in beats, or ENDLESS */
    const float *fields;
    size_t field_count;
    const char *label;
    Lineage lineage;
    Position position;
} NoteRequest;

enum { ENDLESS = -1 };

bool roster_open(Performance *performance);
void roster_close(Performance *performance);

/* Makes an instance and runs its i-pass. Past a limit, it reports that and makes none. */
void instances_start_note(Performance *performance, const NoteRequest *request);
void instances_start_midi_note(Performance *performance, const NoteRequest *request);

/* Runs `startup`, makes the global tables and starts the sends (5.3.3.3.5), in two steps. */
void instances_run_startup(Performance *performance);
void instances_run_setup(Performance *performance);

/* The `instr` and `send` statements. */
void instances_start_child(Performance *performance, const Call *call);
void instances_start_send(Performance *performance, const Call *call);

void instances_run_control(Performance *performance);

/* Ends a period: the released die unless they are saved, and the waiting join in. */
void instances_sweep(Performance *performance);

/* A fresh instance that is not enrolled, or NULL if memory has run out; and the way back. */
Instance *section_take_spare(Performance *performance, Section *section);
void section_keep_spare(Section *section, Instance *instance);

/* How many values at the start of a frame the scheduler fills in for a note. */
static inline size_t section_first_values(const Section *section)
{
    return SLOT_FIRST_FIELD + section->routed->field_count;
}

static inline Instance *instance_of(Voice *voice)
{
    return (Instance *)voice;
}

enum { LIVE_WORD_BITS = 64 };

/* The first section with instances from instrument `index` on, or NULL. */
static inline Section *roster_live_from(const Roster *roster, size_t index)
{
    uint64_t mask = UINT64_MAX << (index % LIVE_WORD_BITS);
    for (size_t word = index / LIVE_WORD_BITS; word < roster->live_words; word++) {
        uint64_t bits = roster->live[word] & mask;
        if (bits)
            return &roster->sections[word * LIVE_WORD_BITS + (size_t)__builtin_ctzll(bits)];
        mask = UINT64_MAX;
    }
    return NULL;
}

static inline Section *roster_first(const Roster *roster)
{
    return roster_live_from(roster, 0);
}

static inline Section *roster_next(const Roster *roster, const Section *section)
{
    return roster_live_from(roster, (size_t)(section - roster->sections) + 1);
}

/* Visits every live instance: `while ((instance = roster_walk(roster, &walk)))`. */
typedef struct {
    size_t section, voice;
} RosterWalk;

Instance *roster_walk(const Roster *roster, RosterWalk *walk);

#endif
