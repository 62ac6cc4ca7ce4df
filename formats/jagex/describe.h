/* What `saol info` says about a Jagex sound. */
#ifndef SAOL_FORMATS_JAGEX_DESCRIBE_H
#define SAOL_FORMATS_JAGEX_DESCRIBE_H

#include "formats/translation/translator.h"

bool jagex_describe(const TranslatorInput *input, Description *record);

#endif
