/* The scalar interpreter: one sample of one voice at a time. It is all of the reference engine, and
 * runs the other engines' slower passes. Compiled once for each SIMD level. */
#include "vm/engines/steps.h"

/* Of a port, or of the input. */
static inline size_t sample_of_channel(const Instruction *instruction, const Run *run, size_t frame)
{
    return (size_t)instruction->c * BLOCK_FRAMES + run->first_frame + frame;
}

static void limit_to_latency(const Instruction *instruction, Run *run)
{
    Call call = call_at(instruction);
    call_for_voice(&call, instruction, run->voice);
    size_t latency = instruction->call->latency(&call);
    run->latency = latency < run->latency ? latency : run->latency;
}

#define A registers[at->a]
#define B registers[at->b]
#define C registers[at->c]
#define GIVE(value)                    \
    registers[at->out] = held = value; \
    NEXT
#define JUMP_IF(condition)                       \
    at = (condition) ? jump_target(at) : at + 1; \
    DISPATCH

/* After a call, `held` is set afresh, so that the compiler need not keep it in memory. */
#define DO(action) \
    action;        \
    held = 0;      \
    NEXT

/* clang-format off */
#define ARITHMETIC(name, sources, value)         \
    name##_0: GIVE(float_op_##name(A, B, C));    \
    name##_1: GIVE(float_op_##name(held, B, C)); \
    name##_2: GIVE(float_op_##name(A, held, C)); \
    name##_3: GIVE(float_op_##name(A, B, held));

void SIMD_NAME(run_scalar)(const Code *code, Run *run)
{
    static const void *const handlers[] = {
        ARITHMETIC_OPS(ARITHMETIC_HANDLERS) OTHER_OPS(OTHER_HANDLERS)
    };
    Voice *voice = run->voice;
    float *registers = voice->frame;
    float *blocks = run->blocks;
    const Instruction *at = code->instructions;
    size_t frame = 0;
    float held = 0; /* the last result */
    DISPATCH;

    ARITHMETIC_OPS(ARITHMETIC)
MATHS:       GIVE(at->maths(A, B));
ITIME:       GIVE(step_itime(voice));
PERIOD:      GIVE(step_period(voice));
INDEX:       GIVE(step_index(at, voice, A));
LOAD:        GIVE(step_load(at, voice, A, B));
TABLE_READ:  GIVE(step_table_read(at, voice, A, B));
CARRY:       GIVE(A);
INPUT:       GIVE(voice->input[sample_of_channel(at, run, frame)]);
FETCH:       GIVE(blocks[at->b + frame]);
STORE:       DO(step_store(at, voice, A, B, C));
TABLE_WRITE: DO(step_table_write(at, voice, A, B, C));
LATENCY:     DO(limit_to_latency(at, run));
OUTPUT:      DO(step_output(at, voice, &run->ports[sample_of_channel(at, run, frame)], A * B));
IF:          JUMP_IF(A == 0);
UNLESS:      JUMP_IF(A != 0);
WHILE:       JUMP_IF(A == 0);
REPEAT:      at = step_repeat(at, run) ? jump_target(at) : at + 1;
             held = 0;
             DISPATCH;
CHECK:       if (!float_is_finite(A)) {
                 fault_not_finite(voice, at->site, A);
                 held = A;
             }
             NEXT;
CALL:        step_call(at, voice);
             held = registers[at->out];
             NEXT;
EMIT:        blocks[at->b + frame] = A;
             NEXT;
LOOP:
PREVIOUS:    NEXT;
END:         if (++frame < run->frames) {
                 at = code->instructions;
                 DISPATCH;
             }
}
/* clang-format on */

void SIMD_NAME(step_scalar)(const Instruction *instruction, Run *run, size_t where)
{
    Instruction alone[] = {*instruction, {.form = OP_END * FORWARDING_FORMS}};
    Run one = {run->voice, .ports = run->ports, .first_frame = run->first_frame + where};
    SIMD_NAME(run_scalar)(&(Code){alone, 2}, &one);
}
