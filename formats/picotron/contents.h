/* What an input holds: for `saol info`, and as a list of sounds to render. */
#ifndef SAOL_FORMATS_PICOTRON_CONTENTS_H
#define SAOL_FORMATS_PICOTRON_CONTENTS_H

#include "formats/translation/translator.h"

bool picotron_describe(const TranslatorInput *input, Description *record);

/* Every song, and every track with notes that no pattern plays. */
bool picotron_list_sounds(const TranslatorInput *input, TranslatorSounds *sounds);

#endif
