/* The chunks of a configuration (5.1.2). Each kind of chunk shows its dialect in its own way, and
 * old files mix the two, so each is told apart by itself. */
#include "formats/bitstream/draft_bank.h"
#include "formats/bitstream/reading.h"
#include "parser/printer.h"

enum { SMALLEST_LINE_BITS = FLOAT_BITS + LINE_TYPE_BITS, CHUNK_HEAD_BYTES = 8, TAG_BITS = 32 };

typedef struct {
    StreamReader *reader;
    Stream *stream;
    CodedTokens coded;
    bool lines_show_syntax, files_show_syntax;
    Dialect files_syntax;
} Configuration;

/* A line of the final syntax starts with has_time, one of the draft with the sign of its time. */
static size_t read_score_chunk(Configuration *configuration)
{
    StreamReader *reader = configuration->reader;
    size_t count = read_count(reader, LINE_COUNT_BITS, SMALLEST_LINE_BITS, "lines");
    if (count > 0) {
        Reader ahead = reader->bits;
        reader->syntax = reader_bits(&ahead, 1) ? DIALECT_FINAL : DIALECT_DRAFT;
        configuration->lines_show_syntax = true;
    }
    for (size_t n = 0; n < count && !reader->bits.failed; n++) {
        Event line = read_score_line(reader, 0);
        if (line.time_kind != TIME_BEATS)
            reading_fail(reader, line.position, "a line of the configuration's score has no time");
        LIST_PUSH(reader->arena, &configuration->stream->score, line);
    }
    return count;
}

static const Source *carried_source(const StreamReader *reader, const char *kind,
                                    const uint8_t *bytes, size_t size)
{
    const char *name = arena_format(reader->arena, "%s(%s)", reader->source->name, kind);
    return source_binary(reader->arena, name, bytes, size);
}

static size_t read_midi_file(Configuration *configuration)
{
    StreamReader *reader = configuration->reader;
    CarriedFile *midi = &configuration->stream->midi_file;
    midi->position = reading_position(reader);
    if (midi->file)
        reading_fail(reader, midi->position, "the stream has a second MIDI file");
    bool is_draft =
        has_tag_ahead(reader, dialect_rules(DIALECT_DRAFT)->midi_file_length_bits, "MThd");
    configuration->files_syntax = is_draft ? DIALECT_DRAFT : DIALECT_FINAL;
    configuration->files_show_syntax = true;
    size_t size =
        read_count(reader, dialect_rules(configuration->files_syntax)->midi_file_length_bits,
                   BYTE_BITS, "bytes");
    midi->file = carried_source(reader, "midi", read_bytes(reader, size), size);
    return size;
}

/* The draft's classes and its prose disagree on whether a bank is a RIFF file. Either is read. */
static const Source *read_draft_bank(StreamReader *reader)
{
    uint64_t bit = reading_bit(reader) - (uint64_t)reader->origin * BYTE_BITS;
    read_bits(reader, (unsigned)(-bit % BANK_ALIGNMENT_BITS));
    Position position = reading_position(reader);
    bool is_riff = has_tag_ahead(reader, 0, "RIFF");
    if (!is_riff && !has_tag_ahead(reader, 0, "sfbk"))
        reading_fail(reader, position, "a sample bank starts with neither 'RIFF' nor 'sfbk'");

    Reader head = reader->bits;
    reader_bits(&head, TAG_BITS);
    size_t size = (size_t)(is_riff ? reader_u32le(&head) : reader_u32be(&head)) + CHUNK_HEAD_BYTES;
    const uint8_t *bytes = reader_bytes(&reader->bits, size);
    if (!bytes) {
        reading_fail(reader, position, "the stream is cut short: a sample bank claims %zu bytes",
                     size);
        return carried_source(reader, "bank", NULL, 0);
    }
    if (is_riff)
        return carried_source(reader, "bank", bytes, size);
    Buffer soundfont = {.arena = reader->arena};
    if (!draft_bank_to_soundfont(&soundfont, reader_make(bytes, size)))
        reading_fail(reader, position, "the chunks of a sample bank do not fit together");
    return carried_source(reader, "bank", soundfont.bytes, soundfont.size);
}

