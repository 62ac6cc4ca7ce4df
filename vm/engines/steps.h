/* What the instructions other than arithmetic do to one value of one voice. Every interpreter is
 * built of these, so they cannot disagree. */
#ifndef SAOL_VM_ENGINES_STEPS_H
#define SAOL_VM_ENGINES_STEPS_H

#include "vm/arithmetic.h"
#include "vm/engines/faults.h"

/* A float that is known to hold a small whole number. */
static inline uint32_t whole(float number)
{
    return (uint32_t)(int32_t)number;
}

static inline float step_itime(const Voice *voice)
{
    const World *world = voice->world;
    return (float)((double)(int64_t)(world->cycle - voice->first_cycle) / world->control_rate);
}

static inline float step_period(const Voice *voice)
{
    return (float)(int32_t)(voice->world->cycle % (uint32_t)FLOAT_WHOLE_FROM + 1);
}

static inline void step_check(const Instruction *instruction, Voice *voice, float value)
{
    if (!float_is_finite(value))
        fault_not_finite(voice, instruction->site, value);
}

static inline float step_index(const Instruction *instruction, Voice *voice, float index)
{
    uint32_t element = 0;
    if (!index_round(index, instruction->array->width, &element))
        element = fault_index(voice, instruction->array, index);
    return (float)(int32_t)element;
}

/* NULL if there is no such element. */
static inline float *element_at(const Array *array, Voice *voice, float index, float offset)
{
    float *space = array->space == SPACE_FRAME  ? voice->frame
                   : array->space == SPACE_MIDI ? voice->midi
                                                : voice->world->globals;
    if (array->is_fixed)
        return space + array->base;
    uint32_t element = 0;
    if (!index_round(index, array->width, &element) || element + whole(offset) >= array->extent) {
        fault_index(voice, array, index);
        return NULL;
    }
    return space + array->base + (element + whole(offset));
}

static inline float step_load(const Instruction *instruction, Voice *voice, float index,
                              float offset)
{
    const float *element = element_at(instruction->array, voice, index, offset);
    return element ? *element : 0;
}

static inline void step_store(const Instruction *instruction, Voice *voice, float index,
                              float offset, float value)
{
    float *element = element_at(instruction->array, voice, index, offset);
    if (element)
        *element = value;
}

static inline float step_table_read(const Instruction *instruction, Voice *voice, float index,
                                    float slot)
{
    const Table *table = voice->tables[whole(slot)];
    if (!(index >= 0 && index < (float)(int32_t)table->length))
        return fault_table_read(voice, instruction->site, table, index);
    int32_t point = (int32_t)index;
    const float *pair = table->points + point;
    float value = pair[0] + (index - (float)point) * (pair[1] - pair[0]);
    return float_is_finite(value) ? value : pair[0]; /* an infinite neighbour must not spread */
}

/* An INDEX, a LOAD or a TABLE_READ. */
static inline float step_read(const Instruction *instruction, Voice *voice, float a, float b)
{
    return instruction->op == OP_INDEX  ? step_index(instruction, voice, a)
           : instruction->op == OP_LOAD ? step_load(instruction, voice, a, b)
                                        : step_table_read(instruction, voice, a, b);
}

static inline void step_table_write(const Instruction *instruction, Voice *voice, float index,
                                    float slot, float value)
{
    Table *table = voice->tables[whole(slot)];
    uint32_t point = 0;
    if (table->writable && index_round(index, table->length, &point))
        table_write(table, point, value);
    else
        fault_table_write(voice, instruction->site, table, index, value);
}

static inline void step_output(const Instruction *instruction, Voice *voice, float *port,
                               float value)
{
    if (float_is_finite(value))
        *port += value;
    else
        fault_output(voice, instruction->site);
}

/* The part of a call that is the same for every voice. */
static inline Call call_at(const Instruction *instruction)
{
    const CallSite *target = instruction->call;
    return (Call){.operands = target->operands,
                  .site = &target->site,
                  .operand_count = target->operand_count,
                  .out_stride = 1,
                  .state_index = target->first_state};
}

static inline void call_for_voice(Call *call, const Instruction *instruction, Voice *voice)
{
    const CallSite *target = instruction->call;
    call->voice = voice;
    call->frame = voice->frame;
    call->state = voice->states + target->state_offset;
    if (target->state_count > 1) {
        uint32_t state = whole(voice->frame[instruction->a]);
        call->state = (unsigned char *)call->state + (size_t)state * target->state_bytes;
        call->state_index = target->first_state + state;
    }
}

/* One frame, with the operands and results in the voice's registers. */
static inline void step_call(const Instruction *instruction, Voice *voice)
{
    Call call = call_at(instruction);
    call_for_voice(&call, instruction, voice);
    call.out = voice->frame + instruction->out;
    instruction->call->run[SIMD_BUILT_LEVEL](&call, 1);
}

static inline bool step_repeat(const Instruction *instruction, Run *run)
{
    return ++run->turns % LOOP_CHECK_TURNS != 0 || loop_may_go_on(run, instruction->site);
}

/* The interpreters are threaded: each handler ends with a jump of its own, which predicts far
 * better than one shared switch. These build the table of handlers, indexed by `form`. */
/* NOLINTBEGIN(bugprone-macro-parentheses): these are labels and statements */
#define ARITHMETIC_HANDLERS(name, sources, value) \
    [OP_##name * FORWARDING_FORMS] = &&name##_0, &&name##_1, &&name##_2, &&name##_3,
#define OTHER_HANDLERS(name, sources, has_result) [OP_##name * FORWARDING_FORMS] = &&name,
#define DISPATCH goto *handlers[at->form]
#define NEXT goto *handlers[(++at)->form]
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
