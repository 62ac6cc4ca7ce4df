/* Builds a wavetable with one of the core generators (5.6). */
#ifndef SAOL_VM_GENERATORS_GENERATE_H
#define SAOL_VM_GENERATORS_GENERATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/generators.h"
#include "support/memory.h"
#include "support/sample.h"
#include "vm/table.h"

enum { GENERATOR_MESSAGE_SIZE = 200 };

typedef struct GeneratorRequest {
    Generator generator;
    /* The numeric arguments, size first. For `sample` they are the size and an optional skip, for
     * `concat` the size alone. */
    const float *numbers;
    size_t number_count;
    const Table *const *tables; /* for `concat` */
    size_t table_count;
    const Sample *sample; /* for `sample` */
    float sampling_rate;  /* the orchestra's, for a sample that has none */
    uint64_t seed;        /* for `random` */
} GeneratorRequest;

/* Makes `table` a new writable table, without releasing what it held. On failure makes it blank,
 * writes the cause to `message` ("lineseg: x values must not decrease, but 3 follows 5") and
 * returns false. If the cause is a lack of memory, the message is empty. */
bool table_generate(Table *table, Memory *memory, const GeneratorRequest *request,
                    char message[GENERATOR_MESSAGE_SIZE]);

#endif
