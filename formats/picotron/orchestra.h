/* Puts an orchestra together: the global block, what it needs of the library, and the voices. */
#ifndef SAOL_FORMATS_PICOTRON_ORCHESTRA_H
#define SAOL_FORMATS_PICOTRON_ORCHESTRA_H

#include "formats/picotron/score.h"
#include "formats/translation/translator.h"

typedef struct PicotronOrchestra {
    const char *text;
    const char *first_voice; /* its name; NULL if no instrument sounds */
    bool fills_tables;       /* the score must start `wavetables` */
} PicotronOrchestra;

/* For a song's score. */
PicotronOrchestra picotron_song_orchestra(const TranslatorInput *input, const PicotronBank *bank,
                                          const PicotronNeeds *needs);

/* One instrument that takes a key and a velocity, on every MIDI program. */
PicotronOrchestra picotron_keyboard_orchestra(const TranslatorInput *input,
                                              const PicotronBank *bank, unsigned instrument);

#endif
