/* Legacy sounds as inputs. Each is translated to text, and from there goes the way of any other. */
#include <string.h>

#include "api/kinds.h"
#include "formats/sound/sample_file.h"
#include "lexer/lexer.h"
#include "parser/score_parser.h"

static TranslatorInput translator_input(SaolPiece *piece, const Input *input)
{
    return (TranslatorInput){
        .arena = piece->arena,
        .diagnostics = piece->diagnostics,
        .limits = &piece->limits,
        .source = input->source,
        .members = input->members.items,
        .member_count = input->members.count,
    };
}

static bool has_input_of(const SaolPiece *piece, const InputKind *kind)
{
    for (size_t i = 0; i < piece->inputs.count; i++)
        if (piece->inputs.items[i]->kind == kind)
            return true;
    return false;
}

static TranslationOptions translation_options(const SaolPiece *piece, const Input *input)
{
    const double *given = piece->options;
    TranslationOptions options = translation_default_options();
    options.select = piece->selector;
    options.loops = (int32_t)given[SAOL_OPTION_LOOPS];
    options.duration = given[SAOL_OPTION_DURATION];
    options.release = given[SAOL_OPTION_RELEASE];
    if (input->translator->takes & TRANSLATOR_TAKES_SETTINGS) {
        options.settings = piece->settings.items;
        options.setting_count = piece->settings.count;
    }
    options.buffers = piece->buffers.items;
    options.buffer_count = piece->buffers.count;
    options.input_channels = (uint32_t)given[SAOL_OPTION_INPUT_CHANNELS];
    options.input_seconds = given[SAOL_OPTION_INPUT_SECONDS];
    options.input_bus = (int32_t)given[SAOL_OPTION_INPUT_BUS];
    options.has_score = piece->has_score || has_input_of(piece, &score_kind);
    options.has_midi =
        piece->has_midi || has_input_of(piece, &midi_kind) || given[SAOL_OPTION_LIVE_MIDI] != 0;
    return options;
}

/* The piece's one legacy input; NULL, unreported, if it has none. */
static const Input *legacy_input(const SaolPiece *piece)
{
    for (size_t i = 0; i < piece->inputs.count; i++)
        if (piece->inputs.items[i]->translator)
            return piece->inputs.items[i];
    return NULL;
}

static const Translation *translate(SaolPiece *piece, const Input *input, bool is_exported)
{
    TranslatorInput file = translator_input(piece, input);
    TranslationOptions options = translation_options(piece, input);
    options.allows_lead_in = !is_exported;
    Translation *translation = ARENA_NEW(piece->arena, Translation);
    return translator_translate(input->translator, &file, &options, translation) ? translation
                                                                                 : NULL;
}

static const Source *translated_text(Arena *arena, const Input *input, const char *extension,
                                     const char *text)
{
    const char *name = arena_format(arena, "%s(%s)", input->source->name, extension);
    return source_text(arena, name, text, strlen(text));
}

static bool load_legacy(SaolPiece *piece, Input *input)
{
    Arena *arena = piece->arena;
    piece->has_orchestra = true;
    const Translation *translation = translate(piece, input, piece->is_exported);
    if (!translation)
        return false;
    piece->translation = translation;
    piece->settings_are_translated = input->translator->takes & TRANSLATOR_TAKES_SETTINGS;
    if (piece->dialect == SAOL_DIALECT_DRAFT)
        return piece_fail(piece, "%s translates to the final dialect only", input->source->name);
    piece->dialect = SAOL_DIALECT_FINAL;
    for (size_t i = 0; i < translation->samples.count; i++)
        piece_add_sample(piece, &translation->samples.items[i]);
    return lex_orchestra(arena, piece->diagnostics,
                         translated_text(arena, input, "saol", translation->orchestra),
                         &piece->tokens) &&
           parse_score(arena, piece->diagnostics,
                       translated_text(arena, input, "sasl", translation->score), &piece->score);
}

static bool describe_legacy(SaolPiece *piece, const Input *input, Description *record)
{
    TranslatorInput file = translator_input(piece, input);
    return input->translator->describe(&file, record);
}

const InputKind legacy_kind = {.load = load_legacy, .describe = describe_legacy};

/* Warnings are left to the translation, which reads the file again and would repeat them. */
static bool list_sounds(SaolPiece *piece, void *context)
{
    TranslatorInput file = translator_input(piece, context);
    size_t earlier = diagnostics_count(piece->diagnostics);
    piece->sounds_are_listed = true;
    if (!((const Input *)context)->translator->list_sounds(&file, &piece->sounds)) {
        piece->sounds.count = 0;
        return false;
    }
    if (piece->stage == STAGE_OPEN && !saol_piece_error_count(piece))
        diagnostics_truncate(piece->diagnostics, earlier);
    return true;
}

bool saol_piece_sound(SaolPiece *piece, size_t index, const char **selector, const char **name)
{
    const Input *input = legacy_input(piece);
    if (input && input->translator->list_sounds && !piece->sounds_are_listed)
        piece_try(piece, list_sounds, (void *)input);
    if (index >= piece->sounds.count)
        return false;
    *selector = piece->sounds.items[index].select;
    *name = piece->sounds.items[index].name;
    return true;
}

static void add_text_product(SaolPiece *piece, const char *name, const char *extension,
                             const char *text)
{
    piece_add_product(piece, arena_format(piece->arena, "%s.%s", name, extension), text,
                      strlen(text), true);
}

static bool make_translation(SaolPiece *piece, void *name)
{
    const Input *input = legacy_input(piece);
    if (!input)
        return piece_fail(piece, "there is nothing to translate: no input is a Jagex, sfg, "
                                 "SuperCollider or Picotron file");
    const Translation *translation = translate(piece, input, true);
    if (!translation)
        return false;
    if (piece->settings.count && !(input->translator->takes & TRANSLATOR_TAKES_SETTINGS))
        report_warning(piece->diagnostics, position_whole(input->source),
                       "--set has no effect on the translation of this file");

    const char *stem = name ? name : input_stem(piece->arena, input);
    add_text_product(piece, stem, "saol", translation->orchestra);
    add_text_product(piece, stem, "sasl", translation->score);
    for (size_t i = 0; i < translation->samples.count; i++) {
        const Sample *sample = &translation->samples.items[i];
        Buffer file = sample_as_wav(piece->arena, sample);
        piece_add_product(piece, sample->name, file.bytes, file.size, false);
    }
    return true;
}

bool saol_piece_translate(SaolPiece *piece, const char *name)
{
    return !saol_piece_error_count(piece) && piece_try(piece, make_translation, (void *)name);
}
