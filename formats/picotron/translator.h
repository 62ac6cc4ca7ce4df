/* Picotron's sound banks and cartridges. docs/picotron.md describes the format and the result. */
#ifndef SAOL_FORMATS_PICOTRON_TRANSLATOR_H
#define SAOL_FORMATS_PICOTRON_TRANSLATOR_H

#include "formats/translation/translator.h"

extern const Translator picotron_translator;

#endif
