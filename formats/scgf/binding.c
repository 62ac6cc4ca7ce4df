/* Turns the names in opcode signatures and formulas into SAOL operands. */
#include "formats/scgf/binding.h"

#include <string.h>

#include "formats/scgf/buffers.h"
#include "formats/scgf/parameters.h"

static bool is_running_audio(const Call *call)
{
    return call->phase == PHASE_RUNNING && (call->node->pace == PACE_AUDIO || call->hears_audio);
}

/* A control unit's block is one step long, so a ramp that starts from the old value ends there. */
static bool lags(const Call *call)
{
    return call->phase == PHASE_RUNNING && (call->node->ugen->traits & UGEN_LAGS);
}

static Wire *input_wire(const Call *call, const UgenInput *input)
{
    size_t index = input->index + (input->repeats ? call->outlet * call->node->shape.group : 0);
    return input->source == UGEN_FROM_FILE && index < call->node->unit->inputs.count
               ? call->node->inputs[index]
               : NULL;
}

Wire *binding_wire(const Call *call, const char *name)
{
    UgenInput input;
    return ugen_find_input(call->node->ugen, name, strlen(name), &input) ? input_wire(call, &input)
                                                                         : NULL;
}

/* A table's size may use only fields, so what it depends on is written out as one expression. */
static const char *declared_value(const Call *call, Wire *wire)
{
    Synth *synth = call->synth;
    wire = wire->start_source;
    Node *node = wire->node;
    if (wire->parameter && node->ugen->kind != UGEN_TRIGGER_CONTROL)
        return synth->role == ROLE_KEY ? wire->parameter->keyed : wire->parameter->field;
    if (!node || node->ugen->kind == UGEN_LOCAL_BUFFER)
        return wire->start;
    if (!ugen_is_pure_formula(node->ugen)) {
        synth_error(synth, node, "the size of a LocalBuf cannot depend on %s", node->ugen->name);
        return "0";
    }
    if (*call->budget == 0) {
        synth_error(synth, node, "the size of a LocalBuf depends on too many units");
        return "0";
    }
    --*call->budget;
    Call inner = {synth, node, PHASE_DECLARATION, .budget = call->budget};
    return arena_format(synth->arena, "(%s)", binding_formula(&inner));
}

Operand binding_of_wire(const Call *call, Wire *wire, FormalType type, char ramp)
{
    Synth *synth = call->synth;
    if (call->phase == PHASE_DECLARATION)
        return (Operand){declared_value(call, wire), PACE_SCALAR};
    if (call->phase == PHASE_START || type == FORMAL_IVAR)
        return (Operand){wire_start(synth, wire), PACE_SCALAR};
    if (is_running_audio(call) && type == FORMAL_KSIG)
        return (Operand){wire_held(synth, wire), wire->pace};
    if (is_running_audio(call) && ramp) {
        Ramp kind = ramp == '~' ? RAMP_PLAIN : ramp == '^' ? RAMP_AHEAD : RAMP_STAIRS;
        return (Operand){wire_ramped(synth, wire, kind), wire->pace};
    }
    if (ramp && lags(call) && wire->pace != PACE_SCALAR) {
        const char *form = call->node->pace == PACE_LATE ? "l_" : "k_";
        return (Operand){arena_format(synth->arena, "%sbefore(%s, %s, 0)", form,
                                      wire_value(synth, wire), wire_start(synth, wire)),
                         wire->pace};
    }
    return (Operand){wire_value(synth, wire), wire->pace};
}

static Operand bind_input(const Call *call, const UgenInput *input, FormalType type)
{
    Wire *wire = input_wire(call, input);
    if (wire)
        return binding_of_wire(call, wire, type, input->ramp);
    const char *text = arena_substring(call->synth->arena, input->text, input->text_length);
    if (input->source != UGEN_FROM_PARAMETER)
        return (Operand){text, PACE_SCALAR};
    /* Each key of the keyboard is a parameter of its own. */
    const Wire *key = binding_wire(call, "key");
    if (key && key->is_known) {
        text = arena_format(call->synth->arena, "%s_%s", text,
                            writer_number(call->synth->body, key->number));
    }
    Parameter *parameter = parameters_add(call->synth, text);
    bool is_start = call->phase != PHASE_RUNNING || type == FORMAL_IVAR;
    return is_start ? (Operand){parameter->field, PACE_SCALAR}
                    : (Operand){parameter->variable, PACE_CONTROL};
}

