/* Finds the samples that `sample` tables name. */
#ifndef SAOL_API_SAMPLES_H
#define SAOL_API_SAMPLES_H

#include "api/piece.h"

/* Reads every sample that the tokens and the score name, and binds the score's. Runs inside
 * piece_try. */
bool piece_gather_samples(SaolPiece *piece);

/* What a name meant where it stood, or NULL. Any thread may ask. */
const Sample *piece_find_sample(const SaolPiece *piece, const char *name);

#endif
