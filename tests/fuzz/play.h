/* What fuzz targets share: takes bytes through the public API, and plays a little of them. */
#ifndef SAOL_TESTS_FUZZ_PLAY_H
#define SAOL_TESTS_FUZZ_PLAY_H

#include <stdlib.h>

#include "api/saol.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

enum { FUZZ_SAMPLES = 4096 };

/* A piece with limits low enough for thousands of runs a minute. */
static inline SaolPiece *fuzz_piece(void)
{
    SaolPiece *piece = saol_piece_create();
    if (!piece)
        abort();
    saol_piece_set_limit(piece, SAOL_LIMIT_INPUT, 4 << 20);
    saol_piece_set_limit(piece, SAOL_LIMIT_MEMORY, 64 << 20);
    saol_piece_set_limit(piece, SAOL_LIMIT_CODE, 100000);
    saol_piece_set_limit(piece, SAOL_LIMIT_INSTANCES, 64);
    saol_piece_set_limit(piece, SAOL_LIMIT_WORK, 100000);
    saol_piece_set_option(piece, SAOL_OPTION_ENGINE, SAOL_ENGINE_VECTOR);
    saol_piece_set_option(piece, SAOL_OPTION_THREADS, 1);
    saol_piece_set_option(piece, SAOL_OPTION_BUILTIN_MIDI, 1);
    return piece;
}

/* Destroys the piece. Aborts on a refusal that gives no reason, or a sample outside -1..1. */
static inline void fuzz_play(SaolPiece *piece)
{
    SaolPlayer *player = saol_player_create(piece);
    if (player) {
        float samples[FUZZ_SAMPLES];
        size_t channels = saol_player_channels(player);
        size_t count = channels * saol_player_render(player, samples, FUZZ_SAMPLES / channels);
        for (size_t i = 0; i < count; i++)
            if (!(samples[i] >= -1 && samples[i] <= 1))
                abort();
    }
    if ((!player || saol_player_has_failed(player)) && !saol_piece_error_count(piece))
        abort();
    saol_player_destroy(player);
    saol_piece_destroy(piece);
}

#endif
