/* The draft's sample bank (5.1.2): the chunks of a SoundFont, but with numbers in the stream's byte
 * order, and with no RIFF and LIST wrappers. */
#ifndef SAOL_FORMATS_BITSTREAM_DRAFT_BANK_H
#define SAOL_FORMATS_BITSTREAM_DRAFT_BANK_H

#include "support/buffer.h"
#include "support/reader.h"

/* Each appends the other form, or gives false if the chunks do not fit together. */
bool draft_bank_from_soundfont(Buffer *out, Reader soundfont);
bool draft_bank_to_soundfont(Buffer *out, Reader bank);

#endif
