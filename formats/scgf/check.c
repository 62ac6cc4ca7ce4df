/* Holds each unit against its row, so that the translation can take its shape for granted. */
#include "formats/scgf/check.h"

#include "formats/scgf/ugens.h"
#include "support/buffer.h"
#include "support/map.h"

static const char *const RATE_NAMES[] = {"scalar", "control", "audio", "demand"};

const char *check_unit_title(Arena *arena, const ScgfUnit *unit)
{
    return ugen_is_operator_class(unit->class_name) && !ugen_operator(unit)
               ? arena_format(arena, "%s %d", unit->class_name, unit->special)
               : unit->class_name;
}

static bool all_are_known(const TranslatorInput *input, const ScgfDefinition *definition)
{
    Map missing = {0};
    Buffer list = {.arena = input->arena};
    size_t offset = 0;
    for (size_t i = 0; i < definition->units.count; i++) {
        const ScgfUnit *unit = &definition->units.items[i];
        const char *title = check_unit_title(input->arena, unit);
        if (!ugen_for(unit) && !map_get(&missing, title)) {
            offset = missing.count == 0 ? unit->offset : offset;
            buffer_format(&list, "%s%s", missing.count > 0 ? ", " : "", title);
            map_put(input->arena, &missing, title, &list);
        }
    }
    if (missing.count > 0) {
        report_error(input->diagnostics, position_at(input->source, offset),
                     "'%s' needs %s not supported: %s", definition->name,
                     missing.count > 1 ? "unit generators that are" : "a unit generator that is",
                     buffer_text(&list));
    }
    return missing.count == 0;
}

static bool runs_at(const Ugen *ugen, const ScgfUnit *unit)
{
    if (ugen->kind == UGEN_STREAM || unit->rate == SCGF_DEMAND)
        return unit->rate == SCGF_DEMAND && (ugen->kind == UGEN_STREAM || ugen_operator(unit));
    if (ugen->traits & (UGEN_AUDIO_ONLY | UGEN_SCALAR_ONLY | UGEN_CHAIN)) {
        return unit->rate == (ugen->traits & UGEN_AUDIO_ONLY    ? SCGF_AUDIO
                              : ugen->traits & UGEN_SCALAR_ONLY ? SCGF_SCALAR
                                                                : SCGF_CONTROL);
    }
    bool is_stepped = ugen->kind == UGEN_TRIGGER_CONTROL || ugen->kind == UGEN_LAG_CONTROL;
    return !is_stepped || unit->rate == SCGF_CONTROL;
}

static size_t most_outputs(const Ugen *ugen, const ScgfUnit *unit, size_t parameter_count)
{
    switch (ugen->kind) {
    case UGEN_CONTROL:
    case UGEN_TRIGGER_CONTROL:
    case UGEN_LAG_CONTROL:
        return unit->special < 0 || (size_t)unit->special > parameter_count
                   ? 0
                   : parameter_count - (size_t)unit->special;
    case UGEN_IN:
    case UGEN_IN_FEEDBACK:
    case UGEN_LOCAL_IN:
    case UGEN_SILENT:
        return SIZE_MAX;
    default:
        if (ugen->traits & UGEN_PER_OUTPUT) {
            /* Demand has an output for each input after its first two. */
            return ugen->traits & UGEN_PULLS ? unit->inputs.count - ugen_shape(ugen).fixed
                                             : SIZE_MAX;
        }
        return ugen->traits & UGEN_STEREO ? 2 : 1;
    }
}

/* What is wrong with a unit, or NULL. Spare inputs are ignored, as scsynth ignores them. */
static const char *fault(Arena *arena, const ScgfDefinition *definition, const ScgfUnit *unit)
{
    const Ugen *ugen = ugen_for(unit);
    UgenShape shape = ugen_shape(ugen);
    if (!runs_at(ugen, unit))
        return arena_format(arena, "cannot run at %s rate", RATE_NAMES[unit->rate]);
    size_t required = shape.required + (ugen->kind == UGEN_OPCODE ? shape.group : 0);
    if (unit->inputs.count < required)
        return arena_format(arena, "has %zu inputs, but needs %zu", unit->inputs.count, required);
    size_t most = most_outputs(ugen, unit, definition->parameter_count);
    if (unit->output_count > most) {
        return arena_format(arena, "has %zu outputs, but can have only %zu", unit->output_count,
                            most);
    }
    return NULL;
}

bool check_definition(const TranslatorInput *input, const ScgfDefinition *definition)
{
    if (!all_are_known(input, definition))
        return false;
    for (size_t i = 0; i < definition->units.count; i++) {
        const ScgfUnit *unit = &definition->units.items[i];
        const char *problem = fault(input->arena, definition, unit);
        if (problem) {
            report_error(input->diagnostics, position_at(input->source, unit->offset),
                         "unit %zu (%s) %s", i, unit->class_name, problem);
            return false;
        }
    }
    if (definition->has_own_clock) {
        report_warning(input->diagnostics, position_at(input->source, definition->offset),
                       "'%s' asks for a block size or a sampling rate of its own, but is played in "
                       "blocks of 64 at 48000 Hz",
                       definition->name);
    }
    return true;
}
