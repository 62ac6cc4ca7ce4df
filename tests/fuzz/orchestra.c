/* libFuzzer entry: compiles the bytes as an orchestra, and what follows a form feed as its score.
 */
#include <string.h>

#include "api/saol.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const uint8_t *score = size > 0 ? memchr(bytes, '\f', size) : NULL;
    size_t orchestra_size = score ? (size_t)(score - bytes) : size;
    SaolPiece *piece = saol_piece_create();
    if (piece) {
        saol_piece_set_limit(piece, SAOL_LIMIT_MEMORY, 1 << 28);
        saol_piece_set_limit(piece, SAOL_LIMIT_CODE, 100000);
        saol_piece_add_memory(piece, "fuzz.saol", bytes, orchestra_size, "saol");
        if (score)
            saol_piece_add_memory(piece, "fuzz.sasl", score, size - orchestra_size, "sasl");
        saol_piece_encode(piece, SAOL_CONTAINER_BARE, SAOL_ENCODE_STREAM);
    }
    saol_piece_destroy(piece);
    return 0;
}
