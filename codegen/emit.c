/* One instruction for each node, with branches opened and closed as the guard changes. */
#include "codegen/emit.h"

#include <stdlib.h>

/* Past this, the rows and streams of a batch outgrow the cache, and lanes no longer pay. */
enum { MOST_LANE_STREAMS = 256, MOST_LANE_REGISTERS = 1 << 16 };

typedef LIST(uint32_t) NumberList;

typedef struct {
    Guard *guard;
    uint32_t jump; /* the instruction that leaves it */
    uint32_t start;
} Open;

/* A plan in the making. */
typedef struct {
    const Schedule *schedule;
    Supply blocks;
    uint32_t *block_of;   /* for each node that a later stage uses, by position */
    uint32_t *fetched_in; /* the last stage that fetched it */
    NumberList *expiring; /* the blocks that each stage is the last to use */
    bool is_fused;
} Planning;

typedef struct {
    Assembly *assembly;
    Arena *arena;
    Planning *planning; /* NULL for scalar code */
    uint32_t stage;
    bool is_block_code;
    InstructionList code;
    LIST(Open) open;
    uint32_t value_count;
    NumberList fetched, emitted;
} Emitter;

static Instruction *put(Emitter *emitter, Op op)
{
    LIST_PUSH(emitter->arena, &emitter->code,
              (Instruction){.op = (uint16_t)op, .depth = (uint32_t)emitter->open.count});
    return &LIST_LAST(&emitter->code);
}

static uint32_t here(const Emitter *emitter)
{
    return (uint32_t)emitter->code.count;
}

static uint32_t new_value(Emitter *emitter)
{
    return emitter->value_count++ | OPERAND_IS_VIRTUAL;
}

static bool is_from_earlier_stage(const Emitter *emitter, const Node *node)
{
    return emitter->planning && node->level == LEVEL_AUDIO &&
           emitter->planning->schedule->stage_of[node->position] != emitter->stage;
}

static bool is_for_later_stage(const Emitter *emitter, const Node *node)
{
    return emitter->planning &&
           emitter->planning->schedule->last_stage[node->position] != emitter->stage;
}

static uint32_t operand(const Emitter *emitter, const Node *node)
{
    if (node->op == IR_LATCH) {
        return node->latch->home;
    }
    if (emitter->is_block_code && node->level == LEVEL_AUDIO) {
        return is_from_earlier_stage(emitter, node) ? emitter->planning->block_of[node->position]
                                                    : node->value;
    }
    return node->home != NO_REGISTER ? node->home : node->value;
}

static uint32_t result(Emitter *emitter, Node *node)
{
    uint32_t result_count = node->op == OP_CALL ? node->call->target.result_count : 1;
    if (emitter->is_block_code && result_count > 1) {
        node->value = supply_take_row(&emitter->planning->blocks, result_count);
    } else if (emitter->is_block_code && is_for_later_stage(emitter, node)) {
        node->value = emitter->planning->block_of[node->position];
    } else {
        node->value = new_value(emitter);
    }
    return operand(emitter, node);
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
    while (emitter->open.count > depth || (emitter->open.count == depth && depth > 0 &&
                                           LIST_LAST(&emitter->open).guard != guard)) {
        pop_guard(emitter);
    }
    if (emitter->open.count < depth) {
        enter_guard(emitter, guard->parent);
        put(emitter, guard->is_negated ? OP_UNLESS : OP_IF)->a = operand(emitter, guard->condition);
        push_guard(emitter, guard);
    }
}

static void emit_move(Emitter *emitter, Op op, uint32_t out, uint32_t source)
{
    Instruction *move = put(emitter, op);
    move->out = out;
    move->a = source;
}

