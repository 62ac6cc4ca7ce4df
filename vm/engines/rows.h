/* A register in lanes is a row of vectors, and a set of lanes is a bit for each. */
#ifndef SAOL_VM_ENGINES_ROWS_H
#define SAOL_VM_ENGINES_ROWS_H

#include "vm/engines/steps.h"

enum { ROW_VECTORS = LANES / SIMD_WIDTH };

#define EACH_VECTOR _Pragma("GCC unroll 4") for (unsigned v = 0; v < ROW_VECTORS; v++)

/* The lanes that are set in vector number `v` of a row. */
static inline uint32_t lane_bits(Ints mask, unsigned v)
{
    return mask_bits(mask) << (v * SIMD_WIDTH);
}

#endif
