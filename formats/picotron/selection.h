/* What to play. A bank does not say: in Picotron, the game's code decides. */
#ifndef SAOL_FORMATS_PICOTRON_SELECTION_H
#define SAOL_FORMATS_PICOTRON_SELECTION_H

#include "formats/picotron/collection.h"

typedef enum PicotronTarget {
    PICOTRON_PATTERN,
    PICOTRON_TRACK,
    PICOTRON_INSTRUMENT,
    PICOTRON_FIRST_MUSIC
} PicotronTarget;

typedef struct PicotronSelection {
    const char *member; /* its path, or NULL */
    PicotronBank bank;
    PicotronTarget target; /* never PICOTRON_FIRST_MUSIC */
    unsigned number;
} PicotronSelection;

/* `select` is NULL, MEMBER, or [MEMBER:]pattern:N, track:N or instrument:N. Without a member, the
 * first that has something to hear there is taken. False after an error. */
bool picotron_select(const TranslatorInput *input, const char *select,
                     PicotronSelection *selection);

/* The value of `select` that picks something. */
const char *picotron_selector(Arena *arena, const char *member, PicotronTarget target,
                              unsigned number);

#endif
