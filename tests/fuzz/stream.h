/* Shared by the entries for bitstreams: describes, decodes, encodes again and plays one. */
#ifndef SAOL_TESTS_FUZZ_STREAM_H
#define SAOL_TESTS_FUZZ_STREAM_H

#include <string.h>

#include "tests/fuzz/play.h"

static inline SaolPiece *stream_piece(const uint8_t *bytes, size_t size)
{
    SaolPiece *piece = fuzz_piece();
    saol_piece_add_memory(piece, "fuzz.mp4", bytes, size, "bitstream");
    return piece;
}

static inline void fuzz_stream(SaolContainer container, const uint8_t *bytes, size_t size)
{
    bool is_iso = size >= 8 && memcmp(bytes + 4, "ftyp", 4) == 0;
    if (is_iso != (container == SAOL_CONTAINER_ISO))
        return;
    SaolPiece *decoder = stream_piece(bytes, size);
    bool is_read = saol_piece_decode(decoder);
    saol_piece_describe(decoder, size % 2);
    saol_piece_destroy(decoder);
    if (!is_read)
        return;
    SaolPiece *encoder = stream_piece(bytes, size);
    saol_piece_encode(encoder, (SaolContainer)(size % 2), (unsigned)(size / 2 % 4));
    saol_piece_destroy(encoder);
    fuzz_play(stream_piece(bytes, size));
}

#endif
