/* Lays a bank out as 5.9.2 says. */
#include "tests/bank/builder.h"

#include <math.h>

#include "formats/soundfont/soundfont.h"
#include "tests/harness.h"

enum { PHDR, PBAG, PMOD, PGEN, INST, IBAG, IMOD, IGEN, SHDR };

static const char *const tags[] = {"phdr", "pbag", "pmod", "pgen", "inst",
                                   "ibag", "imod", "igen", "shdr"};
static const size_t record_bytes[] = {38, 4, 10, 4, 22, 4, 10, 4, 46};

static size_t count_of(const Builder *builder, int chunk)
{
    return builder->chunks[chunk].size / record_bytes[chunk];
}

static void add_name(Buffer *out)
{
    buffer_append_text(out, "test");
    buffer_extend(out, 16);
}

static void add_words(Buffer *out, const int *words, size_t count)
{
    for (size_t n = 0; n < count; n++)
        buffer_append_le(out, (uint16_t)words[n], 2);
}

int builder_sample(Builder *builder, SampleRecipe recipe)
{
    size_t start = builder->points.size / 2;
    for (size_t n = 0; n < recipe.count; n++)
        buffer_append_le(&builder->points, (uint16_t)recipe.points[n], 2);
    Buffer *out = &builder->chunks[SHDR];
    add_name(out);
    const size_t fields[] = {start, start + recipe.count, start + recipe.loop_start,
                             start + recipe.loop_end, recipe.rate};
    for (size_t n = 0; n < 5; n++)
        buffer_append_le(out, fields[n], 4);
    buffer_append_byte(out, recipe.root_key);
    buffer_append_byte(out, (uint8_t)recipe.correction);
    add_words(out, (const int[]){recipe.partner, recipe.type}, 2);
    return (int)count_of(builder, SHDR) - 1;
}

static void add_standard_samples(Builder *builder)
{
    enum { STEP = 4410 };
    int16_t *points = ARENA_ARRAY(test_arena(), int16_t, (size_t)3 * STEP);
    for (int n = 0; n < 400; n++)
        points[n] = (int16_t)lround(16384 * sin(2 * M_PI * n / 100));
    builder_sample(builder, (SampleRecipe){points, 400, 100, 300, RATE, 69, 0, 0, 1});
    for (int n = 0; n < 400; n++)
        points[n] = 16384;
    builder_sample(builder, (SampleRecipe){points, 400, 100, 300, RATE, 69, 0, 0, 1});
    for (int n = 0; n < 3 * STEP; n++)
        points[n] = (int16_t)(4096 << n / STEP);
    builder_sample(builder, (SampleRecipe){points, 3 * STEP, STEP, 2 * STEP, RATE, 69, 0, 0, 1});
    const int16_t impulse[64] = {[32] = 16384};
    builder_sample(builder, (SampleRecipe){impulse, 64, 0, 0, RATE, 69, 0, 0, 1});
}

Builder builder_make(void)
{
    Builder builder = {.points = {.arena = test_arena()}};
    for (size_t n = 0; n < BUILDER_CHUNKS; n++)
        builder.chunks[n].arena = test_arena();
    add_standard_samples(&builder);
    return builder;
}

int builder_instrument(Builder *builder)
{
    builder->is_in_preset = false;
    add_name(&builder->chunks[INST]);
    buffer_append_le(&builder->chunks[INST], count_of(builder, IBAG), 2);
    return (int)count_of(builder, INST) - 1;
}

void builder_preset(Builder *builder, unsigned bank, unsigned program)
{
    builder->is_in_preset = true;
    add_name(&builder->chunks[PHDR]);
    add_words(&builder->chunks[PHDR],
              (const int[]){(int)program, (int)bank, (int)count_of(builder, PBAG)}, 3);
    buffer_extend(&builder->chunks[PHDR], 12);
}

