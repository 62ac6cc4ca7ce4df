/* libFuzzer entry: describes a synth definition, and plays it alone, by keys or as an effect.
 * Whatever the translator accepts must compile, unless it meets a limit. */
#include <string.h>

#include "tests/fuzz/play.h"

static SaolPiece *piece_of(const uint8_t *bytes, size_t size)
{
    SaolPiece *piece = fuzz_piece();
    saol_piece_set_option(piece, SAOL_OPTION_LIVE_MIDI, size % 3 == 1);
    saol_piece_set_option(piece, SAOL_OPTION_INPUT_CHANNELS, size % 3 == 2 ? 2 : 0);
    saol_piece_add_memory(piece, "fuzz", bytes, size, "scgf");
    return piece;
}

static bool has_met_a_limit(const SaolPiece *piece)
{
    SaolDiagnostic diagnostic;
    for (size_t i = 0; saol_piece_diagnostic(piece, i, &diagnostic); i++)
        if (strstr(diagnostic.message, "--limit"))
            return true;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    SaolPiece *translated = piece_of(bytes, size);
    saol_piece_describe(translated, size % 2);
    if (saol_piece_translate(translated, NULL)) {
        SaolPiece *piece = piece_of(bytes, size);
        if (!saol_piece_compile(piece) && !has_met_a_limit(piece))
            abort();
        fuzz_play(piece);
    }
    saol_piece_destroy(translated);
    return 0;
}
