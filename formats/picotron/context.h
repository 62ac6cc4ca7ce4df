/* What the readers of Picotron's containers share. Each layer that is unpacked becomes a Source
 * of its own, so that a message names the layer and an offset within it. */
#ifndef SAOL_FORMATS_PICOTRON_CONTEXT_H
#define SAOL_FORMATS_PICOTRON_CONTEXT_H

#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/source.h"

typedef struct PicotronContext {
    Arena *arena;
    Diagnostics *diagnostics;
    Severity severity;   /* of a fault: a warning where another member can stand in */
    size_t largest_size; /* of anything unpacked */
} PicotronContext;

/* Reports a fault at a byte of `source`. */
void picotron_fault(const PicotronContext *context, const Source *source, size_t offset,
                    const char *format, ...) PRINTF_LIKE(4, 5);

/* The bytes that `outer` unpacks to, named "OUTER (HOW)". */
const Source *picotron_layer(const PicotronContext *context, const Source *outer, const char *how,
                             const uint8_t *bytes, size_t size);

#endif
