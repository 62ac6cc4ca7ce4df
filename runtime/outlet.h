/* Finished sound on its way to the host: clipped, interleaved and measured. Once a piece has only
 * its tails left, silence is withheld until more sound follows it, so the piece ends with its last
 * sound however long the wait to be sure of that. */
#ifndef SAOL_RUNTIME_OUTLET_H
#define SAOL_RUNTIME_OUTLET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/kernels.h"
#include "support/memory.h"

typedef struct {
    const MixKernels *kernels;
    size_t channels;
    float *samples;

    /* In frames of `samples`: taken <= released <= count <= capacity. */
    size_t taken, released, count, capacity;

    uint64_t frames_taken;
    uint64_t clipped_samples;
    float peak;
} Outlet;

/* Adds a block whose channel c starts at c * BLOCK_FRAMES. Its first `certain` frames belong to
 * the piece even if they are silent. False if memory has run out. */
bool outlet_add(Outlet *outlet, Memory *memory, const float *block, size_t frames, size_t certain);

/* Gives up to `frames` of those that are not withheld, and returns how many. */
size_t outlet_take(Outlet *outlet, float *samples, size_t frames);

static inline size_t outlet_withheld_frames(const Outlet *outlet)
{
    return outlet->count - outlet->released;
}

static inline size_t outlet_ready_frames(const Outlet *outlet)
{
    return outlet->released - outlet->taken;
}

#endif
