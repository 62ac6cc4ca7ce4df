/* Arithmetic and output in block code, with a loop for each way that the operands can be blocks or
 * steady values. Compiled once for each SIMD level. */
#include "vm/engines/cast.h"
#include "vm/opcodes/opcode.h"

#define EACH_VECTOR _Pragma("GCC unroll 4") for (size_t v = 0; v < CHUNK_VECTORS; v++)

typedef Floats Operation(Floats a, Floats b, Floats c);

typedef struct {
    const Floats *vectors;
    Floats steady;
} Operand;

static ALWAYS_INLINE Operand operand_of(const Cast *cast, size_t voice, uint32_t operand,
                                        bool is_in_block)
{
    if (is_in_block) {
        return (Operand){.vectors = (const Floats *)block(cast, voice, operand)};
    }
    return (Operand){.steady = floats_splat(cast->frames[voice][operand])};
}

static ALWAYS_INLINE Floats operand_at(Operand source, bool is_in_block, size_t index)
{
    return is_in_block ? source.vectors[index] : source.steady;
}

/* `kinds` has a bit for each source that is a block. */
static ALWAYS_INLINE void compute_as(const Cast *cast, Instruction at, unsigned kinds,
                                     Operation *operation)
{
    size_t count = cast->count;
    size_t vectors = whole_chunks(cast->frame_count) / SIMD_WIDTH;
    for (size_t voice = 0; voice < count; voice++) {
        Operand a = operand_of(cast, voice, at.a, kinds & 1U);
        Operand b = operand_of(cast, voice, at.b, kinds & 2U);
        Operand c = operand_of(cast, voice, at.c, kinds & 4U);
        Floats *out = (Floats *)block(cast, voice, at.out);
        size_t i = 0;
        do {
            EACH_VECTOR
            {
                out[i + v] =
                    operation(operand_at(a, kinds & 1U, i + v), operand_at(b, kinds & 2U, i + v),
                              operand_at(c, kinds & 4U, i + v));
            }
            i += CHUNK_VECTORS;
        } while (i < vectors);
    }
}

#define AS_KINDS(number)                          \
    case number:                                  \
        compute_as(cast, *at, number, operation); \
        break

static ALWAYS_INLINE void compute(const Cast *cast, const Instruction *at, unsigned sources,
                                  Operation *operation)
{
    unsigned kinds = (unsigned)is_block(at->a) | (unsigned)is_block(at->b) << 1U |
                     (unsigned)is_block(at->c) << 2U;
    switch (kinds % (1U << sources)) {
        AS_KINDS(0);
        AS_KINDS(1);
        AS_KINDS(2);
        AS_KINDS(3);
        AS_KINDS(4);
        AS_KINDS(5);
        AS_KINDS(6);
        AS_KINDS(7);
    }
}

void SIMD_NAME(block_compute)(const Cast *cast, const Instruction *at)
{
    switch (at->op) {
#define ARITHMETIC(name, sources, value)              \
    case OP_##name:                                   \
        compute(cast, at, sources, floats_op_##name); \
        break;
        ARITHMETIC_OPS(ARITHMETIC)
#undef ARITHMETIC
    }
}

static void output_with_care(const Cast *cast, const Instruction *at, float *port, size_t first)
{
    size_t end =
        first + SIMD_MAX_WIDTH < cast->frame_count ? first + SIMD_MAX_WIDTH : cast->frame_count;
    for (size_t voice = 0; voice < cast->count; voice++) {
        for (size_t frame = first; frame < end; frame++) {
            step_output(at, cast->voices[voice], &port[frame],
                        value_at(cast, voice, at->a, frame) * value_at(cast, voice, at->b, frame));
        }
    }
}

/* A sum is finite only if all its terms are, so one check serves for all the voices. */
static ALWAYS_INLINE void output_as(const Cast *cast, const Instruction *at, bool a_is_block,
                                    bool b_is_block)
{
    float *port = cast->run->ports + (size_t)at->c * BLOCK_FRAMES + cast->run->first_frame;
    for (size_t frame = 0; frame < cast->frame_count; frame += SIMD_MAX_WIDTH) {
        size_t i = frame / SIMD_WIDTH;
        Floats sums[CHUNK_VECTORS];
        EACH_VECTOR
        {
            sums[v] = ((const Floats *)port)[i + v];
        }
        for (size_t voice = 0; voice < cast->count; voice++) {
            Operand a = operand_of(cast, voice, at->a, a_is_block);
            Operand b = operand_of(cast, voice, at->b, b_is_block);
            EACH_VECTOR
            {
                sums[v] += operand_at(a, a_is_block, i + v) * operand_at(b, b_is_block, i + v);
            }
        }
        Ints faults = {0};
        EACH_VECTOR
        {
            faults |= ~floats_are_finite(sums[v]) & frames_left(cast, frame + v * SIMD_WIDTH);
        }
        if (mask_any(faults)) {
            output_with_care(cast, at, port, frame);
            continue;
        }
        EACH_VECTOR
        {
            ((Floats *)port)[i + v] = sums[v];
        }
    }
}

void SIMD_NAME(block_output)(const Cast *cast, const Instruction *at)
{
    if (is_block(at->b)) { /* codegen puts a block first */
        output_as(cast, at, true, true);
    } else if (is_block(at->a)) {
        output_as(cast, at, true, false);
    } else {
        output_as(cast, at, false, false);
    }
}
