/* What running code is given, and the interpreters that run it. */
#ifndef SAOL_VM_ENGINES_RUN_H
#define SAOL_VM_ENGINES_RUN_H

#include "vm/bytecode.h"
#include "vm/world.h"

enum { LANES = BATCH_VOICES };

/* The tables that the lanes have in one slot. A length is 0 if a float cannot count that far. */
typedef struct {
    float *points[LANES];
    float lengths[LANES];
    uint32_t slot;
    uint32_t writable; /* a bit for each lane */
} LaneTables;

enum { CACHED_TABLES = 64 };

/* Saves going through each voice at every sample. lanes_enter sets it up. */
typedef struct {
    float *frames[LANES];
    uint64_t known; /* a bit for each of the tables */
    LaneTables tables[CACHED_TABLES];
} LaneCache;

typedef struct {
    Voice *voice;       /* in scalar code */
    float *blocks;      /* that voice's, or the first one's */
    float *ports;       /* likewise */
    size_t first_frame; /* of the ports and the input */
    size_t frames;
    size_t latency; /* the least that a LATENCY has found */
    uint64_t turns; /* of loops, so far */

    /* In block code and in lanes. */
    Voice *const *voices;
    size_t voice_count;
    size_t block_stride; /* from one voice's blocks to the next one's */
    size_t port_stride;  /* likewise, or 0 if they share their ports */
    uint32_t block_size;

    /* In lanes. Register r is a row of LANES floats, and a stream has such a row for each frame. */
    uint32_t lanes; /* a bit for each voice */
    float *rows;
    float *streams;
    float *spare; /* a frame for the lanes that have no voice */
    LaneCache *cache;
} Run;

static inline size_t stream_offset(uint32_t stream, size_t frame)
{
    /* The odd row keeps the streams from all falling into the same lines of the cache. */
    return ((size_t)stream * (BLOCK_FRAMES + 1) + frame) * LANES;
}

/* An interpreter, or native code that ignores its first argument. */
typedef void Runner(const Code *code, Run *run);

/* Native code for `count` instructions in a row of block code. */
typedef struct {
    void (*run)(float *const *frames, float *const *blocks, size_t voice_count, size_t frame_count);
    uint32_t count;
} Fusion;

/* `fusions` is NULL, or has an entry for each instruction. */
typedef void BlockRunner(const Code *code, Run *run, const Fusion *fusions);

/* Runs one instruction that neither jumps nor is arithmetic, for native code. `where` is the frame
 * in scalar code, and the mask in lanes. */
typedef void Stepper(const Instruction *instruction, Run *run, size_t where);

/* Moves a serial stage's registers and streams between the voices and the lanes. */
typedef void LaneMover(const Stage *stage, const Run *run);

SIMD_DECLARE(Runner, run_scalar);
SIMD_DECLARE(Stepper, step_scalar);
SIMD_DECLARE(BlockRunner, run_blocks);
SIMD_DECLARE(Runner, run_lanes);
SIMD_DECLARE(Stepper, step_lanes);
SIMD_DECLARE(LaneMover, lanes_enter);
SIMD_DECLARE(LaneMover, lanes_leave);

#endif
