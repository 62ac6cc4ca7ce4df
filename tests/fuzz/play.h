/* What fuzz targets share: takes bytes through the public API, and plays a little of them. */
#ifndef SAOL_TESTS_FUZZ_PLAY_H
#define SAOL_TESTS_FUZZ_PLAY_H

#include <stdlib.h>

#include "api/saol.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

enum { FUZZ_SAMPLES = 4096 };

typedef struct {
    float samples[FUZZ_SAMPLES];
    size_t count;
    bool is_faultless; /* it played, with no run-time error */
} FuzzSound;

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
static inline FuzzSound fuzz_play(SaolPiece *piece)
{
    FuzzSound sound = {0};
    SaolPlayer *player = saol_player_create(piece);
    if (player) {
        size_t channels = saol_player_channels(player);
        sound.count = channels * saol_player_render(player, sound.samples, FUZZ_SAMPLES / channels);
        for (size_t i = 0; i < sound.count; i++)
            if (!(sound.samples[i] >= -1 && sound.samples[i] <= 1))
                abort();
    }
    bool has_failed = !player || saol_player_has_failed(player);
    if (has_failed && !saol_piece_error_count(piece))
        abort();
    sound.is_faultless =
        !has_failed && saol_player_statistic(player, SAOL_STATISTIC_RUN_TIME_ERRORS) == 0;
    saol_player_destroy(player);
    saol_piece_destroy(piece);
    return sound;
}

#endif
