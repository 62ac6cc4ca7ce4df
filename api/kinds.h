/* The kinds of input, and how a file's kind is told. */
#ifndef SAOL_API_KINDS_H
#define SAOL_API_KINDS_H

#include "api/piece.h"

extern const InputKind orchestra_kind, score_kind, midi_kind, bank_kind, sound_kind, bitstream_kind;

/* The first line of an orchestra that is of the draft, even if the final standard allows it too. */
#define DRAFT_MARK "// dialect: draft\n"

/* Stands for every translator; the input says which. */
extern const InputKind legacy_kind;

/* Sets the input's kind and translator: by `name` if that is given, else by content and then by
 * extension. Reports if it cannot. */
bool input_identify(SaolPiece *piece, Input *input, const char *name);

const char *input_kind_name(const Input *input);
const char *input_kind_title(const Input *input);

#endif
