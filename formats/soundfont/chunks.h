/* The RIFF structure of a bank: where its parts are, and that their sizes agree (5.9.5.1). */
#ifndef SAOL_FORMATS_SOUNDFONT_CHUNKS_H
#define SAOL_FORMATS_SOUNDFONT_CHUNKS_H

#include "formats/soundfont/soundfont.h"
#include "support/reader.h"

/* Each run of four, from headers to generators, describes zones in the same way. */
typedef enum {
    CHUNK_PRESETS,
    CHUNK_PRESET_ZONES,
    CHUNK_PRESET_MODULATORS,
    CHUNK_PRESET_GENERATORS,
    CHUNK_INSTRUMENTS,
    CHUNK_INSTRUMENT_ZONES,
    CHUNK_INSTRUMENT_MODULATORS,
    CHUNK_INSTRUMENT_GENERATORS,
    CHUNK_SAMPLES,
    CHUNK_VERSION,
    CHUNK_NAME,
    CHUNK_ROM,
    CHUNK_POINTS,
    CHUNK_LOW_BYTES,
    CHUNK_KINDS
} ChunkKind;

typedef struct {
    const char *tag; /* NULL if it is absent */
    Reader bytes;
    size_t record_bytes;
    size_t count; /* of records, with the terminal one */
} Chunk;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Source *source;
    Chunk chunks[CHUNK_KINDS];
    bool has_warned_of_modulators;
} BankFile;

enum { BANK_NAME_BYTES = 20 };

/* Gives false after an error. */
bool bank_file_find_chunks(BankFile *file);

/* A reader from the start of one record to the chunk's end. */
Reader chunk_record(const Chunk *chunk, size_t index);

/* Reports an error at a byte offset, and gives false. */
bool bank_file_fail(const BankFile *file, size_t offset, const char *format, ...) PRINTF_LIKE(3, 4);

/* Takes a field of `size` bytes as printable text. */
const char *bank_file_text(const BankFile *file, Reader *reader, size_t size);

#endif
