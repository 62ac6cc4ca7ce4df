/* What the parts of the stream writer share. Private to formats/bitstream/. */
#ifndef SAOL_FORMATS_BITSTREAM_WRITING_H
#define SAOL_FORMATS_BITSTREAM_WRITING_H

#include "formats/bitstream/layout.h"
#include "formats/bitstream/stream.h"

typedef struct {
    uint32_t number;
    const char *name; /* for the symbol table */
    bool is_needed;   /* it is a built-in, which a decoder can know only by that name */
} WrittenSymbol;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Buffer *out;
    Dialect dialect;
    const DialectRules *rules;
    Map symbols, sample_symbols; /* by name */
    LIST(WrittenSymbol *) symbol_order;
    bool failed;
} StreamWriter;

/* writing.c */
void writing_fail(StreamWriter *writer, Position position, const char *format, ...)
    PRINTF_LIKE(3, 4);
void write_bits(StreamWriter *writer, uint32_t value, unsigned count);
void write_flag(StreamWriter *writer, bool flag);
void write_float(StreamWriter *writer, float value);
void write_bytes(StreamWriter *writer, const uint8_t *bytes, size_t size);
void write_chunk_start(StreamWriter *writer, ChunkType type);

/* Reports a value that does not fit its field. `what` completes "a stream cannot hold N ...". */
void write_count(StreamWriter *writer, uint64_t value, unsigned bits, Position position,
                 const char *what);

WrittenSymbol *symbol_for(StreamWriter *writer, const char *name);
WrittenSymbol *symbol_for_sample(StreamWriter *writer, const char *name);
void write_symbol_table(StreamWriter *writer, bool keeps_names);

/* standard_form.c. The same orchestra without the extensions that a stream cannot hold. */
TokenList standard_form(StreamWriter *writer, const TokenList *tokens);

/* write_orchestra.c */
void write_orchestra_chunks(StreamWriter *writer, const TokenList *tokens);

/* write_events.c */
void write_score_line(StreamWriter *writer, const Event *event);
void write_sample(StreamWriter *writer, const Sample *sample);

/* The samples and then the events from `first` to before `end`, counting through both. */
void write_access_unit(StreamWriter *writer, const AccessUnit *unit, size_t first, size_t end);

#endif
