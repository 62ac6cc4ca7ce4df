/* One instruction for each node, with branches opened and closed as the guard changes. */
#include "codegen/emitter.h"

Instruction *emitter_put(Emitter *emitter, Op op)
{
    LIST_PUSH(emitter->arena, &emitter->code,
              (Instruction){.op = (uint16_t)op, .depth = (uint32_t)emitter->open.count});
    return &LIST_LAST(&emitter->code);
}

static uint32_t here(const Emitter *emitter)
{
    return (uint32_t)emitter->code.count;
}

uint32_t emitter_new_value(Emitter *emitter)
{
    return emitter->value_count++ | OPERAND_IS_VIRTUAL;
}

uint32_t emitter_operand(const Emitter *emitter, const Node *node)
{
    if (node->op == IR_LATCH)
        return node->latch->home;
    if (emitter->is_block_code && node->level == LEVEL_AUDIO) {
        return is_from_earlier_stage(emitter, node) ? emitter->planning->block_of[node->position]
                                                    : node->value;
    }
    return node->home != NO_REGISTER ? node->home : node->value;
}

static uint32_t result(Emitter *emitter, Node *node)
{
    uint32_t result_count = node->op == OP_CALL ? node->call->target.result_count : 1;
    if (emitter->is_block_code && result_count > 1)
        node->value = supply_take_row(&emitter->planning->blocks, result_count);
    else if (emitter->is_block_code && is_for_later_stage(emitter, node))
        node->value = emitter->planning->block_of[node->position];
    else
        node->value = emitter_new_value(emitter);
    return emitter_operand(emitter, node);
}

static void push_guard(Emitter *emitter, Guard *guard)
{
    LIST_PUSH(emitter->arena, &emitter->open, (Open){guard, here(emitter) - 1, here(emitter)});
}

static void pop_guard(Emitter *emitter)
{
    emitter->code.items[LIST_LAST(&emitter->open).jump].c = here(emitter);
    emitter->open.count--;
}

static void enter_guard(Emitter *emitter, Guard *guard)
{
    uint32_t depth = guard ? guard->depth : 0;
    while (emitter->open.count > depth ||
           (emitter->open.count == depth && depth > 0 && LIST_LAST(&emitter->open).guard != guard))
        pop_guard(emitter);
    if (emitter->open.count < depth) {
        enter_guard(emitter, guard->parent);
        emitter_put(emitter, guard->is_negated ? OP_UNLESS : OP_IF)->a =
            emitter_operand(emitter, guard->condition);
        push_guard(emitter, guard);
    }
}

static void emit_move(Emitter *emitter, Op op, uint32_t out, uint32_t source)
{
    Instruction *move = emitter_put(emitter, op);
    move->out = out;
    move->a = source;
}

/* In block code the read and the write are one instruction, which stands where the write does. */
static void emit_write(Emitter *emitter, Node *node)
{
    Latch *latch = node->latch;
    uint32_t source = emitter_operand(emitter, node->in[0]);
    if (emitter->is_block_code) {
        uint32_t out =
            latch->first == node ? emitter_new_value(emitter) : result(emitter, latch->first);
        emit_move(emitter, OP_PREVIOUS, out, source);
        LIST_LAST(&emitter->code).c = latch->home;
    } else {
        bool is_carried = latch->loop && node->guard && !node->guard->condition;
        emit_move(emitter, is_carried ? OP_CARRY : OP_MOVE, latch->home, source);
    }
}

static void emit_call(Emitter *emitter, Node *node)
{
    Arena *arena = emitter->assembly->arena;
    CallSite *call = arena_copy(arena, &node->call->target, sizeof *call);
    call->operands = ARENA_ARRAY(arena, uint32_t, call->operand_count);
    for (uint32_t i = 0; i < call->operand_count; i++)
        call->operands[i] = emitter_operand(emitter, node->in[i]);
    if (emitter->planning && !emitter->is_block_code)
        LIST_PUSH(emitter->arena, &emitter->serial_calls, call);
    Instruction *instruction = emitter_put(emitter, node->op);
    instruction->call = call;
    instruction->a = emitter_operand(emitter, node->in[call->operand_count]);
    instruction->out = node->op == OP_CALL ? result(emitter, node) : 0;
}

