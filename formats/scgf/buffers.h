/* Buffers as tables: global ones for the recordings that are given, and one in the instrument for
 * each LocalBuf. */
#ifndef SAOL_FORMATS_SCGF_BUFFERS_H
#define SAOL_FORMATS_SCGF_BUFFERS_H

#include "formats/scgf/binding.h"

/* Declares the table of a LocalBuf. */
void buffers_write_local(Synth *synth, Node *node);

/* The "table", "frames", "width" or "rate" of the buffer that a wire gives the number of. */
Operand buffers_property(const Call *call, Wire *wire, const char *name, FormalType type);

/* Declares the remaining tables, once the instrument's code has been written. */
void buffers_declare(Synth *synth, Writer *writer);

/* The name of a recording's table. */
const char *buffers_table_name(Arena *arena, const TranslationBuffer *buffer);

#endif
