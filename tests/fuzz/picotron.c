/* libFuzzer entry: reads the bytes as a Picotron file, and then as the parts of a memory image,
 * which chance would seldom get through the containers. Whatever translates must compile and play
 * with no error. */
#include <stdlib.h>
#include <string.h>

#include "api/saol.h"
#include "support/attributes.h"

enum { IMAGE_SIZE = 0x40000, INPUT_LIMIT = 1 << 22, EVENT_LIMIT = 5000, FRAMES = 1500 };

/* Two patterns, two instruments, and the first tracks. */
static const struct {
    size_t offset, size;
} PARTS[] = {{0x100, 40}, {0x10000, 1024}, {0x20000, 2048}};

static SaolPiece *piece_of(const uint8_t *bytes, size_t size)
{
    SaolPiece *piece = saol_piece_create();
    if (!piece)
        abort();
    saol_piece_set_limit(piece, SAOL_LIMIT_INPUT, INPUT_LIMIT);
    saol_piece_set_limit(piece, SAOL_LIMIT_EVENTS, EVENT_LIMIT);
    saol_piece_add_memory(piece, "fuzz", bytes, size, "picotron");
    return piece;
}

static void play(const uint8_t *bytes, size_t size)
{
    SaolPiece *piece = piece_of(bytes, size);
    saol_piece_set_option(piece, SAOL_OPTION_STRICT, 1);
    saol_piece_set_option(piece, SAOL_OPTION_DURATION, 1);
    SaolPlayer *player = saol_player_create(piece);
    float samples[2 * FRAMES];
    if (!player || saol_player_render(player, samples, FRAMES) != FRAMES ||
        saol_piece_error_count(piece) > 0)
        abort();
    saol_player_destroy(player);
    saol_piece_destroy(piece);
}

static void try_file(const uint8_t *bytes, size_t size)
{
    SaolPiece *piece = piece_of(bytes, size);
    bool translates = saol_piece_describe(piece, true) && saol_piece_translate(piece, "fuzz");
    saol_piece_destroy(piece);
    if (translates)
        play(bytes, size);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    try_file(bytes, size);
    uint8_t *image = calloc(1, IMAGE_SIZE);
    size_t used = 0;
    for (size_t i = 0; image && i < COUNT_OF(PARTS) && used < size; i++) {
        size_t part = size - used < PARTS[i].size ? size - used : PARTS[i].size;
        memcpy(image + PARTS[i].offset, bytes + used, part);
        used += part;
    }
    if (image && used > PARTS[0].size + PARTS[1].size)
        try_file(image, IMAGE_SIZE);
    free(image);
    return 0;
}
