/* Runs the filters of several layers side by side. */
#ifndef SAOL_RUNTIME_BANK_FILTER_LANES_H
#define SAOL_RUNTIME_BANK_FILTER_LANES_H

#include <stddef.h>

#include "runtime/bank/layer.h"
#include "vm/simd.h"

/* Filters signals[n] in place for layers[n]. `count` is at most SIMD_WIDTH, and the signals from
 * there up to SIMD_WIDTH are overwritten. */
void SIMD_NAME(filter_layers)(Layer *const *layers, float (*signals)[STEP_FRAMES], size_t count,
                              size_t frames);

#endif
