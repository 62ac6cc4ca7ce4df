/* Lowers an instrument's three passes, in rounds until no fact changes. */
#include "codegen/lower.h"

/* Two or three rounds are usual. Code that needs this many goes without the optimiser. */
enum { MOST_ROUNDS = 24 };

static uint32_t input_width(const RoutedInstrument *routed)
{
    return routed->input_width > 0 ? routed->input_width : 1;
}

uint32_t lower_header_size(const RoutedInstrument *routed)
{
    return SLOT_FIRST_FIELD + routed->field_count + input_width(routed);
}

static Storage *fixed_storage(Lowering *lowering, Space space, uint32_t base, uint32_t size,
                              Resource *resource)
{
    Storage *storage = lower_storage(lowering, size, LEVEL_CONSTANT);
    storage->is_in_memory = true;
    storage->is_movable = false;
    storage->space = space;
    storage->base = base;
    storage->resource = resource ? resource : storage->resource;
    return storage;
}

static Lowering *lowering_create(Compiler *compiler, Arena *arena, const RoutedInstrument *routed)
{
    Lowering *lowering = ARENA_NEW(arena, Lowering);
    *lowering = (Lowering){compiler, routed, arena, .root.count = 1};
    Resource shared = {.is_volatile = true, .is_shared = true};
    lowering->world = lower_resource(lowering, shared);
    lowering->host = lower_resource(lowering, shared);
    lowering->duration = lower_resource(lowering, (Resource){.is_volatile = true});

    const Program *program = compiler->program;
    shared.is_table = true;
    lowering->global_tables = ARENA_ARRAY(arena, Resource *, compiler->table_count);
    for (size_t i = 0; i < program->global_count; i++)
        if (program->globals[i].is_table && compiler->survey.is_exported[i])
            lowering->global_tables[compiler->global_offsets[i]] = lower_resource(lowering, shared);

    lowering->globals =
        fixed_storage(lowering, SPACE_GLOBALS, 0, compiler->global_size, lowering->world);
    lowering->midi = fixed_storage(lowering, SPACE_MIDI, 0, MIDI_VALUES, lowering->world);
    lowering->header =
        fixed_storage(lowering, SPACE_FRAME, 0, SLOT_FIRST_FIELD, lowering->duration);
    lowering->in_group = fixed_storage(
        lowering, SPACE_FRAME, SLOT_FIRST_FIELD + routed->field_count, input_width(routed), NULL);
    return lowering;
}

static void begin_round(Lowering *lowering, bool optimise)
{
    arena_free(lowering->flow.ir.arena);
    Arena *arena = arena_child(lowering->arena);
    lowering->round = (Round){0};
    lowering->flow = (Flow){.ir = {.arena = arena, .optimise = optimise}};
    for (size_t i = 0; i < lowering->storages.count; i++)
        storage_reset(lowering->storages.items[i]);
    for (size_t i = 0; i < lowering->resources.count; i++)
        resource_reset(lowering->resources.items[i]);
    for (size_t i = 0; i < lowering->facts.count; i++)
        lowering->facts.items[i]->is_lowered = false;
}

static void lower_own_statements(Lowering *lowering, Block body)
{
    for (size_t i = 0; i < body.count; i++)
        lower_statement(lowering, body.items[i]);
}

static void begin_pass(Lowering *lowering, Level pass, Rate rate)
{
    flow_begin_pass(&lowering->flow, pass);
    lowering->rate = rate;
}

static void lower_init(Lowering *lowering, const Routine *routine)
{
    Flow *flow = &lowering->flow;
    begin_pass(lowering, LEVEL_INIT, RATE_I);
    lower_enter(lowering, routine->position, routine->variable_count);
    lower_bindings(lowering, 0);
    for (uint32_t i = 0; i < routine->parameter_count; i++) {
        place_set(flow, lowering->activation->bindings[i].place, 0,
                  ir_slot(&flow->ir, SLOT_FIRST_FIELD + i));
    }
    lower_imports(lowering, RATE_I);
    lower_tables(lowering);
    lower_own_statements(lowering, routine->body);
    lower_exports(lowering, RATE_I);
    lower_leave(lowering);
    flow_end_pass(flow);
}

/* A labelled control line writes these between passes, so each needs a fixed place. */
static void list_controls(Lowering *lowering, const Routine *routine)
{
    Flow *flow = &lowering->flow;
    for (size_t i = 0; i < routine->variable_count; i++) {
        const Variable *variable = routine->variables[i];
        if (variable->kind == VARIABLE_SIGNAL && variable->imports && !variable->global) {
            Storage *storage = lowering->activation->bindings[i].place.storage;
            if (storage->size > 1)
                storage_spill(flow, storage);
            Control control = {variable, storage, storage_latch(flow, storage)};
            LIST_PUSH(flow->ir.arena, &lowering->round.controls, control);
        }
    }
}

static void lower_control(Lowering *lowering, const Routine *routine)
{
    begin_pass(lowering, LEVEL_CONTROL, RATE_K);
    list_controls(lowering, routine);
    lower_imports(lowering, RATE_K);
    lower_own_statements(lowering, routine->body);
    lower_exports(lowering, RATE_K);
    flow_end_pass(&lowering->flow);
}

static void lower_audio(Lowering *lowering, const Routine *routine)
{
    Flow *flow = &lowering->flow;
    Round *round = &lowering->round;
    uint32_t port_count = lowering->routed->port_count;
    begin_pass(lowering, LEVEL_AUDIO, RATE_A);
    round->ports = lower_temporary(lowering, port_count);
    round->port_sites = ARENA_ARRAY(flow->ir.arena, const Site *, port_count);
    lower_own_statements(lowering, routine->body);
    for (uint32_t port = 0; port < port_count; port++) {
        if (round->port_sites[port]) {
            Node *factors[] = {place_get(flow, round->ports, port), ir_constant(&flow->ir, 1)};
            Node *output = ir_append(&flow->ir, OP_OUTPUT, factors, 2);
            output->index = port;
            output->site = round->port_sites[port];
        }
    }
    flow_end_pass(flow);
}

static void lower_round(Lowering *lowering, const Routine *routine, bool optimise)
{
    begin_round(lowering, optimise);
    Ir *ir = &lowering->flow.ir;
    Activation *activation = ARENA_NEW(ir->arena, Activation);
    *activation = (Activation){
        .routine = routine,
        .state = {&lowering->root, ir_constant(ir, 0)},
        .bindings = ARENA_ARRAY(ir->arena, Binding, routine->variable_count),
    };
    lowering->activation = activation;
    lower_init(lowering, routine);
    lower_control(lowering, routine);
    lower_audio(lowering, routine);
}

Lowering *lower_instrument(Compiler *compiler, Arena *arena, const Routine *routine,
                           const RoutedInstrument *routed)
{
    bool optimise = compiler->options->optimise;
    Lowering *lowering = lowering_create(compiler, arena, routed);
    for (unsigned round = 1;; round++) {
        lower_round(lowering, routine, optimise);
        if (!lowering->flow.is_stale) {
            compiler->work += lowering->round.work;
            return lowering;
        }
        if (round == MOST_ROUNDS) {
            optimise = false;
            arena_free(lowering->flow.ir.arena);
            lowering = lowering_create(compiler, arena, routed);
        }
    }
}
