/* Runs layers for one step, and adds up their sound. */
#ifndef SAOL_RUNTIME_BANK_MIXER_H
#define SAOL_RUNTIME_BANK_MIXER_H

#include <stddef.h>

#include "runtime/bank/interpolator.h"
#include "runtime/bank/layer.h"
#include "support/memory.h"
#include "vm/simd.h"

typedef struct {
    alignas(MEMORY_ALIGNMENT) float channels[MIX_CHANNELS][STEP_FRAMES];
} Mix;

/* Overwrites the mix with the next `frames`, at most STEP_FRAMES, of all layers not yet over. */
typedef void MixFunction(Mix *mix, const Interpolator *interpolator, Layer *const *layers,
                         size_t count, size_t frames);

/* They give the same bits. */
SIMD_DECLARE(MixFunction, mix_layers);

#endif
