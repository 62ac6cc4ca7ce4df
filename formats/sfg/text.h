/* Reads the text form: one sound, or any number between `sound ID` and `end`. */
#ifndef SAOL_FORMATS_SFG_TEXT_H
#define SAOL_FORMATS_SFG_TEXT_H

#include "formats/sfg/sound.h"
#include "support/diagnostics.h"

/* Whether the first command is one of sfg's. */
bool sfg_is_text(Arena *scratch, const uint8_t *bytes, size_t size);

/* Gives false after reporting every line that is wrong. `source` is still undecoded. */
bool sfg_read_text(Arena *arena, Diagnostics *diagnostics, const Source *source, SfgSounds *sounds);

#endif
