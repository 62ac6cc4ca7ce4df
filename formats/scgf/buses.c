/* Translates the units that read and write buses, and the local loops. */
#include "formats/scgf/buses.h"

#include "formats/scgf/parameters.h"

enum { MOST_BUSES = 128, BUS_NUMBERS = 16384 };

/* A variable that is read before it is assigned is a sample old already. */
static const char BLOCK_DELAY[] = "63.5 / s_rate";

static BusList *buses_of(Synth *synth, const Node *node)
{
    return node->unit->rate == SCGF_AUDIO ? &synth->audio_buses : &synth->control_buses;
}

static Bus *find_bus(const BusList *buses, int64_t number)
{
    for (size_t i = 0; i < buses->count; i++)
        if (buses->items[i].number == number)
            return &buses->items[i];
    return NULL;
}

/* The unit's first bus while the parameters are as the score first sets them. */
static bool known_number(const Node *node, int32_t *number)
{
    const Wire *wire = node->inputs[0];
    bool is_known = wire->is_known && wire->number < BUS_NUMBERS;
    *number = is_known && wire->number > 0 ? (int32_t)wire->number : 0;
    return is_known;
}

/* The channel of the input that an audio bus carries, or -1. */
static int64_t input_channel(const Synth *synth, int32_t number)
{
    const TranslationOptions *options = synth->orchestra->options;
    int64_t copy = (int64_t)number - options->input_bus;
    int64_t own = (int64_t)number - SCGF_OUTPUTS;
    if (synth->role != ROLE_EFFECT)
        return -1;
    if (options->input_bus >= 0 && copy >= 0 && copy < options->input_channels)
        return copy;
    return own >= 0 && own < options->input_channels ? own : -1;
}

const char *buses_initial(const Synth *synth, int32_t number)
{
    int64_t channel = input_channel(synth, number);
    return channel < 0 ? "0" : arena_format(synth->arena, "input[%d]", (int)channel);
}

static void add_audio_bus(Synth *synth, int32_t number)
{
    if (!find_bus(&synth->audio_buses, number)) {
        Bus bus = {.number = number, .is_written = input_channel(synth, number) >= 0};
        bus.variable = synth_variable(synth, PACE_AUDIO, 1, "bus_%d", number);
        writer_line(synth->before, "%s = %s;", bus.variable, buses_initial(synth, number));
        LIST_PUSH(synth->arena, &synth->audio_buses, bus);
    }
}

/* A control bus keeps its value and can be set from outside, as a parameter does. */
static void add_control_bus(Synth *synth, const Node *reader, int32_t number)
{
    if (find_bus(&synth->control_buses, number))
        return;
    Parameter *parameter =
        parameters_add(synth, arena_format(synth->arena, "control_bus_%d", number));
    /* FoxDot's instruments take their frequency from the bus that `bus` names. */
    const Parameter *source = reader->inputs[0]->parameter;
    if (source && source == map_get(&synth->parameters_by_name, "bus"))
        parameter->keyed = "cpsmidi(key)";
    LIST_PUSH(synth->arena, &synth->control_buses,
              (Bus){.number = number, .variable = parameter->variable, .past = parameter->field});
}

static void add_buses_read(Synth *synth, const Node *node)
{
    int32_t first = 0;
    for (size_t i = 0; known_number(node, &first) && i < node->unit->output_count; i++) {
        if (buses_of(synth, node)->count >= MOST_BUSES) {
            synth_error(synth, node, "the definition reads more than %d buses", MOST_BUSES);
            return;
        }
        if (node->unit->rate == SCGF_AUDIO)
            add_audio_bus(synth, first + (int32_t)i);
        else
            add_control_bus(synth, node, first + (int32_t)i);
    }
}

static void prepare_loop(Synth *synth, const Node *reader)
{
    LocalLoop *loop = reader->pace == PACE_AUDIO ? &synth->audio_loop : &synth->control_loop;
    if (loop->reader)
        synth_error(synth, reader, "a definition can have only one LocalIn of each rate");
    loop->reader = reader;
    for (size_t i = 0; i < reader->unit->output_count; i++) {
        LIST_PUSH(synth->arena, &loop->variables,
                  synth_variable(synth, reader->pace, 1, "loop_%zu", i));
    }
}

