/* pxu, Picotron's run-length code for arrays. */
#ifndef SAOL_FORMATS_PICOTRON_PXU_H
#define SAOL_FORMATS_PICOTRON_PXU_H

#include "formats/picotron/context.h"
#include "support/reader.h"

/* Reads an array of bytes, from just after the signature. NULL after a fault. */
const Source *picotron_unpack_pxu(const PicotronContext *context, const Source *source,
                                  Reader *reader);

#endif
