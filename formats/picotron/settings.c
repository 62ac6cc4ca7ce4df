/* Turns parameters into expressions. The root's parent is the channel, whose values are the
 * variables volume, pan, tune and bend. */
#include "formats/picotron/settings.h"

#include <math.h>

#include "formats/picotron/envelopes.h"

enum { UNITY = 64, NIBBLE_VALUES = 16 };

static const char *const OSCILLATOR_PARAMETERS[] = {"volume", "pan",  "tune",
                                                    "bend",   "wave", "phase"};
static const char *const FILTER_PARAMETERS[] = {"low", "high", "res"};
static const char *const ECHO_PARAMETERS[] = {"delay", "volume"};
static const char *const SHAPE_PARAMETERS[] = {"gain", "elbow", "cut", "mix"};

static const struct {
    const char *name;
    const char *const *parameters;
} KINDS[] = {
    [PICOTRON_ROOT] = {"root", OSCILLATOR_PARAMETERS},
    [PICOTRON_CARRIER] = {"osc", OSCILLATOR_PARAMETERS},
    [PICOTRON_RING] = {"ring", OSCILLATOR_PARAMETERS},
    [PICOTRON_FM] = {"fm", OSCILLATOR_PARAMETERS},
    [PICOTRON_FILTER] = {"filter", FILTER_PARAMETERS},
    [PICOTRON_ECHO] = {"echo", ECHO_PARAMETERS},
    [PICOTRON_SHAPE] = {"shape", SHAPE_PARAMETERS},
};

PicotronSettings *picotron_settings(Arena *arena, const PicotronInstrument *instrument)
{
    PicotronSettings *settings = ARENA_NEW(arena, PicotronSettings);
    settings->arena = settings->variables.arena = arena;
    settings->instrument = instrument;
    settings->tables = writer_new_orchestra(arena);
    /* Kept as whole lines, to be wrapped at the depth where they end up. */
    settings->statements = writer_new_score(arena);
    return settings;
}

const char *picotron_set(PicotronSettings *settings, const char *name, const char *expression)
{
    buffer_format(&settings->variables, "%s%s", settings->variables.size > 0 ? ", " : "", name);
    writer_line(settings->statements, "%s = %s;", name, expression);
    return name;
}

const char *picotron_node_name(const PicotronSettings *settings, unsigned node)
{
    const char *kind = KINDS[settings->instrument->nodes[node].kind].name;
    return node == 0 ? kind : arena_format(settings->arena, "%s%u", kind, node);
}

static PicotronValue constant(PicotronSettings *settings, float number)
{
    return (PicotronValue){writer_number(settings->tables, number), true, number == floorf(number),
                           number};
}

static bool equals(PicotronValue value, float number)
{
    return value.is_constant && value.number == number;
}

static float byte_value(uint8_t byte, bool is_signed)
{
    return is_signed ? (float)(int8_t)byte : (float)byte;
}

/* The parameter's own value: a number, or an expression in parentheses. */
static PicotronValue own_value(PicotronSettings *settings, const PicotronParameter *parameter,
                               bool is_signed, float scale)
{
    float knob = byte_value(parameter->knob, is_signed) * scale;
    float other_end = byte_value(parameter->other_end, is_signed) * scale;
    bool has_envelope = parameter->envelope != PICOTRON_NONE;
    if (knob == other_end || !(has_envelope || parameter->is_random))
        return constant(settings, knob);
    const char *mover = has_envelope ? picotron_envelope(settings, (unsigned)parameter->envelope,
                                                         parameter->continues)
                                     : "drawn(trigger)";
    Writer *writer = settings->tables;
    float span = knob - other_end;
    if (other_end == 0) {
        return (PicotronValue){
            .text = arena_format(settings->arena, "(%s * %s)", writer_number(writer, span), mover)};
    }
    return (PicotronValue){
        .text = arena_format(settings->arena, "(%s %c %s * %s)", writer_number(writer, other_end),
                             span < 0 ? '-' : '+', writer_number(writer, fabsf(span)), mover)};
}

static PicotronValue sum(PicotronSettings *settings, PicotronValue parent, PicotronValue own)
{
    if (parent.is_constant && own.is_constant)
        return constant(settings, parent.number + own.number);
    if (equals(own, 0) || equals(parent, 0))
        return equals(own, 0) ? parent : own;
    bool subtracts = own.is_constant && own.number < 0;
    const char *text = arena_format(settings->arena, "%s %c %s", parent.text, subtracts ? '-' : '+',
                                    subtracts ? constant(settings, -own.number).text : own.text);
    return (PicotronValue){.text = text, .is_whole = parent.is_whole && own.is_whole};
}

static PicotronValue product(PicotronSettings *settings, PicotronValue parent, PicotronValue own,
                             int divisor)
{
    if ((parent.is_constant && own.is_constant) || equals(parent, 0) || equals(own, 0))
        return constant(settings, parent.number * own.number / (float)divisor);
    if (equals(own, (float)divisor) || equals(parent, (float)divisor))
        return equals(own, (float)divisor) ? parent : own;
    const char *text = arena_format(settings->arena, "%s * %s", parent.text, own.text);
    return (PicotronValue){
        .text = divisor == 1 ? text : arena_format(settings->arena, "%s / %d", text, divisor)};
}

