/* Where a sample-bank synthesizer (5.9) plugs into a performance. Any function may be NULL. */
#ifndef SAOL_RUNTIME_SYNTHESIZER_H
#define SAOL_RUNTIME_SYNTHESIZER_H

#include <stdbool.h>
#include <stddef.h>

#include "support/score.h"
#include "vm/call.h"

typedef struct Synthesizer {
    void *context; /* also call->voice->world->bank_context */

    /* Plays MIDI by itself. It gets every message at the start of its control period. */
    void (*take_midi)(void *context, const MidiEvent *event);

    /* Adds at most BLOCK_FRAMES frames to what is heard. With one channel, the two are the same. */
    void (*render)(void *context, float *left, float *right, size_t frames);

    /* The piece goes on while this is true, and then until its output is silent. */
    bool (*is_sounding)(const void *context);

    /* The two forms in an orchestra. The state is BANK_CALL_STATE_BYTES of zeros: room to point
     * at memory from voice_allocate. They may run on several threads at once. */
    CallFunction *sasbf, *sbsynth;
} Synthesizer;

#endif
