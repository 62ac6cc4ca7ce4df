/* The original's synthesis in plain C: the oracle of the tests, and the benchmark's peer. */
#ifndef SAOL_TESTS_SFG_MODEL_H
#define SAOL_TESTS_SFG_MODEL_H

#include "formats/sfg/sound.h"

typedef struct SfgMix {
    float *samples; /* not clipped */
    size_t frames;
} SfgMix;

SfgMix sfg_model(Arena *arena, const SfgSound *sound);

/* The first `count` results of the GNU C library's rand(). */
const uint32_t *sfg_model_draws(Arena *arena, size_t count);

#endif
