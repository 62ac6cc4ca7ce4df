/* What `saol info` says about an sfg file, and the list of its sounds. */
#ifndef SAOL_FORMATS_SFG_DESCRIBE_H
#define SAOL_FORMATS_SFG_DESCRIBE_H

#include "formats/translation/translator.h"

bool sfg_describe(const TranslatorInput *input, Description *record);
bool sfg_list_sounds(const TranslatorInput *input, TranslatorSounds *listed);

#endif