static const Array *keep_array(Assembly *assembly, const ArrayUse *use)
{
    Array *array = arena_copy(assembly->arena, &use->array, sizeof *array);
    if (use->is_movable)
        LIST_PUSH(assembly->scratch, &assembly->movable, array);
    return array;
}

static Instruction *emit_plain(Emitter *emitter, Node *node)
{
    Instruction *instruction = emitter_put(emitter, node->op);
    uint32_t *const sources[] = {&instruction->a, &instruction->b, &instruction->c};
    for (uint32_t i = 0; i < node->in_count; i++)
        *sources[i] = emitter_operand(emitter, node->in[i]);
    if (op_info(node->op)->has_result)
        instruction->out = result(emitter, node);
    instruction->site = node->site;
    if (node->op == OP_MATHS || node->op == OP_INPUT || node->op == OP_OUTPUT)
        instruction->c = node->index;
    if (node->op == OP_MATHS)
        instruction->maths = maths_info(node->index)->scalar;
    else if (node->op == OP_INDEX || node->op == OP_LOAD || node->op == OP_STORE)
        instruction->array = keep_array(emitter->assembly, node->array);
    return instruction;
}

static void emit_loop_part(Emitter *emitter, Node *node)
{
    Instruction *instruction = emit_plain(emitter, node);
    if (node->op == OP_LOOP) {
        push_guard(emitter, node->body);
        return;
    }
    Open *loop = &LIST_LAST(&emitter->open);
    if (node->op == OP_WHILE) {
        loop->jump = here(emitter) - 1;
    } else {
        instruction->c = loop->start;
        emitter->code.items[loop->start - 1].c = here(emitter) - 1;
        pop_guard(emitter);
    }
}

void emit_node(Emitter *emitter, Node *node)
{
    enter_guard(emitter, node->guard);
    switch (node->op) {
    case IR_READ:
        if (!emitter->is_block_code)
            emit_move(emitter, OP_MOVE, result(emitter, node), node->latch->home);
        break;
    case IR_WRITE:
        emit_write(emitter, node);
        break;
    case IR_RESULT: {
        uint32_t stride = emitter->is_block_code ? emitter->planning->blocks.stride : 1;
        uint32_t source = emitter_operand(emitter, node->in[0]) + node->index * stride;
        emit_move(emitter, OP_MOVE, result(emitter, node), source);
        break;
    }
    case OP_CALL:
    case OP_LATENCY:
        emit_call(emitter, node);
        break;
    case OP_LOOP:
    case OP_WHILE:
    case OP_REPEAT:
        emit_loop_part(emitter, node);
        break;
    default:
        emit_plain(emitter, node);
    }
}

Code emitter_finish(Emitter *emitter)
{
    enter_guard(emitter, NULL);
    emitter_put(emitter, OP_END);
    Allocation allocation = {
        .scratch = emitter->arena,
        .marks = emitter->assembly->marks,
        .serial = ++emitter->assembly->code_count,
        .supply =
            emitter->is_block_code ? &emitter->planning->blocks : &emitter->assembly->registers,
        .value_count = emitter->value_count,
        .is_stage = emitter->planning != NULL,
        .is_block_code = emitter->is_block_code,
        .is_masked = emitter->planning && emitter->planning->is_fused,
    };
    registers_allocate(&allocation, &emitter->code);
    size_t bytes = emitter->code.count * sizeof(Instruction);
    return (Code){arena_copy(emitter->assembly->arena, emitter->code.items, bytes), here(emitter)};
}

Code emit_scalar(Assembly *assembly, NodeList nodes)
{
    Emitter emitter = {assembly, .arena = arena_child(assembly->scratch)};
    LIST_RESERVE(emitter.arena, &emitter.code, nodes.count + nodes.count / 4 + 1);
    for (size_t i = 0; i < nodes.count; i++)
        emit_node(&emitter, nodes.items[i]);
    Code code = emitter_finish(&emitter);
    arena_free(emitter.arena);
    return code;
}
