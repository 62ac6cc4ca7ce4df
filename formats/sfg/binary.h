/* Reads the binary form, which holds one sound. */
#ifndef SAOL_FORMATS_SFG_BINARY_H
#define SAOL_FORMATS_SFG_BINARY_H

#include "formats/sfg/sound.h"
#include "support/diagnostics.h"

bool sfg_is_binary(const uint8_t *bytes, size_t size);

/* Gives false after reporting an error. */
bool sfg_read_binary(Arena *arena, Diagnostics *diagnostics, const Source *source,
                     SfgSounds *sounds);

#endif
