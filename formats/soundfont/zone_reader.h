/* Reads the zones of presets or of instruments, which are laid out alike (5.9.2.4). */
#ifndef SAOL_FORMATS_SOUNDFONT_ZONE_READER_H
#define SAOL_FORMATS_SOUNDFONT_ZONE_READER_H

#include "formats/soundfont/chunks.h"

/* `headers` is CHUNK_PRESETS or CHUNK_INSTRUMENTS. Gives the zones of each record but the terminal
 * one, or NULL after an error. */
BankZones *bank_file_read_zones(BankFile *file, ChunkKind headers);

#endif
