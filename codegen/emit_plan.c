/* Emits the stages of a plan, and the blocks that carry signals from one to another. */
#include <stdlib.h>

#include "codegen/emitter.h"

/* Past this, the rows and streams of a batch outgrow the cache, and lanes no longer pay. */
enum { MOST_LANE_STREAMS = 256, MOST_LANE_REGISTERS = 1 << 16 };

static Instruction *put_stream(Emitter *emitter, Op op, const Node *node)
{
    uint32_t block = emitter->planning->block_of[node->position] & ~OPERAND_IS_BLOCK;
    Instruction *instruction = emitter_put(emitter, op);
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
        need->value = emitter_new_value(emitter);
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
    for (size_t i = 0; i < list.count; i++)
        items[i] = list.items[i];
    return (Numbers){items, (uint32_t)list.count};
}

static Numbers keep_distinct(const Emitter *emitter, NumberList list)
{
    size_t count = list.count;
    if (count > 0) {
        qsort(list.items, count, sizeof *list.items, compare_numbers);
        list.count = 1;
    }
    for (size_t i = 1; i < count; i++)
        if (list.items[i] != LIST_LAST(&list))
            list.items[list.count++] = list.items[i];
    return keep_numbers(emitter, list);
}

static void note_group(Emitter *emitter, NumberList *groups, uint32_t reg)
{
    if (reg < emitter->assembly->registers.first)
        LIST_PUSH(emitter->arena, groups, reg - reg % REGISTER_GROUP);
}

static void list_groups(Emitter *emitter, Stage *stage)
{
    NumberList loaded = {0};
    NumberList saved = {0};
    for (uint32_t at = 0; at < stage->code.count; at++) {
        const Instruction *instruction = &stage->code.instructions[at];
        for (unsigned i = 0; i < op_info(instruction->op)->sources; i++)
            note_group(emitter, &loaded, instruction_source(instruction, i));
        for (uint32_t i = 0; instruction->op == OP_CALL && i < instruction->call->operand_count;
             i++)
            note_group(emitter, &loaded, instruction->call->operands[i]);
        if (op_info(instruction->op)->has_result) {
            note_group(emitter, &loaded, instruction->out);
            note_group(emitter, &saved, instruction->out);
        }
    }
    stage->loaded = keep_distinct(emitter, loaded);
    stage->saved = keep_distinct(emitter, saved);
}

static void spread_operands(Arena *arena, CallSite *call)
{
    uint32_t *spread = ARENA_ARRAY(arena, uint32_t, call->operand_count);
    for (uint32_t i = 0; i < call->operand_count; i++)
        spread[i] = call->operands[i] * BATCH_VOICES;
    call->lane_operands = spread;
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
    for (size_t i = 0; stage.is_serial && i < nodes.count; i++)
        node_visit_needs(nodes.items[i], fetch, &emitter);
    for (size_t i = 0; i < nodes.count; i++) {
        Node *node = nodes.items[i];
        emit_node(&emitter, node);
        if (stage.is_serial && is_for_later_stage(&emitter, node))
            put_stream(&emitter, OP_EMIT, node)->a = emitter_operand(&emitter, node);
    }
    stage.code = emitter_finish(&emitter);
    if (stage.is_serial) {
        stage.fetched = keep_numbers(&emitter, emitter.fetched);
        stage.emitted = keep_numbers(&emitter, emitter.emitted);
        list_groups(&emitter, &stage);
    }
    for (size_t i = 0; i < emitter.serial_calls.count; i++)
        spread_operands(assembly->arena, emitter.serial_calls.items[i]);
    for (size_t i = 0; i < planning->expiring[number].count; i++)
        supply_return(&planning->blocks, planning->expiring[number].items[i]);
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
