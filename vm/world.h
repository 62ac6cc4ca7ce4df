/* What all the voices of one performance share. */
#ifndef SAOL_VM_WORLD_H
#define SAOL_VM_WORLD_H

#include <stdint.h>

#include "support/memory.h"
#include "vm/call.h"
#include "vm/module.h"
#include "vm/simd.h"

struct World {
    const Module *module;
    Memory *memory;
    float *globals;
    double sampling_rate, control_rate;
    uint32_t period_frames;
    uint64_t cycle; /* control periods completed */
    uint64_t seed;
    SimdLevel simd;
    uint64_t loop_limit; /* turns of `while` loops that one voice may make in one pass */
    void *bank_context;  /* of the sample-bank synthesizer, or NULL */
};

/* Reports a run-time error with its position and the time, once for each site. Any thread may. */
void world_report(World *world, const Site *site, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Reports likewise, and ends the performance as a failure after this control period. */
void world_abort(World *world, const Site *site, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
