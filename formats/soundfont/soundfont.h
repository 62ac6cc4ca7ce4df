/* Reads a sample bank (5.9.2), whose format is that of SoundFont 2. */
#ifndef SAOL_FORMATS_SOUNDFONT_SOUNDFONT_H
#define SAOL_FORMATS_SOUNDFONT_SOUNDFONT_H

#include <stdbool.h>
#include <stddef.h>

#include "support/arena.h"
#include "support/bank.h"
#include "support/diagnostics.h"
#include "support/source.h"

/* True of a DLS bank too, so that soundfont_read can refuse it by name. */
bool soundfont_recognise(const void *bytes, size_t size);

/* The final standard's kind of bank, which can be carried but not played. */
bool soundfont_is_dls(const void *bytes, size_t size);

/* NULL after an error. The bank's points stay in the source's bytes, which must outlive it. */
Bank *soundfont_read(Arena *arena, Diagnostics *diagnostics, const Source *source);

#endif