void buses_prepare(Synth *synth)
{
    const TranslationOptions *options = synth->orchestra->options;
    for (int32_t number = 0; number < SCGF_OUTPUTS; number++)
        add_audio_bus(synth, number);
    for (int32_t i = 0;
         synth->role == ROLE_EFFECT && i < MOST_BUSES / 4 && i < (int64_t)options->input_channels;
         i++)
        add_audio_bus(synth, (options->input_bus >= 0 ? options->input_bus : SCGF_OUTPUTS) + i);
    for (size_t i = 0; i < synth->definition->units.count; i++) {
        const Node *node = &synth->nodes[i];
        UgenKind kind = node->ugen->kind;
        if (node->is_live && (kind == UGEN_IN || kind == UGEN_IN_FEEDBACK))
            add_buses_read(synth, node);
        else if (node->is_live && kind == UGEN_LOCAL_IN && node->pace != PACE_SCALAR)
            prepare_loop(synth, node);
    }
}

static const char *bus_value(const Call *call, Bus *bus)
{
    Synth *synth = call->synth;
    if (call->phase != PHASE_RUNNING)
        return bus->past;
    if (call->node->ugen->kind != UGEN_IN_FEEDBACK || call->node->pace != PACE_AUDIO ||
        bus->is_written)
        return bus->variable;
    if (!bus->past) {
        bus->past = synth_variable(synth, PACE_AUDIO, 1, "%s_past", bus->variable);
        writer_line(synth->after, "%s = delay(%s, %s);", bus->past, bus->variable, BLOCK_DELAY);
    }
    return bus->past;
}

static const char *bus_number(const Call *call)
{
    Wire *wire = call->node->inputs[0];
    return call->phase == PHASE_RUNNING && call->node->pace == PACE_CONTROL
               ? wire_for_k_pass(call->synth, wire)
               : binding_of_wire(call, wire, FORMAL_KSIG, 0).text;
}

/* The test of a bus number. scsynth takes a negative one as 0. */
static const char *is_bus(const Synth *synth, const char *number, int64_t bus)
{
    return bus == 0 ? arena_format(synth->arena, "%s < 1", number)
                    : arena_format(synth->arena, "int(%s) == %d", number, (int)bus);
}

const char *buses_read(const Call *call)
{
    const Node *node = call->node;
    BusList *buses = buses_of(call->synth, node);
    int32_t first = 0;
    if (!node->inputs[0]->node) {
        Bus *bus =
            known_number(node, &first) ? find_bus(buses, first + (int64_t)call->outlet) : NULL;
        return bus ? bus_value(call, bus) : "0";
    }
    const char *number = bus_number(call);
    Buffer out = {.arena = call->synth->arena};
    for (size_t i = 0; i < buses->count; i++) {
        int64_t wanted = buses->items[i].number - (int64_t)call->outlet;
        if (wanted >= 0) {
            buffer_format(&out, "%s ? %s : ", is_bus(call->synth, number, wanted),
                          bus_value(call, &buses->items[i]));
        }
    }
    buffer_append_text(&out, "0");
    return buffer_text(&out);
}

static void write_in(Synth *synth, Node *node)
{
    int32_t first = 0;
    if (node->pace == PACE_AUDIO && node->ugen->kind == UGEN_IN && known_number(node, &first)) {
        const Bus *bus = find_bus(&synth->audio_buses, first);
        synth->unfed_reader = bus && !bus->is_written ? node : synth->unfed_reader;
    }
    for (size_t i = 0; i < node->unit->output_count; i++) {
        const char *value = buses_read(&(Call){synth, node, PHASE_RUNNING, .outlet = i});
        node->outputs[i].value = synth_variable(synth, node->pace, 1, "%s_%zu", node->name, i);
        writer_line(synth_body(synth, node->pace), "%s = %s;", node->outputs[i].value, value);
    }
}

/* The formula of a control-rate Out takes every input as it is in the k-pass. */
static const char *bind_for_k_pass(const void *context, const char *name)
{
    const Call *call = context;
    Wire *wire = binding_wire(call, name);
    return wire ? wire_for_k_pass(call->synth, wire) : call->old;
}

/* The statements of an Out whose first bus is `first`. */
static TextList out_statements(Synth *synth, Node *node, int64_t first)
{
    BusList *buses = buses_of(synth, node);
    TextList statements = {0};
    for (size_t i = 0; i < buses->count; i++) {
        const Bus *bus = &buses->items[i];
        int64_t channel = bus->number - first;
        if (channel < 0 || (size_t)channel >= node->unit->inputs.count - node->shape.fixed)
            continue;
        /* The first write to a control bus in a block replaces what it has kept. */
        bool is_audio = node->pace == PACE_AUDIO;
        Call call = {synth, node, PHASE_RUNNING, .outlet = (size_t)channel,
                     .old = is_audio || bus->is_written ? bus->variable : "0"};
        const char *value =
            is_audio ? binding_formula(&call)
                     : formula_expand(synth->arena, node->ugen->code, bind_for_k_pass, &call);
        LIST_PUSH(synth->arena, &statements,
                  arena_format(synth->arena, "%s = %s;", bus->variable, value));
    }
    return statements;
}

