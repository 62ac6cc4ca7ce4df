/* A routine's declarations: storage for its variables, its tables, imports and exports. */
#include "codegen/lower.h"

static uint32_t global_offset(const Lowering *lowering, const Variable *variable)
{
    return lowering->compiler->global_offsets[variable->global->index];
}

Place lower_variable_place(Lowering *lowering, const Variable *variable, bool is_assigned)
{
    Level written = is_assigned ? lower_level_of(lowering, variable->rate) : LEVEL_CONSTANT;
    return state_place(lowering, lowering->activation->state, key_of(KEY_VARIABLE, variable->index),
                       PART_VALUES, variable->width, written);
}

static Resource *global_table(Lowering *lowering, const Variable *variable)
{
    return lowering->global_tables[global_offset(lowering, variable)];
}

static bool is_shared_table(const Variable *variable)
{
    return variable->exports && variable->global && !variable->is_generated;
}

static TableRef bind_table(Lowering *lowering, const Variable *variable)
{
    Ir *ir = &lowering->flow.ir;
    State state = lowering->activation->state;
    Key key = key_of(KEY_VARIABLE, variable->index);
    size_t first = scope_allot(lowering, state.scope, key, 1, &lowering->round.table_count);
    if (lowering->round.table_count > MOST_VALUES) {
        lower_refuse(lowering, variable->position, "a note would have more than %d tables",
                     MOST_VALUES);
    }

    Touches touches = {ARENA_ARRAY(ir->arena, Touch, 2), 1};
    Resource *own = scope_resource(lowering, state.scope, key);
    own->is_table = true;
    if (variable->is_generated && variable->generator == GENERATOR_EMPTY)
        own->written = LEVEL_AUDIO; /* it is there to be written, and a good guess saves a round */
    own->is_volatile = !variable->is_generated; /* the score may replace it */
    touches.items[0].resource = own;
    if (is_shared_table(variable)) {
        touches.items[touches.count++].resource = global_table(lowering, variable);
        LIST_PUSH(ir->arena, &lowering->round.shared_tables, global_offset(lowering, variable));
    }
    return (TableRef){ir_offset(ir, state.index, 1, ir_constant(ir, (float)first)), touches};
}

static Place global_place(Lowering *lowering, const Variable *variable)
{
    Node *offset = ir_constant(&lowering->flow.ir, (float)global_offset(lowering, variable));
    return (Place){lowering->globals, offset, variable->width};
}

/* An opcode that imports an array at every call can often use the global itself. */
static bool is_used_in_place(Lowering *lowering, const Variable *variable)
{
    const Routine *routine = lowering->activation->routine;
    return lowering->flow.ir.optimise && variable->imports && variable->global &&
           variable->width > 1 && variable->rate == routine->rate &&
           survey_may_skip_copy(&lowering->compiler->survey, routine, variable);
}

void lower_bindings(Lowering *lowering, size_t first)
{
    const Activation *activation = lowering->activation;
    const Routine *routine = activation->routine;
    for (size_t i = first; i < routine->variable_count; i++) {
        const Variable *variable = routine->variables[i];
        if (variable->kind == VARIABLE_SIGNAL) {
            activation->bindings[i].place =
                is_used_in_place(lowering, variable)
                    ? global_place(lowering, variable)
                    : lower_variable_place(lowering, variable,
                                           variable->imports || variable->is_written);
        } else if (variable->kind == VARIABLE_TABLE) {
            activation->bindings[i].table = bind_table(lowering, variable);
        }
    }
}

static void copy_global(Lowering *lowering, const Variable *variable, bool is_import)
{
    Flow *flow = &lowering->flow;
    Place local = lowering->activation->bindings[variable->index].place;
    Place global = global_place(lowering, variable);
    lower_enter(lowering, variable->position, variable->width);
    for (uint32_t i = 0; i < variable->width; i++) {
        place_set(flow, is_import ? local : global, i,
                  place_get(flow, is_import ? global : local, i));
    }
    lower_leave(lowering);
}

static void import_variable(Lowering *lowering, const void *variable)
{
    copy_global(lowering, variable, true);
}

static void export_variable(Lowering *lowering, const void *variable)
{
    copy_global(lowering, variable, false);
}

static void share_variables(Lowering *lowering, Rate rate, KeyKind kind)
{
    const Routine *routine = lowering->activation->routine;
    for (size_t i = routine->parameter_count; i < routine->variable_count; i++) {
        const Variable *variable = routine->variables[i];
        if (variable->kind == VARIABLE_SIGNAL && variable->rate == rate && variable->global &&
            (kind == KEY_IMPORT ? variable->imports : variable->exports) &&
            lowering->activation->bindings[i].place.storage != lowering->globals) {
            lower_at_rate(lowering, key_of(kind, variable->index), rate,
                          kind == KEY_IMPORT ? import_variable : export_variable, variable);
        }
    }
}

void lower_imports(Lowering *lowering, Rate rate)
{
    share_variables(lowering, rate, KEY_IMPORT);
}

void lower_exports(Lowering *lowering, Rate rate)
{
    share_variables(lowering, rate, KEY_EXPORT);
}

static void make_table(Lowering *lowering, const void *subject)
{
    const Variable *variable = subject;
    CoreCall call = {
        .opcode = variable->is_generated ? CORE_BUILD_TABLE : CORE_IMPORT_TABLE,
        .position = variable->position,
        .state = lower_own_state(lowering, key_of(KEY_IMPORT, variable->index)),
    };
    TableRef own = lowering->activation->bindings[variable->index].table;
    own.touches.count = 1; /* pointing at a shared table does not write it */
    core_call_add_table(lowering, &call, own, true);
    core_call_add_number(lowering, &call,
                         variable->global ? (float)global_offset(lowering, variable) : -1);
    if (variable->is_generated) {
        core_call_add_number(lowering, &call, (float)variable->generator);
        core_call_add_arguments(lowering, &call, variable->arguments);
    } else {
        core_call_add_number(lowering, &call, variable->exports ? 1 : 0);
        if (!variable->exports && variable->global && global_table(lowering, variable)) {
            Touch copied = {global_table(lowering, variable), false};
            LIST_PUSH(lowering->flow.ir.arena, &call.touches, copied);
        }
    }
    core_call_finish(lowering, &call);
}

static void make_tables(Lowering *lowering, bool are_generated)
{
    const Routine *routine = lowering->activation->routine;
    for (size_t i = routine->parameter_count; i < routine->variable_count; i++) {
        const Variable *variable = routine->variables[i];
        if (variable->kind == VARIABLE_TABLE && variable->is_generated == are_generated)
            lower_once(lowering, key_of(KEY_IMPORT, variable->index), RATE_I, make_table, variable);
    }
}

/* Imports come first, since a generator may use them. */
void lower_tables(Lowering *lowering)
{
    make_tables(lowering, false);
    make_tables(lowering, true);
}
