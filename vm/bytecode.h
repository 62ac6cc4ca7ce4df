/* The bytecode.
 *
 * An instruction names up to three sources and a destination. They are registers: floats in the
 * voice's frame, which also holds its constants and variables.
 *
 *     +----+-----------+-------+-----+---+---+---+--------+
 *     | op | forwarded | depth | out | a | b | c | detail |
 *     +----+-----------+-------+-----+---+---+---+--------+
 *
 * The same instructions run in three ways. *Scalar* code handles one sample of one voice. In
 * *lanes* every register is a row with a value for each voice of a batch. In *block* code an
 * operand marked OPERAND_IS_BLOCK is a run of samples of one voice.
 *
 * With several values at a time, a branch cannot simply jump. It narrows a mask, and jumps only if
 * nothing is left. Arithmetic ignores the mask, since a SELECT discards what it should not have
 * computed; every other instruction obeys the mask of its `depth`.
 */
#ifndef SAOL_VM_BYTECODE_H
#define SAOL_VM_BYTECODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "vm/call.h"
#include "vm/maths.h"
#include "vm/module.h"

/* X(name, sources, value). vm/arithmetic.h defines the words, for floats and for vectors. */
/* clang-format off */
#define ARITHMETIC_OPS(X)                                              \
    X(MOVE,              1, a)                                         \
    X(NEGATE,            1, -a)                                        \
    X(NOT,               1, TRUTH(a == 0))                             \
    X(ABS,               1, ABSOLUTE(a))                               \
    X(SIGN,              1, TRUTH(a > 0) - TRUTH(a < 0))               \
    X(SQRT,              1, ROOT(a))                                   \
    X(FLOOR,             1, ROUND_DOWN(a))                             \
    X(CEIL,              1, -ROUND_DOWN(-a))                           \
    X(TRUNCATE,          1, ROUND_IN(a))                               \
    X(FRACTION,          1, a - ROUND_IN(a))                           \
    X(ADD,               2, a + b)                                     \
    X(SUBTRACT,          2, a - b)                                     \
    X(MULTIPLY,          2, a * b)                                     \
    X(DIVIDE,            2, a / b)                                     \
    X(MIN,               2, CHOOSE(a < b, a, b))                       \
    X(MAX,               2, CHOOSE(a > b, a, b))                       \
    X(LESS,              2, TRUTH(a < b))                              \
    X(LESS_EQUAL,        2, TRUTH(a <= b))                             \
    X(EQUAL,             2, TRUTH(a == b))                             \
    X(NOT_EQUAL,         2, TRUTH(a != b))                             \
    X(AND,               2, TRUTH((a != 0) & (b != 0)))                \
    X(OR,                2, TRUTH((a != 0) | (b != 0)))                \
    X(SELECT,            3, CHOOSE(a != 0, b, c))                      \
    X(MULTIPLY_ADD,      3, a * b + c) /* each of these rounds twice */ \
    X(MULTIPLY_SUBTRACT, 3, a * b - c)                                 \
    X(SUBTRACT_PRODUCT,  3, c - a * b)

/* X(name, sources, whether `out` is a register that it writes) */
#define OTHER_OPS(X)                                                                            \
    X(MATHS,       2, true)  /* out = maths function number c of a and b; ignores the mask   */ \
    X(ITIME,       0, true)  /* out = seconds since the voice's first control period         */ \
    X(PERIOD,      0, true)  /* out = a number, never 0, that tells control periods apart    */ \
    X(CHECK,       1, false) /* report if a is not finite                                    */ \
    X(INDEX,       1, true)  /* out = a, rounded and held within the array                   */ \
    X(LOAD,        2, true)  /* out = array[a], the array being b values further on          */ \
    X(STORE,       3, false) /* array[a] = c, likewise                                       */ \
    X(TABLE_READ,  2, true)  /* out = point a of table b, interpolated                       */ \
    X(TABLE_WRITE, 3, false) /* point a of table b = c                                       */ \
    X(CALL,        1, true)  /* out... = a core opcode, with state number a                  */ \
    X(LATENCY,     1, false) /* blocks may be no longer than this call can peek ahead        */ \
    X(IF,          1, false) /* go one deeper where a != 0; if nowhere, jump c               */ \
    X(UNLESS,      1, false) /* go one deeper where a == 0; if nowhere, jump c               */ \
    X(LOOP,        0, false) /* go one deeper                                                */ \
    X(WHILE,       1, false) /* stay where a != 0; if nowhere, jump c                        */ \
    X(CARRY,       1, true)  /* out = a, under the mask: a loop's variable for the next turn */ \
    X(REPEAT,      0, false) /* jump c, unless the loops have had too many turns             */ \
    X(INPUT,       0, true)  /* out = input channel c                                        */ \
    X(OUTPUT,      2, false) /* port c += a * b, if that is finite                           */ \
    X(PREVIOUS,    1, true)  /* out = a, one sample late; register c holds the last          */ \
    X(FETCH,       0, true)  /* out = this sample of the stage's stream c, which is block b  */ \
    X(EMIT,        1, false) /* this sample of stream c, which is block b, = a               */ \
    X(END,         0, false) /* start again for the next sample, if there is one             */
