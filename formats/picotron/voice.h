/* Writes a Picotron instrument as a SAOL instrument. */
#ifndef SAOL_FORMATS_PICOTRON_VOICE_H
#define SAOL_FORMATS_PICOTRON_VOICE_H

#include "formats/picotron/wavetables.h"
#include "formats/translation/translator.h"

typedef struct PicotronVoice {
    const char *name; /* in SAOL */
    unsigned number;
    PicotronInstrument instrument;
    bool is_for_keyboard; /* it takes a key and a velocity, in place of a channel */
} PicotronVoice;

/* Adds the tables that it reads to `tables`, and warns of those that the file does not hold. */
void picotron_write_voice(const TranslatorInput *input, Writer *writer, const PicotronVoice *voice,
                          PicotronTables *tables);

#endif
