/* The chunks of a Standard MIDI File: its RIFF wrapper, header and tracks. */
#include <string.h>

#include "formats/midi/ending.h"
#include "formats/midi/layout.h"
#include "formats/midi/midi.h"
#include "formats/midi/track.h"
#include "support/list.h"

enum {
    CHUNK_HEAD_BYTES = 8,
    FORMAT_OF_SEQUENCES = 2, /* its tracks follow one another */
    DIVISION_IS_SMPTE = 0x8000,
    DROP_FRAME_CODE = 29,
    DEFAULT_TEMPO = 120
};

#define DROP_FRAME_RATE (30000.0 / 1001)

static bool skip_riff_head(Reader *bytes)
{
    if (!reader_match(bytes, "RIFF", SMF_TAG_BYTES))
        return false;
    reader_u32le(bytes);
    return reader_match(bytes, "RMID", SMF_TAG_BYTES);
}

bool midi_recognise(const void *bytes, size_t size)
{
    Reader reader = reader_make(bytes, size);
    return reader_match(&reader, "MThd", SMF_TAG_BYTES) || skip_riff_head(&reader);
}

static bool fail(const MidiFile *file, size_t offset, const char *problem)
{
    report_error(file->diagnostics, position_at(file->source, offset), "%s", problem);
    return false;
}

static Reader slice_at_most(Reader *bytes, size_t size)
{
    size_t left = reader_remaining(bytes);
    return reader_slice(bytes, size < left ? size : left);
}

static bool unwrap(const MidiFile *file, Reader *bytes)
{
    Reader riff = *bytes;
    if (!skip_riff_head(&riff))
        return true;
    while (reader_remaining(&riff) >= CHUNK_HEAD_BYTES) {
        bool is_data = memcmp(reader_bytes(&riff, SMF_TAG_BYTES), "data", SMF_TAG_BYTES) == 0;
        size_t size = reader_u32le(&riff);
        if (is_data) {
            *bytes = slice_at_most(&riff, size);
            return true;
        }
        reader_skip(&riff, size + size % 2);
    }
    return fail(file, riff.offset, "this RIFF MIDI file has no 'data' chunk");
}

static bool read_division(MidiFile *file, unsigned division, size_t offset)
{
    if (division & DIVISION_IS_SMPTE) {
        int frames = -(int8_t)(division >> 8);
        file->ticks_per_beat =
            (frames == DROP_FRAME_CODE ? DROP_FRAME_RATE : frames) * (uint8_t)division;
    } else {
        file->ticks_per_beat = division;
        file->summary->ticks_per_beat = division;
    }
    return file->ticks_per_beat > 0 || fail(file, offset, "the MIDI file's division has no ticks");
}

static bool read_header(MidiFile *file, Reader *bytes)
{
    size_t start = bytes->offset;
    if (!reader_match(bytes, "MThd", SMF_TAG_BYTES))
        return fail(file, start, "a MIDI file must start with 'MThd'");
    Reader header = reader_slice(bytes, reader_u32be(bytes));
    size_t format_offset = header.offset;
    file->summary->format = reader_u16be(&header);
    file->summary->track_count = reader_u16be(&header);
    size_t division_offset = header.offset;
    unsigned division = reader_u16be(&header);
    if (header.failed)
        return fail(file, start, "the MIDI file's header is cut short");
    if (file->summary->format > FORMAT_OF_SEQUENCES)
        return fail(file, format_offset, "the MIDI file's format is not 0, 1 or 2");
    return read_division(file, division, division_offset);
}

/* Skips chunks of other kinds, as the format asks. */
static bool find_track(Reader *bytes)
{
    while (reader_remaining(bytes) >= CHUNK_HEAD_BYTES) {
        if (reader_match(bytes, "MTrk", SMF_TAG_BYTES))
            return true;
        reader_skip(bytes, SMF_TAG_BYTES);
        reader_skip(bytes, reader_u32be(bytes));
    }
    return false;
}

static bool read_track(MidiTrack *track, Reader *bytes)
{
    const MidiFile *file = track->file;
    Position length_position = position_at(file->source, bytes->offset);
    size_t length = reader_u32be(bytes);
    size_t present = reader_remaining(bytes);
    track->bytes = slice_at_most(bytes, length);
    if (!midi_track_read(track))
        return false;
    if (length <= present || track->has_ended)
        return true;
    report_error(file->diagnostics, length_position,
                 "MIDI track %u is cut short: the file holds %zu of its %zu bytes",
                 track->number + 1, present, length);
    return false;
}

static bool read_tracks(MidiFile *file, Reader *bytes)
{
    unsigned count = file->summary->track_count;
    uint64_t start = 0;
    for (unsigned number = 0; number < count; number++) {
        Position position = position_at(file->source, bytes->offset);
        if (!find_track(bytes)) {
            report_error(file->diagnostics, position,
                         "the MIDI file is cut short: it holds %u of its %u tracks", number, count);
            return false;
        }
        MidiTrack track = {.file = file, .number = number, .tick = start};
        if (!read_track(&track, bytes))
            return false;
        if (file->summary->format == FORMAT_OF_SEQUENCES)
            start = track.tick;
    }
    if (find_track(bytes))
        report_warning(file->diagnostics, position_at(file->source, bytes->offset - SMF_TAG_BYTES),
                       "the MIDI file's header counts %u tracks; those from here on are not played",
                       count);
    return true;
}

bool midi_read(Arena *arena, Diagnostics *diagnostics, const Source *source, MidiOptions options,
               Score *score, MidiSummary *summary)
{
    *summary = (MidiSummary){0};
    MidiFile file = {.arena = arena,
                     .diagnostics = diagnostics,
                     .source = source,
                     .options = options,
                     .score = score,
                     .summary = summary};
    Reader bytes = reader_make(source->bytes, source->size);
    if (!unwrap(&file, &bytes))
        return false;
    summary->plain_offset = bytes.offset;
    summary->plain_size = reader_remaining(&bytes);
    if (!read_header(&file, &bytes))
        return false;

    size_t first = score->count;
    LIST_PUSH(
        arena, score,
        (Event){.kind = EVENT_TEMPO,
                .position = position_at(source, summary->plain_offset),
                .tempo = summary->ticks_per_beat != 0 ? DEFAULT_TEMPO : SMF_SECONDS_PER_MINUTE});
    if (!read_tracks(&file, &bytes)) {
        score->count = first;
        return false;
    }
    if (options.is_general_midi)
        midi_release_what_is_held(arena, score, first);
    summary->seconds = midi_seconds_of(arena, score->items + first, score->count - first);
    return true;
}
