/* The inner loops of mixing, for each instruction set. A block's channel c starts at
 * c * BLOCK_FRAMES, and all of it may be read or written, whatever `frames` is. */
#ifndef SAOL_RUNTIME_KERNELS_H
#define SAOL_RUNTIME_KERNELS_H

#include <stddef.h>

#include "support/routing.h"
#include "vm/simd.h"

/* One voice's sound: port p starts at p * stride. */
typedef struct {
    const float *samples;
    size_t stride;
} VoicePorts;

typedef struct {
    void (*clear)(float *block, size_t channels, size_t frames);

    /* Adds an instrument's ports to the buses, along its wires. */
    void (*add_ports)(float *buses, const float *ports, const RoutedInstrument *routed,
                      size_t frames);

    /* Copies ports to where port p starts at p * stride, rounding up to whole vectors. */
    void (*save_ports)(float *samples, size_t stride, const float *ports, size_t port_count,
                       size_t frames);

    /* Sets the ports as an engine would: to 0 plus each voice in turn. */
    void (*sum_voices)(float *ports, size_t port_count, const VoicePorts *voices,
                       size_t voice_count, size_t frames);

    /* `samples` has room for BLOCK_FRAMES frames. Returns the greatest magnitude, or a NaN. */
    float (*interleave)(float *samples, const float *block, size_t channels, size_t frames);
} MixKernels;

SIMD_DECLARE(extern const MixKernels, mix_kernels);

#endif