static void add_settings(Builder *builder, const Setting *settings, size_t count)
{
    for (size_t n = 0; n < count; n++)
        add_words(&builder->chunks[builder->is_in_preset ? PGEN : IGEN],
                  (const int[]){settings[n].parameter, settings[n].amount}, 2);
}

void builder_zone(Builder *builder, const Setting *settings, size_t count)
{
    int bag = builder->is_in_preset ? PBAG : IBAG;
    add_words(&builder->chunks[bag],
              (const int[]){(int)count_of(builder, bag + 2), (int)count_of(builder, bag + 1)}, 2);
    add_settings(builder, settings, count);
}

void builder_modulator(Builder *builder, unsigned source, unsigned destination, int amount,
                       unsigned scale, unsigned transform)
{
    add_words(&builder->chunks[builder->is_in_preset ? PMOD : IMOD],
              (const int[]){(int)source, (int)destination, amount, (int)scale, (int)transform}, 5);
}

void builder_program(Builder *builder, unsigned bank, unsigned program, int sample,
                     const Setting *settings, size_t count)
{
    int instrument = builder_instrument(builder);
    ZONE(builder, {BANK_LOOP_MODE, 1});
    add_settings(builder, settings, count);
    add_settings(builder, SETTINGS({BANK_SAMPLE, sample}));
    builder_preset(builder, bank, program);
    ZONE(builder, {BANK_INSTRUMENT, instrument});
}

static void add_chunk(Buffer *out, const char *tag, const Buffer *body)
{
    buffer_append_text(out, tag);
    buffer_append_le(out, body->size, 4);
    buffer_append(out, body->bytes, body->size);
}

static Buffer starting_with(const void *bytes, size_t size)
{
    Buffer buffer = {.arena = test_arena()};
    buffer_append(&buffer, bytes, size);
    return buffer;
}

static Builder terminated(const Builder *builder)
{
    Builder copy = *builder;
    for (size_t n = 0; n < BUILDER_CHUNKS; n++)
        copy.chunks[n] = starting_with(builder->chunks[n].bytes, builder->chunks[n].size);
    builder_instrument(&copy);
    ZONE(&copy, {0, 0});
    builder_modulator(&copy, 0, 0, 0, 0, 0);
    builder_preset(&copy, 0, 0);
    ZONE(&copy, {0, 0});
    builder_modulator(&copy, 0, 0, 0, 0, 0);
    buffer_extend(&copy.chunks[SHDR], record_bytes[SHDR]);
    return copy;
}

Buffer builder_bytes(const Builder *builder)
{
    Builder whole = terminated(builder);
    Buffer info = starting_with("INFOifil\4\0\0\0\2\0", 14);
    buffer_append_le(&info, builder->minor_version, 2);
    buffer_append(&info, "INAM\6\0\0\0Tests\0ICMT\2\0\0\0?", 24);
    Buffer samples = starting_with("sdta", 4);
    add_chunk(&samples, "smpl", &builder->points);
    if (builder->minor_version >= 4) {
        Buffer low_bytes = starting_with(builder->points.bytes, builder->points.size / 2);
        add_chunk(&samples, "sm24", &low_bytes);
    }
    Buffer articulation = starting_with("pdta", 4);
    for (size_t n = 0; n < BUILDER_CHUNKS; n++)
        add_chunk(&articulation, tags[n], &whole.chunks[n]);

    Buffer form = starting_with("sfbk", 4);
    add_chunk(&form, "LIST", &info);
    add_chunk(&form, "LIST", &samples);
    add_chunk(&form, "LIST", &articulation);
    Buffer file = {.arena = test_arena()};
    add_chunk(&file, "RIFF", &form);
    return file;
}

const Bank *builder_bank(const Builder *builder)
{
    Buffer file = builder_bytes(builder);
    const Bank *bank = soundfont_read(test_arena(), test_diagnostics(),
                                      source_binary(test_arena(), "bank", file.bytes, file.size));
    REQUIRE(bank != NULL);
    return bank;
}
