/* Picks the opcode and its form for each unit, and binds the arguments by name. */
#include "formats/scgf/units.h"

#include <string.h>

#include "formats/scgf/binding.h"
#include "formats/scgf/buffers.h"
#include "formats/scgf/buses.h"
#include "formats/scgf/envelopes.h"
#include "formats/scgf/parameters.h"
#include "formats/scgf/streams.h"

/* For a lone synth, each of the done actions 1 to 15 means the end. */
enum { LAST_DONE_ACTION = 15 };

/* Whether each input is slow enough for its formal, so that none has to be sampled. */
static bool takes_inputs_as_they_are(const Call *call, const Opcode *opcode)
{
    for (size_t i = 0; i < opcode->signature.formals.count; i++) {
        const Formal *formal = &opcode->signature.formals.items[i];
        const Wire *wire = binding_wire(call, formal->name);
        Pace fastest = formal->type == FORMAL_IVAR   ? PACE_SCALAR
                       : formal->type == FORMAL_KSIG ? PACE_CONTROL
                                                     : PACE_AUDIO;
        /* An input that the plain opcode reads only at the start is no obstacle. */
        const Opcode *plain = forms_find(call->synth->orchestra->forms, "", call->node->ugen->code);
        bool is_start_only = false;
        for (size_t k = 0; k < plain->signature.formals.count; k++) {
            const Formal *other = &plain->signature.formals.items[k];
            is_start_only = is_start_only ||
                            (other->type == FORMAL_IVAR && strcmp(other->name, formal->name) == 0);
        }
        if (wire && wire->pace > fastest && !is_start_only)
            return false;
    }
    return true;
}

/* Sets `hears_audio` if the choice is the form of a control unit that listens to every sample. */
static const Opcode *running_opcode(Call *call)
{
    Forms *forms = call->synth->orchestra->forms;
    const char *name = call->node->ugen->code;
    const Opcode *plain = forms_find(forms, "", name);
    if (call->node->pace == PACE_AUDIO && plain) {
        const Opcode *fast = forms_find(forms, "fast_", name);
        return fast && takes_inputs_as_they_are(call, fast) ? fast : plain;
    }
    const Opcode *heard = forms_find(forms, "heard_", name);
    const Wire *in = binding_wire(call, "in");
    call->hears_audio = heard && (!plain || (in && in->pace == PACE_AUDIO));
    return call->hears_audio ? heard : plain;
}

static const char *opcode_call(const Call *call, const Opcode *opcode)
{
    Synth *synth = call->synth;
    Buffer arguments = {.arena = synth->arena};
    bool is_held = false;
    for (size_t i = 0; i < opcode->signature.formals.count; i++) {
        const Formal *formal = &opcode->signature.formals.items[i];
        Operand operand = binding_of(call, formal->name, formal->type);
        is_held = is_held || (formal->type == FORMAL_KSIG && operand.pace >= PACE_LATE);
        buffer_format(&arguments, "%s%s", i > 0 ? ", " : "", operand.text);
    }
    Form form = FORM_WRITTEN;
    if (call->phase == PHASE_START) {
        form = opcode->signature.rate == 'i' ? FORM_WRITTEN : FORM_START;
    } else if (call->node->pace != PACE_AUDIO && !call->hears_audio) {
        form = call->node->pace == PACE_LATE ? FORM_LIFTED : FORM_CONTROL;
    } else if (is_held) {
        form = FORM_HELD;
        synth_frame(synth);
    }
    return arena_format(synth->arena, "%s%s)", forms_call(synth->orchestra->forms, opcode, form),
                        buffer_text(&arguments));
}

/* Chooses among the items from `first` to `last` by halves, so that long lists nest little. */
static const char *selection(const Call *call, const char *which, size_t first, size_t last)
{
    if (first == last)
        return binding_of_wire(call, call->node->inputs[1 + first], FORMAL_ASIG, 0).text;
    size_t middle = first + (last - first + 1) / 2;
    const char *lower = selection(call, which, first, middle - 1);
    return arena_format(call->synth->arena,
                        middle - first > 1 ? "%s < %zu ? (%s) : %s" : "%s < %zu ? %s : %s", which,
                        middle, lower, selection(call, which, middle, last));
}

