/* Reads an sfg file of either form. */
#ifndef SAOL_FORMATS_SFG_READER_H
#define SAOL_FORMATS_SFG_READER_H

#include "formats/sfg/sound.h"
#include "support/diagnostics.h"

bool sfg_recognise(Arena *scratch, const uint8_t *bytes, size_t size);

/* Gives at least one sound, or false after reporting why not. An ID that was used before gets its
 * count added, as in "kick#2". */
bool sfg_read(Arena *arena, Diagnostics *diagnostics, const Source *source, SfgSounds *sounds);

#endif
