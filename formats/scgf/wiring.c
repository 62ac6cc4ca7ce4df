/* Joins the units of a definition by wires, and works out what can be told before any code is
 * written: each node's pace, the values that name buses, and which nodes matter at all. */
#include <string.h>

#include "formats/scgf/envelopes.h"
#include "formats/scgf/synth.h"

/* Leaves room for a number and a suffix within the 16 characters that tell SAOL names apart. */
enum { NAME_STEM_LENGTH = 7 };

static Wire *constant_wires(Synth *synth)
{
    const ScgfDefinition *definition = synth->definition;
    Wire *wires = ARENA_ARRAY(synth->arena, Wire, definition->constant_count);
    for (size_t i = 0; i < definition->constant_count; i++) {
        wires[i] = (Wire){.start = synth_number(synth, definition->constants[i]),
                          .start_source = &wires[i],
                          .buffer = &wires[i],
                          .is_known = true,
                          .number = definition->constants[i]};
    }
    return wires;
}

static const char *node_name(Arena *arena, const Ugen *ugen, size_t index)
{
    char *stem = arena_substring(arena, ugen->name, strnlen(ugen->name, NAME_STEM_LENGTH));
    for (char *c = stem; *c; c++)
        if (*c >= 'A' && *c <= 'Z')
            *c = (char)(*c - 'A' + 'a');
    char last = stem[strlen(stem) - 1];
    return arena_format(arena, "%s%s%zu", stem, last >= '0' && last <= '9' ? "_" : "", index);
}

/* Whether a control unit with a memory keeps its start-up value. Sonic Pi passes nearly every
 * parameter through an envelope, which is most of the work of its synths. */
static bool is_steady(const Synth *synth, const Node *node)
{
    const Wire *source = NULL;
    if (node->ugen->traits & UGEN_SETTLES)
        source = node->inputs[0];
    else if ((node->ugen->traits & UGEN_ENVELOPE) && !synth->reads_done_flags)
        source = envelopes_only_level(node);
    return node->unit->rate == SCGF_CONTROL && source && source->pace == PACE_SCALAR;
}

/* Whether a control unit is a mere function of inputs that never change. */
static bool is_fixed_function(const Node *node)
{
    bool is_fixed = node->ugen->kind == UGEN_SELECT || ugen_is_pure_formula(node->ugen);
    for (size_t i = 0; i < node->unit->inputs.count; i++)
        is_fixed = is_fixed && node->inputs[i]->pace == PACE_SCALAR;
    return is_fixed;
}

static Pace node_pace(Synth *synth, const Node *node)
{
    const ScgfUnit *unit = node->unit;
    UgenKind kind = node->ugen->kind;
    if (unit->rate == SCGF_SCALAR || unit->rate == SCGF_DEMAND || kind == UGEN_SILENT ||
        kind == UGEN_LOCAL_BUFFER)
        return PACE_SCALAR;
    if (unit->rate == SCGF_AUDIO)
        return PACE_AUDIO;
    if (node->is_steady || is_fixed_function(node))
        return PACE_SCALAR;
    if (kind != UGEN_OPCODE && kind != UGEN_FORMULA && kind != UGEN_SELECT &&
        kind != UGEN_WHEN_DONE)
        return PACE_CONTROL;
    /* An opcode with no plain form has only the one that listens to every sample. */
    bool is_late =
        kind == UGEN_OPCODE && !forms_find(synth->orchestra->forms, "", node->ugen->code);
    for (size_t i = 0; i < unit->inputs.count; i++)
        is_late = is_late || node->inputs[i]->pace >= PACE_LATE;
    return is_late ? PACE_LATE : PACE_CONTROL;
}

static bool is_control(const Ugen *ugen)
{
    return ugen->kind == UGEN_CONTROL || ugen->kind == UGEN_TRIGGER_CONTROL ||
           ugen->kind == UGEN_LAG_CONTROL;
}

/* The arithmetic with which definitions compute bus numbers. */
static bool evaluate(const Node *node, float *result)
{
    const char *name = node->ugen->name;
    if (strcmp(name, "NumOutputBuses") == 0) {
        *result = SCGF_OUTPUTS;
        return true;
    }
    if (node->ugen->kind != UGEN_FORMULA || node->unit->inputs.count < 2 ||
        !node->inputs[0]->is_known || !node->inputs[1]->is_known)
        return false;
    float a = node->inputs[0]->number;
    float b = node->inputs[1]->number;
    if (strcmp(name, "MulAdd") == 0) {
        *result = a * b + node->inputs[2]->number;
        return node->inputs[2]->is_known;
    }
    *result = strcmp(name, "add") == 0 ? a + b : strcmp(name, "sub") == 0 ? a - b : a * b;
    return strcmp(name, "add") == 0 || strcmp(name, "sub") == 0 || strcmp(name, "mul") == 0;
}

