/* Performances for tests, which reach options that saol.h does not offer. */
#ifndef SAOL_TESTS_RUNTIME_STAGE_H
#define SAOL_TESTS_RUNTIME_STAGE_H

#include "api/piece.h"
#include "runtime/performance.h"
#include "tests/harness.h"

/* Compiles the two texts for the vector engine; the score may be NULL. Ends the test on errors. */
SaolPiece *stage_piece(const char *orchestra, const char *score);

/* One thread, and the piece's memory, limits and diagnostics. */
PerformanceOptions stage_options(SaolPiece *piece);

/* With the piece's score. The caller destroys it. */
Performance *stage_performance(SaolPiece *piece, const PerformanceOptions *options);

/* Plays to the end, at most `most_frames`, asking for `request` frames at a time. */
Rendering stage_play(Performance *performance, const SaolPiece *piece, size_t most_frames,
                     size_t request);

/* The same with a performance of its own, on so many threads whether they pay or not. */
Rendering stage_play_on(SaolPiece *piece, unsigned threads, size_t most_frames, size_t request);

#endif
