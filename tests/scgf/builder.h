/* Writes synth definition files for tests.
 *
 * `parameters` is like "freq=440 partials=1,2,3". `units` has a line for each unit: its class, its
 * rate (i, k, a or d), its special index, its number of outputs, and its inputs, each a constant or
 * "#UNIT.OUTPUT":
 *
 *     "Control k 0 1\n"  "SinOsc a 0 1 #0.0 0\n"  "Out a 0 0 0 #1.0\n" */
#ifndef SAOL_TESTS_SCGF_BUILDER_H
#define SAOL_TESTS_SCGF_BUILDER_H

#include "support/buffer.h"
#include "tests/harness.h"

typedef struct Definition {
    const char *name, *parameters, *units;
    const char *variant; /* its name and all its values, like "tone.low=110,1"; or NULL */
    int32_t block_size;  /* in version 3 */
} Definition;

Buffer build_file(int version, const Definition *definitions, size_t count);

/* A piece of one version 2 definition, called "synth", and of a score if there is one. */
SaolPiece *synth_piece(const char *parameters, const char *units, const char *score);

SaolPiece *file_piece(const Buffer *file);

/* One channel's sample at the middle of a block. */
float sample_in_block(Rendering sound, size_t block, unsigned channel);

#endif
