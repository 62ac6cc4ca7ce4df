/* Stand-ins that perform up to a batch of notes into their recordings, each from its own start. */
#ifndef SAOL_RUNTIME_SESSION_H
#define SAOL_RUNTIME_SESSION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/instances.h"

/* The kernels read and write whole vectors, two at a time. */
enum { RECORDING_PADDING = 2 * SIMD_MAX_WIDTH };

typedef struct {
    float *recording;
    size_t frames;
} Take;

typedef struct Session {
    struct Session *next;
    PoolLoan loan;
    Section *section;
    World world; /* with the session's own cycle and error log */
    size_t frames_done;
    size_t count; /* of those that are not finished */
    Voice *stand_ins[BATCH_VOICES];
    Take takes[BATCH_VOICES];
} Session;

/* How many frames a note with a known end sounds for. */
static inline uint64_t note_frames(const Instance *cue)
{
    uint64_t first = cue->voice.first_cycle;
    return (cue->release_cycle > first ? cue->release_cycle - first + 1 : 1) *
           cue->voice.world->period_frames;
}

/* Each cue is an instance that has not been run, and has room for its recording. False if memory
 * has run out; the session is to be closed either way. */
bool session_open(Performance *performance, Session *session, Instance *const *cues, size_t count);
void session_close(Session *session);

void session_record_period(Performance *performance, Session *session);

/* For an instrument that ignores periods. */
void session_record_all(Performance *performance, Session *session);

/* Runs all the passes that an instance has missed, and throws their sound away. */
void session_catch_up(Performance *performance, Instance *instance);

#endif
