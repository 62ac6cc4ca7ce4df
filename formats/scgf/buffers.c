/* Finds the table that a buffer number means: at once where the graph tells, else while it runs. */
#include "formats/scgf/buffers.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_LOCAL_NUMBER = 1024, /* local buffers are numbered after the server's */
    MOST_CHOICES = 256,
    MOST_UNITS_IN_A_SIZE = 100
};

typedef enum Property { PROPERTY_TABLE, PROPERTY_FRAMES, PROPERTY_WIDTH, PROPERTY_RATE } Property;

const char *buffers_table_name(Arena *arena, const TranslationBuffer *buffer)
{
    return arena_format(arena, "buffer_%u", buffer->number);
}

/* A count of frames or of channels, as a whole number. */
static const char *local_dimension(const Call *call, const Node *node, size_t input)
{
    Synth *synth = call->synth;
    Wire *wire = node->inputs[input];
    if (!wire->node)
        return synth_number(synth, fmaxf(truncf(wire->number), 1));
    return arena_format(synth->arena, "max(floor(%s), 1)",
                        binding_of_wire(call, wire, FORMAL_IVAR, 0).text);
}

void buffers_write_local(Synth *synth, Node *node)
{
    size_t budget = MOST_UNITS_IN_A_SIZE;
    Call call = {synth, node, PHASE_DECLARATION, .budget = &budget};
    node->table = orchestra_claim(synth->orchestra, synth->names, node->name);
    writer_line(synth->tables, "table %s(empty, %s * %s);", node->table,
                local_dimension(&call, node, 0), local_dimension(&call, node, 1));
    node->outputs[0].start =
        arena_format(synth->arena, "%zu", FIRST_LOCAL_NUMBER + synth->local_buffers.count);
    LIST_PUSH(synth->arena, &synth->local_buffers, node);
}

static const char *local_property(const Call *call, const Node *node, Property property)
{
    return property == PROPERTY_TABLE  ? node->table
           : property == PROPERTY_RATE ? "s_rate"
                                       : local_dimension(call, node, property == PROPERTY_FRAMES);
}

static const char *given_property(Synth *synth, size_t index, Property property)
{
    const TranslationBuffer *buffer = &synth->orchestra->options->buffers[index];
    synth->orchestra->buffer_is_used[index] = true;
    if (property == PROPERTY_TABLE)
        return buffers_table_name(synth->arena, buffer);
    return arena_format(synth->arena, "%zu",
                        property == PROPERTY_FRAMES  ? buffer->frames
                        : property == PROPERTY_WIDTH ? buffer->channels
                                                     : buffer->sampling_rate);
}

static const char *missing_property(Synth *synth, Property property)
{
    synth->uses_no_buffer = synth->uses_no_buffer || property == PROPERTY_TABLE;
    return property == PROPERTY_TABLE ? "no_buffer" : "0";
}

/* The index of the recording for a buffer number, or the number of recordings. */
static size_t find_given(const TranslationOptions *options, float number)
{
    size_t index = 0;
    while (index < options->buffer_count && (float)options->buffers[index].number != truncf(number))
        index++;
    return index;
}

static void warn_if_missing(const Call *call, Wire *wire)
{
    const Orchestra *orchestra = call->synth->orchestra;
    if (wire->is_known && wire->number >= 0 && call->synth->role != ROLE_KEY &&
        find_given(orchestra->options, wire->number) == orchestra->options->buffer_count) {
        const char *number = writer_number(call->synth->body, truncf(wire->number));
        report_warning(orchestra->input->diagnostics,
                       position_at(orchestra->input->source, call->node->unit->offset),
                       "%s finds buffer %s empty; fill it with --buffer %s=FILE",
                       call->node->ugen->name, number, number);
        /* Once for each wire is enough, and its number has served. */
        wire->is_known = !wire->node;
        wire->number = wire->node ? wire->number : -1;
    }
}

/* "(n == 0 ? A : n == 1024 ? B : 0)"; for a table, A and B are places in the table map. */
static const char *choice(const Call *call, const char *number, Property property)
{
    Synth *synth = call->synth;
    const TranslationOptions *options = synth->orchestra->options;
    size_t given = options->buffer_count;
    Buffer out = {.arena = synth->arena};
    buffer_append_text(&out, property == PROPERTY_TABLE ? "buffers[" : "(");
    for (size_t i = 0; i < given + synth->local_buffers.count; i++) {
        const char *value =
            i < given ? given_property(synth, i, property)
                      : local_property(call, synth->local_buffers.items[i - given], property);
        buffer_format(&out, "int(%s) == %zu ? %s : ", number,
                      i < given ? options->buffers[i].number : FIRST_LOCAL_NUMBER + i - given,
                      property == PROPERTY_TABLE ? arena_format(synth->arena, "%zu", i + 1)
                                                 : value);
    }
    buffer_append_text(&out, property == PROPERTY_TABLE ? "0]" : "0)");
    if (property == PROPERTY_TABLE)
        synth->uses_buffer_map = synth->uses_no_buffer = true;
    return buffer_text(&out);
}

Operand buffers_property(const Call *call, Wire *wire, const char *name, FormalType type)
{
    Synth *synth = call->synth;
    const TranslationOptions *options = synth->orchestra->options;
    Property property = strcmp(name, "table") == 0    ? PROPERTY_TABLE
                        : strcmp(name, "frames") == 0 ? PROPERTY_FRAMES
                        : strcmp(name, "width") == 0  ? PROPERTY_WIDTH
                                                      : PROPERTY_RATE;
    wire = wire->buffer;
    if (wire->node && wire->node->ugen->kind == UGEN_LOCAL_BUFFER)
        return (Operand){local_property(call, wire->node, property), PACE_SCALAR};
    size_t index = find_given(options, wire->number);
    size_t choices = options->buffer_count + synth->local_buffers.count;
    if (property == PROPERTY_TABLE)
        warn_if_missing(call, wire);
    if (!wire->node && index < options->buffer_count)
        return (Operand){given_property(synth, index, property), PACE_SCALAR};
    if (choices > MOST_CHOICES && wire->node) {
        synth_error(synth, call->node, "%s chooses among more than %d buffers",
                    call->node->ugen->name, MOST_CHOICES);
    }
    if (!wire->node || choices == 0 || choices > MOST_CHOICES)
        return (Operand){missing_property(synth, property), PACE_SCALAR};
    Operand number = binding_of_wire(call, wire, type == FORMAL_IVAR ? type : FORMAL_KSIG, 0);
    return (Operand){choice(call, number.text, property), number.pace};
}

void buffers_declare(Synth *synth, Writer *writer)
{
    const TranslationOptions *options = synth->orchestra->options;
    Buffer map = {.arena = synth->arena};
    for (size_t i = 0; i < options->buffer_count; i++) {
        const char *name = buffers_table_name(synth->arena, &options->buffers[i]);
        buffer_format(&map, ", %s", name);
        if (synth->orchestra->buffer_is_used[i])
            writer_line(writer, "imports exports table %s;", name);
    }
    for (size_t i = 0; i < synth->local_buffers.count; i++)
        buffer_format(&map, ", %s", synth->local_buffers.items[i]->table);
    if (synth->uses_no_buffer)
        writer_line(writer, "table no_buffer(empty, 1);");
    if (synth->uses_buffer_map)
        writer_line(writer, "tablemap buffers(no_buffer%s);", buffer_text(&map));
}