static bool starts_at_zero(const Node *node)
{
    UgenKind kind = node->ugen->kind;
    return (node->ugen->traits & UGEN_STARTS_AT_ZERO) || node->unit->rate == SCGF_DEMAND ||
           kind == UGEN_SILENT || kind == UGEN_TRIGGER_CONTROL || kind == UGEN_OUT ||
           kind == UGEN_LOCAL_OUT || kind == UGEN_LOCAL_IN || kind == UGEN_IN_FEEDBACK ||
           (kind == UGEN_IN && node->pace == PACE_AUDIO);
}

static void make_output(Synth *synth, Node *node, size_t index)
{
    Wire *wire = &node->outputs[index];
    *wire = (Wire){.node = node, .pace = node->pace, .value = "0", .start_source = wire};
    wire->buffer = node->ugen->traits & UGEN_CHAIN ? node->inputs[0]->buffer : wire;
    if (is_control(node->ugen) && index < node->unit->output_count) {
        wire->parameter = synth->parameters.items[(size_t)node->unit->special + index];
        wire->start = wire->parameter->field;
        wire->is_known = true;
        wire->number = wire->parameter->value;
        if (synth->has_fixed_parameters && node->ugen->kind != UGEN_TRIGGER_CONTROL &&
            node->pace == PACE_CONTROL && strcmp(wire->parameter->name, "gate") != 0)
            wire->pace = PACE_SCALAR;
    } else {
        wire->is_known = evaluate(node, &wire->number);
    }
    if (starts_at_zero(node))
        wire->start = "0";
    else if (node->ugen->traits & UGEN_STARTS_AT_INPUT)
        wire->start_source = node->inputs[0]->start_source;
    else if (node->is_steady)
        wire->start_source = envelopes_only_level(node)->start_source;
}

static void make_node(Synth *synth, Wire *constants, size_t index)
{
    const ScgfUnit *unit = &synth->definition->units.items[index];
    Node *node = &synth->nodes[index];
    *node = (Node){.unit = unit, .ugen = ugen_for(unit)};
    node->shape = ugen_shape(node->ugen);
    node->name = node_name(synth->arena, node->ugen, index);
    node->inputs = ARENA_ARRAY(synth->arena, Wire *, unit->inputs.count);
    for (size_t i = 0; i < unit->inputs.count; i++) {
        ScgfInput input = unit->inputs.items[i];
        node->inputs[i] = input.unit == SCGF_CONSTANT
                              ? &constants[input.index]
                              : &synth->nodes[input.unit].outputs[input.index];
    }
    node->is_steady = is_steady(synth, node);
    node->pace = node_pace(synth, node);
    /* An opcode gives its one or two results even if the file declares fewer. */
    size_t count = unit->output_count < 2 ? 2 : unit->output_count;
    node->outputs = ARENA_ARRAY(synth->arena, Wire, count);
    for (size_t i = 0; i < count; i++)
        make_output(synth, node, i);
}

/* Whether a node matters though nothing reads it. */
static bool acts(const Node *node)
{
    UgenInput action;
    if (!ugen_find_input(node->ugen, "action", strlen("action"), &action))
        return node->ugen->traits & UGEN_ACTS;
    const Wire *wire = action.source == UGEN_FROM_FILE && action.index < node->unit->inputs.count
                           ? node->inputs[action.index]
                           : NULL;
    return (node->ugen->traits & UGEN_ACTS) || !wire || wire->node || wire->number != 0;
}

void synth_wire_up(Synth *synth)
{
    size_t count = synth->definition->units.count;
    Wire *constants = constant_wires(synth);
    synth->nodes = ARENA_ARRAY(synth->arena, Node, count);
    for (size_t i = 0; i < count; i++) {
        const Ugen *ugen = ugen_for(&synth->definition->units.items[i]);
        synth->reads_done_flags =
            synth->reads_done_flags || ugen->kind == UGEN_WHEN_DONE || strstr(ugen->code, "_done");
    }
    for (size_t i = 0; i < count; i++)
        make_node(synth, constants, i);
    for (size_t i = count; i-- > 0;) {
        Node *node = &synth->nodes[i];
        node->is_live = node->is_live || acts(node);
        if (node->is_live && node->is_steady) {
            Node *source = node->outputs[0].start_source->node;
            if (source)
                source->is_live = true;
            node->is_live = false;
        }
        if (!node->is_live || node->ugen->kind == UGEN_SILENT)
            continue;
        for (size_t k = 0; k < node->unit->inputs.count; k++) {
            Wire *input = node->inputs[k];
            if (input->node)
                input->node->is_live = true;
            if (input->parameter && input->pace != PACE_SCALAR)
                input->parameter->is_read = true;
        }
    }
}
