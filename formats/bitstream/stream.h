/* A Structured Audio bitstream (5.1) as plain data, and its way to and from bytes.
 *
 *     stream = configuration (orchestra, score, MIDI file, samples, banks, names), access units
 *
 * Symbol numbers exist only in the bytes: here everything goes by name. */
#ifndef SAOL_FORMATS_BITSTREAM_STREAM_H
#define SAOL_FORMATS_BITSTREAM_STREAM_H

#include "lexer/token.h"
#include "support/buffer.h"
#include "support/diagnostics.h"
#include "support/dialect.h"
#include "support/map.h"
#include "support/score.h"

typedef enum {
    CONTAINER_BARE, /* the configuration, then stamped access units, as sfront and saolc have it */
    CONTAINER_ISO,  /* an ISO base media file */
    CONTAINER_EARLY /* bare, but older than both dialects; it is only read */
} Container;

/* MPEG-4 audio object types. */
typedef enum {
    OBJECT_MAIN_SYNTHETIC = 13,
    OBJECT_WAVETABLE = 14,
    OBJECT_GENERAL_MIDI = 15,
    OBJECT_ALGORITHMIC = 16
} ObjectType;

typedef enum {
    CHUNK_ORCHESTRA,
    CHUNK_SCORE,
    CHUNK_MIDI_FILE,
    CHUNK_SAMPLE,
    CHUNK_BANK,
    CHUNK_SYMBOLS,
    CHUNK_TYPES
} ChunkType;

typedef struct {
    ChunkType type;
    uint64_t first_bit, bits;
    size_t count; /* of its tokens, lines, bytes, points or names */
} ChunkSummary;

/* A file that the stream carries whole. */
typedef struct {
    const Source *file;
    Position position; /* in the stream that it came from, if any */
} CarriedFile;

typedef LIST(Sample *) SampleList;

typedef struct {
    double seconds; /* when it is delivered */
    SampleList samples;
    Score events; /* one without a time of its own has the unit's, as TIME_SECONDS */
} AccessUnit;

typedef struct Symbols Symbols;

typedef struct {
    Container container;
    Dialect dialect;       /* of the orchestra */
    Dialect syntax;        /* of score lines and access units; a few old files mix the two */
    bool dialect_is_shown; /* by the bits, and is not merely assumed */

    TokenList tokens;
    Score score;
    CarriedFile midi_file; /* its file is NULL if there is none */
    SampleList samples;
    LIST(CarriedFile) banks;
    LIST(AccessUnit) units;

    /* What an ISO file says of itself. */
    ObjectType object_type;
    uint32_t sampling_rate, channels;
    uint32_t time_scale; /* ticks a second, for writing */
    double seconds;

    /* What reading found. */
    LIST(ChunkSummary) chunks;
    uint64_t unit_bits;
    const Symbols *symbols;
} Stream;

/* Where to read from, and to whom to complain. */
typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Source *source;
    Dialect assumed_dialect; /* if the bits do not tell */
} StreamInput;

bool stream_recognise(Arena *scratch, const uint8_t *bytes, size_t size);

/* Each of these gives false after reporting an error. The orchestra's tokens have their positions
 * in a text that is made for them. */
bool stream_read_file(const StreamInput *input, Stream *stream);

/* The configuration alone: as it starts a bare file, or within an AudioSpecificConfig. */
bool stream_read_configuration(const StreamInput *input, Container container, Stream *stream);

/* The whole source is one access unit for that stream, which is not changed. */
bool stream_read_unit(const StreamInput *input, const Stream *stream, AccessUnit *unit);

/* Makes the unit's samples the current ones of their names, and gives each table line of the unit
 * the sample that is then current, if there is one. */
void unit_bind_samples(Arena *arena, Map *current, AccessUnit *unit);

/* The least object type that allows all that the stream holds, at its sampling rate. */
ObjectType stream_least_object_type(const Stream *stream);

/* Writes in the stream's container and dialect. Its orchestra must have passed sema, and every
 * sample that it or a table line names must be in the stream. Without `keeps_names` the symbol
 * table has only those that a decoder needs. */
bool stream_write_file(Buffer *out, Diagnostics *diagnostics, const Stream *stream,
                       bool keeps_names);

#endif
