/* Variables, standard names and tables, as values and as things to assign. */
#include "codegen/lower.h"

typedef enum { IN_HEADER, IN_GLOBALS, IN_MIDI, ELSEWHERE } Home;

typedef struct {
    const char *name;
    Home home;
    uint32_t offset, width;
} Standard;

static const Standard standards[] = {
    [STANDARD_TIME] = {"time", ELSEWHERE, SLOT_TIME, 1},
    [STANDARD_CHANNEL] = {"channel", ELSEWHERE, SLOT_CHANNEL, 1},
    [STANDARD_PRESET] = {"preset", ELSEWHERE, SLOT_PRESET, 1},
    [STANDARD_ITIME] = {"itime", ELSEWHERE, 0, 1},
    [STANDARD_INPUT] = {"input", ELSEWHERE, 0, 0},
    [STANDARD_IN_GROUP] = {"inGroup", ELSEWHERE, 0, 0},
    [STANDARD_DUR] = {"dur", IN_HEADER, SLOT_DUR, 1},
    [STANDARD_RELEASED] = {"released", IN_HEADER, SLOT_RELEASED, 1},
    [STANDARD_MIDI_TOUCH] = {"MIDItouch", IN_HEADER, SLOT_MIDI_TOUCH, 1},
    [STANDARD_MIDI_CTRL] = {"MIDIctrl", IN_MIDI, 0, MIDI_CONTROLLERS},
    [STANDARD_MIDI_BEND] = {"MIDIbend", IN_MIDI, MIDI_BEND, 1},
    [STANDARD_TEMPO] = {"tempo", IN_GLOBALS, GLOBAL_TEMPO, 1},
    [STANDARD_CPULOAD] = {"cpuload", IN_GLOBALS, GLOBAL_CPULOAD, 1},
    [STANDARD_POSITION] = {"position", IN_GLOBALS, GLOBAL_POSITION, 3},
    [STANDARD_DIRECTION] = {"direction", IN_GLOBALS, GLOBAL_DIRECTION, 3},
    [STANDARD_LISTENER_POSITION] = {"listenerPosition", IN_GLOBALS, GLOBAL_LISTENER_POSITION, 3},
    [STANDARD_LISTENER_DIRECTION] = {"listenerDirection", IN_GLOBALS, GLOBAL_LISTENER_DIRECTION, 3},
    [STANDARD_MIN_FRONT] = {"minFront", IN_GLOBALS, GLOBAL_MIN_FRONT, 1},
    [STANDARD_MAX_FRONT] = {"maxFront", IN_GLOBALS, GLOBAL_MAX_FRONT, 1},
    [STANDARD_MIN_BACK] = {"minBack", IN_GLOBALS, GLOBAL_MIN_BACK, 1},
    [STANDARD_MAX_BACK] = {"maxBack", IN_GLOBALS, GLOBAL_MAX_BACK, 1},
    [STANDARD_PARAMS] = {"params", IN_GLOBALS, GLOBAL_PARAMS,
                         GLOBAL_FIRST_VARIABLE - GLOBAL_PARAMS},
};

static const Site *index_site(Lowering *lowering, const Expr *name)
{
    const char *text =
        name->kind == EXPR_VARIABLE ? name->variable->name : standards[name->standard].name;
    return lower_site(lowering, name->position, text, NULL);
}

static Place whole_place(Lowering *lowering, const Expr *name)
{
    Ir *ir = &lowering->flow.ir;
    if (name->kind == EXPR_VARIABLE)
        return lowering->activation->bindings[name->variable->index].place;
    if (name->standard == STANDARD_IN_GROUP)
        return (Place){lowering->in_group, ir_constant(ir, 0), lowering->in_group->size};
    const Standard *standard = &standards[name->standard];
    Storage *const homes[] = {lowering->header, lowering->globals, lowering->midi};
    return (Place){homes[standard->home], ir_constant(ir, (float)standard->offset),
                   standard->width};
}

Place lower_place(Lowering *lowering, const Expr *name)
{
    Place place = whole_place(lowering, name);
    if (name->index) {
        Node *index = flow_index(&lowering->flow, lower_scalar(lowering, name->index), place.width,
                                 index_site(lowering, name));
        place.offset = ir_offset(&lowering->flow.ir, place.offset, 1, index);
        place.width = 1;
    }
    return place;
}

Node *lower_global(Lowering *lowering, uint32_t offset)
{
    Place place = {lowering->globals, ir_constant(&lowering->flow.ir, (float)offset), 1};
    return place_get(&lowering->flow, place, 0);
}

/* choices[index], for what cannot be put in an array. */
static Node *choose(Ir *ir, Node *index, Node *const *choices, uint32_t count)
{
    Node *chosen = choices[0];
    for (uint32_t i = 1; i < count; i++) {
        Node *is_this = ir_binary(ir, OP_EQUAL, index, ir_constant(ir, (float)i));
        chosen = ir_select(ir, is_this, choices[i], chosen);
    }
    return chosen;
}

