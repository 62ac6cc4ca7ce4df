/* A header, then voices up to the end: a byte of feature bits, the features, and coded ops. */
#include "formats/sfg/binary.h"

#include "support/reader.h"

enum { END_OF_VOICE = 0, HEADER_SIZE = 6 };

static const uint8_t SIGNATURE[] = {0xEB, 0xEB};

typedef struct BinaryReader {
    Arena *arena;
    Diagnostics *diagnostics;
    const Source *source;
    Reader bytes;
} BinaryReader;

bool sfg_is_binary(const uint8_t *bytes, size_t size)
{
    Reader reader = reader_make(bytes, size);
    return reader_match(&reader, SIGNATURE, sizeof SIGNATURE);
}

static uint16_t read_field(Reader *reader, SfgField field)
{
    bool is_byte = field == SFG_FIELD_SHAPE || field == SFG_FIELD_0_8;
    return is_byte ? reader_u8(reader) : reader_u16be(reader);
}

static size_t read_values(Reader *reader, const SfgSyntax *syntax, uint16_t *values)
{
    size_t count = 0;
    if (syntax->layout == SFG_LAYOUT_FIXED) {
        for (; syntax->fields[count] != SFG_FIELD_NONE; count++)
            values[count] = read_field(reader, syntax->fields[count]);
        return count;
    }
    bool is_envelope = syntax->layout == SFG_LAYOUT_ENVELOPE;
    if (is_envelope)
        values[count++] = read_field(reader, syntax->fields[0]);
    for (unsigned items = reader_u8(reader); items > 0; items--) {
        if (is_envelope)
            values[count++] = reader_u16be(reader);
        values[count++] = read_field(reader, syntax->fields[0]);
    }
    return count;
}

static bool read_command(BinaryReader *reader, SfgVerb verb, SfgVoice *voice)
{
    uint16_t values[1 + 2 * SFG_MOST_ITEMS];
    const SfgSyntax *syntax = sfg_syntax(verb);
    Position position = position_at(reader->source, reader->bytes.offset);
    size_t count = read_values(&reader->bytes, syntax, values);
    if (reader->bytes.failed) {
        report_error(reader->diagnostics, position,
                     "the file is truncated: it ends at byte %zu, within this '%s'",
                     reader->source->size, syntax->name);
        return false;
    }
    if (verb == SFG_SHAPE && count > 0 && values[0] >= SFG_SHAPE_COUNT) {
        report_error(reader->diagnostics, position, "unknown shape %u; shapes go up to %d",
                     values[0], SFG_SHAPE_COUNT - 1);
        return false;
    }
    SfgCommand command = {verb, position, arena_copy(reader->arena, values, count * sizeof *values),
                          count};
    LIST_PUSH(reader->arena, voice, command);
    return true;
}

static bool read_features(BinaryReader *reader, SfgVoice *voice)
{
    Position position = position_at(reader->source, reader->bytes.offset);
    unsigned features = reader_u8(&reader->bytes);
    if (features >> SFG_FEATURE_COUNT) {
        report_error(reader->diagnostics, position,
                     "a voice starts with the features 0x%02X, which has reserved bits set",
                     features);
        return false;
    }
    for (unsigned verb = 0; verb < SFG_FEATURE_COUNT; verb++)
        if ((features >> verb & 1U) && !read_command(reader, (SfgVerb)verb, voice))
            return false;
    return true;
}

/* The end of the file also ends a voice. */
static bool read_ops(BinaryReader *reader, SfgVoice *voice)
{
    while (reader_remaining(&reader->bytes) > 0) {
        Position position = position_at(reader->source, reader->bytes.offset);
        unsigned code = reader_u8(&reader->bytes);
        if (code == END_OF_VOICE)
            break;
        unsigned verb = SFG_LEVEL + code - 1;
        if (verb >= SFG_VERB_COUNT) {
            report_error(reader->diagnostics, position, "unknown op %u; ops go up to %d", code,
                         SFG_VERB_COUNT - SFG_LEVEL);
            return false;
        }
        if (!read_command(reader, (SfgVerb)verb, voice))
            return false;
    }
    return true;
}

bool sfg_read_binary(Arena *arena, Diagnostics *diagnostics, const Source *source,
                     SfgSounds *sounds)
{
    BinaryReader reader = {arena, diagnostics, source, reader_make(source->bytes, source->size)};
    SfgSound sound = {.position = position_at(source, 0)};
    if (!reader_match(&reader.bytes, SIGNATURE, sizeof SIGNATURE)) {
        report_error(diagnostics, sound.position,
                     "not an sfg sound: it is not text, and lacks the signature EB EB");
        return false;
    }
    sound.duration_ms = reader_u16be(&reader.bytes);
    sound.master = reader_u16be(&reader.bytes);
    if (reader.bytes.failed) {
        report_error(diagnostics, position_at(source, source->size),
                     "the file is truncated within its header of %d bytes", HEADER_SIZE);
        return false;
    }
    while (reader_remaining(&reader.bytes) > 0) {
        SfgVoice voice = {0};
        if (!read_features(&reader, &voice) || !read_ops(&reader, &voice))
            return false;
        LIST_PUSH(arena, &sound.voices, voice);
    }
    LIST_PUSH(arena, sounds, sound);
    return true;
}
