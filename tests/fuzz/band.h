/* An orchestra that heeds every kind of score line and MIDI event, with short periods. */
#ifndef SAOL_TESTS_FUZZ_BAND_H
#define SAOL_TESTS_FUZZ_BAND_H

#include "tests/fuzz/play.h"

static inline SaolPiece *fuzz_band(const char *kind, const uint8_t *bytes, size_t size)
{
    static const char orchestra[] =
        "global { srate 4000; krate 500; ksig level, pair[2]; table t(harm, 16, 1); }\n"
        "instr a(key, velocity) preset 0 1 {\n"
        "    imports table t; imports ksig level, x;\n"
        "    if (released && itime < 0.01) { extend(0.01); }\n"
        "    output(oscil(t, key + MIDIbend) * (level + x + MIDIctrl[7] + MIDItouch + dur));\n"
        "}\n"
        "instr b(x) { imports table u; output(loscil(u, x) + doscil(u) + tableread(u, x)); }\n";
    SaolPiece *piece = fuzz_piece();
    saol_piece_add_memory(piece, "band.saol", orchestra, sizeof orchestra - 1, "saol");
    saol_piece_add_memory(piece, "fuzz", bytes, size, kind);
    return piece;
}

#endif
