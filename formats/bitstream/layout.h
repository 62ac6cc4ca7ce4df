/* The widths and codes of the fields of 5.1.2. Nothing in a stream is aligned to a byte. */
#ifndef SAOL_FORMATS_BITSTREAM_LAYOUT_H
#define SAOL_FORMATS_BITSTREAM_LAYOUT_H

#include <stdint.h>

enum {
    BYTE_BITS = 8,
    FLOAT_BITS = 32,
    INTEGER_BITS = 32,
    SYMBOL_BITS = 16,
    CHUNK_TYPE_BITS = 3,
    TOKEN_COUNT_BITS = 16,
    LINE_COUNT_BITS = 20,
    LINE_TYPE_BITS = 3,
    FIELD_COUNT_BITS = 8,
    PARAMETER_COUNT_BITS = 16,
    SAMPLE_LENGTH_BITS = 24,
    SAMPLE_RATE_BITS = 17,
    POINT_BITS = 16,
    BANK_LENGTH_BITS = 32,
    BANK_ALIGNMENT_BITS = 16,
    NAME_COUNT_BITS = 16,
    NAME_LENGTH_BITS = 4,
    UNIT_TYPE_BITS = 2,
    MIDI_LENGTH_BITS = 24,
    EARLY_PREFIX_BITS = 10
};

enum {
    LONGEST_SYMBOL_NAME = (1 << NAME_LENGTH_BITS) - 1,
    POINT_SCALE = 1 << (POINT_BITS - 1),
    SMALLEST_NORMAL_FLOAT = 1 << 23 /* as bits */
};

enum {
    CODE_SYMBOL = 0xF0,
    CODE_REAL = 0xF1,
    CODE_INTEGER = 0xF2,
    CODE_STRING = 0xF3,
    CODE_BYTE = 0xF4,
    CODE_END = 0xFF
};

enum { LINE_NOTE, LINE_CONTROL, LINE_TABLE, LINE_EARLY_END, LINE_END, LINE_TEMPO };

enum { UNIT_LINE, UNIT_MIDI, UNIT_SAMPLE };

static inline uint64_t largest_in(unsigned bits)
{
    return ((uint64_t)1 << bits) - 1;
}

#endif
