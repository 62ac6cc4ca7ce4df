/* The inside of an Engine, for the files that make it up. */
#ifndef SAOL_VM_ENGINES_ENGINE_STATE_H
#define SAOL_VM_ENGINES_ENGINE_STATE_H

#include <stdatomic.h>

#include "vm/engine.h"
#include "vm/engines/run.h"

/* What runs one stage. */
typedef struct {
    Runner *scalar, *lanes;
    const Fusion *fusions;
} StageRunners;

/* The parts of an instrument that are compiled separately, each only if it is worth it. */
typedef enum {
    PART_COMMON, /* the slower passes, and the arithmetic in block stages */
    PART_SOLO,   /* serial stages for one voice */
    PART_LANES,  /* serial stages in lanes */
    PART_COUNT
} CompiledPart;

/* What runs one instrument: the interpreters, until native code takes their place. */
typedef struct {
    Runner *init, *control, *lead, *audio;
    StageRunners *lean, *fused; /* the same, if the plans are */
    bool is_native[PART_COUNT];

    /* Frames run by voices alone, by batches in lanes, and by all voices, in counted batches. */
    atomic_size_t solo_frames, lane_frames, voice_frames;
} Runners;

/* Only one batch in this many is counted. */
enum { BATCHES_FOR_A_COUNT = 16 };

typedef struct Native Native;

struct Engine {
    World *world;
    bool is_reference;
    Runners *runners;     /* for each instrument */
    StageRunners *stages; /* theirs, in a row */
    Native *native;       /* NULL if there is to be no native code */

    bool has_stencils; /* so its scalar code and lanes start as machine code, in this mapping */
    void *stencils;
    size_t stencil_bytes;
    Fusion *stencil_fusions;

    Runner *run_scalar, *run_lanes;
    BlockRunner *run_blocks;
    LaneMover *lanes_enter, *lanes_leave;
};

struct Workspace {
    Memory *memory;
    float *blocks, *rows, *streams, *spare;
    uint32_t dice; /* picks the batches to count, since a fixed stride could miss an instrument */
};

/* From one voice's blocks to the next one's: an odd number of cache lines, to spread them over the
 * cache, and with room for reading past the end. */
static inline size_t plan_block_stride(const Plan *plan)
{
    return ((size_t)plan->block_count * plan->block_size + SIMD_MAX_WIDTH) | SIMD_MAX_WIDTH;
}

/* How many voices run block code together: as many as keep their blocks in the nearest cache. */
static inline size_t plan_group_size(const Plan *plan)
{
    enum { CACHED_FLOATS = 8192 };
    size_t size = BATCH_VOICES;
    while (size > 1 && size * plan_block_stride(plan) > CACHED_FLOATS)
        size /= 2;
    return size;
}

#endif
