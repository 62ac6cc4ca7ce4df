/* One piece of code in the making. */
#ifndef SAOL_CODEGEN_EMITTER_H
#define SAOL_CODEGEN_EMITTER_H

#include "codegen/emit.h"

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
    LIST(CallSite *) serial_calls;
} Emitter;

static inline bool is_from_earlier_stage(const Emitter *emitter, const Node *node)
{
    return emitter->planning && node->level == LEVEL_AUDIO &&
           emitter->planning->schedule->stage_of[node->position] != emitter->stage;
}

static inline bool is_for_later_stage(const Emitter *emitter, const Node *node)
{
    return emitter->planning &&
           emitter->planning->schedule->last_stage[node->position] != emitter->stage;
}

/* Valid until the next is put. */
Instruction *emitter_put(Emitter *emitter, Op op);

uint32_t emitter_new_value(Emitter *emitter);
uint32_t emitter_operand(const Emitter *emitter, const Node *node);
void emit_node(Emitter *emitter, Node *node);

/* Gives out registers, and copies the code to the module. */
Code emitter_finish(Emitter *emitter);

#endif
