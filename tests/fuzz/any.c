/* libFuzzer entry: a file of unknown kind, recognised, described and played. */
#include "tests/fuzz/play.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    SaolPiece *piece = fuzz_piece();
    if (saol_piece_add_memory(piece, "input", bytes, size, NULL))
        saol_piece_describe(piece, size % 2);
    fuzz_play(piece);
    return 0;
}
