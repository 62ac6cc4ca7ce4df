/* A wavetable is an address in Picotron's memory. What lies there is one of the two tables that
 * the system makes, a part of the bank's image, or nothing that a file can tell. */
#include "formats/picotron/wavetables.h"

enum {
    DEFAULT_ADDRESS = 0xf80000,
    DEFAULT_WIDTH = 1024,
    DEFAULT_WAVES = 256,
    NOISE_ADDRESS = 0xf78000,
    NOISE_POINTS = 8192,
    POINT_BYTES = 2,
    DEFAULT_WAVE_BYTES = DEFAULT_WIDTH * POINT_BYTES,
    ADDRESS_BITS = 24,
    FULL_SCALE = 32768
};

static bool lies_within(uint64_t address, uint64_t size, uint64_t start, uint64_t room)
{
    return address >= start && address + size <= start + room;
}

static PicotronWaveSource find_source(uint64_t address, unsigned width, unsigned wave_count)
{
    uint64_t size = (uint64_t)width * wave_count * POINT_BYTES;
    if (lies_within(address, size, DEFAULT_ADDRESS, DEFAULT_WAVES * DEFAULT_WAVE_BYTES) &&
        width == DEFAULT_WIDTH && address % DEFAULT_WAVE_BYTES == 0)
        return PICOTRON_WAVES_DEFAULT;
    if (lies_within(address, size, NOISE_ADDRESS, NOISE_POINTS * POINT_BYTES))
        return PICOTRON_WAVES_NOISE;
    return lies_within(address, size, PICOTRON_IMAGE_ADDRESS, PICOTRON_IMAGE_SIZE)
               ? PICOTRON_WAVES_IN_IMAGE
               : PICOTRON_WAVES_MISSING;
}

static unsigned first_default_wave(const PicotronTable *table)
{
    return (table->address - DEFAULT_ADDRESS) / DEFAULT_WAVE_BYTES;
}

static const char *name_table(Arena *arena, const PicotronTables *tables,
                              const PicotronTable *table)
{
    if (table->source == PICOTRON_WAVES_DEFAULT) {
        unsigned first = first_default_wave(table);
        return table->wave_count == 1
                   ? arena_format(arena, "wave_%u", first)
                   : arena_format(arena, "waves_%u_%u", first, first + table->wave_count - 1);
    }
    size_t earlier = 0;
    for (size_t i = 0; i < tables->count; i++)
        earlier += tables->items[i].source == table->source;
    const char *stem = table->source == PICOTRON_WAVES_NOISE      ? "noise"
                       : table->source == PICOTRON_WAVES_IN_IMAGE ? "custom"
                                                                  : "silence";
    return earlier == 0 ? stem : arena_format(arena, "%s_%zu", stem, earlier + 1);
}

PicotronTable picotron_find_table(Arena *arena, PicotronTables *tables,
                                  const PicotronWavetable *wavetable, unsigned first, unsigned last)
{
    unsigned width_bits =
        wavetable->width_bits < ADDRESS_BITS ? wavetable->width_bits : ADDRESS_BITS;
    PicotronTable table = {.width = 1U << width_bits, .wave_count = last - first + 1};
    uint64_t address = wavetable->address + (uint64_t)first * table.width * POINT_BYTES;
    table.source = find_source(address, table.width, table.wave_count);
    if (table.source == PICOTRON_WAVES_MISSING)
        table.width = 1;
    else
        table.address = (uint32_t)address;
    for (size_t i = 0; i < tables->count; i++) {
        const PicotronTable *known = &tables->items[i];
        if (known->address == table.address && known->width == table.width &&
            known->wave_count == table.wave_count)
            return *known;
    }
    table.name = name_table(arena, tables, &table);
    LIST_PUSH(arena, tables, table);
    return table;
}

static size_t table_length(const PicotronTable *table)
{
    return (size_t)table->wave_count * (table->width + 1);
}

static void declare_from_image(Arena *arena, Writer *writer, const PicotronBank *bank,
                               const PicotronTable *table)
{
    float *points = ARENA_ARRAY(arena, float, table_length(table));
    for (size_t at = 0; at < table_length(table); at++) {
        size_t wave = at / (table->width + 1);
        size_t point = wave * table->width + at % (table->width + 1) % table->width;
        size_t offset = table->address - PICOTRON_IMAGE_ADDRESS + point * POINT_BYTES;
        points[at] = (float)picotron_sample(bank, offset) / FULL_SCALE;
    }
    writer_data_table(writer, table->name, points, table_length(table));
}

void picotron_declare_tables(Arena *arena, Writer *writer, const PicotronBank *bank,
                             const PicotronTables *tables)
{
    for (size_t i = 0; i < tables->count; i++) {
        const PicotronTable *table = &tables->items[i];
        if (table->source == PICOTRON_WAVES_IN_IMAGE) {
            declare_from_image(arena, writer, bank, table);
        } else if (table->source == PICOTRON_WAVES_NOISE) {
            writer_line(writer, "table %s(random, %zu, 1, -1, 1);", table->name,
                        table_length(table));
        } else {
            writer_line(writer, "table %s(empty, %zu);", table->name, table_length(table));
        }
    }
}

bool picotron_write_table_filler(Writer *writer, const PicotronTables *tables)
{
    size_t count = 0;
    for (size_t i = 0; i < tables->count; i++) {
        if (tables->items[i].source != PICOTRON_WAVES_DEFAULT)
            continue;
        if (count++ == 0) {
            writer_blank(writer);
            writer_comment(writer, "Makes the waves of Picotron's own wavetable that are used.");
            writer_open(writer, "instr wavetables()");
        }
        writer_line(writer, "imports exports table %s;", tables->items[i].name);
    }
    if (count == 0)
        return false;
    writer_blank(writer);
    for (size_t i = 0; i < tables->count; i++) {
        const PicotronTable *table = &tables->items[i];
        if (table->source == PICOTRON_WAVES_DEFAULT) {
            unsigned first = first_default_wave(table);
            writer_line(writer, "fill_waves(%s, %u, %u);", table->name, first,
                        first + table->wave_count - 1);
        }
    }
    writer_close(writer);
    return true;
}
