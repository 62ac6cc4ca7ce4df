/* The lane interpreter: one sample of a whole batch of voices at a time. This is how feedback gets
 * to use SIMD. Compiled once for each SIMD level. */
#include "vm/engines/steps.h"

enum { ROW_VECTORS = LANES / SIMD_WIDTH };

#define EACH_VECTOR _Pragma("GCC unroll 4") for (unsigned v = 0; v < ROW_VECTORS; v++)

static inline float *row(const Run *run, uint32_t reg)
{
    return run->rows + (size_t)reg * LANES;
}

static inline uint32_t lanes_set(const Floats *values)
{
    uint32_t bits = 0;
    EACH_VECTOR
    {
        bits |= mask_bits(values[v] != 0) << (v * SIMD_WIDTH);
    }
    return bits;
}

static inline uint32_t lanes_finite(const Floats *values)
{
    uint32_t bits = 0;
    EACH_VECTOR
    {
        bits |= mask_bits(floats_are_finite(values[v])) << (v * SIMD_WIDTH);
    }
    return bits;
}

static inline Ints vector_mask(uint32_t bits, unsigned v)
{
    return (words_splat(bits >> (v * SIMD_WIDTH)) & (words_splat(1) << (Words)ints_ramp())) != 0;
}

/* An opcode knows nothing of lanes, so its operands make a detour through the voice's frame. */
static void call_in_lane(const Instruction *instruction, const Run *run, unsigned lane)
{
    const CallSite *target = instruction->call;
    Voice *voice = run->voices[lane];
    float *registers = voice->frame;
    registers[instruction->a] = row(run, instruction->a)[lane];
    for (uint32_t i = 0; i < target->operand_count; i++) {
        registers[target->operands[i]] = row(run, target->operands[i])[lane];
    }
    step_call(instruction, voice);
    for (uint32_t i = 0; i < target->result_count; i++) {
        row(run, instruction->out + i)[lane] = registers[instruction->out + i];
    }
}

#define FOR_ACTIVE_LANES(action)                          \
    for (; active != 0; active &= active - 1) {           \
        unsigned lane = (unsigned)__builtin_ctzl(active); \
        Voice *voice = run->voices[lane];                 \
        action;                                           \
    }                                                     \
    break

void SIMD_NAME(step_lanes)(const Instruction *instruction, Run *run, size_t where)
{
    const Instruction *at = instruction;
    size_t active = where;
    float *out = row(run, at->out);
    const float *a = row(run, at->a);
    const float *b = row(run, at->b);
    switch (at->op) {
    case OP_MATHS:
        maths_block(at->c, SIMD_BUILT_LEVEL)(a, b, out, LANES);
        break;
    case OP_ITIME:
        FOR_ACTIVE_LANES(out[lane] = step_itime(voice));
    case OP_PERIOD:
        FOR_ACTIVE_LANES(out[lane] = step_period(voice));
    case OP_CHECK:
        FOR_ACTIVE_LANES(step_check(at, voice, a[lane]));
    case OP_INDEX:
        FOR_ACTIVE_LANES(out[lane] = step_index(at, voice, a[lane]));
    case OP_LOAD:
        FOR_ACTIVE_LANES(out[lane] = step_load(at, voice, a[lane], b[lane]));
    case OP_STORE:
        FOR_ACTIVE_LANES(step_store(at, voice, a[lane], b[lane], row(run, at->c)[lane]));
    case OP_TABLE_READ:
        FOR_ACTIVE_LANES(out[lane] = step_table_read(at, voice, a[lane], b[lane]));
    case OP_TABLE_WRITE:
        FOR_ACTIVE_LANES(step_table_write(at, voice, a[lane], b[lane], row(run, at->c)[lane]));
    case OP_CALL:
        for (; active != 0; active &= active - 1) {
            call_in_lane(at, run, (unsigned)__builtin_ctzl(active));
        }
        break;
    default:
        break;
    }
}

#define ROW(reg) (rows + (size_t)(reg)*ROW_VECTORS)
#define A ROW(at->a)[v]
#define B ROW(at->b)[v]
#define C ROW(at->c)[v]
#define STREAM ((Floats *)(run->streams + stream_offset(at->c, frame)))[v]
#define MASK masks[at->depth]
#define KEEP(value)                \
    EACH_VECTOR                    \
    {                              \
        held[v] = value;           \
    }                              \
    EACH_VECTOR                    \
    {                              \
        ROW(at->out)[v] = held[v]; \
    }
#define GIVE(value) KEEP(value) NEXT
#define HOLD(reg)              \
    EACH_VECTOR                \
    {                          \
        held[v] = ROW(reg)[v]; \
    }
#define NARROW(mask, lanes)                      \
    mask = MASK & (lanes);                       \
    at = (mask) == 0 ? jump_target(at) : at + 1; \
    DISPATCH

/* Array arithmetic repeats one instruction, and a plain branch is quicker than a computed one. */
/* clang-format off */
#define ARITHMETIC(name, sources, value)             \
    name##_0: KEEP(floats_op_##name(A, B, C));       \
              if (at[1].form == at->form) {          \
                  at++;                              \
                  goto name##_0;                     \
              }                                      \
              NEXT;                                  \
    name##_1: GIVE(floats_op_##name(held[v], B, C)); \
    name##_2: GIVE(floats_op_##name(A, held[v], C)); \
    name##_3: GIVE(floats_op_##name(A, B, held[v]));

/* NOLINTNEXTLINE(readability-function-size): every handler has to be in the one function */
void SIMD_NAME(run_lanes)(const Code *code, Run *run)
{
    static const void *const handlers[] = {
        ARITHMETIC_OPS(ARITHMETIC_HANDLERS) OTHER_OPS(OTHER_HANDLERS)
    };
    Floats *rows = (Floats *)run->rows;
    const Instruction *at = code->instructions;
    size_t frame = 0;
    Floats held[ROW_VECTORS] = {0}; /* the last result */
    uint32_t masks[STAGE_DEPTH + 1];
    masks[0] = run->lanes;
    DISPATCH;

    ARITHMETIC_OPS(ARITHMETIC)
MATHS: ITIME: PERIOD: INDEX: LOAD: STORE: TABLE_READ: TABLE_WRITE: CALL:
        SIMD_NAME(step_lanes)(at, run, MASK);
        HOLD(at->out)
        NEXT;
CHECK:  if (MASK & ~lanes_finite(ROW(at->a))) {
            SIMD_NAME(step_lanes)(at, run, MASK);
            HOLD(at->a)
        }
        NEXT;
CARRY:  GIVE(floats_select(vector_mask(MASK, v), A, ROW(at->out)[v]));
FETCH:  GIVE(STREAM);
EMIT:   EACH_VECTOR { STREAM = A; }
        NEXT;
IF:     NARROW(masks[at->depth + 1], lanes_set(ROW(at->a)));
UNLESS: NARROW(masks[at->depth + 1], ~lanes_set(ROW(at->a)));
WHILE:  NARROW(MASK, lanes_set(ROW(at->a)));
LOOP:   masks[at->depth + 1] = MASK;
        NEXT;
REPEAT: at = step_repeat(at, run) ? jump_target(at) : at + 1;
        HOLD(0)
        DISPATCH;
LATENCY: INPUT: OUTPUT: PREVIOUS: /* never in a serial stage */
        NEXT;
END:    if (++frame < run->frames) {
            at = code->instructions;
            DISPATCH;
        }
}
/* clang-format on */
