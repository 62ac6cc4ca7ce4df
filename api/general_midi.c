/* Chooses what plays MIDI, and says so when the choice was ours. */
#include "api/general_midi.h"

#include "api/file_input.h"
#include "formats/soundfont/soundfont.h"
#include "lexer/lexer.h"

static bool load_system_bank(SaolPiece *piece, const char *path)
{
    const Source *source = piece_read_file(piece, path, (Position){0});
    Bank *bank = source ? soundfont_read(piece->arena, piece->diagnostics, source) : NULL;
    if (!bank) {
        report_note(piece->diagnostics, (Position){0},
                    "that is the system's sample bank; --bank names another, or 'builtin'");
        return false;
    }
    LIST_PUSH(piece->arena, &piece->banks, bank);
    report_note(piece->diagnostics, (Position){0}, "playing on the system's sample bank, %s", path);
    return true;
}

const TokenList *general_midi_orchestra(SaolPiece *piece)
{
    bool wants_builtin = piece->options[SAOL_OPTION_BUILTIN_MIDI] != 0;
    const char *path = wants_builtin || piece->banks.count ? NULL : default_bank_path();
    if (path && !load_system_bank(piece, path))
        return NULL;
    piece->midi_profile =
        piece->banks.count && !wants_builtin ? PROFILE_BANK : PROFILE_GENERAL_MIDI;
    if (!piece->banks.count && !wants_builtin)
        report_note(piece->diagnostics, (Position){0},
                    "playing on the built-in General MIDI orchestra; --bank names a SoundFont");

    TokenList *tokens = ARENA_NEW(piece->arena, TokenList);
    const Source *text = profile_orchestra(piece->arena, piece->midi_profile);
    return lex_orchestra(piece->arena, piece->diagnostics, text, tokens) ? tokens : NULL;
}
