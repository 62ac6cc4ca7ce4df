/* The part of an instrument that runs at audio rate: its tree of nodes. */
#ifndef SAOL_FORMATS_PICOTRON_NODE_TREE_H
#define SAOL_FORMATS_PICOTRON_NODE_TREE_H

#include "formats/picotron/settings.h"
#include "formats/picotron/wavetables.h"

typedef struct PicotronSignal {
    Writer *statements; /* whole lines, ending with the output */
    Buffer variables;   /* their names, with commas between */
    LIST(const char *) imported_tables;
    uint32_t missing_address; /* of a wavetable that is played as silence, or 0 */
} PicotronSignal;

/* Asks `settings` for what it needs, and adds the tables that it reads to `tables`. */
PicotronSignal picotron_signal(PicotronSettings *settings, PicotronTables *tables);

#endif
