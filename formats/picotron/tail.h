/* How long an instrument goes on after its note is released. Picotron never ends a voice, but a
 * render has to. */
#ifndef SAOL_FORMATS_PICOTRON_TAIL_H
#define SAOL_FORMATS_PICOTRON_TAIL_H

#include "formats/picotron/bank.h"

typedef struct PicotronTail {
    unsigned ticks;
    bool is_cut_short; /* it still sounds then */
} PicotronTail;

/* `speed` is that of the track, which some envelopes follow. */
PicotronTail picotron_tail(const PicotronInstrument *instrument, unsigned speed);

#endif
