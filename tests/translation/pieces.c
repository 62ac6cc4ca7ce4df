/* Plays legacy files through the public API, directly and as translated text. */
#include "tests/translation/pieces.h"

SaolPiece *legacy_piece(const char *name, const void *bytes, size_t size)
{
    SaolPiece *piece = test_piece(NULL, NULL);
    test_add_file(piece, name, bytes, size);
    return piece;
}

Rendering legacy_render(SaolPiece *piece)
{
    Rendering sound = render_piece(piece);
    if (!sound.played || sound.errors > 0)
        test_abandon(__FILE__, __LINE__, sound.messages);
    return sound;
}

const char *legacy_translation(SaolPiece *piece, size_t product)
{
    if (!saol_piece_product(piece, product) && !saol_piece_translate(piece, NULL))
        test_abandon(__FILE__, __LINE__, test_piece_messages(piece));
    const SaolProduct *text = saol_piece_product(piece, product);
    REQUIRE(text);
    return arena_substring(test_arena(), (const char *)text->bytes, text->size);
}

Rendering legacy_render_translation(SaolPiece *piece)
{
    SaolPiece *text = test_piece(legacy_translation(piece, 0), legacy_translation(piece, 1));
    saol_piece_set_option(text, SAOL_OPTION_STRICT, 1);
    Rendering sound = legacy_render(text);
    CHECK_TEXT(sound.messages, "");
    return sound;
}
