/* SuperCollider synth definitions (.scsyndef), translated to sound as they do in scsynth 3.13. */
#ifndef SAOL_FORMATS_SCGF_TRANSLATOR_H
#define SAOL_FORMATS_SCGF_TRANSLATOR_H

#include "formats/translation/translator.h"

extern const Translator scgf_translator;

#endif
