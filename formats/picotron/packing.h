/* The encodings that Picotron's files are wrapped in. Each function takes what is left of
 * `reader`, which reads `source`, and gives the bytes that it stands for, or NULL after a fault. */
#ifndef SAOL_FORMATS_PICOTRON_PACKING_H
#define SAOL_FORMATS_PICOTRON_PACKING_H

#include "formats/picotron/context.h"
#include "support/reader.h"

/* Takes a string, without its terminator, if the reader is at it. */
bool picotron_match(Reader *reader, const char *text);
void picotron_skip_spaces(Reader *reader);

/* Takes all up to `text` as a reader of its own, and then `text`. False if it is not there. */
bool picotron_take_until(Reader *reader, const char *text, Reader *taken);

/* Picotron's alphabet ends in "_-". White space is skipped, and padding is optional. */
const Source *picotron_unpack_base64(const PicotronContext *context, const Source *source,
                                     Reader reader);

const Source *picotron_unpack_hex(const PicotronContext *context, const Source *source,
                                  Reader reader);

/* A packed size and the LZ4 block after it. `has_size` tells whether the unpacked size stands
 * between them. `reader` is left after the block. */
const Source *picotron_unpack_lz4(const PicotronContext *context, const Source *source,
                                  Reader *reader, bool has_size);

#endif
