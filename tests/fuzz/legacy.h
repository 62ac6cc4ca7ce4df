/* Shared by the entries of formats that are translated: whatever a translator accepts must be
 * standard SAOL that compiles and plays. */
#ifndef SAOL_TESTS_FUZZ_LEGACY_H
#define SAOL_TESTS_FUZZ_LEGACY_H

#include <stdlib.h>

#include "api/saol.h"

static inline void fuzz_play_translation(const SaolPiece *translated)
{
    enum { FRAMES = 300 };
    const char *const kinds[] = {"saol", "sasl"};
    SaolPiece *piece = saol_piece_create();
    saol_piece_set_option(piece, SAOL_OPTION_STRICT, 1);
    saol_piece_set_option(piece, SAOL_OPTION_ENGINE, SAOL_ENGINE_VECTOR);
    for (size_t i = 0; i < 2; i++) {
        const SaolProduct *text = saol_piece_product(translated, i);
        saol_piece_add_memory(piece, text->name, text->bytes, text->size, kinds[i]);
    }
    SaolPlayer *player = saol_player_create(piece);
    if (!player || saol_player_channels(player) != 1)
        abort();
    float samples[FRAMES];
    saol_player_render(player, samples, FRAMES);
    saol_player_destroy(player);
    saol_piece_destroy(piece);
}

/* For a format whose sounds are mono. */
static inline void fuzz_legacy(const char *kind, const uint8_t *bytes, size_t size)
{
    SaolPiece *piece = saol_piece_create();
    saol_piece_set_option(piece, SAOL_OPTION_LOOPS, (double)(1 + size % 2));
    saol_piece_add_memory(piece, "fuzz", bytes, size, kind);
    if (saol_piece_translate(piece, NULL)) {
        fuzz_play_translation(piece);
        saol_piece_describe(piece, size % 2);
    }
    saol_piece_destroy(piece);
}

#endif
