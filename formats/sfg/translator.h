/* sfg sound effects, as in the Egg game engine, in text and in binary. */
#ifndef SAOL_FORMATS_SFG_TRANSLATOR_H
#define SAOL_FORMATS_SFG_TRANSLATOR_H

#include "formats/translation/translator.h"

extern const Translator sfg_translator;

#endif