/* In block code the read and the write are one instruction, which stands where the write does. */
static void emit_write(Emitter *emitter, Node *node)
{
    Latch *latch = node->latch;
    uint32_t source = operand(emitter, node->in[0]);
    if (emitter->is_block_code) {
        uint32_t out = latch->first == node ? new_value(emitter) : result(emitter, latch->first);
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
    for (uint32_t i = 0; i < call->operand_count; i++) {
        call->operands[i] = operand(emitter, node->in[i]);
    }
    Instruction *instruction = put(emitter, node->op);
    instruction->call = call;
    instruction->a = operand(emitter, node->in[call->operand_count]);
    instruction->out = node->op == OP_CALL ? result(emitter, node) : 0;
}

static const Array *keep_array(Assembly *assembly, const ArrayUse *use)
{
    Array *array = arena_copy(assembly->arena, &use->array, sizeof *array);
    if (use->is_movable) {
        LIST_PUSH(assembly->scratch, &assembly->movable, array);
    }
    return array;
}

static Instruction *emit_plain(Emitter *emitter, Node *node)
{
    Instruction *instruction = put(emitter, node->op);
    uint32_t *const sources[] = {&instruction->a, &instruction->b, &instruction->c};
    for (uint32_t i = 0; i < node->in_count; i++) {
        *sources[i] = operand(emitter, node->in[i]);
    }
    if (op_info(node->op)->has_result) {
        instruction->out = result(emitter, node);
    }
    instruction->site = node->site;
    if (node->op == OP_MATHS || node->op == OP_INPUT || node->op == OP_OUTPUT) {
        instruction->c = node->index;
    }
    if (node->op == OP_MATHS) {
        instruction->maths = maths_info(node->index)->scalar;
    } else if (node->op == OP_INDEX || node->op == OP_LOAD || node->op == OP_STORE) {
        instruction->array = keep_array(emitter->assembly, node->array);
    }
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

static void emit_node(Emitter *emitter, Node *node)
{
    enter_guard(emitter, node->guard);
    switch (node->op) {
    case IR_READ:
        if (!emitter->is_block_code) {
            emit_move(emitter, OP_MOVE, result(emitter, node), node->latch->home);
        }
        break;
    case IR_WRITE:
        emit_write(emitter, node);
        break;
    case IR_RESULT: {
        uint32_t stride = emitter->is_block_code ? emitter->planning->blocks.stride : 1;
        uint32_t source = operand(emitter, node->in[0]) + node->index * stride;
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

static Code finish(Emitter *emitter)
{
    enter_guard(emitter, NULL);
    put(emitter, OP_END);
    Allocation allocation = {
        .scratch = emitter->arena,
        .marks = emitter->assembly->marks,
        .serial = ++emitter->assembly->code_count,
        .supply =
            emitter->is_block_code ? &emitter->planning->blocks : &emitter->assembly->registers,
        .value_count = emitter->value_count,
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
    for (size_t i = 0; i < nodes.count; i++) {
        emit_node(&emitter, nodes.items[i]);
    }
    Code code = finish(&emitter);
    arena_free(emitter.arena);
    return code;
}

static Instruction *put_stream(Emitter *emitter, Op op, const Node *node)
{
    uint32_t block = emitter->planning->block_of[node->position] & ~OPERAND_IS_BLOCK;
    Instruction *instruction = put(emitter, op);
    instruction->b = block;
    instruction->c = (uint32_t)(emitter->fetched.count + emitter->emitted.count);
    LIST_PUSH(emitter->arena, op == OP_FETCH ? &emitter->fetched : &emitter->emitted, block);
    return instruction;
}

static void fetch(void *context, const Node *node, Node *need)
{
    (void)node;
    Emitter *emitter = context;
    uint32_t *fetched_in = &emitter->planning->fetched_in[need->position];
    if (is_from_earlier_stage(emitter, need) && *fetched_in != emitter->stage) {
        *fetched_in = emitter->stage;
        need->value = new_value(emitter);
        put_stream(emitter, OP_FETCH, need)->out = need->value;
    }
}

static int compare_numbers(const void *a, const void *b)
{
    uint32_t left = *(const uint32_t *)a;
    uint32_t right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

static Numbers keep_numbers(const Emitter *emitter, NumberList list)
{
    uint32_t *items = ARENA_ARRAY(emitter->assembly->arena, uint32_t, list.count);
    for (size_t i = 0; i < list.count; i++) {
        items[i] = list.items[i];
    }
    return (Numbers){items, (uint32_t)list.count};
}

static Numbers keep_distinct(const Emitter *emitter, NumberList list)
{
    size_t count = list.count;
    if (count > 0) {
        qsort(list.items, count, sizeof *list.items, compare_numbers);
        list.count = 1;
    }
    for (size_t i = 1; i < count; i++) {
        if (list.items[i] != LIST_LAST(&list)) {
            list.items[list.count++] = list.items[i];
        }
    }
    return keep_numbers(emitter, list);
}

static void note_group(Emitter *emitter, NumberList *groups, uint32_t reg)
{
    if (reg < emitter->assembly->registers.first) {
        LIST_PUSH(emitter->arena, groups, reg - reg % REGISTER_GROUP);
    }
}

static void list_groups(Emitter *emitter, Stage *stage)
{
    NumberList loaded = {0};
    NumberList saved = {0};
    for (uint32_t at = 0; at < stage->code.count; at++) {
        const Instruction *instruction = &stage->code.instructions[at];
        for (unsigned i = 0; i < op_info(instruction->op)->sources; i++) {
            note_group(emitter, &loaded, instruction_source(instruction, i));
        }
        for (uint32_t i = 0; instruction->op == OP_CALL && i < instruction->call->operand_count;
             i++) {
            note_group(emitter, &loaded, instruction->call->operands[i]);
        }
        if (op_info(instruction->op)->has_result) {
            note_group(emitter, &loaded, instruction->out);
            note_group(emitter, &saved, instruction->out);
        }
    }
    stage->loaded = keep_distinct(emitter, loaded);
    stage->saved = keep_distinct(emitter, saved);
}

static void take_outgoing_blocks(Emitter *emitter, NodeList nodes)
{
    Planning *planning = emitter->planning;
    for (size_t i = 0; i < nodes.count; i++) {
        if (is_for_later_stage(emitter, nodes.items[i])) {
            uint32_t position = nodes.items[i]->position;
            planning->block_of[position] = supply_take(&planning->blocks);
            LIST_PUSH(emitter->assembly->scratch,
                      &planning->expiring[planning->schedule->last_stage[position]],
                      planning->block_of[position]);
        }
    }
}

static Stage emit_stage(Assembly *assembly, Planning *planning, uint32_t number)
{
    NodeList nodes = planning->schedule->stages[number];
    Stage stage = {.is_serial = stage_is_serial(number)};
    Emitter emitter = {assembly, arena_child(assembly->scratch), planning, number,
                       .is_block_code = !stage.is_serial};
    LIST_RESERVE(emitter.arena, &emitter.code, nodes.count + nodes.count / 2 + 1);
    take_outgoing_blocks(&emitter, nodes);
    for (size_t i = 0; stage.is_serial && i < nodes.count; i++) {
        node_visit_needs(nodes.items[i], fetch, &emitter);
    }
    for (size_t i = 0; i < nodes.count; i++) {
        Node *node = nodes.items[i];
        emit_node(&emitter, node);
        if (stage.is_serial && is_for_later_stage(&emitter, node)) {
            put_stream(&emitter, OP_EMIT, node)->a = operand(&emitter, node);
        }
    }
    stage.code = finish(&emitter);
    if (stage.is_serial) {
        stage.fetched = keep_numbers(&emitter, emitter.fetched);
        stage.emitted = keep_numbers(&emitter, emitter.emitted);
        list_groups(&emitter, &stage);
    }
    for (size_t i = 0; i < planning->expiring[number].count; i++) {
        supply_return(&planning->blocks, planning->expiring[number].items[i]);
    }
    arena_free(emitter.arena);
    return stage;
}

Plan emit_plan(Assembly *assembly, const Schedule *schedule, size_t node_count, uint32_t block_size,
               bool is_fused)
{
    Arena *scratch = assembly->scratch;
    Planning planning = {
        .schedule = schedule,
        .blocks = {scratch, OPERAND_IS_BLOCK, .stride = block_size},
        .block_of = ARENA_ARRAY(scratch, uint32_t, node_count),
        .fetched_in = ARENA_ARRAY(scratch, uint32_t, node_count),
        .expiring = ARENA_ARRAY(scratch, NumberList, schedule->stage_count),
        .is_fused = is_fused,
    };
    Stage *stages = ARENA_ARRAY(assembly->arena, Stage, schedule->stage_count);
    Plan plan = {stages, .block_size = block_size};
    for (uint32_t number = 0; number < schedule->stage_count; number++) {
        if (schedule->stages[number].count > 0) {
            stages[plan.stage_count++] = emit_stage(assembly, &planning, number);
            plan.suits_lanes |= stage_is_serial(number);
        }
    }
    plan.block_count = planning.blocks.count;
    plan.suits_lanes &= is_fused && plan.block_count <= MOST_LANE_STREAMS &&
                        assembly->registers.first <= MOST_LANE_REGISTERS;
    return plan;
}
