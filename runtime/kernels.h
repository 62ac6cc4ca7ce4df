/* The inner loops of mixing, for each instruction set. A block's channel c starts at
 * c * BLOCK_FRAMES, and all of it may be read or written, whatever `frames` is. */
#ifndef SAOL_RUNTIME_KERNELS_H
#define SAOL_RUNTIME_KERNELS_H

#include <stddef.h>

#include "support/routing.h"
#include "vm/simd.h"

typedef struct {
    void (*clear)(float *block, size_t channels, size_t frames);

    /* Adds an instrument's ports to the buses, along its wires. */
    void (*add_ports)(float *buses, const float *ports, const RoutedInstrument *routed,
                      size_t frames);

    /* `samples` has room for BLOCK_FRAMES frames. Returns the greatest magnitude, or a NaN. */
    float (*interleave)(float *samples, const float *block, size_t channels, size_t frames);
} MixKernels;

SIMD_DECLARE(extern const MixKernels, mix_kernels);

#endif
