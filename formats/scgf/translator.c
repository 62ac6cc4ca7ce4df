/* The translator's entry points, and the choice of a definition or a variant. */
#include "formats/scgf/translator.h"

#include <string.h>

#include "formats/scgf/check.h"
#include "formats/scgf/description.h"
#include "formats/scgf/piece.h"

typedef LIST(Choice) ChoiceList;

static bool read_file(const TranslatorInput *input, ScgfFile *file)
{
    return scgf_read(input->arena, input->diagnostics, input->source, file);
}

/* Every definition, each followed by its variants if those are wanted. */
static ChoiceList all_choices(Arena *arena, const ScgfFile *file, bool with_variants)
{
    ChoiceList choices = {0};
    for (size_t i = 0; i < file->definitions.count; i++) {
        const ScgfDefinition *definition = &file->definitions.items[i];
        LIST_PUSH(arena, &choices, (Choice){definition, definition->name, definition->defaults});
        for (size_t k = 0; with_variants && k < definition->variants.count; k++) {
            const ScgfVariant *variant = &definition->variants.items[k];
            LIST_PUSH(arena, &choices, (Choice){definition, variant->name, variant->defaults});
        }
    }
    return choices;
}

/* The one that is selected; else all definitions for a score to play, or else the first. */
static ChoiceList choose(const TranslatorInput *input, const TranslationOptions *options,
                         const ScgfFile *file)
{
    ChoiceList choices = all_choices(input->arena, file, options->select != NULL);
    if (!options->select) {
        choices.count = options->has_score && options->input_channels == 0 ? choices.count : 1;
        return choices;
    }
    Buffer names = {.arena = input->arena};
    for (size_t i = 0; i < choices.count; i++) {
        if (strcmp(choices.items[i].name, options->select) == 0)
            return (ChoiceList){&choices.items[i], 1, 1};
        buffer_format(&names, "%s%s", i > 0 ? ", " : "", choices.items[i].name);
    }
    report_error(input->diagnostics, position_whole(input->source),
                 "there is no definition or variant '%s'; there are: %s", options->select,
                 buffer_text(&names));
    return (ChoiceList){0};
}

static bool translate(const TranslatorInput *input, const TranslationOptions *options,
                      Translation *translation)
{
    ScgfFile file;
    if (!read_file(input, &file))
        return false;
    ChoiceList choices = choose(input, options, &file);
    bool is_sound = choices.count > 0;
    for (size_t i = 0; i < choices.count; i++)
        is_sound = check_definition(input, choices.items[i].definition) && is_sound;
    return is_sound && scgf_write_piece(input, options, choices.items, choices.count, translation);
}

static bool describe(const TranslatorInput *input, Description *record)
{
    ScgfFile file;
    if (!read_file(input, &file))
        return false;
    scgf_describe(input->arena, &file, record);
    return true;
}

static bool list_sounds(const TranslatorInput *input, TranslatorSounds *sounds)
{
    ScgfFile file;
    if (!read_file(input, &file))
        return false;
    ChoiceList choices = all_choices(input->arena, &file, true);
    /* Identifiers are distinct, and safe as file names. */
    Names *names = names_new(input->arena);
    for (size_t i = 0; i < choices.count; i++) {
        const char *name = choices.items[i].name;
        LIST_PUSH(input->arena, sounds, (TranslatorSound){name, names_claim(names, name)});
    }
    return true;
}

static bool recognise(Arena *scratch, const uint8_t *bytes, size_t size)
{
    (void)scratch;
    return scgf_recognise(bytes, size);
}

static const char *const EXTENSIONS[] = {".scsyndef", NULL};

const Translator scgf_translator = {
    .name = "scgf",
    .title = "SuperCollider synth definition",
    .extensions = EXTENSIONS,
    .takes = TRANSLATOR_TAKES_SELECT | TRANSLATOR_TAKES_RELEASE | TRANSLATOR_TAKES_SETTINGS |
             TRANSLATOR_TAKES_BUFFERS | TRANSLATOR_TAKES_INPUT_BUS,
    .recognise = recognise,
    .translate = translate,
    .describe = describe,
    .list_sounds = list_sounds,
};