static const Opcode *starting_opcode(Call *call)
{
    Forms *forms = call->synth->orchestra->forms;
    const Ugen *ugen = call->node->ugen;
    const Opcode *own = forms_find(forms, "start_", ugen->code);
    call->is_at_rest = !own && (ugen->traits & UGEN_STARTS_AT_REST);
    return own ? own : forms_find(forms, "", ugen->code);
}

/* The right-hand side for one call of a unit. */
static const char *expression(Call *call)
{
    const Node *node = call->node;
    switch (node->ugen->kind) {
    case UGEN_OPCODE:
        return opcode_call(call, call->phase == PHASE_START ? starting_opcode(call)
                                                            : running_opcode(call));
    case UGEN_SELECT:
        return selection(call, binding_of(call, "which", FORMAL_ASIG).text, 0,
                         node->unit->inputs.count - 2);
    case UGEN_IN:
        return buses_read(call);
    default:
        return binding_formula(call);
    }
}

static size_t call_count(const Node *node)
{
    if ((node->ugen->traits & UGEN_PER_OUTPUT) || node->ugen->kind == UGEN_IN)
        return node->unit->output_count;
    bool has_groups = node->ugen->kind == UGEN_OPCODE && node->shape.group > 0;
    return has_groups ? (node->unit->inputs.count - node->shape.fixed) / node->shape.group : 1;
}

static bool calls_per_output(const Node *node)
{
    return (node->ugen->traits & UGEN_PER_OUTPUT) || node->ugen->kind == UGEN_IN;
}

static void write_done_action(Synth *synth, Node *node)
{
    Call call = {synth, node, PHASE_RUNNING, .outlet = 0};
    const Node *source = node->ugen->kind == UGEN_WHEN_DONE ? node->inputs[0]->node : node;
    UgenInput input;
    if (!source || !source->done ||
        !ugen_find_input(node->ugen, "action", strlen("action"), &input))
        return;
    Wire *action = binding_wire(&call, "action");
    const char *condition = source->done;
    if (action && action->node) {
        const char *value = wire_value(synth, action);
        condition = arena_format(synth->arena, "(%s && %s >= 1 && %s < %d)", condition, value,
                                 value, LAST_DONE_ACTION + 1);
    } else if (action ? !(action->number >= 1 && action->number < LAST_DONE_ACTION + 1)
                      : input.source != UGEN_FROM_ROW) {
        return;
    }
    bool is_control = source->pace == PACE_CONTROL;
    const char *flag = is_control ? "ending" : "ends_now";
    *(is_control ? &synth->ends_in_k_pass : &synth->ends_in_a_pass) = true;
    writer_line(synth->after, "%s = %s || %s;", flag, flag, condition);
}

/* The values that one call gives: its outputs, and perhaps a done flag. */
static size_t result_width(const Node *node)
{
    unsigned traits = node->ugen->traits;
    return 1U + (traits & UGEN_STEREO ? 1U : 0U) + (traits & UGEN_ENDS ? 1U : 0U);
}

static void write_calls(Synth *synth, Node *node)
{
    size_t width = result_width(node);
    bool sums = node->ugen->traits & UGEN_SUMS;
    const char *variable = NULL;
    for (size_t i = 0; i < call_count(node); i++) {
        Call call = {synth, node, PHASE_RUNNING, .outlet = i};
        const char *value = expression(&call);
        if (i == 0 || calls_per_output(node)) {
            variable = synth_variable(synth, node->pace, width, "%s", node->name);
            node->outputs[i].value = synth_element(synth, variable, width, 0);
        }
        if (node->ugen->traits & UGEN_STEREO)
            node->outputs[1].value = synth_element(synth, variable, width, 1);
        if (node->ugen->traits & UGEN_ENDS)
            node->done = synth_element(synth, variable, width, width - 1);
        Writer *body = synth_body(synth, call.hears_audio ? PACE_AUDIO : node->pace);
        if (sums && i > 0)
            writer_line(body, "%s = %s + %s;", variable, variable, value);
        else
            writer_line(body, "%s = %s;", variable, value);
    }
}

