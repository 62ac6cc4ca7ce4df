/* Finds the track, its configuration and its packets. A box that is missing or damaged gives a
 * failed reader, which every later step passes on. */
#include <string.h>

#include "formats/mp4/layout.h"
#include "formats/mp4/mp4.h"

enum {
    SIZE_TO_END = 0,
    SIZE_IS_LONG = 1,
    HAS_DEPENDENCY = 0x80,
    HAS_URL = 0x40,
    HAS_CLOCK_STREAM = 0x20,
    DECODER_FIELD_BYTES = 12 /* after its object type */
};

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Source *source;
    bool failed;
} Mp4File;

bool mp4_recognise(const uint8_t *bytes, size_t size)
{
    static const char *const FIRST_BOXES[] = {"ftyp", "moov", "mdat", "free"};
    Reader reader = reader_make(bytes, size);
    reader_skip(&reader, U32);
    for (size_t n = 0; n < sizeof FIRST_BOXES / sizeof *FIRST_BOXES; n++)
        if (reader_match(&reader, FIRST_BOXES[n], BOX_TYPE_BYTES))
            return true;
    return false;
}

PRINTF_LIKE(3, 4) static bool fail(Mp4File *file, size_t offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!file->failed)
        report_va(file->diagnostics, SEVERITY_ERROR, position_at(file->source, offset), format,
                  arguments);
    va_end(arguments);
    file->failed = true;
    return false;
}

/* Takes boxes from `boxes` up to the next of this type, and gives its content. */
static Reader next_box(Mp4File *file, Reader *boxes, const char *type)
{
    while (reader_remaining(boxes) >= BOX_HEAD_BYTES) {
        size_t start = boxes->offset;
        uint64_t size = reader_u32be(boxes);
        const char *found = (const char *)reader_bytes(boxes, BOX_TYPE_BYTES);
        if (size == SIZE_IS_LONG)
            size = reader_be(boxes, U64);
        else if (size == SIZE_TO_END)
            size = boxes->end - start;
        if (boxes->failed || size < boxes->offset - start || size > boxes->end - start) {
            fail(file, start,
                 "the box '%.4s' is cut short or damaged: it claims %llu bytes, and has %zu", found,
                 (unsigned long long)size, boxes->end - start);
            break;
        }
        Reader content = reader_slice(boxes, (size_t)size - (boxes->offset - start));
        if (memcmp(found, type, BOX_TYPE_BYTES) == 0)
            return content;
    }
    return (Reader){.offset = boxes->offset, .end = boxes->offset, .failed = true};
}

static Reader find_box(Mp4File *file, Reader boxes, const char *type)
{
    return next_box(file, &boxes, type);
}

static Reader find_descriptor(Reader descriptors, uint8_t tag)
{
    for (;;) {
        uint8_t found = reader_u8(&descriptors);
        size_t length = 0;
        uint8_t digit = LENGTH_MORE;
        for (unsigned n = 0; n < LENGTH_DIGITS && digit & LENGTH_MORE; n++) {
            digit = reader_u8(&descriptors);
            length = length << LENGTH_DIGIT_BITS | (digit & (LENGTH_MORE - 1U));
        }
        Reader content = reader_slice(&descriptors, length);
        if (found == tag || content.failed)
            return content;
    }
}

/* The AudioSpecificConfig of a track; a failed reader if it has none. */
static Reader find_configuration(Mp4File *file, Reader sample_table)
{
    Reader descriptions = find_box(file, sample_table, "stsd");
    reader_skip(&descriptions, U32 + U32);
    Reader entry = find_box(file, descriptions, "mp4a");
    reader_skip(&entry, AUDIO_ENTRY_BYTES);
    Reader box = find_box(file, entry, "esds");
    reader_skip(&box, U32);

    Reader stream = find_descriptor(box, TAG_ELEMENTARY_STREAM);
    reader_skip(&stream, U16);
    uint8_t flags = reader_u8(&stream);
    reader_skip(&stream, flags & HAS_DEPENDENCY ? U16 : 0);
    reader_skip(&stream, flags & HAS_URL ? reader_u8(&stream) : 0);
    reader_skip(&stream, flags & HAS_CLOCK_STREAM ? U16 : 0);
    Reader decoder = find_descriptor(stream, TAG_DECODER_CONFIG);
    decoder.failed |= reader_u8(&decoder) != MPEG4_AUDIO;
    reader_skip(&decoder, DECODER_FIELD_BYTES);
    return find_descriptor(decoder, TAG_DECODER_SPECIFIC);
}

/* A table of the track: a version, a count, and that many entries. */
typedef struct {
    const char *type;
    Reader entries;
    uint32_t count;
} Table;

static Table open_table(Mp4File *file, Reader sample_table, const char *type)
{
    Table table = {type, find_box(file, sample_table, type), 0};
    reader_skip(&table.entries, U32);
    table.count = reader_u32be(&table.entries);
    return table;
}

