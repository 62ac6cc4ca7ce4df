/* What plays a piece that has MIDI and no orchestra (Profiles 1 and 2 of 5.2). */
#ifndef SAOL_API_GENERAL_MIDI_H
#define SAOL_API_GENERAL_MIDI_H

#include "api/piece.h"

/* Chooses the piece's own bank, else the system's, else the built-in orchestra, and gives the
 * orchestra that goes with it, or NULL after an error. Runs inside piece_try. */
const TokenList *general_midi_orchestra(SaolPiece *piece);

#endif