static void write_running(Synth *synth, Node *node)
{
    const Ugen *ugen = node->ugen;
    if (node->unit->rate == SCGF_DEMAND || (ugen->traits & UGEN_PULLS))
        streams_write_node(synth, node);
    if (ugen->traits & UGEN_ENVELOPE)
        envelopes_write_nodes(synth, node);
    if (ugen->kind == UGEN_LOCAL_BUFFER)
        buffers_write_local(synth, node);
    /* What such an opcode does at the start matters even if its value there does not. */
    if (ugen->kind == UGEN_OPCODE && node->unit->output_count > 0 &&
        (ugen->traits & (UGEN_SCALAR_ONLY | UGEN_PULLS)))
        wire_start(synth, &node->outputs[0]);
    if (node->pace == PACE_SCALAR)
        return;
    switch (ugen->kind) {
    case UGEN_CONTROL:
    case UGEN_TRIGGER_CONTROL:
    case UGEN_LAG_CONTROL:
        parameters_write_unit(synth, node);
        break;
    case UGEN_IN:
    case UGEN_IN_FEEDBACK:
    case UGEN_OUT:
    case UGEN_LOCAL_IN:
    case UGEN_LOCAL_OUT:
        buses_write_unit(synth, node);
        break;
    default:
        write_calls(synth, node);
        write_done_action(synth, node);
    }
}

void units_write_running(Synth *synth)
{
    for (size_t i = 0; i < synth->definition->units.count && !synth->orchestra->failed; i++)
        if (synth->nodes[i].is_live)
            write_running(synth, &synth->nodes[i]);
    synth_body(synth, PACE_AUDIO);
}

/* Whether the wire's start-up value is in a variable of its own, rather than a constant. */
static bool is_computed(const Wire *wire)
{
    return wire->start && wire->start_source == wire && strcmp(wire->start, "0") != 0;
}

static void write_starting_call(Synth *synth, Node *node, size_t outlet, Writer *writer)
{
    const char *start = node->outputs[calls_per_output(node) ? outlet : 0].start;
    Call call = {synth, node, PHASE_START, .outlet = outlet};
    const char *value = expression(&call);
    if (node->ugen->traits & UGEN_STEREO)
        writer_line(writer, "%.*s = %s;", (int)strcspn(start, "["), start, value);
    else if ((node->ugen->traits & UGEN_SUMS) && outlet > 0)
        writer_line(writer, "%s = %s + %s;", start, start, value);
    else
        writer_line(writer, "%s = %s;", start, value);
}

static const char *starting_statements(Synth *synth, Node *node)
{
    Writer *writer = writer_new_orchestra(synth->arena);
    if (node->stream > 0)
        streams_write_start(synth, node, writer);
    if (node->ugen->traits & UGEN_ENVELOPE)
        envelopes_write_start(synth, node, writer);
    for (size_t i = 0; i < call_count(node); i++)
        if (is_computed(&node->outputs[calls_per_output(node) ? i : 0]))
            write_starting_call(synth, node, i, writer);
    return writer_text(writer);
}

void units_write_start(Synth *synth, Writer *writer)
{
    size_t count = synth->definition->units.count;
    const char **statements = ARENA_ARRAY(synth->arena, const char *, count);
    /* Backwards, since each unit can ask for the values of earlier ones. */
    for (size_t i = count; i-- > 0;)
        if (synth->nodes[i].needs_start)
            statements[i] = starting_statements(synth, &synth->nodes[i]);
    for (size_t i = 0; i < count; i++)
        if (statements[i])
            writer_lines(writer, statements[i]);
}
