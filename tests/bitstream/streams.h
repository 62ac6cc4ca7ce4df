/* Makes and plays bitstreams, for the tests of this folder. */
#ifndef SAOL_TESTS_BITSTREAM_STREAMS_H
#define SAOL_TESTS_BITSTREAM_STREAMS_H

#include "formats/bitstream/stream.h"
#include "tests/harness.h"

/* Assembles fields, apart from our own writer. They are separated by spaces:
 *
 *     0110  bits        16:5  a number of that width    f:0.5  a float
 *     #5E   a byte      @3    the token of symbol 3     'ab    text
 *     n:ab  a name in a symbol table */
Buffer bits(const char *format, ...) PRINTF_LIKE(1, 2);

SaolPiece *piece_of_stream(Buffer stream);

/* These end the test, showing the diagnostics, if there is an error. */
Buffer encoded(SaolPiece *piece, SaolContainer container, unsigned flags);
Rendering played(SaolPiece *piece);
Stream read_back(Buffer stream);

/* Decodes a stream, and gives a piece of the files that it makes. */
SaolPiece *decoded(Buffer stream);

/* The text that decoding gives to the file with this ending. */
const char *decoded_text(Buffer stream, const char *ending);

/* A chunk of the final syntax, with symbols 0 and 1 for `level` and `p`:
 *
 *     global { srate 4000; } instr level(p) preset 0 { output(p / 128); } */
#define LEVEL_ORCHESTRA                                                          \
    "1 000 16:22 #06 #60 #1C #F2 32:4000 #64 #61 #0A @0 #5E @1 #5F #25 #F4 #00 " \
    "#60 #15 #5E @1 #58 #F4 #80 #5F #64 #61 "

enum { PERIOD = 40 };

/* What that orchestra plays in a control period. */
double level_in(Rendering sound, size_t period);

#endif