/* clang-format on */

typedef enum {
#define OP_ENUMERATOR(name, sources, meaning) OP_##name,
    ARITHMETIC_OPS(OP_ENUMERATOR) OTHER_OPS(OP_ENUMERATOR) OP_COUNT
#undef OP_ENUMERATOR
} Op;

typedef struct {
    const char *name;
    unsigned sources; /* how many of a, b and c are registers that it reads */
    bool has_result;
} OpInfo;

const OpInfo *op_info(Op op);

static inline bool op_is_arithmetic(Op op)
{
    return op < OP_MATHS;
}

static inline bool op_jumps(Op op)
{
    return op == OP_IF || op == OP_UNLESS || op == OP_WHILE || op == OP_REPEAT;
}

typedef enum { SPACE_FRAME, SPACE_GLOBALS, SPACE_MIDI } Space;

typedef struct {
    const Site *site;
    Space space;
    uint32_t base, width;
    bool is_fixed;   /* index and offset are constants, which `base` already includes */
    uint32_t extent; /* values from `base` that the offset and index together may reach */
} Array;

/* An index is rounded to the nearest element (5.4.6.7.5). False if there is none. */
static inline bool index_round(float index, uint32_t width, uint32_t *element)
{
    double shifted = (double)index + 0.5;
    if (!(shifted > 0 && shifted < width))
        return false;
    *element = (uint32_t)shifted;
    return true;
}

typedef struct {
    Site site;
    CallFunction *run[SIMD_LEVELS];
    LaneFunction *const *in_lanes; /* for each SimdLevel, or NULL */
    size_t (*latency)(const Call *call);
    uint32_t *operands;
    const uint32_t *lane_operands; /* in a serial stage: each of those, times BATCH_VOICES */
    bool has_effect;
    uint32_t operand_count, result_count;
    uint32_t state_offset, state_bytes, state_count;
    uint32_t first_state; /* the number of its first state in the whole oparray */
} CallSite;

enum { FORWARDING_FORMS = 4 };

typedef struct {
    /* op * FORWARDING_FORMS + forwarded. A source numbered `forwarded`, from 1, is the value that
     * the instruction before has just made, and an interpreter takes it from a machine register:
     * going through memory would triple the time that a feedback loop takes. */
    uint16_t form;
    uint16_t op;
    uint32_t depth;
    uint32_t out, a, b, c; /* a jump is a signed count of instructions */
    union {
        const Site *site;     /* CHECK, TABLE_READ, TABLE_WRITE, REPEAT, OUTPUT */
        const Array *array;   /* INDEX, LOAD, STORE */
        const CallSite *call; /* CALL, LATENCY */
        MathsScalar *maths;   /* MATHS */
    };
} Instruction;

typedef struct {
    const Instruction *instructions; /* the last is END */
    uint32_t count;
} Code;

typedef struct {
    const uint32_t *items;
    uint32_t count;
} Numbers;

/* Registers go into and out of lanes in aligned groups of this many. */
enum { REGISTER_GROUP = 4 };

/* No instruction of a stage is this deep. */
enum { STAGE_DEPTH = 64 };

/* A part of the audio pass: block code, or code for feedback that must go sample by sample. */
typedef struct {
    Code code;
    bool is_serial;
    Numbers fetched, emitted; /* a serial stage's streams, in this order: each is a block */
    Numbers loaded, saved;    /* the register groups that it needs, and those that it changes */
} Stage;

typedef struct {
    const Stage *stages;
    uint32_t stage_count; /* 0 if the audio pass can only run as scalar code */
    uint32_t block_size;  /* a control period or BLOCK_FRAMES, in whole vectors */
    uint32_t block_count; /* for each voice */
    bool suits_lanes;
} Plan;

struct InstrumentCode {
    Code init, control;
    Code lead;  /* what the audio pass does only once in a period; runs before its first sample */
    Code audio; /* the rest, as scalar code */

    /* The same as `audio`, in stages. `lean` leaves as little as possible to serial stages, which
     * suits a scalar interpreter. `fused` has as few stages as possible, for lanes and for native
     * code. Both hold only for blocks as short as the `latency` code says. */
    Plan lean, fused;
    Code latency;
    bool voices_interact; /* so each must finish its block before the next starts */

    uint32_t first_constant;
    uint32_t first_temporary; /* no register from here on outlasts a sample or a pass */
    uint32_t register_count;  /* arrays follow the registers in the frame */
};

static inline bool code_is_empty(const Code *code)
{
    return code->count <= 1;
}

static inline const Instruction *jump_target(const Instruction *jump)
{
    return jump + (int32_t)jump->c;
}

/* Source number `index`, from 0. */
static inline uint32_t instruction_source(const Instruction *instruction, unsigned index)
{
    return index == 0 ? instruction->a : index == 1 ? instruction->b : instruction->c;
}

/* NULL if every register, block, jump and state that the module names exists; otherwise what is
 * wrong. The engines rely on this and do not check again. */
const char *module_verify(const Module *module);

#endif
