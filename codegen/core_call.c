/* Calls of core opcodes: their operands, their states, and what they read and write. */
#include "codegen/lower.h"

enum { STATE_ALIGNMENT = 16 };

void core_call_add_number(Lowering *lowering, CoreCall *call, float number)
{
    Ir *ir = &lowering->flow.ir;
    LIST_PUSH(ir->arena, &call->operands, ir_constant(ir, number));
}

static void touch(Lowering *lowering, CoreCall *call, Resource *resource, bool writes)
{
    LIST_PUSH(lowering->flow.ir.arena, &call->touches, (Touch){resource, writes});
}

void core_call_add_table(Lowering *lowering, CoreCall *call, TableRef table, bool writes)
{
    LIST_PUSH(lowering->flow.ir.arena, &call->operands, table.slot);
    for (size_t i = 0; i < table.touches.count; i++)
        touch(lowering, call, table.touches.items[i].resource, writes);
}

void core_call_add_arguments(Lowering *lowering, CoreCall *call, ExprList arguments)
{
    bool is_special = core_opcode_info(call->opcode)->rate == CORE_RATE_SPECIAL;
    for (size_t i = 0; i < arguments.count; i++) {
        const Expr *argument = arguments.items[i];
        if (expr_is_table(argument)) {
            bool writes = core_formal(call->opcode, call->operands.count).is_written;
            core_call_add_table(lowering, call, lower_table(lowering, argument),
                                writes && !call->is_feed);
        } else if (argument->kind == EXPR_STRING) {
            call->text = argument->string;
            core_call_add_number(lowering, call, 0);
        } else if (is_special && i == 0 && !call->is_feed) {
            core_call_add_number(lowering, call, 0);
        } else {
            Node **values = lower_expr(lowering, argument);
            for (uint32_t j = 0; j < argument->width; j++)
                LIST_PUSH(lowering->flow.ir.arena, &call->operands, values[j]);
        }
    }
}

/* What a call does to the performance, beyond its tables. */
static void touch_surroundings(Lowering *lowering, CoreCall *call)
{
    CoreOpcode opcode = call->opcode;
    bool starts_voice = opcode == CORE_INSTR || opcode == CORE_SEND;
    bool changes_world = starts_voice || opcode == CORE_SETTUNE || opcode == CORE_SETTEMPO;
    bool changes_end =
        starts_voice || opcode == CORE_SETTEMPO || opcode == CORE_EXTEND || opcode == CORE_TURNOFF;
    bool prints = core_formal(opcode, 0).is_string;
    if (changes_world || opcode == CORE_SASBF || opcode == CORE_SBSYNTH)
        touch(lowering, call, lowering->world, changes_world);
    if (changes_end)
        touch(lowering, call, lowering->duration, true);
    if (changes_world || changes_end || prints || opcode == CORE_FX_SPEEDC)
        touch(lowering, call, lowering->host, true);
    for (uint32_t i = 0; starts_voice && i < lowering->compiler->table_count; i++)
        if (lowering->global_tables[i])
            touch(lowering, call, lowering->global_tables[i], true);
}

static CallSite describe(Lowering *lowering, const CoreCall *call, const CoreImplementation *code)
{
    const CoreOpcodeInfo *info = core_opcode_info(call->opcode);
    const Scope *scope = call->state.scope;
    size_t state_bytes = (code->state_bytes + STATE_ALIGNMENT - 1) & ~(size_t)(STATE_ALIGNMENT - 1);
    CallSite target = {
        .site = *lower_site(lowering, call->position, info->name, NULL),
        .in_lanes = code->in_lanes[0] && scope->count == 1 ? code->in_lanes : NULL,
        .latency = code->latency,
        .has_effect = core_has_effect(call->opcode),
        .operand_count = (uint32_t)call->operands.count,
        .result_count = info->width,
        .state_offset = (uint32_t)scope_allot(lowering, scope, key_of(KEY_NODE, 0), state_bytes,
                                              &lowering->round.state_bytes),
        .state_bytes = (uint32_t)state_bytes,
        .state_count = scope->count,
        .first_state = scope->first_state,
    };
    target.site.identity = scope->identity;
    target.site.opcode = call->opcode;
    target.site.name = info->name;
    target.site.text = call->text;
    for (size_t level = 0; level < SIMD_LEVELS; level++) {
        CallFunction *run = call->is_feed ? code->feed : code->run[level];
        target.run[level] = run || level == 0 ? run : target.run[level - 1];
    }
    return target;
}

Node **core_call_finish(Lowering *lowering, CoreCall *call)
{
    Ir *ir = &lowering->flow.ir;
    const CoreImplementation *code = core_implementation(call->opcode);
    CallUse *use = ARENA_NEW(ir->arena, CallUse);
    *use = (CallUse){
        .target = describe(lowering, call, code),
        .takes_blocks = lowering->rate == RATE_A,
        .peek = code->peek[0] ? code->peek : NULL,
    };

    touch_surroundings(lowering, call);
    if (code->state_bytes > 0) {
        touch(lowering, call, scope_resource(lowering, call->state.scope, key_of(KEY_NODE, 0)),
              true);
    }
    for (size_t i = 0; i < call->touches.count; i++) {
        Touch used = call->touches.items[i];
        if (used.writes)
            resource_write(&lowering->flow, used.resource);
        else
            resource_read(&lowering->flow, used.resource);
    }
    lowering->round.work += call->touches.count;

    LIST_PUSH(ir->arena, &call->operands, call->state.index);
    Node *node = ir_append(ir, OP_CALL, call->operands.items, call->operands.count);
    node->call = use;
    node->touches = (Touches){call->touches.items, call->touches.count};

    uint32_t width = use->target.result_count;
    Node **results = lower_values(lowering, width);
    results[0] = node;
    for (uint32_t i = 0; width > 1 && i < width; i++) {
        results[i] = ir_append(ir, IR_RESULT, &node, 1);
        results[i]->index = i;
    }
    return results;
}

static CoreCall begin_call(Lowering *lowering, const Expr *expr, bool is_feed)
{
    CoreCall call = {
        .opcode = expr->core,
        .position = expr->position,
        .state = lower_call_state(lowering, expr),
        .is_feed = is_feed,
    };
    core_call_add_arguments(lowering, &call, expr->arguments);
    return call;
}

Node **lower_core_call(Lowering *lowering, const Expr *expr)
{
    CoreCall call = begin_call(lowering, expr, false);
    Node *expanded = lower_expansion(lowering, &call);
    if (!expanded)
        return core_call_finish(lowering, &call);
    Node **values = lower_values(lowering, 1);
    values[0] = expanded;
    return values;
}

void lower_specialop_feed(Lowering *lowering, const Expr *expr)
{
    CoreCall call = begin_call(lowering, expr, true);
    core_call_finish(lowering, &call);
}