static uint64_t take(Mp4File *file, Table *table, unsigned width)
{
    uint64_t value = reader_be(&table->entries, width);
    if (table->entries.failed)
        fail(file, table->entries.offset, "the track's '%s' box is missing or too short",
             table->type);
    return value;
}

typedef struct {
    Table sizes, runs, offsets;
    uint32_t common_size, packet_count;
    size_t total_size;
} PacketTables;

/* Packets lie within the file and cannot add up to more, so few bytes never make many. */
static void read_chunk(Mp4File *file, PacketTables *tables, uint64_t offset, uint64_t count,
                       Mp4Track *track)
{
    Reader data = reader_make(file->source->bytes, file->source->size);
    reader_seek(&data, offset < SIZE_MAX ? (size_t)offset : SIZE_MAX);
    for (; count > 0 && track->packets.count < tables->packet_count && !file->failed; count--) {
        size_t size =
            tables->common_size ? tables->common_size : (size_t)take(file, &tables->sizes, U32);
        Mp4Packet packet = {.bytes = reader_slice(&data, size)};
        tables->total_size += size;
        if (data.failed || tables->total_size > file->source->size) {
            fail(file, file->source->size,
                 "the file is cut short: access unit %zu lies beyond its end",
                 track->packets.count + 1);
        }
        LIST_PUSH(file->arena, &track->packets, packet);
    }
}

static void read_packets(Mp4File *file, Reader sample_table, Mp4Track *track)
{
    PacketTables tables = {.sizes = open_table(file, sample_table, "stsz"),
                           .runs = open_table(file, sample_table, "stsc"),
                           .offsets = open_table(file, sample_table, "co64")};
    unsigned offset_width = tables.offsets.entries.failed ? U32 : U64;
    if (offset_width == U32)
        tables.offsets = open_table(file, sample_table, "stco");
    tables.common_size = tables.sizes.count;
    tables.packet_count = (uint32_t)take(file, &tables.sizes, U32);

    uint64_t per_chunk = 0;
    uint64_t next_run = tables.runs.count > 0 ? take(file, &tables.runs, U32) : 0;
    for (uint64_t chunk = 1; chunk <= tables.offsets.count && !file->failed; chunk++) {
        if (chunk == next_run) {
            per_chunk = take(file, &tables.runs, U32);
            take(file, &tables.runs, U32);
            next_run = --tables.runs.count > 0 ? take(file, &tables.runs, U32) : 0;
        }
        read_chunk(file, &tables, take(file, &tables.offsets, offset_width), per_chunk, track);
    }
    if (track->packets.count < tables.packet_count) {
        fail(file, sample_table.offset,
             "the track has %u access units, but says where only %zu are", tables.packet_count,
             track->packets.count);
    }
}

static void read_times(Mp4File *file, Reader media, Reader sample_table, Mp4Track *track)
{
    Table header = {"mdhd", find_box(file, media, "mdhd"), 0};
    unsigned width = take(file, &header, U32) >> VERSION_SHIFT ? U64 : U32;
    reader_skip(&header.entries, (size_t)2 * width);
    track->time_scale = (uint32_t)take(file, &header, U32);
    if (track->time_scale == 0)
        fail(file, header.entries.offset, "the track's time scale is 0");

    Table times = open_table(file, sample_table, "stts");
    uint64_t left = 0;
    uint64_t length = 0;
    for (size_t n = 0; n < track->packets.count && !file->failed; n++, left--) {
        while (left == 0 && !file->failed) {
            left = take(file, &times, U32);
            length = take(file, &times, U32);
        }
        track->packets.items[n].time = track->duration;
        track->duration += length;
    }
}

bool mp4_read(Arena *arena, Diagnostics *diagnostics, const Source *source, Mp4Track *track)
{
    Mp4File file = {arena, diagnostics, source, false};
    *track = (Mp4Track){0};
    Reader boxes = reader_make(source->bytes, source->size);
    Reader movie = next_box(&file, &boxes, "moov");
    if (movie.failed)
        return fail(&file, source->size, "the file is cut short: it has no 'moov' box");
    size_t movie_offset = movie.offset;
    if (!find_box(&file, movie, "mvex").failed)
        return fail(&file, movie_offset, "a fragmented MP4 file cannot be read");

    for (Reader box = next_box(&file, &movie, "trak"); !box.failed;
         box = next_box(&file, &movie, "trak")) {
        Reader media = find_box(&file, box, "mdia");
        Reader sample_table = find_box(&file, find_box(&file, media, "minf"), "stbl");
        Reader head = track->configuration = find_configuration(&file, sample_table);
        if (!audio_config_is_structured(audio_config_read(&head)))
            continue;
        read_packets(&file, sample_table, track);
        read_times(&file, media, sample_table, track);
        return !file.failed;
    }
    return fail(&file, movie_offset, "this MP4 file has no Structured Audio track");
}
