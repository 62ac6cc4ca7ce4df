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
    if (is_in_block)
        return (Operand){.vectors = (const Floats *)block(cast, voice, operand)};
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

/* Voices `first` up to `end` add to a port. */
typedef struct {
    size_t first, end;
    float *port;
} Sum;

static OUT_OF_LINE void output_with_care(const Cast *cast, const Instruction *at, Sum sum,
                                         size_t first, size_t count)
{
    size_t end = first + count < cast->frame_count ? first + count : cast->frame_count;
    for (size_t voice = sum.first; voice < sum.end; voice++) {
        for (size_t frame = first; frame < end; frame++) {
            step_output(at, cast->voices[voice], &sum.port[frame],
                        value_at(cast, voice, at->a, frame) * value_at(cast, voice, at->b, frame));
        }
    }
}

/* The sums of this many frames stay in machine registers while the voices go by. */
enum { WIDE_FRAMES = SIMD_WIDTH == 4 ? 32 : 64, WIDE_VECTORS = WIDE_FRAMES / SIMD_WIDTH };

#define EACH_SUM _Pragma("GCC unroll 8") for (size_t v = 0; v < vectors; v++)

/* A sum is finite only if all its terms are, so one check serves for all voices and frames. */
static ALWAYS_INLINE void output_part(const Cast *cast, const Instruction *at, Sum sum,
                                      unsigned kinds, size_t frame, size_t vectors)
{
    Floats *port = (Floats *)(sum.port + frame);
    size_t i = frame / SIMD_WIDTH;
    Floats sums[WIDE_VECTORS];
    EACH_SUM
    {
        sums[v] = port[v];
    }
    for (size_t voice = sum.first; voice < sum.end; voice++) {
        Operand a = operand_of(cast, voice, at->a, kinds & 1U);
        Operand b = operand_of(cast, voice, at->b, kinds & 2U);
        EACH_SUM
        {
            sums[v] += operand_at(a, kinds & 1U, i + v) * operand_at(b, kinds & 2U, i + v);
        }
    }
    Floats total = {0};
    EACH_SUM
    {
        Ints counts =
            vectors == WIDE_VECTORS ? ~(Ints){0} : frames_left(cast, frame + v * SIMD_WIDTH);
        total += (Floats)((Ints)sums[v] & counts);
    }
    if (!mask_all(floats_are_finite(total))) {
        output_with_care(cast, at, sum, frame, vectors * SIMD_WIDTH);
        return;
    }
    EACH_SUM
    {
        port[v] = sums[v];
    }
}

/* No branch leaves a voice out of an OUTPUT, so they are numbered as in the run. */
static ALWAYS_INLINE void output_as(const Cast *cast, const Instruction *at, unsigned kinds)
{
    const Run *run = cast->run;
    Sum sum = {0, run->port_stride ? 1 : cast->count,
               run->ports + (size_t)at->c * BLOCK_FRAMES + run->first_frame};
    for (; sum.first < cast->count;
         sum = (Sum){sum.end, sum.end + 1, sum.port + run->port_stride}) {
        size_t frame = 0;
        for (; frame + WIDE_FRAMES <= cast->frame_count; frame += WIDE_FRAMES)
            output_part(cast, at, sum, kinds, frame, WIDE_VECTORS);
        for (; frame < cast->frame_count; frame += SIMD_MAX_WIDTH)
            output_part(cast, at, sum, kinds, frame, CHUNK_VECTORS);
    }
}

void SIMD_NAME(block_output)(const Cast *cast, const Instruction *at)
{
    if (is_block(at->b)) /* codegen puts a block first */
        output_as(cast, at, 3);
    else if (is_block(at->a))
        output_as(cast, at, 1);
    else
        output_as(cast, at, 0);
}
