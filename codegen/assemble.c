/* A frame holds, in this order: what the runtime fills in, constants, latches, the values that one
 * pass leaves for a faster one, temporaries, and arrays. */
#include "codegen/assemble.h"

#include "codegen/emit.h"
#include "codegen/prune.h"

static uint32_t round_up(uint32_t number, uint32_t unit)
{
    return (number + unit - 1) / unit * unit;
}

static void house(uint32_t *home, uint32_t *used)
{
    if (*home == NO_REGISTER)
        *home = (*used)++;
}

static void house_if_slower(Node *need, Level level, uint32_t *used)
{
    if (need->level < level)
        house(need->op == IR_LATCH ? &need->latch->home : &need->home, used);
}

static void house_values(NodeList nodes, uint32_t *used)
{
    for (size_t i = 0; i < nodes.count; i++) {
        Node *node = nodes.items[i];
        for (uint32_t j = 0; j < node->in_count; j++)
            house_if_slower(node->in[j], node->level, used);
        for (Guard *g = node->guard; g && g->scratch != node->level; g = g->parent) {
            g->scratch = node->level;
            if (g->condition)
                house_if_slower(g->condition, node->level, used);
        }
        if (node->op == OP_CALL && node->call->target.result_count > 1) {
            node->home = *used;
            *used += node->call->target.result_count;
        }
    }
}

static void house_latches(NodeList nodes, uint32_t *used)
{
    for (size_t i = 0; i < nodes.count; i++)
        if (nodes.items[i]->op == IR_READ || nodes.items[i]->op == IR_WRITE)
            house(&nodes.items[i]->latch->home, used);
}

/* Gives the first temporary. What the audio pass needs lies together, for the sake of lanes. */
static uint32_t lay_out(Lowering *lowering, Instrument *instrument)
{
    const Ir *ir = &lowering->flow.ir;
    NodeList constants = ir->nodes[LEVEL_CONSTANT];
    uint32_t used = lower_header_size(lowering->routed);
    float *initial = ARENA_ARRAY(lowering->compiler->arena, float, used + constants.count);
    for (size_t i = 0; i < constants.count; i++) {
        initial[used] = constants.items[i]->number;
        constants.items[i]->home = used++;
    }
    instrument->initial_frame = initial;
    instrument->initial_frame_size = used;

    used = round_up(used, REGISTER_GROUP);
    for (Level level = LEVEL_AUDIO; level >= LEVEL_INIT; level--) {
        house_latches(ir->nodes[level], &used);
        house_values(ir->nodes[level], &used);
    }
    for (size_t i = 0; i < lowering->round.controls.count; i++) {
        Latch *latch = lowering->round.controls.items[i].latch;
        if (latch)
            house(&latch->home, &used);
    }
    return round_up(used, REGISTER_GROUP);
}

static bool is_shallow(NodeList nodes)
{
    for (size_t i = 0; i < nodes.count; i++)
        if (nodes.items[i]->guard && nodes.items[i]->guard->depth >= STAGE_DEPTH)
            return false;
    return true;
}

static bool has_serial_part(const Dependence *dependence)
{
    for (uint32_t c = 0; c < dependence->component_count; c++)
        if (dependence->is_serial[c])
            return true;
    return false;
}

static void plan_audio(Lowering *lowering, Assembly *assembly, InstrumentCode *code,
                       bool ignores_periods)
{
    Ir *ir = &lowering->flow.ir;
    const Routing *routing = &lowering->compiler->program->routing;
    uint32_t period = routing->sampling_rate / routing->control_rate;
    uint32_t block_size =
        period < BLOCK_FRAMES && !ignores_periods ? round_up(period, SIMD_MAX_WIDTH) : BLOCK_FRAMES;
    if (!ir->optimise || !is_shallow(ir->nodes[LEVEL_AUDIO])) {
        code->latency = emit_scalar(assembly, (NodeList){0});
        return;
    }
    Dependence dependence = dependence_analyse(ir->arena, ir->nodes[LEVEL_AUDIO]);
    code->latency = emit_scalar(assembly, schedule_part_delays(ir, &dependence));

    Schedule schedule = schedule_stages(ir->arena, &dependence, true);
    code->fused = emit_plan(assembly, &schedule, dependence.nodes.count, block_size, true);
    code->lean = code->fused;
    if (has_serial_part(&dependence)) {
        schedule = schedule_stages(ir->arena, &dependence, false);
        code->lean = emit_plan(assembly, &schedule, dependence.nodes.count, block_size, false);
    }
}

/* Whether what is done once a period only works on `dur`, so that doing it again changes nothing.
 */
static bool is_steady_between_events(const Lowering *lowering, NodeList nodes)
{
    for (size_t i = 0; i < nodes.count; i++) {
        const Node *node = nodes.items[i];
        bool is_duration = node->op == OP_LOAD && node->array->array.is_fixed &&
                           node->array->array.base == SLOT_DUR && node->touches.count > 0 &&
                           node->touches.items[0].resource == lowering->duration;
        if (!is_duration && node->op > OP_MATHS && node->op != OP_CHECK)
            return false;
    }
    return true;
}

/* Whether an a-pass can tell where a control period starts. */
static bool heeds_periods(const Lowering *lowering, NodeList nodes)
{
    for (size_t i = 0; i < nodes.count; i++) {
        const Node *node = nodes.items[i];
        CoreOpcode opcode = node->op == OP_CALL ? node->call->target.site.opcode : CORE_INT;
        if (opcode == CORE_UPSAMP || opcode == CORE_SASBF || opcode == CORE_SBSYNTH ||
            (node->touches.count > 0 && node->touches.items[0].resource == lowering->duration))
            return true;
    }
    return false;
}

