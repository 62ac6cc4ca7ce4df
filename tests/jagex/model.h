/* The game's synthesis in plain integers: the oracle of the tests, and the benchmark's peer. */
#ifndef SAOL_TESTS_JAGEX_MODEL_H
#define SAOL_TESTS_JAGEX_MODEL_H

#include "formats/jagex/sound.h"
#include "support/arena.h"

enum { MODEL_TABLE_SIZE = 32768 };

typedef struct JagexTables {
    int32_t sine[MODEL_TABLE_SIZE], noise[MODEL_TABLE_SIZE];
} JagexTables;

typedef struct JagexMix {
    int8_t *samples;
    size_t frames;
    int64_t peak; /* the largest value in any echo or filter, before clipping */
} JagexMix;

const JagexTables *jagex_model_tables(Arena *arena);
JagexMix jagex_model(Arena *arena, const JagexTables *tables, const JagexSound *sound);

#endif
