/* The .sfx file: a memory image as a POD, Picotron's form for saved values. */
#ifndef SAOL_FORMATS_PICOTRON_POD_H
#define SAOL_FORMATS_PICOTRON_POD_H

#include "formats/picotron/context.h"

/* Whether the bytes start as a POD does, or as a bare memory image. */
bool picotron_is_bank_file(const uint8_t *bytes, size_t size);

/* The memory image in a POD, or a bare image as it is. NULL after a fault. */
const Source *picotron_read_image(const PicotronContext *context, const Source *source);

#endif
