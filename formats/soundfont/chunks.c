/* Walks a bank's three lists of chunks. */
#include "formats/soundfont/chunks.h"

#include <string.h>

enum { TAG_BYTES = 4 };

typedef struct {
    const char *list, *tag;
    size_t record_bytes, fewest_records;
} ChunkRule;

static const ChunkRule rules[CHUNK_KINDS] = {
    [CHUNK_PRESETS] = {"pdta", "phdr", 38, 2},
    [CHUNK_PRESET_ZONES] = {"pdta", "pbag", 4, 1},
    [CHUNK_PRESET_MODULATORS] = {"pdta", "pmod", 10, 1},
    [CHUNK_PRESET_GENERATORS] = {"pdta", "pgen", 4, 1},
    [CHUNK_INSTRUMENTS] = {"pdta", "inst", 22, 2},
    [CHUNK_INSTRUMENT_ZONES] = {"pdta", "ibag", 4, 1},
    [CHUNK_INSTRUMENT_MODULATORS] = {"pdta", "imod", 10, 1},
    [CHUNK_INSTRUMENT_GENERATORS] = {"pdta", "igen", 4, 1},
    [CHUNK_SAMPLES] = {"pdta", "shdr", 46, 1},
    [CHUNK_VERSION] = {"INFO", "ifil", 4, 1},
    [CHUNK_NAME] = {"INFO", "INAM", 1, 0},
    [CHUNK_ROM] = {"INFO", "irom", 1, 0},
    [CHUNK_POINTS] = {"sdta", "smpl", 1, 0},
    [CHUNK_LOW_BYTES] = {"sdta", "sm24", 1, 0},
};

static bool has_form(const void *bytes, size_t size, const char *form)
{
    Reader reader = reader_make(bytes, size);
    if (!reader_match(&reader, "RIFF", TAG_BYTES))
        return false;
    reader_u32le(&reader);
    return reader_match(&reader, form, TAG_BYTES);
}

bool soundfont_is_dls(const void *bytes, size_t size)
{
    return has_form(bytes, size, "DLS ");
}

bool soundfont_recognise(const void *bytes, size_t size)
{
    return has_form(bytes, size, "sfbk") || soundfont_is_dls(bytes, size);
}

bool bank_file_fail(const BankFile *file, size_t offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_va(file->diagnostics, SEVERITY_ERROR, position_at(file->source, offset), format,
              arguments);
    va_end(arguments);
    return false;
}

static void copy_printable(char *text, Reader *reader, size_t size)
{
    const uint8_t *bytes = reader_bytes(reader, size);
    size_t length = 0;
    for (; bytes && length < size && bytes[length] != 0; length++)
        text[length] = (char)(bytes[length] >= ' ' && bytes[length] <= '~' ? bytes[length] : '?');
    text[length] = '\0';
}

const char *bank_file_text(const BankFile *file, Reader *reader, size_t size)
{
    char *text = arena_allocate(file->arena, size + 1);
    copy_printable(text, reader, size);
    return text;
}

Reader chunk_record(const Chunk *chunk, size_t index)
{
    Reader reader = chunk->bytes;
    reader_skip(&reader, index * chunk->record_bytes);
    return reader;
}

typedef struct {
    size_t offset;
    char tag[TAG_BYTES + 1];
    Reader body;
} RawChunk;

static bool next_chunk(const BankFile *file, Reader *parent, RawChunk *chunk)
{
    chunk->offset = parent->offset;
    copy_printable(chunk->tag, parent, TAG_BYTES);
    size_t size = reader_u32le(parent);
    size_t present = reader_remaining(parent);
    if (parent->failed)
        return bank_file_fail(file, chunk->offset, "the bank is cut short in a chunk's header");
    if (size > present)
        return bank_file_fail(file, chunk->offset,
                              "the bank is cut short: chunk '%s' has %zu of its %zu bytes",
                              chunk->tag, present, size);
    chunk->body = reader_slice(parent, size);

    /* Some writers leave out the zero that pads an odd size. */
    if (size % 2 == 1 && reader_peek(parent) == 0)
        reader_skip(parent, 1);
    return true;
}

static bool keep_chunk(BankFile *file, const char *list, const RawChunk *raw)
{
    for (size_t kind = 0; kind < CHUNK_KINDS; kind++) {
        const ChunkRule *rule = &rules[kind];
        if (strcmp(rule->list, list) != 0 || strcmp(rule->tag, raw->tag) != 0)
            continue;
        size_t size = reader_remaining(&raw->body);
        if (file->chunks[kind].tag)
            return bank_file_fail(file, raw->offset, "the bank has a second '%s' chunk", rule->tag);
        if (size % rule->record_bytes != 0 || size < rule->fewest_records * rule->record_bytes)
            return bank_file_fail(
                file, raw->offset,
                "chunk '%s' has %zu bytes, but must hold %zu or more records of %zu", rule->tag,
                size, rule->fewest_records, rule->record_bytes);
        file->chunks[kind] =
            (Chunk){rule->tag, raw->body, rule->record_bytes, size / rule->record_bytes};
        return true;
    }
    return strcmp(list, "INFO") == 0 ||
           bank_file_fail(file, raw->offset, "unknown chunk '%s' in the bank's '%s' list", raw->tag,
                          list);
}

static bool read_list(BankFile *file, RawChunk *list)
{
    if (strcmp(list->tag, "LIST") != 0)
        return bank_file_fail(file, list->offset, "unknown chunk '%s' in the bank", list->tag);
    char name[TAG_BYTES + 1];
    copy_printable(name, &list->body, TAG_BYTES);
    while (reader_remaining(&list->body) > 0) {
        RawChunk chunk;
        if (!next_chunk(file, &list->body, &chunk) || !keep_chunk(file, name, &chunk))
            return false;
    }
    return true;
}

static bool check_form(const BankFile *file)
{
    const Source *source = file->source;
    if (soundfont_is_dls(source->bytes, source->size)) {
        bank_file_fail(file, 0, "this is a DLS (Downloadable Sounds) bank, which cannot be played");
        report_note(file->diagnostics, (Position){0}, "SoundFont 2 banks (.sf2) can");
        return false;
    }
    return has_form(source->bytes, source->size, "sfbk") ||
           bank_file_fail(file, 0, "not a SoundFont: it does not start with 'RIFF' and 'sfbk'");
}

bool bank_file_find_chunks(BankFile *file)
{
    Reader whole = reader_make(file->source->bytes, file->source->size);
    RawChunk riff;
    if (!check_form(file) || !next_chunk(file, &whole, &riff))
        return false;
    reader_skip(&riff.body, TAG_BYTES);
    while (reader_remaining(&riff.body) > 0) {
        RawChunk list;
        if (!next_chunk(file, &riff.body, &list) || !read_list(file, &list))
            return false;
    }
    for (size_t kind = 0; kind < CHUNK_KINDS; kind++) {
        if (!file->chunks[kind].tag && rules[kind].fewest_records > 0)
            return bank_file_fail(file, riff.body.offset, "the bank has no '%s' chunk",
                                  rules[kind].tag);
    }
    return true;
}