/* `number` is NULL if the bus is a constant. */
static void write_out_at(Synth *synth, Node *node, const char *number, int64_t first)
{
    TextList statements = out_statements(synth, node, first);
    Writer *body = synth_body(synth, node->pace);
    if (number)
        writer_open(body, "if (%s)", is_bus(synth, number, first));
    for (size_t i = 0; i < statements.count; i++)
        writer_line(body, "%s", statements.items[i]);
    if (number)
        writer_close(body);
}

/* Whether a bus before `index` in the list is within `width` of `first` too. */
static bool reached_earlier(const BusList *buses, size_t index, int64_t first, int64_t width)
{
    for (size_t i = 0; i < index; i++)
        if (buses->items[i].number >= first && buses->items[i].number < first + width)
            return true;
    return false;
}

static void write_out(Synth *synth, Node *node)
{
    BusList *buses = buses_of(synth, node);
    int64_t width = (int64_t)(node->unit->inputs.count - node->shape.fixed);
    int32_t known = 0;
    bool is_known = known_number(node, &known);
    if (width > MOST_BUSES) {
        synth_error(synth, node, "%s writes more than %d buses", node->ugen->name, MOST_BUSES);
    } else if (node->inputs[0]->node) {
        const char *number = bus_number(&(Call){synth, node, PHASE_RUNNING, .outlet = 0});
        for (size_t i = 0; i < buses->count; i++) {
            int64_t last = buses->items[i].number;
            for (int64_t first = last < width ? 0 : last - width + 1; first <= last; first++)
                if (!reached_earlier(buses, i, first, width))
                    write_out_at(synth, node, number, first);
        }
    } else if (is_known) {
        write_out_at(synth, node, NULL, known);
    }
    for (size_t i = 0; is_known && i < buses->count; i++) {
        Bus *bus = &buses->items[i];
        bus->is_written = bus->is_written || (bus->number >= known && bus->number < known + width);
    }
    synth->reaches_output =
        synth->reaches_output || (node->pace == PACE_AUDIO && (!is_known || known < SCGF_OUTPUTS));
}

static void write_local_in(Synth *synth, Node *node)
{
    const LocalLoop *loop = node->pace == PACE_AUDIO ? &synth->audio_loop : &synth->control_loop;
    for (size_t i = 0; i < node->unit->output_count; i++) {
        Wire *wire = &node->outputs[i];
        wire->value = synth_variable(synth, node->pace, 1, "%s_%zu", node->name, i);
        Wire *first = i < node->unit->inputs.count ? node->inputs[i] : NULL;
        if (first && (first->node || first->number != 0) && !loop->is_written) {
            const char *value = wire_start(synth, first);
            /* In the server's very first block, scsynth gives 0 in place of the default. */
            writer_line(synth_body(synth, node->pace), "%s = itime == 0 && time > 0 ? %s : %s;",
                        wire->value, value, loop->variables.items[i]);
        } else {
            writer_line(synth_body(synth, node->pace), "%s = %s;", wire->value,
                        loop->variables.items[i]);
        }
    }
}

static void write_local_out(Synth *synth, Node *node)
{
    LocalLoop *loop = node->pace == PACE_AUDIO ? &synth->audio_loop : &synth->control_loop;
    /* Without a LocalIn of its width, scsynth ignores it too. */
    if (loop->variables.count != node->unit->inputs.count)
        return;
    loop->is_written = true;
    for (size_t i = 0; i < loop->variables.count; i++) {
        const char *variable = loop->variables.items[i];
        Wire *wire = node->inputs[i];
        if (node < loop->reader && (node->pace == PACE_AUDIO || wire->pace < PACE_LATE)) {
            /* A LocalIn that comes later hears this very block. */
            const char *value = wire_value(synth, wire);
            writer_line(synth_body(synth, node->pace), "%s = %s;", variable, value);
        } else if (node->pace == PACE_AUDIO) {
            writer_line(synth->after, "%s = delay(%s, %s);", variable, wire_value(synth, wire),
                        BLOCK_DELAY);
        } else {
            /* What comes from the a-pass is a block old when the k-pass starts. */
            const char *value = wire_for_k_pass(synth, wire);
            writer_line(wire->pace >= PACE_LATE ? synth->before : synth->after, "%s = %s;",
                        variable, value);
        }
    }
}

void buses_write_unit(Synth *synth, Node *node)
{
    switch (node->ugen->kind) {
    case UGEN_OUT:
        write_out(synth, node);
        break;
    case UGEN_LOCAL_IN:
        write_local_in(synth, node);
        break;
    case UGEN_LOCAL_OUT:
        write_local_out(synth, node);
        break;
    default:
        write_in(synth, node);
    }
}
