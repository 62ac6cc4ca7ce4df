/* For fuzz targets that call a reader directly: the entry point, which gives the target's own
 * run_trial an arena and diagnostics. */
#ifndef SAOL_TESTS_FUZZ_TRIAL_H
#define SAOL_TESTS_FUZZ_TRIAL_H

#include "support/arena.h"
#include "support/diagnostics.h"
#include "tests/fuzz/play.h"

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const uint8_t *bytes;
    size_t size;
} Trial;

static void run_trial(void *context);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Memory memory;
    memory_init(&memory, 1 << 28);
    Trial trial = {arena_create(&memory), diagnostics_create(), bytes, size};
    if (trial.arena && trial.diagnostics)
        arena_try(trial.arena, run_trial, &trial);
    diagnostics_destroy(trial.diagnostics);
    arena_free(trial.arena);
    return 0;
}

#endif
