/* Where a sample-bank synthesizer (5.9) plugs into a performance. Any function may be NULL. */
#ifndef SAOL_RUNTIME_SYNTHESIZER_H
#define SAOL_RUNTIME_SYNTHESIZER_H

#include <stdbool.h>
#include <stddef.h>

#include "support/score.h"
#include "vm/call.h"

/* Left, right, reverb and chorus. */
enum { SYNTHESIZER_CHANNELS = 4 };

typedef void MidiHandler(void *orchestra, const MidiEvent *event);

typedef struct Synthesizer {
    void *context; /* also call->voice->world->bank_context */

    /* Gets every MIDI message at the start of its control period. The orchestra then gets only
     * what this passes to `to_orchestra`. */
    void (*take_midi)(void *context, const MidiEvent *event, MidiHandler *to_orchestra,
                      void *orchestra);

    /* Overwrites input_bus, which must be SYNTHESIZER_CHANNELS wide, for one block of one control
     * period. Channel c starts at c * BLOCK_FRAMES. */
    void (*render)(void *context, float *channels, size_t frames);

    /* While this is true the piece goes on, as it does for a note. */
    bool (*is_sounding)(const void *context);

    /* The two forms in an orchestra. The state is BANK_CALL_STATE_BYTES of zeros: room to point
     * at memory from voice_allocate. They may run on several threads at once. */
    CallFunction *sasbf, *sbsynth;
} Synthesizer;

#endif