/* How a pass deals with what other voices see. */
typedef struct {
    bool reads, writes, uses_table, writes_table, starts_instances, uses_bank;
} Dealings;

static Dealings dealings_of(NodeList nodes)
{
    Dealings dealings = {0};
    for (size_t i = 0; i < nodes.count; i++) {
        const Node *node = nodes.items[i];
        for (size_t t = 0; t < node->touches.count; t++) {
            Touch touch = node->touches.items[t];
            bool is_shared = touch.resource->is_shared;
            dealings.reads |= is_shared;
            dealings.writes |= is_shared && touch.writes;
            dealings.uses_table |= is_shared && touch.resource->is_table;
            dealings.writes_table |= is_shared && touch.resource->is_table && touch.writes;
        }
        if (node->op == OP_CALL) {
            CoreOpcode opcode = node->call->target.site.opcode;
            dealings.starts_instances |= opcode == CORE_INSTR;
            dealings.uses_bank |= opcode == CORE_SASBF || opcode == CORE_SBSYNTH;
        }
    }
    return dealings;
}

static void describe_dealings(const Ir *ir, Instrument *instrument, InstrumentCode *code)
{
    Dealings control = dealings_of(ir->nodes[LEVEL_CONTROL]);
    Dealings lead = dealings_of(ir->nodes[LEVEL_LEAD]);
    Dealings audio = dealings_of(ir->nodes[LEVEL_AUDIO]);
    instrument->starts_instances =
        control.starts_instances || lead.starts_instances || audio.starts_instances;
    instrument->writes_shared_table_at_audio_rate = lead.writes_table || audio.writes_table;
    instrument->uses_shared_table_at_audio_rate = lead.uses_table || audio.uses_table;
    instrument->audio_is_private = !lead.writes && !audio.writes && !audio.uses_bank;
    instrument->init_is_isolated = !dealings_of(ir->nodes[LEVEL_INIT]).reads;
    instrument->control_is_private = !control.writes;
    instrument->control_is_isolated = !control.reads && !lead.reads && !audio.reads;
    code->voices_interact = !instrument->audio_is_private && audio.reads;
}

static void list_shared_tables(const Lowering *lowering, Instrument *instrument)
{
    const Round *round = &lowering->round;
    uint32_t *tables = ARENA_ARRAY(lowering->compiler->arena, uint32_t, round->shared_tables.count);
    bool *is_listed = ARENA_ARRAY(lowering->arena, bool, lowering->compiler->table_count);
    for (size_t i = 0; i < round->shared_tables.count; i++) {
        uint32_t table = round->shared_tables.items[i];
        if (!is_listed[table]) {
            is_listed[table] = true;
            tables[instrument->shared_table_count++] = table;
        }
    }
    instrument->shared_tables = tables;
}

static void list_controls(const Lowering *lowering, Instrument *instrument, uint32_t array_base)
{
    Arena *arena = lowering->compiler->arena;
    NamedVariable *controls = ARENA_ARRAY(arena, NamedVariable, lowering->round.controls.count);
    for (size_t i = 0; i < lowering->round.controls.count; i++) {
        Control control = lowering->round.controls.items[i];
        uint32_t offset = control.latch ? control.latch->home : array_base + control.storage->base;
        controls[i] = (NamedVariable){arena_string(arena, control.variable->name), RATE_K, offset,
                                      control.variable->width};
    }
    instrument->controls = controls;
    instrument->control_count = lowering->round.controls.count;
}

Instrument assemble_instrument(Lowering *lowering)
{
    Ir *ir = &lowering->flow.ir;
    InstrumentCode *code = ARENA_NEW(lowering->compiler->arena, InstrumentCode);
    Instrument instrument = {
        .name = lowering->routed->name,
        .state_bytes = lowering->round.state_bytes,
        .table_count = (uint32_t)lowering->round.table_count,
        .code = code,
    };
    prune(ir);
    describe_dealings(ir, &instrument, code);
    code->first_constant = lower_header_size(lowering->routed);
    code->first_temporary = lay_out(lowering, &instrument);

    Assembly assembly = {lowering->compiler->arena, ir->arena,
                         .registers = {ir->arena, code->first_temporary, .stride = 1},
                         .marks = ARENA_ARRAY(ir->arena, RegisterMark, code->first_temporary)};
    code->init = emit_scalar(&assembly, ir->nodes[LEVEL_INIT]);
    code->control = emit_scalar(&assembly, ir->nodes[LEVEL_CONTROL]);
    code->lead = emit_scalar(&assembly, ir->nodes[LEVEL_LEAD]);
    code->audio = emit_scalar(&assembly, ir->nodes[LEVEL_AUDIO]);
    instrument.ignores_periods = ir->optimise && code_is_empty(&code->control) &&
                                 is_steady_between_events(lowering, ir->nodes[LEVEL_LEAD]) &&
                                 !heeds_periods(lowering, ir->nodes[LEVEL_AUDIO]);
    plan_audio(lowering, &assembly, code, instrument.ignores_periods);
    instrument.runs_in_lanes = code->fused.suits_lanes && !code->voices_interact;

    code->register_count = code->first_temporary + assembly.registers.count;
    for (size_t i = 0; i < assembly.movable.count; i++)
        assembly.movable.items[i]->base += code->register_count;
    instrument.frame_size = code->register_count + lowering->flow.array_size;
    instrument.has_control_pass = !code_is_empty(&code->control);
    instrument.has_audio_pass = !code_is_empty(&code->lead) || !code_is_empty(&code->audio);
    list_shared_tables(lowering, &instrument);
    list_controls(lowering, &instrument, code->register_count);
    return instrument;
}
