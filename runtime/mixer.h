/* The a-passes of one block, and the buses that carry them to effects and to the outlet.
 *
 * Floats do not add up to the same in every order, so there is one order: instruments as they are
 * sequenced, each in full batches of its oldest instances and then the remainder. */
#ifndef SAOL_RUNTIME_MIXER_H
#define SAOL_RUNTIME_MIXER_H

#include <stdbool.h>
#include <stddef.h>

#include "runtime/instances.h"
#include "runtime/kernels.h"
#include "vm/engine.h"

typedef struct {
    const MixKernels *kernels;
    Workspace *workspace;
    float *buses;        /* bus channel c starts at c * BLOCK_FRAMES */
    float *ports;        /* of the batch in hand */
    float *silence;      /* the input of an instance that nothing is sent to */
    size_t block_frames; /* BLOCK_FRAMES, or 1 while instances talk through a table */
} Mixer;

bool mixer_open(Performance *performance);
void mixer_close(Performance *performance);

/* Points a send's `input` at its buses, and fills in `inGroup`. */
void mixer_connect(Performance *performance, Instance *instance);

/* Chooses `block_frames` for the instances now alive. */
void mixer_choose_block(Performance *performance);

/* A block is begun, given each instrument in order, and finished. */
void mixer_begin_block(Performance *performance, size_t frames);
void mixer_run_section(Performance *performance, const Section *section, size_t frames);
void mixer_finish_block(Performance *performance, size_t frames);

/* The frames of the block that starts at `frame` of a period. */
static inline size_t block_length(size_t block_frames, size_t period_frames, size_t frame)
{
    return period_frames - frame < block_frames ? period_frames - frame : block_frames;
}

#endif
