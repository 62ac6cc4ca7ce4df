/* The list of the kinds of input. The translators of formats/translation/registry.c follow it. */
#include "api/kinds.h"

#include <string.h>

#include "formats/translation/registry.h"
#include "support/buffer.h"
#include "support/text.h"

static const InputKind *const kinds[] = {
    &orchestra_kind, &score_kind, &midi_kind, &bank_kind, &sound_kind, &bitstream_kind,
};

/* Sets the input to the kind at this place in the list; false past the last. */
static bool input_become(Input *input, size_t index)
{
    bool is_legacy = index >= COUNT_OF(kinds);
    input->kind = is_legacy ? &legacy_kind : kinds[index];
    input->translator = is_legacy ? translator_at(index - COUNT_OF(kinds)) : NULL;
    return !is_legacy || input->translator;
}

const char *input_kind_name(const Input *input)
{
    return input->translator ? input->translator->name : input->kind->name;
}

const char *input_kind_title(const Input *input)
{
    return input->translator ? input->translator->title : input->kind->title;
}

const char *saol_kind(size_t index)
{
    Input input = {0};
    return input_become(&input, index) ? input_kind_name(&input) : NULL;
}

static bool extension_fits(const Input *input)
{
    const char *const *extension =
        input->translator ? input->translator->extensions : input->kind->extensions;
    while (*extension && !text_ends_with_folded(input->source->name, *extension))
        extension++;
    return *extension != NULL;
}

static bool content_fits(Arena *arena, const Input *input)
{
    Arena *scratch = arena_child(arena);
    bool fits = (input->translator ? input->translator->recognise : input->kind->recognise)(
        scratch, input->source->bytes, input->source->size);
    arena_free(scratch);
    return fits;
}

/* Formats without a signature can pass for each other, so the extension settles a tie. */
static bool input_guess(Arena *arena, Input *input)
{
    for (size_t i = 0; input_become(input, i); i++)
        if (extension_fits(input) && content_fits(arena, input))
            return true;
    for (size_t i = 0; input_become(input, i); i++)
        if (!extension_fits(input) && content_fits(arena, input))
            return true;
    for (size_t i = 0; input_become(input, i); i++)
        if (extension_fits(input))
            return true;
    return false;
}

static bool input_choose(Input *input, const char *name)
{
    for (size_t i = 0; input_become(input, i); i++)
        if (strcmp(input_kind_name(input), name) == 0)
            return true;
    return false;
}

bool input_identify(SaolPiece *piece, Input *input, const char *name)
{
    if (name ? input_choose(input, name) : input_guess(piece->arena, input))
        return true;

    Position whole = position_whole(input->source);
    if (!name && !input->source->size) {
        report_error(piece->diagnostics, whole, "the file is empty");
        return false;
    }
    if (name)
        piece_fail(piece, "there is no kind of input called '%s'", name);
    else
        report_error(piece->diagnostics, whole, "neither content nor name tells what this file is");
    Buffer names = {.arena = piece->arena};
    for (size_t i = 0; saol_kind(i); i++)
        buffer_format(&names, "%s%s", i ? ", " : "", saol_kind(i));
    report_note(piece->diagnostics, (Position){0}, "--from takes %s", buffer_text(&names));
    return false;
}
