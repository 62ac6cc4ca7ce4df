/* The sample-bank synthesizer as a performance sees it, in each of the profiles of 5.2. */
#ifndef SAOL_RUNTIME_BANK_BANK_SYNTHESIZER_H
#define SAOL_RUNTIME_BANK_BANK_SYNTHESIZER_H

#include <stddef.h>

#include "runtime/bank/profiles.h"
#include "runtime/synthesizer.h"
#include "support/bank.h"
#include "support/memory.h"

typedef struct {
    MidiProfile profile;
    const Bank *const *banks; /* borrowed; the later hide the earlier */
    size_t bank_count;
    double sampling_rate; /* the orchestra's */
    SimdLevel simd;
} SynthesizerSetup;

/* One for each performance. NULL when out of memory. */
Synthesizer *bank_synthesizer_create(Memory *memory, const SynthesizerSetup *setup);

/* Accepts NULL. */
void bank_synthesizer_destroy(Synthesizer *synthesizer);

#endif
