/* What is the same for every translator. */
#include "formats/translation/translator.h"

#include <string.h>

TranslationOptions translation_default_options(void)
{
    return (TranslationOptions){.loops = -1, .duration = -1, .release = -1, .input_bus = -1};
}

bool translation_is_played(const TranslationOptions *options)
{
    return options->has_score || options->has_midi;
}

static void warn_of_idle_options(const Translator *translator, const TranslatorInput *input,
                                 const TranslationOptions *options)
{
    const struct {
        const char *name;
        TranslatorTakes flag;
        bool is_given;
    } checks[] = {
        {"--select", TRANSLATOR_TAKES_SELECT, options->select != NULL},
        {"--loops", TRANSLATOR_TAKES_LOOPS, options->loops >= 0},
        {"--release", TRANSLATOR_TAKES_RELEASE, options->release >= 0},
        {"--buffer", TRANSLATOR_TAKES_BUFFERS, options->buffer_count > 0},
        {"--input-bus", TRANSLATOR_TAKES_INPUT_BUS, options->input_bus >= 0},
    };
    for (size_t i = 0; i < COUNT_OF(checks); i++) {
        if (checks[i].is_given && !(translator->takes & (unsigned)checks[i].flag)) {
            report_warning(input->diagnostics, (Position){0}, "%s has no effect on %s (%s)",
                           checks[i].name, input->source->name, translator->title);
        }
    }
}

bool translator_translate(const Translator *translator, const TranslatorInput *input,
                          const TranslationOptions *options, Translation *translation)
{
    *translation = (Translation){0};
    warn_of_idle_options(translator, input, options);
    return translator->translate(input, options, translation);
}
