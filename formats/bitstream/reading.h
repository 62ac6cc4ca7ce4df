/* What the parts of the stream reader share. Private to formats/bitstream/.
 *
 * The first mistake is reported and fails the bit reader, after which every read gives zeros and
 * every loop ends, so the parts need not check after each field. */
#ifndef SAOL_FORMATS_BITSTREAM_READING_H
#define SAOL_FORMATS_BITSTREAM_READING_H

#include "formats/bitstream/layout.h"
#include "formats/bitstream/stream.h"
#include "support/reader.h"

/* A token as it is coded. What the code means depends on the dialect, which is told from all. */
typedef struct {
    uint8_t code;
    uint32_t payload;
    const char *text; /* of a symbol or a string */
    uint32_t offset;
} CodedToken;
typedef LIST(CodedToken) CodedTokens;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Source *source;
    Reader bits;
    size_t origin;    /* the offset from which a bank is aligned */
    const char *part; /* what is being read, for messages */
    bool has_reported;

    Dialect syntax;
    bool is_early;
    uint8_t running_status;   /* of streamed MIDI */
    Symbols *growing_symbols; /* while the configuration is read */
    const Symbols *symbols;
} StreamReader;

/* reading.c */
StreamReader stream_reader(const StreamInput *input, Reader bits);
Position reading_position(const StreamReader *reader);
uint64_t reading_bit(const StreamReader *reader);
void reading_fail(StreamReader *reader, Position position, const char *format, ...)
    PRINTF_LIKE(3, 4);
uint32_t read_bits(StreamReader *reader, unsigned count);
bool read_flag(StreamReader *reader);
float read_float(StreamReader *reader);

/* A count, if the stream has room for that many items of at least `item_bits`; else 0. */
size_t read_count(StreamReader *reader, unsigned count_bits, unsigned item_bits, const char *items);

/* With a zero after them. */
uint8_t *read_bytes(StreamReader *reader, size_t count);

/* Whether `tag` stands `skip` bits ahead. */
bool has_tag_ahead(const StreamReader *reader, unsigned skip, const char *tag);

/* symbols.c. Names may come after the symbols are used, so a symbol's text is a place that holds
 * `_sym_N` until symbols_settle has seen them all. */
Symbols *symbols_create(Arena *arena);
const char *read_symbol(StreamReader *reader);
size_t read_symbol_table(StreamReader *reader);
void symbols_settle(Arena *arena, Symbols *symbols, const TokenList *tokens, Dialect dialect);

/* read_orchestra.c */
size_t read_orchestra_chunk(StreamReader *reader, CodedTokens *coded);
bool orchestra_shows_dialect(const CodedTokens *coded, Dialect *dialect);
void decode_tokens(StreamReader *reader, const CodedTokens *coded, Dialect dialect,
                   TokenList *tokens);

/* read_events.c */
Event read_score_line(StreamReader *reader, double stamp);
Sample *read_sample(StreamReader *reader);
void read_access_unit(StreamReader *reader, AccessUnit *unit);

/* read_configuration.c */
void read_configuration(StreamReader *reader, Stream *stream);

#endif
