/* The list of translators, and the ways to find one. Each search gives NULL if none fits. */
#ifndef SAOL_FORMATS_TRANSLATION_REGISTRY_H
#define SAOL_FORMATS_TRANSLATION_REGISTRY_H

#include "formats/translation/translator.h"

/* NULL past the last. */
const Translator *translator_at(size_t index);

const Translator *translator_named(const char *name);
const Translator *translator_for_content(Arena *arena, const uint8_t *bytes, size_t size);

/* Ignores case. */
const Translator *translator_for_extension(const char *path);

const Translator *translator_for_folders(void);

#endif
