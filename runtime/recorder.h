/* Plays notes ahead of their time, where that is quicker, and with the same bits.
 *
 * A note that keeps to itself is fixed by its first values and its length, until the next event
 * that is not a note. So a stand-in can perform it into a recording, and the real instance need
 * only live and die on time while the mixer adds the recording in its place. That pays for:
 *
 *   - a short note in short periods, which is recorded at once, in blocks that span periods;
 *   - an instrument with feedback that plays few notes at a time. Its next notes in the score are
 *     foreseen, and performed alongside the current one in SIMD lanes that would be idle.
 *
 * Nothing rests on the forecast. At any surprise (an event from the host, `settempo`, a note that
 * is not as foreseen, a run-time error) the real instances catch up and recording stops for good.
 */
#ifndef SAOL_RUNTIME_RECORDER_H
#define SAOL_RUNTIME_RECORDER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/instances.h"
#include "runtime/session.h"
#include "vm/engine.h"

typedef struct {
    bool is_stopped;
    Instance *claimed, *last_claimed; /* in this period, and not yet in a session */
    Session *sessions;                /* those in progress */
    ErrorLog *errors;                 /* the stand-ins' own, which nobody reads */
    float *ports;                     /* a batch's, voice by voice */
    size_t cues;                      /* instances, real or foreseen, that wait on a recording */
    size_t bytes;                     /* of their recordings */
    uint64_t notes_recorded;
} Recorder;

/* Decides which instruments may be recorded. False if memory has run out. */
bool recorder_open(Performance *performance);
void recorder_close(Performance *performance);

/* Asked instead of a new instance's i-pass. If true, none of its passes are to be run. */
bool recorder_claims(Performance *performance, Instance *instance);

/* After a period's k-passes, records at least as far as that period's end. */
void recorder_advance(Performance *performance);

/* To be called before anything changes that a recorded note might see. */
void recorder_interrupt(Performance *performance);

/* A claimed instance is about to be destroyed. */
void recorder_forget(Performance *performance, Instance *instance);

/* As engine_run_audio, for a batch of an instrument that has recorded instances. */
void recorder_run_audio(Performance *performance, const Batch *batch);

#endif
