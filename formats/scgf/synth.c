/* Names, variables and wires: what every part of a synth's translation is written with. */
#include "formats/scgf/synth.h"

#include <stdarg.h>

static const char *const RAMPS_LEFT[RAMP_COUNT] = {"fade", "fade_ahead", "stairs"};

const char *orchestra_claim(Orchestra *orchestra, Names *names, const char *wanted)
{
    const char *name = names_claim(names, wanted);
    while (forms_owns_name(orchestra->forms, name))
        name = names_claim(names, wanted);
    return name;
}

const char *synth_variable(Synth *synth, Pace pace, size_t width, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *wanted = arena_vformat(synth->arena, format, arguments);
    va_end(arguments);
    const char *name = orchestra_claim(synth->orchestra, synth->names, wanted);
    TextList *list = pace == PACE_SCALAR    ? &synth->ivars
                     : pace == PACE_CONTROL ? &synth->ksigs
                                            : &synth->asigs;
    LIST_PUSH(synth->arena, list, synth_element(synth, name, width, width));
    return name;
}

const char *synth_element(const Synth *synth, const char *variable, size_t width, size_t index)
{
    return width > 1 ? arena_format(synth->arena, "%s[%zu]", variable, index) : variable;
}

const char *synth_number(const Synth *synth, float value)
{
    const char *text = writer_number(synth->body, value);
    return *text == '-' ? arena_format(synth->arena, "(%s)", text) : text;
}

Writer *synth_body(Synth *synth, Pace pace)
{
    bool is_late = pace == PACE_LATE;
    if (is_late && !synth->in_first_sample)
        writer_open(synth->body, "if (%s == 0)", synth_frame(synth));
    else if (!is_late && synth->in_first_sample)
        writer_close(synth->body);
    synth->in_first_sample = is_late;
    return synth->body;
}

const char *synth_frame(Synth *synth)
{
    synth->uses_frame = true;
    return "frame";
}

const char *synth_ramp_left(Synth *synth, Ramp ramp)
{
    synth->uses_frame = synth->uses_ramp[ramp] = true;
    return RAMPS_LEFT[ramp];
}

void synth_error(Synth *synth, const Node *node, const char *format, ...)
{
    const TranslatorInput *input = synth->orchestra->input;
    va_list arguments;
    va_start(arguments, format);
    if (!synth->orchestra->failed) {
        report_va(input->diagnostics, SEVERITY_ERROR,
                  position_at(input->source, node->unit->offset), format, arguments);
    }
    va_end(arguments);
    synth->orchestra->failed = true;
}

const char *wire_start(Synth *synth, Wire *wire)
{
    wire = wire->start_source;
    if (!wire->start) {
        Node *node = wire->node;
        const char *suffix = node->pace == PACE_SCALAR ? "" : "_start";
        bool is_stereo = node->ugen->traits & UGEN_STEREO;
        const char *name =
            synth_variable(synth, PACE_SCALAR, is_stereo ? 2 : 1, "%s%s", node->name, suffix);
        wire->start = name;
        for (size_t i = 0; is_stereo && i < 2; i++)
            node->outputs[i].start = synth_element(synth, name, 2, i);
        node->needs_start = true;
    }
    return wire->start;
}

const char *wire_value(Synth *synth, Wire *wire)
{
    return wire->pace == PACE_SCALAR ? wire_start(synth, wire) : wire->value;
}

static const char *wire_name(const Wire *wire)
{
    return wire->parameter ? wire->parameter->variable : wire->node->name;
}

const char *wire_held(Synth *synth, Wire *wire)
{
    if (wire->pace != PACE_AUDIO)
        return wire_value(synth, wire);
    if (!wire->held) {
        wire->held = synth_variable(synth, PACE_LATE, 1, "%s_held", wire_name(wire));
        writer_line(synth_body(synth, PACE_LATE), "%s = %s;", wire->held, wire->value);
    }
    return wire->held;
}

const char *wire_ramped(Synth *synth, Wire *wire, Ramp ramp)
{
    if (wire->pace != PACE_CONTROL && wire->pace != PACE_LATE)
        return wire_value(synth, wire);
    if (!wire->ramped[ramp]) {
        Forms *forms = synth->orchestra->forms;
        Form form = wire->pace == PACE_LATE ? FORM_HELD : FORM_WRITTEN;
        wire->ramped[ramp] = synth_variable(synth, PACE_AUDIO, 1, "%s_ramp", wire_name(wire));
        writer_line(synth_body(synth, PACE_AUDIO), "%s = %s%s, %s, %s);", wire->ramped[ramp],
                    forms_call(forms, forms_find(forms, "", "ramp"), form), wire->value,
                    wire_start(synth, wire), synth_ramp_left(synth, ramp));
    }
    return wire->ramped[ramp];
}

const char *wire_for_k_pass(Synth *synth, Wire *wire)
{
    if (wire->pace < PACE_LATE)
        return wire_value(synth, wire);
    const char *held = wire_held(synth, wire);
    const char *name = synth_variable(synth, PACE_CONTROL, 1, "%s_last", wire_name(wire));
    writer_line(synth->before, "%s = decimate(%s);", name, held);
    return name;
}
