/* Puts a configuration and access units together in a container. The symbol table must list what
 * the units use too, so they are written first, each to a buffer of its own. */
#include <math.h>

#include "formats/bitstream/draft_bank.h"
#include "formats/bitstream/writing.h"
#include "formats/midi/midi.h"
#include "formats/mp4/mp4.h"
#include "formats/soundfont/soundfont.h"

typedef struct {
    double seconds;
    Buffer bits;
} WrittenUnit;
typedef LIST(WrittenUnit) WrittenUnits;

static void write_score_chunks(StreamWriter *writer, const Score *score)
{
    size_t most = (size_t)largest_in(LINE_COUNT_BITS);
    for (size_t n = 0; n < score->count; n++) {
        if (n % most == 0) {
            write_chunk_start(writer, CHUNK_SCORE);
            write_bits(writer, (uint32_t)(score->count - n < most ? score->count - n : most),
                       LINE_COUNT_BITS);
        }
        write_score_line(writer, &score->items[n]);
    }
}

static void write_midi_file(StreamWriter *writer, const Source *file)
{
    write_chunk_start(writer, CHUNK_MIDI_FILE);
    write_count(writer, file->size, writer->rules->midi_file_length_bits, position_whole(file),
                "bytes in a MIDI file");
    write_bytes(writer, file->bytes, file->size);
}

static void write_bank(StreamWriter *writer, const Source *file)
{
    write_chunk_start(writer, CHUNK_BANK);
    if (writer->rules->bank_has_length) {
        write_flag(writer, false); /* the length has a sign */
        write_count(writer, file->size, BANK_LENGTH_BITS - 1, position_whole(file),
                    "bytes in a bank");
        write_bytes(writer, file->bytes, file->size);
        return;
    }
    write_bits(writer, 0, (unsigned)(-buffer_bit_count(writer->out) % BANK_ALIGNMENT_BITS));
    if (soundfont_is_dls(file->bytes, file->size) ||
        !draft_bank_from_soundfont(writer->out, reader_make(file->bytes, file->size))) {
        writing_fail(writer, position_whole(file),
                     "a stream of %s can hold only a well-formed SoundFont", writer->rules->title);
    }
}

/* A configuration needs a chunk, even if all of a MIDI piece is streamed. */
static void write_empty_midi_file(StreamWriter *writer)
{
    Buffer file = {.arena = writer->arena};
    midi_write(&file, &(Score){0}, 1);
    write_midi_file(writer, source_binary(writer->arena, "", file.bytes, file.size));
}

static void write_contents(StreamWriter *writer, const Stream *stream)
{
    size_t start = buffer_bit_count(writer->out);
    if (stream->tokens.count > 0) {
        TokenList tokens = standard_form(writer, &stream->tokens);
        if (!writer->failed)
            write_orchestra_chunks(writer, &tokens);
    }
    if (stream->midi_file.file)
        write_midi_file(writer, stream->midi_file.file);
    write_score_chunks(writer, &stream->score);
    for (size_t n = 0; n < stream->samples.count; n++) {
        write_chunk_start(writer, CHUNK_SAMPLE);
        write_sample(writer, stream->samples.items[n]);
    }
    for (size_t n = 0; n < stream->banks.count; n++)
        write_bank(writer, stream->banks.items[n].file);
    if (buffer_bit_count(writer->out) == start)
        write_empty_midi_file(writer);
}

static WrittenUnits write_units(StreamWriter *writer, const Stream *stream)
{
    WrittenUnits units = {0};
    Buffer *configuration = writer->out;
    for (size_t n = 0; n < stream->units.count; n++) {
        const AccessUnit *unit = &stream->units.items[n];
        size_t count = unit->samples.count + unit->events.count;
        size_t step = writer->rules->access_unit_is_list ? count : 1;
        for (size_t first = 0; first < count; first += step) {
            LIST_PUSH(writer->arena, &units,
                      (WrittenUnit){unit->seconds, {.arena = writer->arena}});
            writer->out = &LIST_LAST(&units).bits;
            write_access_unit(writer, unit, first, first + step);
        }
    }
    writer->out = configuration;
    return units;
}

static void append_stamped_units(StreamWriter *writer, const WrittenUnits *units)
{
    for (size_t n = 0; n < units->count; n++) {
        const Buffer *bits = &units->items[n].bits;
        write_float(writer, (float)units->items[n].seconds);
        write_bytes(writer, bits->bytes, bits->size - 1);
        write_bits(writer, (uint32_t)bits->bytes[bits->size - 1] >> bits->spare_bits,
                   BYTE_BITS - bits->spare_bits);
    }
}

/* A track's first packet is at 0. */
static void write_iso_file(StreamWriter *writer, Buffer *out, const Stream *stream,
                           const WrittenUnits *units)
{
    static const uint8_t EMPTY_UNIT[] = {0};
    const double longest_time = 0x1p62;
    Mp4Track track = {.configuration = reader_make(writer->out->bytes, writer->out->size),
                      .time_scale = stream->time_scale,
                      .sampling_rate = stream->sampling_rate,
                      .channels = stream->channels};
    if (units->count == 0 || units->items[0].seconds > 0) {
        size_t size = writer->rules->access_unit_is_list ? sizeof EMPTY_UNIT : 0;
        LIST_PUSH(writer->arena, &track.packets, (Mp4Packet){0, reader_make(EMPTY_UNIT, size)});
    }
    for (size_t n = 0; n < units->count; n++) {
        const WrittenUnit *unit = &units->items[n];
        uint64_t time = (uint64_t)fmin(round(unit->seconds * track.time_scale), longest_time);
        LIST_PUSH(writer->arena, &track.packets,
                  (Mp4Packet){time, reader_make(unit->bits.bytes, unit->bits.size)});
    }
    track.duration = (uint64_t)fmin(round(stream->seconds * track.time_scale), longest_time);
    const char *objection = mp4_write(out, &track);
    if (objection)
        writing_fail(writer, (Position){0}, "an ISO file cannot hold %s", objection);
}

bool stream_write_file(Buffer *out, Diagnostics *diagnostics, const Stream *stream,
                       bool keeps_names)
{
    Arena *scratch = arena_child(out->arena);
    bool is_iso = stream->container == CONTAINER_ISO;
    Buffer audio_config = {.arena = scratch};
    StreamWriter writer = {.arena = scratch,
                           .diagnostics = diagnostics,
                           .out = is_iso ? &audio_config : out,
                           .dialect = stream->dialect,
                           .rules = dialect_rules(stream->dialect)};
    if (is_iso)
        audio_config_write(&audio_config, (AudioConfig){stream->object_type, stream->sampling_rate,
                                                        stream->channels});
    write_contents(&writer, stream);
    WrittenUnits units = write_units(&writer, stream);
    write_symbol_table(&writer, keeps_names);
    write_flag(&writer, false);

    if (is_iso && !writer.failed)
        write_iso_file(&writer, out, stream, &units);
    else if (!writer.failed)
        append_stamped_units(&writer, &units);
    arena_free(scratch);
    return !writer.failed;
}
