/* The .p64.png cartridge: a picture of a label that hides a ROM in the low bits of its pixels. */
#ifndef SAOL_FORMATS_PICOTRON_LABEL_H
#define SAOL_FORMATS_PICOTRON_LABEL_H

#include "formats/picotron/context.h"

bool picotron_is_png(const uint8_t *bytes, size_t size);

/* The hidden bytes, or NULL after a fault. */
const Source *picotron_read_label(const PicotronContext *context, const Source *source);

#endif
