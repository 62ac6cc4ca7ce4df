/* Puts a bank together from its version, samples, instruments and presets. */
#include "formats/soundfont/soundfont.h"

#include <stdlib.h>

#include "formats/soundfont/chunks.h"
#include "formats/soundfont/zone_reader.h"
#include "support/midi_numbers.h"

enum {
    SUPPORTED_VERSION = 2,
    COMPRESSED_VERSION = 3,
    SAMPLE_IS_RIGHT = 0x2,
    SAMPLE_IS_LEFT = 0x4,
    SAMPLE_IS_IN_ROM = 0x8000,
    UNPITCHED_ROOT_KEY = 60,
    LOWEST_SAMPLE_RATE = 400,
    MOST_ZONE_PAIRS = 1 << 18 /* in a preset; every note has to look through them */
};

static bool read_info(const BankFile *file, Bank *bank)
{
    Reader version = file->chunks[CHUNK_VERSION].bytes;
    size_t offset = version.offset;
    bank->major_version = reader_u16le(&version);
    bank->minor_version = reader_u16le(&version);
    if (reader_remaining(&version) > 0)
        return bank_file_fail(file, offset, "chunk 'ifil' must have 4 bytes");
    if (bank->major_version == COMPRESSED_VERSION)
        return bank_file_fail(
            file, offset, "this is a compressed SoundFont 3 bank; only version 2 can be played");
    if (bank->major_version != SUPPORTED_VERSION)
        return bank_file_fail(file, offset,
                              "this is a SoundFont %u.%02u bank; only version 2 can be played",
                              bank->major_version, bank->minor_version);
    Chunk name = file->chunks[CHUNK_NAME];
    bank->name = name.tag ? bank_file_text(file, &name.bytes, name.count) : "";
    return true;
}

static bool read_sample(const BankFile *file, const Bank *bank, Reader record, BankSample *sample)
{
    Reader name = record;
    reader_skip(&record, BANK_NAME_BYTES);
    sample->start = reader_u32le(&record);
    sample->end = reader_u32le(&record);
    sample->loop_start = reader_u32le(&record);
    sample->loop_end = reader_u32le(&record);
    uint32_t rate = reader_u32le(&record);
    sample->rate = rate < LOWEST_SAMPLE_RATE ? LOWEST_SAMPLE_RATE : rate;
    uint8_t root_key = reader_u8(&record);
    sample->root_key = root_key <= MIDI_DATA_MAX ? root_key : UNPITCHED_ROOT_KEY;
    sample->correction = reader_s8(&record);
    sample->partner = reader_u16le(&record);
    unsigned type = reader_u16le(&record);
    if (type & (SAMPLE_IS_LEFT | SAMPLE_IS_RIGHT))
        sample->side = type & SAMPLE_IS_LEFT ? BANK_LEFT : BANK_RIGHT;

    size_t offset = name.offset;
    if (type & SAMPLE_IS_IN_ROM)
        return file->chunks[CHUNK_ROM].tag ||
               bank_file_fail(file, offset, "sample '%s' is in a ROM, but the bank names none",
                              bank_file_text(file, &name, BANK_NAME_BYTES));
    if (sample->start > sample->end || sample->end > bank->point_count)
        return bank_file_fail(file, offset,
                              "sample '%s' runs from point %u to %u, but the bank has %zu points",
                              bank_file_text(file, &name, BANK_NAME_BYTES), sample->start,
                              sample->end, bank->point_count);
    sample->is_playable = sample->end > sample->start;
    return true;
}

static bool read_samples(const BankFile *file, Bank *bank)
{
    Chunk points = file->chunks[CHUNK_POINTS];
    if (points.count % sizeof(int16_t) != 0)
        return bank_file_fail(file, points.bytes.offset, "chunk 'smpl' has an odd number of bytes");
    bank->points = points.tag ? reader_bytes(&points.bytes, points.count) : NULL;
    bank->point_count = points.count / sizeof(int16_t);

    const Chunk *headers = &file->chunks[CHUNK_SAMPLES];
    bank->sample_count = headers->count - 1;
    BankSample *samples = ARENA_ARRAY(file->arena, BankSample, bank->sample_count);
    bank->samples = samples;
    size_t silent = 0;
    for (size_t n = 0; n < bank->sample_count; n++) {
        if (!read_sample(file, bank, chunk_record(headers, n), &samples[n]))
            return false;
        silent += !samples[n].is_playable;
    }
    const Chunk *rom = &file->chunks[CHUNK_ROM];
    if (rom->tag && silent > 0)
        report_warning(file->diagnostics, position_at(file->source, rom->bytes.offset),
                       "%zu of the bank's samples are in a sound card's ROM, and will be silent",
                       silent);
    return true;
}

/* Of two presets with the same numbers, the first in the file is played. */
typedef struct {
    BankPreset preset;
    size_t order;
} ListedPreset;

static int compare_presets(const void *first, const void *second)
{
    const ListedPreset *a = first;
    const ListedPreset *b = second;
    if (a->preset.bank != b->preset.bank)
        return a->preset.bank - b->preset.bank;
    if (a->preset.program != b->preset.program)
        return a->preset.program - b->preset.program;
    return a->order < b->order ? -1 : 1;
}

static size_t count_zone_pairs(const Bank *bank, const BankZones *zones)
{
    size_t pairs = 0;
    for (size_t n = 0; n < zones->count; n++)
        pairs += bank->instruments[zones->items[n].target].count;
    return pairs;
}

static bool read_presets(BankFile *file, Bank *bank)
{
    const BankZones *zones = bank_file_read_zones(file, CHUNK_PRESETS);
    if (!zones)
        return false;
    const Chunk *headers = &file->chunks[CHUNK_PRESETS];
    size_t count = headers->count - 1;
    ListedPreset *listed = ARENA_ARRAY(file->arena, ListedPreset, count);
    for (size_t n = 0; n < count; n++) {
        Reader record = chunk_record(headers, n);
        size_t offset = record.offset;
        BankPreset *preset = &listed[n].preset;
        listed[n].order = n;
        preset->name = bank_file_text(file, &record, BANK_NAME_BYTES);
        preset->program = reader_u16le(&record);
        preset->bank = reader_u16le(&record);
        preset->zones = zones[n];
        if (count_zone_pairs(bank, &zones[n]) > MOST_ZONE_PAIRS)
            return bank_file_fail(file, offset, "preset '%s' has more than %d zones in all",
                                  preset->name, MOST_ZONE_PAIRS);
    }
    qsort(listed, count, sizeof *listed, compare_presets);
    BankPreset *presets = ARENA_ARRAY(file->arena, BankPreset, count);
    for (size_t n = 0; n < count; n++)
        presets[n] = listed[n].preset;
    bank->presets = presets;
    bank->preset_count = count;
    return true;
}

Bank *soundfont_read(Arena *arena, Diagnostics *diagnostics, const Source *source)
{
    BankFile file = {.arena = arena, .diagnostics = diagnostics, .source = source};
    Bank *bank = ARENA_NEW(arena, Bank);
    if (!bank_file_find_chunks(&file) || !read_info(&file, bank) || !read_samples(&file, bank))
        return NULL;
    bank->instruments = bank_file_read_zones(&file, CHUNK_INSTRUMENTS);
    bank->instrument_count = file.chunks[CHUNK_INSTRUMENTS].count - 1;
    return bank->instruments && read_presets(&file, bank) ? bank : NULL;
}