static size_t read_bank(Configuration *configuration)
{
    StreamReader *reader = configuration->reader;
    CarriedFile bank = {.position = reading_position(reader)};
    bool is_counted = has_tag_ahead(reader, BANK_LENGTH_BITS, "RIFF");
    configuration->files_syntax = is_counted ? DIALECT_FINAL : DIALECT_DRAFT;
    configuration->files_show_syntax = true;
    if (is_counted) {
        size_t size = read_count(reader, BANK_LENGTH_BITS, BYTE_BITS, "bytes");
        bank.file = carried_source(reader, "bank", read_bytes(reader, size), size);
    } else {
        bank.file = read_draft_bank(reader);
    }
    LIST_PUSH(reader->arena, &configuration->stream->banks, bank);
    return bank.file->size;
}

static size_t read_chunk_body(Configuration *configuration, ChunkType type)
{
    StreamReader *reader = configuration->reader;
    SampleList *samples = &configuration->stream->samples;
    switch (type) {
    case CHUNK_ORCHESTRA:
        return read_orchestra_chunk(reader, &configuration->coded);
    case CHUNK_SCORE:
        return read_score_chunk(configuration);
    case CHUNK_MIDI_FILE:
        return read_midi_file(configuration);
    case CHUNK_SAMPLE:
        LIST_PUSH(reader->arena, samples, read_sample(reader));
        return LIST_LAST(samples)->length;
    case CHUNK_BANK:
        return read_bank(configuration);
    default:
        return read_symbol_table(reader);
    }
}

static void read_chunks(Configuration *configuration)
{
    static const char *const PARTS[CHUNK_TYPES] = {"the orchestra", "the score",
                                                   "the MIDI file", "a sample",
                                                   "a sample bank", "the symbol table"};
    StreamReader *reader = configuration->reader;
    Position start = reading_position(reader);
    for (;;) {
        reader->part = "the configuration";
        Position position = reading_position(reader);
        ChunkSummary chunk = {.first_bit = reading_bit(reader)};
        if (!read_flag(reader))
            break;
        uint32_t type = read_bits(reader, CHUNK_TYPE_BITS);
        if (type >= CHUNK_TYPES) {
            reading_fail(reader, position, "there is no chunk of type %u", type);
            break;
        }
        reader->part = PARTS[type];
        chunk.type = (ChunkType)type;
        chunk.count = read_chunk_body(configuration, chunk.type);
        chunk.bits = reading_bit(reader) - chunk.first_bit;
        LIST_PUSH(reader->arena, &configuration->stream->chunks, chunk);
    }
    if (configuration->stream->chunks.count == 0)
        reading_fail(reader, start, "this is not a Structured Audio stream: it has no chunks");
}

static void settle_dialect(const Configuration *configuration, Dialect assumed)
{
    StreamReader *reader = configuration->reader;
    Stream *stream = configuration->stream;
    bool shows_syntax = configuration->lines_show_syntax || configuration->files_show_syntax;
    if (!configuration->lines_show_syntax)
        reader->syntax = configuration->files_show_syntax ? configuration->files_syntax : assumed;
    stream->dialect = reader->is_early ? DIALECT_DRAFT : reader->syntax;
    stream->dialect_is_shown =
        orchestra_shows_dialect(&configuration->coded, &stream->dialect) || shows_syntax;
    if (!shows_syntax && !reader->is_early)
        reader->syntax = stream->dialect;
    stream->syntax = reader->syntax;
}

/* An error in the orchestra is shown on a line of the text that `saol decode` would write. */
static void give_tokens_a_text(const StreamReader *reader, TokenList *tokens)
{
    Buffer text = {.arena = arena_child(reader->arena)};
    print_orchestra(&text, tokens);
    const char *name = arena_format(reader->arena, "%s(saol)", reader->source->name);
    const Source *source = source_text(reader->arena, name, text.bytes, text.size);
    arena_free(text.arena);
    for (size_t n = 0; n < tokens->count; n++)
        tokens->items[n].position.source = source;
}

void read_configuration(StreamReader *reader, Stream *stream)
{
    Configuration configuration = {.reader = reader, .stream = stream};
    Dialect assumed = reader->syntax;
    Symbols *symbols = symbols_create(reader->arena);
    reader->growing_symbols = symbols;
    read_chunks(&configuration);
    reader->growing_symbols = NULL;
    reader->symbols = stream->symbols = symbols;

    settle_dialect(&configuration, assumed);
    decode_tokens(reader, &configuration.coded, stream->dialect, &stream->tokens);
    if (reader->bits.failed)
        return;
    symbols_settle(reader->arena, symbols, &stream->tokens, stream->dialect);
    give_tokens_a_text(reader, &stream->tokens);
}