static Node *input_channel(Lowering *lowering, uint32_t channel)
{
    Ir *ir = &lowering->flow.ir;
    return channel < lowering->routed->input_width ? ir_source(ir, OP_INPUT, channel)
                                                   : ir_constant(ir, 0);
}

static Node **lower_input(Lowering *lowering, const Expr *name)
{
    uint32_t width = name->index ? lowering->in_group->size : name->width;
    Node *index = NULL;
    if (name->index) {
        index = flow_index(&lowering->flow, lower_scalar(lowering, name->index), width,
                           index_site(lowering, name));
        if (ir_is_constant(index)) {
            Node **value = lower_values(lowering, 1);
            value[0] = input_channel(lowering, (uint32_t)index->number);
            return value;
        }
    }
    Node **values = lower_values(lowering, width);
    for (uint32_t channel = 0; channel < width; channel++)
        values[channel] = input_channel(lowering, channel);
    if (index)
        values[0] = choose(&lowering->flow.ir, index, values, width);
    return values;
}

/* The value of a name that has no place, or NULL. */
static Node *placeless_value(Lowering *lowering, const Expr *name)
{
    Ir *ir = &lowering->flow.ir;
    if (name->kind == EXPR_VARIABLE)
        return lowering->activation->bindings[name->variable->index].value;
    switch (name->standard) {
    case STANDARD_TIME:
    case STANDARD_CHANNEL:
    case STANDARD_PRESET:
        return ir_slot(ir, standards[name->standard].offset);
    case STANDARD_ITIME:
        return ir_source(ir, OP_ITIME, 0);
    default:
        return NULL;
    }
}

Node **lower_name(Lowering *lowering, const Expr *name)
{
    if (name->kind == EXPR_STANDARD && name->standard == STANDARD_INPUT)
        return lower_input(lowering, name);
    Flow *flow = &lowering->flow;
    Node **values = lower_values(lowering, name->width);
    values[0] = placeless_value(lowering, name);
    if (values[0]) {
        if (name->index) /* of an array of one */
            flow_index(flow, lower_scalar(lowering, name->index), 1, index_site(lowering, name));
        ir_require(&flow->ir, values[0]);
    } else if (name->index) {
        values[0] = place_load(flow, whole_place(lowering, name),
                               lower_scalar(lowering, name->index), index_site(lowering, name));
    } else {
        Place place = whole_place(lowering, name);
        for (uint32_t i = 0; i < name->width; i++)
            values[i] = place_get(flow, place, i);
    }
    return values;
}

void lower_assignment(Lowering *lowering, const Expr *target, Node **values, uint32_t width)
{
    Flow *flow = &lowering->flow;
    Place place = whole_place(lowering, target);
    lower_enter(lowering, target->position, target->width);
    if (target->index) {
        place_store(flow, place, lower_scalar(lowering, target->index),
                    index_site(lowering, target), values[0]);
    } else {
        for (uint32_t i = 0; i < place.width; i++)
            place_set(flow, place, i, values[width == 1 ? 0 : i]);
    }
    lower_leave(lowering);
}

bool expr_is_table(const Expr *expr)
{
    return expr->kind == EXPR_VARIABLE &&
           (expr->variable->kind == VARIABLE_TABLE || expr->variable->kind == VARIABLE_TABLEMAP);
}

static TableRef lower_mapped_table(Lowering *lowering, const Expr *name)
{
    Ir *ir = &lowering->flow.ir;
    ExprList members = name->variable->arguments;
    uint32_t count = (uint32_t)members.count;
    Node *index = flow_index(&lowering->flow, lower_scalar(lowering, name->index), count,
                             index_site(lowering, name));
    if (ir_is_constant(index))
        return lower_table(lowering, members.items[(uint32_t)index->number]);

    Node **slots = lower_values(lowering, count);
    LIST(Touch) touches = {0};
    bool is_in_a_row = true;
    for (uint32_t i = 0; i < count; i++) {
        TableRef member = lower_table(lowering, members.items[i]);
        slots[i] = member.slot;
        is_in_a_row &= ir_is_constant(slots[i]) && ir_is_constant(slots[0]) &&
                       slots[i]->number == slots[0]->number + (float)i;
        for (size_t t = 0; t < member.touches.count; t++)
            LIST_PUSH(ir->arena, &touches, member.touches.items[t]);
    }
    lowering->round.work += touches.count;
    Node *slot = is_in_a_row ? ir_offset(ir, index, 1, slots[0]) : choose(ir, index, slots, count);
    return (TableRef){slot, {touches.items, touches.count}};
}

TableRef lower_table(Lowering *lowering, const Expr *name)
{
    return name->index ? lower_mapped_table(lowering, name)
                       : lowering->activation->bindings[name->variable->index].table;
}
