/* Jagex .synth sound effects, as in RuneScape. */
#ifndef SAOL_FORMATS_JAGEX_TRANSLATOR_H
#define SAOL_FORMATS_JAGEX_TRANSLATOR_H

#include "formats/translation/translator.h"

extern const Translator jagex_translator;

#endif
