/* Writes small SoundFont files for the tests. */
#ifndef SAOL_TESTS_BANK_BUILDER_H
#define SAOL_TESTS_BANK_BUILDER_H

#include "support/bank.h"
#include "support/buffer.h"

enum { RATE = 44100, BUILDER_CHUNKS = 9 };

/* The samples that every builder starts with. Each has its root at key 69. */
enum {
    SINE,   /* 441 Hz at half of full scale, with a loop of whole cycles */
    STEADY, /* a constant half of full scale, with a loop */
    STAIRS, /* 4410 points each of 1/8, 1/4 and 1/2; the loop is the middle step */
    IMPULSE /* one point of 1/2 among 64 */
};

typedef struct {
    uint16_t parameter;
    int amount;
} Setting;

typedef struct {
    Buffer points, chunks[BUILDER_CHUNKS];
    uint16_t minor_version;
    bool is_in_preset;
} Builder;

typedef struct {
    const int16_t *points;
    uint32_t count, loop_start, loop_end, rate;
    uint8_t root_key;
    int8_t correction;
    uint16_t partner, type;
} SampleRecipe;

Builder builder_make(void);

/* Each gives the number of what it adds. Zones go to the latest instrument or preset. */
int builder_sample(Builder *builder, SampleRecipe recipe);
int builder_instrument(Builder *builder);
void builder_preset(Builder *builder, unsigned bank, unsigned program);
void builder_zone(Builder *builder, const Setting *settings, size_t count);

#define SETTINGS(...) \
    (const Setting[]){__VA_ARGS__}, sizeof((Setting[]){__VA_ARGS__}) / sizeof(Setting)
#define ZONE(builder, ...) builder_zone(builder, SETTINGS(__VA_ARGS__))
#define RANGE(low, high) ((low) | (high) << 8)

/* Adds to the latest zone. */
void builder_modulator(Builder *builder, unsigned source, unsigned destination, int amount,
                       unsigned scale, unsigned transform);

/* A preset of one looped zone with these settings. */
void builder_program(Builder *builder, unsigned bank, unsigned program, int sample,
                     const Setting *settings, size_t count);

#define PROGRAM(builder, bank, program, sample, ...) \
    builder_program(builder, bank, program, sample, SETTINGS(__VA_ARGS__))
#define PLAIN             \
    {                     \
        BANK_FINE_TUNE, 0 \
    }

Buffer builder_bytes(const Builder *builder);

/* Ends the test if the reader refuses it. */
const Bank *builder_bank(const Builder *builder);

#endif
