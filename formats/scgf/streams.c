/* Lays out the table of streams, and writes the opcode that picks a stream's code by its kind. */
#include "formats/scgf/streams.h"

#include <string.h>

#include "formats/scgf/binding.h"

/* The points of a node before its inputs, each of which takes two. */
enum { NODE_KIND, NODE_COUNT, NODE_HEAD = 7, INPUT_SIZE = 2 };

static const char STEP_HEAD[] =
    "aopcode stream_step(asig kind, asig count, asig nested, asig stage, asig a, asig b, asig c, "
    "asig ask, asig again, asig value, asig ended)";

/* Doperands leaves the first operand in `a` and the last in `value`. */
static const char *bind_operand(const void *context, const char *name)
{
    const Node *node = context;
    if (strcmp(name, "noise") == 0 || strcmp(name, "chance") == 0)
        return *name == 'n' ? "arand(1)" : "chance()";
    if (strchr(name, '_'))
        return "0";
    return *name == 'a' && node->shape.fixed == 2 ? "a" : "value";
}

static const char *operator_step(Synth *synth, const Node *node)
{
    return arena_format(
        synth->arena, "value = Doperands(%zu, stage, a, ask, value, ended) ? %s : value;",
        node->shape.fixed,
        arena_format(synth->arena, "(%s)",
                     formula_expand(synth->arena, node->ugen->code, bind_operand, node)));
}

/* A formal is a constant of the row, or else the variable of stream_step of the same name. */
static const char *opcode_step(Synth *synth, const Node *node)
{
    const Opcode *opcode = forms_find(synth->orchestra->forms, "", node->ugen->code);
    Buffer out = {.arena = synth->arena};
    buffer_format(&out, "%s(", opcode->name);
    for (size_t i = 0; i < opcode->signature.formals.count; i++) {
        const char *name = opcode->signature.formals.items[i].name;
        UgenInput input;
        buffer_append_text(&out, i > 0 ? ", " : "");
        if (ugen_find_input(node->ugen, name, strlen(name), &input) &&
            input.source == UGEN_FROM_ROW)
            buffer_append(&out, input.text, input.text_length);
        else
            buffer_append_text(&out, name);
    }
    buffer_append_text(&out, ");");
    return buffer_text(&out);
}

/* Kinds count from 1; 0 is a unit that only reads. */
static size_t node_kind(Synth *synth, const Node *node)
{
    if (node->unit->rate != SCGF_DEMAND)
        return 0;
    const char *step =
        node->ugen->kind == UGEN_STREAM ? opcode_step(synth, node) : operator_step(synth, node);
    TextList *steps = &synth->orchestra->stream_steps;
    size_t index = 0;
    while (index < steps->count && strcmp(steps->items[index], step) != 0)
        index++;
    if (index == steps->count)
        LIST_PUSH(synth->arena, steps, step);
    return index + 1;
}

static bool is_stream(const Wire *wire)
{
    return wire->node && wire->node->unit->rate == SCGF_DEMAND;
}

/* Whether an input's value has to be put in the table. A reader's opcode takes some by itself. */
static bool is_stored(const Node *node, size_t index)
{
    static const char *const TAKEN[] = {"trig", "reset", "action"};
    for (size_t i = 0; i < COUNT_OF(TAKEN); i++) {
        UgenInput input;
        if (ugen_find_input(node->ugen, TAKEN[i], strlen(TAKEN[i]), &input) && input.index == index)
            return false;
    }
    return node->inputs[index]->node && !is_stream(node->inputs[index]);
}

static void write_store(Writer *writer, const Node *node, size_t index, const char *value)
{
    writer_line(writer, "tablewrite(streams, %zu, %s);",
                node->stream + NODE_HEAD + INPUT_SIZE * index + 1, value);
}

void streams_write_node(Synth *synth, Node *node)
{
    size_t count = node->unit->inputs.count;
    /* No node lies at 0, which stands for none. */
    if (synth->stream_points.count == 0)
        LIST_PUSH(synth->arena, &synth->stream_points, 0);
    node->stream = synth->stream_points.count;
    node->needs_start = true;
    float head[NODE_HEAD] = {
        [NODE_KIND] = (float)node_kind(synth, node), [NODE_COUNT] = (float)count};
    for (size_t i = 0; i < NODE_HEAD; i++)
        LIST_PUSH(synth->arena, &synth->stream_points, head[i]);
    for (size_t i = 0; i < count; i++) {
        Wire *wire = node->inputs[i];
        LIST_PUSH(synth->arena, &synth->stream_points,
                  is_stream(wire) ? (float)wire->node->stream : 0);
        LIST_PUSH(synth->arena, &synth->stream_points, wire->node ? 0 : wire->number);
        if (is_stored(node, i) && wire->pace != PACE_SCALAR)
            write_store(synth_body(synth, wire->pace), node, i, wire->value);
    }
}

void streams_write_start(Synth *synth, Node *node, Writer *writer)
{
    for (size_t i = 0; i < node->unit->inputs.count; i++)
        if (is_stored(node, i))
            write_store(writer, node, i, wire_start(synth, node->inputs[i]));
    /* A unary operator uses up a value of its stream in the start-up pass. */
    if (node->ugen->kind == UGEN_FORMULA && node->shape.fixed == 1)
        writer_line(writer, "i_stream_pull(streams, %zu, 0);", node->stream);
}

void streams_finish(Orchestra *orchestra)
{
    Writer *writer = writer_new_orchestra(orchestra->arena);
    writer_comment(writer, "One step of a stream of the given kind.");
    writer_open(writer, "%s", STEP_HEAD);
    for (size_t i = 0; i < orchestra->stream_steps.count; i++) {
        writer_open(writer, "if (kind == %zu)", i + 1);
        writer_line(writer, "%s", orchestra->stream_steps.items[i]);
        writer_close(writer);
    }
    writer_line(writer, "return(stage, a, b, c, ask, again, value, ended);");
    writer_close(writer);
    forms_add(orchestra->forms, writer_text(writer));
}