/* A property of an input: what follows the underscore in NAME_PROPERTY. */
static Operand bind_property(const Call *call, Wire *wire, const char *property, FormalType type)
{
    if (strcmp(property, "is_audio") == 0) {
        return (Operand){wire->pace == PACE_AUDIO && call->node->pace == PACE_AUDIO ? "1" : "0",
                         PACE_SCALAR};
    }
    if (strcmp(property, "done") == 0)
        return (Operand){wire->node && wire->node->done ? wire->node->done : "0", wire->pace};
    return buffers_property(call, wire, property, type);
}

static const char *bind_random(const Call *call, bool is_signed)
{
    Pace pace = call->phase == PHASE_RUNNING ? call->node->pace : PACE_SCALAR;
    const char *rate = pace == PACE_SCALAR ? "i" : pace == PACE_CONTROL ? "k" : "a";
    return arena_format(call->synth->arena, is_signed ? "%srand(1)" : "(%srand(0.5) + 0.5)", rate);
}

static const char *bind_clock(const Call *call, const char *name)
{
    static const char *const RAMPS[RAMP_COUNT] = {"fade", "fade_ahead", "stairs"};
    if (strcmp(name, "sr") == 0)
        return call->node->unit->rate == SCGF_AUDIO ? "s_rate" : "k_rate";
    if (strcmp(name, "frame") == 0)
        return is_running_audio(call) ? synth_frame(call->synth) : "0";
    for (size_t i = 0; i < RAMP_COUNT; i++) {
        if (strcmp(name, RAMPS[i]) == 0) {
            const char *at_control_rate = lags(call) ? "1" : "0";
            return is_running_audio(call) ? synth_ramp_left(call->synth, (Ramp)i) : at_control_rate;
        }
    }
    return NULL;
}

/* NULL if the name is not one of these. */
static const char *bind_surroundings(const Call *call, const char *name)
{
    Synth *synth = call->synth;
    Node *node = call->node;
    const struct {
        const char *name;
        size_t value;
    } NUMBERS[] = {{"outlet", call->outlet},
                   {"outlets", node->unit->output_count},
                   {"node", node->stream},
                   {"input_buses", synth->orchestra->options->input_channels}};
    for (size_t i = 0; i < COUNT_OF(NUMBERS); i++)
        if (strcmp(name, NUMBERS[i].name) == 0)
            return arena_format(synth->arena, "%zu", NUMBERS[i].value);
    const struct {
        const char *name, *text;
    } TEXTS[] = {{"nodes", node->table},
                 {"opening", node->opening},
                 {"streams", "streams"},
                 {"old", call->old},
                 {"in0", call->is_at_rest ? "0" : NULL}};
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++)
        if (strcmp(name, TEXTS[i].name) == 0)
            return TEXTS[i].text;
    if (strcmp(name, "noise") == 0 || strcmp(name, "chance") == 0)
        return bind_random(call, *name == 'n');
    return strcmp(name, "first") == 0 ? wire_start(synth, &node->outputs[0])
                                      : bind_clock(call, name);
}

Operand binding_of(const Call *call, const char *name, FormalType type)
{
    const Ugen *ugen = call->node->ugen;
    size_t length = strlen(name);
    UgenInput input;
    if (ugen_find_input(ugen, name, length, &input))
        return bind_input(call, &input, type);
    const char *text = bind_surroundings(call, name);
    if (text)
        return (Operand){text, PACE_SCALAR};
    if (name[length - 1] == '0' && ugen_find_input(ugen, name, length - 1, &input))
        return bind_input(call, &input, FORMAL_IVAR);
    size_t stem = strcspn(name, "_");
    Wire *wire = stem < length && ugen_find_input(ugen, name, stem, &input)
                     ? input_wire(call, &input)
                     : NULL;
    if (wire)
        return bind_property(call, wire, name + stem + 1, type);
    synth_error(call->synth, call->node, "the translator's row for %s has no '%s'", ugen->name,
                name);
    return (Operand){"0", PACE_SCALAR};
}

const char *formula_expand(Arena *arena, const char *formula, FormulaBinder *bind,
                           const void *context)
{
    Buffer out = {.arena = arena};
    for (Lexeme at = lexeme_at(formula); at.length > 0; at = lexeme_after(at)) {
        if (lexeme_is(at, "$")) {
            at = lexeme_after(at);
            buffer_append_text(&out, bind(context, arena_substring(arena, at.text, at.length)));
        } else {
            buffer_append(&out, at.text, at.length);
        }
    }
    return buffer_text(&out);
}

static const char *bind_in_formula(const void *call, const char *name)
{
    return binding_of(call, name, FORMAL_ASIG).text;
}

const char *binding_formula(const Call *call)
{
    return formula_expand(call->synth->arena, call->node->ugen->code, bind_in_formula, call);
}
