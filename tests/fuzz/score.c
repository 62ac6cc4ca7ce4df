/* libFuzzer entry: plays and encodes the bytes as a score. */
#include "tests/fuzz/band.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_play(fuzz_band("sasl", bytes, size));
    SaolPiece *encoder = fuzz_band("sasl", bytes, size);
    saol_piece_encode(encoder, (SaolContainer)(size % 2), (unsigned)(size / 2 % 4));
    saol_piece_destroy(encoder);
    return 0;
}