static PicotronValue rounded_down(PicotronSettings *settings, PicotronValue value)
{
    if (value.is_constant || value.is_whole)
        return value.is_constant ? constant(settings, floorf(value.number)) : value;
    return (PicotronValue){.text = arena_format(settings->arena, "floor(%s)", value.text),
                           .is_whole = true};
}

/* Gives a value that is not just its parent's a variable of its own. */
static PicotronValue keep(PicotronSettings *settings, unsigned node, const char *what,
                          PicotronValue value, PicotronValue parent)
{
    if (!value.is_constant && value.text != parent.text) {
        const char *name =
            arena_format(settings->arena, "%s_%s", picotron_node_name(settings, node), what);
        value.text = picotron_set(settings, name, value.text);
    }
    return value;
}

/* What a parameter adds to or multiplies. Its text is NULL if there is nothing. */
static PicotronValue parent_value(PicotronSettings *settings, unsigned index, unsigned parameter)
{
    const PicotronNode *node = &settings->instrument->nodes[index];
    bool multiplies = node->parameters[parameter].relation == PICOTRON_MULTIPLIES;
    if (node->kind == PICOTRON_ROOT) {
        return (PicotronValue){.text = OSCILLATOR_PARAMETERS[parameter],
                               .is_whole = parameter == PICOTRON_TUNE};
    }
    if (picotron_is_oscillator(node)) {
        return node->parent == 0 && parameter > PICOTRON_BEND
                   ? constant(settings, 0)
                   : picotron_value(settings, node->parent, parameter);
    }
    if (multiplies && node->kind == PICOTRON_FILTER && parameter == PICOTRON_FILTER_RES)
        return picotron_value(settings, index, PICOTRON_FILTER_LOW);
    if (multiplies && node->kind == PICOTRON_SHAPE && parameter == PICOTRON_SHAPE_MIX)
        return picotron_value(settings, node->parent, PICOTRON_VOLUME);
    return (PicotronValue){0};
}

static PicotronValue evaluate(PicotronSettings *settings, unsigned index, unsigned which)
{
    const PicotronNode *node = &settings->instrument->nodes[index];
    const PicotronParameter *parameter = &node->parameters[which];
    bool is_pitched = index == 0 || picotron_is_oscillator(node);
    PicotronValue parent = {0};
    if (parameter->relation != PICOTRON_ABSOLUTE)
        parent = parent_value(settings, index, which);
    if (is_pitched && which == PICOTRON_TUNE && parameter->relation == PICOTRON_MULTIPLIES)
        return parent;
    bool is_signed = is_pitched && which != PICOTRON_VOLUME && which != PICOTRON_WAVE;
    PicotronValue value = own_value(settings, parameter, is_signed, parameter->scale);
    if (parent.text) {
        value = parameter->relation == PICOTRON_ADDS ? sum(settings, parent, value)
                                                     : product(settings, parent, value, UNITY);
    }
    if (parameter->is_quantised)
        value = rounded_down(settings, value);
    return keep(settings, index, KINDS[node->kind].parameters[which], value, parent);
}

PicotronValue picotron_value(PicotronSettings *settings, unsigned node, unsigned parameter)
{
    if (!settings->values[node][parameter].text)
        settings->values[node][parameter] = evaluate(settings, node, parameter);
    return settings->values[node][parameter];
}

/* A tune that multiplies is a fraction of its two nibbles, each plus one. */
static PicotronValue own_ratio(PicotronSettings *settings, const PicotronParameter *tune)
{
    PicotronValue code = own_value(settings, tune, false, 1);
    if (code.is_constant) {
        unsigned numerator = (unsigned)code.number % NIBBLE_VALUES + 1;
        unsigned denominator = (unsigned)code.number / NIBBLE_VALUES + 1;
        return constant(settings, tune->scale * (float)numerator / (float)denominator);
    }
    PicotronValue ratio = {.text = arena_format(settings->arena, "tune_ratio%s", code.text)};
    return product(settings, constant(settings, tune->scale), ratio, 1);
}

PicotronValue picotron_ratio(PicotronSettings *settings, unsigned node)
{
    if (settings->ratios[node].text)
        return settings->ratios[node];
    const PicotronNode *own = &settings->instrument->nodes[node];
    const PicotronParameter *tune = &own->parameters[PICOTRON_TUNE];
    PicotronValue parent =
        node == 0 ? constant(settings, 1) : picotron_ratio(settings, own->parent);
    PicotronValue ratio = parent;
    if (tune->relation == PICOTRON_MULTIPLIES)
        ratio = product(settings, parent, own_ratio(settings, tune), 1);
    settings->ratios[node] = keep(settings, node, "ratio", ratio, parent);
    return settings->ratios[node];
}
