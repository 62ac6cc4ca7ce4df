/* Takes the module and the score out of a piece. */
#include "tests/runtime/stage.h"

SaolPiece *stage_piece(const char *orchestra, const char *score)
{
    SaolPiece *piece = test_piece(orchestra, score);
    saol_piece_set_option(piece, SAOL_OPTION_ENGINE, SAOL_ENGINE_VECTOR);
    if (!saol_piece_compile(piece))
        test_abandon(__FILE__, __LINE__, test_piece_messages(piece));
    return piece;
}

PerformanceOptions stage_options(SaolPiece *piece)
{
    return (PerformanceOptions){.memory = &piece->memory,
                                .diagnostics = piece->diagnostics,
                                .limits = &piece->limits,
                                .engine = ENGINE_VECTOR,
                                .simd = simd_best_level(),
                                .threads = 1};
}

Performance *stage_performance(SaolPiece *piece, const PerformanceOptions *options)
{
    Performance *performance = performance_create(piece->module, options);
    REQUIRE(performance);
    CHECK(performance_add_score(performance, &piece->score));
    return performance;
}

Rendering stage_play(Performance *performance, const SaolPiece *piece, size_t most_frames,
                     size_t request)
{
    Rendering sound = {.channels = saol_piece_channels(piece), .rate = saol_piece_rate(piece)};
    float *samples = ARENA_ARRAY(test_arena(), float, most_frames *sound.channels);
    for (size_t count = 1; count > 0; sound.frames += count) {
        size_t left = most_frames - sound.frames;
        count = performance_render(performance, samples + sound.frames * sound.channels,
                                   left < request ? left : request);
    }
    sound.samples = samples;
    sound.played = !performance_has_failed(performance);
    return sound;
}

Rendering stage_play_on(SaolPiece *piece, unsigned threads, size_t most_frames, size_t request)
{
    PerformanceOptions options = stage_options(piece);
    options.threads = threads;
    options.forces_threads = true;
    Performance *performance = stage_performance(piece, &options);
    Rendering sound = stage_play(performance, piece, most_frames, request);
    performance_destroy(performance);
    return sound;
}
