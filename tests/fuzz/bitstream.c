/* libFuzzer entry: decodes the bytes as a bitstream, and checks and encodes them again. */
#include "api/saol.h"

enum { MEMORY_LIMIT = 1 << 28, CODE_LIMIT = 100000 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    for (unsigned pass = 0; pass < 2; pass++) {
        SaolPiece *piece = saol_piece_create();
        if (!piece)
            break;
        saol_piece_set_limit(piece, SAOL_LIMIT_MEMORY, MEMORY_LIMIT);
        saol_piece_set_limit(piece, SAOL_LIMIT_CODE, CODE_LIMIT);
        saol_piece_add_memory(piece, "fuzz.mp4", bytes, size, "bitstream");
        if (pass == 0)
            saol_piece_decode(piece);
        else
            saol_piece_encode(piece, (SaolContainer)(size % 2), (unsigned)(size / 2 % 4));
        saol_piece_destroy(piece);
    }
    return 0;
}
