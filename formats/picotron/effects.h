/* A row's effect command, as an instrument of library/rows.saol and its fields. The fields are in
 * ticks, semitones and shares of the volume, where Picotron has codes. */
#ifndef SAOL_FORMATS_PICOTRON_EFFECTS_H
#define SAOL_FORMATS_PICOTRON_EFFECTS_H

#include "formats/picotron/bank.h"

enum { PICOTRON_EFFECT_FIELDS = 6 };

typedef struct PicotronEffect {
    const char *name; /* NULL if the row has none that Picotron knows */
    float fields[PICOTRON_EFFECT_FIELDS];
    size_t field_count;
} PicotronEffect;

PicotronEffect picotron_effect(const PicotronBank *bank, const PicotronTrack *track,
                               unsigned row_number);

#endif
