/* Writes an sfg sound as an instrument. */
#ifndef SAOL_FORMATS_SFG_INSTRUMENT_H
#define SAOL_FORMATS_SFG_INSTRUMENT_H

#include "formats/sfg/sound.h"
#include "formats/translation/writer.h"
#include "support/diagnostics.h"

/* The instrument takes a velocity, and ends by itself. Warns of filters that cannot work. */
void sfg_write_instrument(Arena *arena, Diagnostics *diagnostics, Writer *writer,
                          const SfgSound *sound, const char *name);

#endif
