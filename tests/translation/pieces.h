/* The ways in which a test plays a legacy file. */
#ifndef SAOL_TESTS_TRANSLATION_PIECES_H
#define SAOL_TESTS_TRANSLATION_PIECES_H

#include "tests/harness.h"

SaolPiece *legacy_piece(const char *name, const void *bytes, size_t size);

/* These end the test if there is an error. */

Rendering legacy_render(SaolPiece *piece);

/* The text of the piece's translation: product 0 is the orchestra, and 1 the score. */
const char *legacy_translation(SaolPiece *piece, size_t product);

/* Plays that text, with no extension of the standard allowed. */
Rendering legacy_render_translation(SaolPiece *piece);

#endif
