/* Reads a .synth file of either revision. */
#ifndef SAOL_FORMATS_JAGEX_READER_H
#define SAOL_FORMATS_JAGEX_READER_H

#include "formats/jagex/sound.h"
#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/source.h"

enum { JAGEX_LARGEST_FILE = 1 << 20 };

/* NULL, with an error reported, if there is nothing to play. Damage that leaves complete voices
 * is a warning. */
const JagexSound *jagex_read(Arena *arena, Diagnostics *diagnostics, const Source *source);

/* The format has no signature, so this asks for a whole, ordinary sound with nothing after it. */
bool jagex_recognise(Arena *scratch, const uint8_t *bytes, size_t size);

#endif
