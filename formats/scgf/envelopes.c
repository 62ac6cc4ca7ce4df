/* Any input of an envelope may be a signal, and a segment reads its own when it begins. */
#include "formats/scgf/envelopes.h"

enum {
    INPUT_GATE,
    INPUT_SCALE,
    INPUT_BIAS,
    INPUT_STRETCH,
    INPUT_ACTION,
    INPUT_LEVEL, /* the table starts here */
    INPUT_TARGET = 9,
    INPUT_SECONDS,
    INPUT_SHAPE,
    INPUT_CURVE,
    SEGMENT_SIZE = 4,
    OPENING_SIZE = 6
};

/* Whole segments only. */
static size_t table_size(const Node *node)
{
    return (node->unit->inputs.count - INPUT_LEVEL) / SEGMENT_SIZE * SEGMENT_SIZE;
}

static bool is_constant(const Wire *wire, float value)
{
    return !wire->node && wire->number == value;
}

Wire *envelopes_only_level(const Node *node)
{
    Wire *level = node->inputs[INPUT_LEVEL];
    for (size_t i = INPUT_TARGET; i < node->unit->inputs.count; i += SEGMENT_SIZE)
        if (node->inputs[i] != level)
            return NULL;
    return is_constant(node->inputs[INPUT_SCALE], 1) && is_constant(node->inputs[INPUT_BIAS], 0) &&
                   is_constant(node->inputs[INPUT_ACTION], 0)
               ? level
               : NULL;
}

static void write_point(Writer *writer, const Node *node, size_t point, const char *value)
{
    writer_line(writer, "tablewrite(%s, %zu, %s);", node->table, point, value);
}

void envelopes_write_nodes(Synth *synth, Node *node)
{
    size_t size = table_size(node);
    float *points = ARENA_ARRAY(synth->arena, float, size);
    node->table = orchestra_claim(synth->orchestra, synth->names,
                                  arena_format(synth->arena, "%s_nodes", node->name));
    node->opening = synth_variable(synth, PACE_SCALAR, OPENING_SIZE, "%s_first", node->name);
    node->needs_start = true;
    /* Only the start-up pass reads point 0, the first level. */
    for (size_t i = 1; i < size; i++) {
        Wire *wire = node->inputs[INPUT_LEVEL + i];
        points[i] = wire->node ? 0 : wire->number;
        if (wire->pace != PACE_SCALAR) {
            Pace pace = wire->pace == PACE_CONTROL ? PACE_CONTROL : PACE_LATE;
            write_point(synth_body(synth, pace), node, i, wire->value);
        }
    }
    writer_data_table(synth->tables, node->table, points, size);
}

static const char *start_of(Synth *synth, const Node *node, size_t input)
{
    return input < INPUT_LEVEL + table_size(node) ? wire_start(synth, node->inputs[input]) : "0";
}

/* `value` with an operation applied, unless its operand is the constant that changes nothing. */
static const char *applied(Synth *synth, const char *value, const Node *node, size_t input)
{
    bool adds = input == INPUT_BIAS;
    if (is_constant(node->inputs[input], adds ? 0.0F : 1.0F))
        return value;
    return arena_format(synth->arena, "%s %c %s", value, adds ? '+' : '*',
                        start_of(synth, node, input));
}

static const char *level_of(Synth *synth, const Node *node, size_t input)
{
    const char *scaled = applied(synth, start_of(synth, node, input), node, INPUT_SCALE);
    return applied(synth, scaled, node, INPUT_BIAS);
}

void envelopes_write_start(Synth *synth, Node *node, Writer *writer)
{
    for (size_t i = 1; i < table_size(node); i++) {
        Wire *wire = node->inputs[INPUT_LEVEL + i];
        if (wire->node && wire->pace != PACE_CONTROL)
            write_point(writer, node, i, wire_start(synth, wire));
    }
    const char *gate = start_of(synth, node, INPUT_GATE);
    const char *level = level_of(synth, node, INPUT_LEVEL);
    const char *target = level_of(synth, node, INPUT_TARGET);
    const char *seconds = applied(synth, start_of(synth, node, INPUT_SECONDS), node, INPUT_STRETCH);
    const char *shape = start_of(synth, node, INPUT_SHAPE);
    writer_line(writer, "%s = envelope_opening(%s, %s, %s, %s, %s, %s);", node->opening, gate,
                level, target, seconds, shape, start_of(synth, node, INPUT_CURVE));
}
