/* libFuzzer entry: plays the bytes as an orchestra, with what follows a form feed as its score.
 * The vector engine must give the reference engine's samples. */
#include <string.h>

#include "tests/fuzz/play.h"

static SaolPiece *piece_of(const uint8_t *bytes, size_t size, SaolEngine engine)
{
    const uint8_t *score = size > 0 ? memchr(bytes, '\f', size) : NULL;
    size_t orchestra_size = score ? (size_t)(score - bytes) : size;
    SaolPiece *piece = fuzz_piece();
    saol_piece_set_option(piece, SAOL_OPTION_ENGINE, engine);
    saol_piece_add_memory(piece, "fuzz.saol", bytes, orchestra_size, "saol");
    if (score)
        saol_piece_add_memory(piece, "fuzz.sasl", score + 1, size - orchestra_size - 1, "sasl");
    return piece;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    FuzzSound vector = fuzz_play(piece_of(bytes, size, SAOL_ENGINE_VECTOR));
    if (!vector.is_faultless)
        return 0;
    FuzzSound reference = fuzz_play(piece_of(bytes, size, SAOL_ENGINE_REFERENCE));
    if (reference.is_faultless &&
        (vector.count != reference.count ||
         memcmp((const void *)vector.samples, (const void *)reference.samples,
                sizeof vector.samples) != 0))
        abort();

    SaolPiece *encoder = piece_of(bytes, size, SAOL_ENGINE_VECTOR);
    saol_piece_encode(encoder, SAOL_CONTAINER_BARE, SAOL_ENCODE_STREAM);
    saol_piece_destroy(encoder);
    return 0;
}
