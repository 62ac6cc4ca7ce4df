/* The lane interpreter: one sample of a whole batch of voices at a time. This is how feedback gets
 * to use SIMD. Compiled once for each SIMD level. */
#include "vm/engines/rows.h"

static inline uint32_t lanes_set(const Floats *values)
{
    uint32_t bits = 0;
    EACH_VECTOR
    {
        bits |= lane_bits(values[v] != 0, v);
    }
    return bits;
}

static inline uint32_t lanes_finite(const Floats *values)
{
    uint32_t bits = 0;
    EACH_VECTOR
    {
        bits |= lane_bits(floats_are_finite(values[v]), v);
    }
    return bits;
}

static inline Ints vector_mask(uint32_t bits, unsigned v)
{
    return mask_from_bits(bits >> (v * SIMD_WIDTH));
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
MATHS: INDEX: LOAD: STORE: TABLE_READ: TABLE_WRITE: CALL:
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
ITIME: PERIOD: LATENCY: INPUT: OUTPUT: PREVIOUS: /* never in a serial stage */
        NEXT;
END:    if (++frame < run->frames) {
            at = code->instructions;
            DISPATCH;
        }
}
/* clang-format on */
