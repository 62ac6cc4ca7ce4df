/* The list of translators. A new format is one row here. */
#include "formats/translation/registry.h"

#include <string.h>

#include "formats/jagex/translator.h"
#include "formats/picotron/translator.h"
#include "formats/scgf/translator.h"
#include "formats/sfg/translator.h"
#include "support/text.h"

/* Formats with a signature come first; Jagex has none. */
static const Translator *const TRANSLATORS[] = {
    &sfg_translator, &scgf_translator, &picotron_translator, &jagex_translator, NULL,
};

const Translator *translator_at(size_t index)
{
    return index < COUNT_OF(TRANSLATORS) ? TRANSLATORS[index] : NULL;
}

const Translator *translator_named(const char *name)
{
    for (const Translator *const *row = TRANSLATORS; *row; row++)
        if (strcmp((*row)->name, name) == 0)
            return *row;
    return NULL;
}

const Translator *translator_for_content(Arena *arena, const uint8_t *bytes, size_t size)
{
    Arena *scratch = arena_child(arena);
    const Translator *const *row = TRANSLATORS;
    while (*row && !(*row)->recognise(scratch, bytes, size))
        row++;
    arena_free(scratch);
    return *row;
}

const Translator *translator_for_extension(const char *path)
{
    for (const Translator *const *row = TRANSLATORS; *row; row++) {
        for (const char *const *extension = (*row)->extensions; *extension; extension++)
            if (text_ends_with_folded(path, *extension))
                return *row;
    }
    return NULL;
}

const Translator *translator_for_folders(void)
{
    const Translator *const *row = TRANSLATORS;
    while (*row && !(*row)->member_extension)
        row++;
    return *row;
}
