/* A compiled orchestra. It is never changed while it plays, and lives in the compiler's arena. */
#ifndef SAOL_VM_MODULE_H
#define SAOL_VM_MODULE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/rate.h"
#include "support/routing.h"

/* The most frames, and the most voices of one instrument, that an engine takes at a time. */
enum { BLOCK_FRAMES = 256, BATCH_VOICES = 16 };

/* The start of every voice's frame. The runtime writes these; the code only reads them. */
enum {
    SLOT_TIME,
    SLOT_DUR,
    SLOT_RELEASED,
    SLOT_CHANNEL,
    SLOT_PRESET,
    SLOT_MIDI_TOUCH,
    SLOT_FAULTED, /* the engines set this once the voice has reported a number that is not finite */
    SLOT_FIRST_FIELD /* the parameter fields follow, then inGroup */
};

/* The start of World.globals. The orchestra's own global variables follow. */
enum {
    GLOBAL_TUNING,
    GLOBAL_TEMPO,
    GLOBAL_CPULOAD,
    GLOBAL_MIN_FRONT,
    GLOBAL_MAX_FRONT,
    GLOBAL_MIN_BACK,
    GLOBAL_MAX_BACK,
    GLOBAL_POSITION,
    GLOBAL_DIRECTION = GLOBAL_POSITION + 3,
    GLOBAL_LISTENER_POSITION = GLOBAL_DIRECTION + 3,
    GLOBAL_LISTENER_DIRECTION = GLOBAL_LISTENER_POSITION + 3,
    GLOBAL_PARAMS = GLOBAL_LISTENER_DIRECTION + 3,
    GLOBAL_FIRST_VARIABLE = GLOBAL_PARAMS + 128
};

/* The layout of Voice.midi. */
enum { MIDI_CONTROLLERS = 128, MIDI_BEND = MIDI_CONTROLLERS, MIDI_VALUES };

/* A variable that can be set from outside, and where its values are. */
typedef struct {
    const char *name;
    Rate rate;
    uint32_t offset, width;
} NamedVariable;

typedef struct InstrumentCode InstrumentCode;

typedef struct {
    const char *name;
    uint32_t index; /* in Module.instruments and Routing.instruments */

    /* A voice needs a frame, which starts as a copy of `initial_frame` followed by zeros; zeroed
     * opcode states, aligned to 16 bytes; and room for its tables. */
    const float *initial_frame;
    uint32_t initial_frame_size, frame_size;
    size_t state_bytes;
    uint32_t table_count;

    const NamedVariable *controls; /* its `imports ksig` variables, in the frame */
    size_t control_count;

    bool has_control_pass, has_audio_pass; /* if not, the pass may be left out */
    bool starts_instances;                 /* outside its i-pass */

    /* The global tables, as indices of Module.table_names, that it both imports and exports;
     * whether it writes one of them at audio rate; whether it uses one at audio rate at all. */
    const uint32_t *shared_tables;
    size_t shared_table_count;
    bool writes_shared_table_at_audio_rate, uses_shared_table_at_audio_rate;

    /* Its audio pass changes nothing but the voice and its ports, and calls the host for nothing
     * but memory and errors, so batches may run at the same time. The second says the same of its
     * control pass; the third, that this pass also reads nothing that another voice may write. */
    bool audio_is_private, control_is_private, control_is_isolated;

    /* Its i-pass neither reads nor writes anything that another voice may write. */
    bool init_is_isolated;

    /* It has feedback, so a full batch takes little longer than one voice. */
    bool runs_in_lanes;

    /* Nothing happens between its samples, so a block may span control periods. */
    bool ignores_periods;

    const InstrumentCode *code;
} Instrument;

typedef struct {
    Routing routing;
    const Instrument *instruments;
    const Instrument *setup; /* follows them; its i-pass builds global tables and makes sends */

    uint32_t global_size; /* of World.globals */
    const NamedVariable *globals;
    size_t global_count;
    const char *const *table_names; /* global tables, and those left to the score */
    size_t table_count;

    uint32_t site_count; /* Site.index is below this */
} Module;

#endif
