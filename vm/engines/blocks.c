/* The block interpreter: each instruction does a whole run of one voice's samples. It works in
 * whole vectors, so it may compute past the last frame. Compiled once for each SIMD level. */
#include "vm/engines/steps.h"
#include "vm/opcodes/linear.h"

#include <string.h>

enum { WORD_BITS = 64, MASK_WORDS = BLOCK_FRAMES / WORD_BITS };

/* A bit for each frame. */
typedef struct {
    uint64_t words[MASK_WORDS];
} Mask;

typedef struct {
    Run *run;
    const float *frame;
    float *blocks;
    size_t frames;
    const Mask *mask; /* of the instruction, or NULL if it has all frames */
} Context;

static inline float *block(const Context *context, uint32_t operand)
{
    return context->blocks + (operand & ~OPERAND_IS_BLOCK);
}

static inline float value_at(const Context *context, uint32_t operand, size_t frame)
{
    return operand & OPERAND_IS_BLOCK ? block(context, operand)[frame] : context->frame[operand];
}

/* An operand as a row of vectors. A steady one is the same vector over and over. */
typedef struct {
    const Floats *next;
    size_t step;
} Stream;

static inline Stream stream_of(const Context *context, uint32_t operand, Floats *room)
{
    if (operand & OPERAND_IS_BLOCK) {
        return (Stream){(const Floats *)block(context, operand), 1};
    }
    *room = floats_splat(context->frame[operand]);
    return (Stream){room, 0};
}

static inline Floats stream_take(Stream *stream)
{
    Floats vector = *stream->next;
    stream->next += stream->step;
    return vector;
}

static ALWAYS_INLINE void compute(const Context *context, const Instruction *at, unsigned sources,
                                  Floats (*operation)(Floats, Floats, Floats))
{
    Floats room[3];
    Stream a = stream_of(context, at->a, &room[0]);
    Stream b = sources > 1 ? stream_of(context, at->b, &room[1]) : a;
    Stream c = sources > 2 ? stream_of(context, at->c, &room[2]) : a;
    Floats *out = (Floats *)block(context, at->out);
    const float *end = (const float *)out + context->frames;
    do {
#pragma GCC unroll 4
        for (unsigned v = 0; v < SIMD_MAX_WIDTH / SIMD_WIDTH; v++) {
            *out++ = operation(stream_take(&a), stream_take(&b), stream_take(&c));
        }
    } while ((const float *)out < end);
}

static inline bool is_active(const Mask *mask, size_t frame)
{
    return !mask || (mask->words[frame / WORD_BITS] >> (frame % WORD_BITS) & 1U);
}

static inline size_t whole_vectors(size_t frames)
{
    return (frames + SIMD_MAX_WIDTH - 1) / SIMD_MAX_WIDTH * SIMD_MAX_WIDTH;
}

static void fill(const Context *context, float *samples, float value)
{
    for (size_t frame = 0; frame < whole_vectors(context->frames); frame += SIMD_WIDTH) {
        floats_store(samples + frame, floats_splat(value));
    }
}

static const float *as_block(const Context *context, uint32_t operand, float *room)
{
    if (operand & OPERAND_IS_BLOCK) {
        return block(context, operand);
    }
    fill(context, room, context->frame[operand]);
    return room;
}

static void maths(const Context *context, const Instruction *at)
{
    float room[2][BLOCK_FRAMES];
    maths_block(at->c, SIMD_BUILT_LEVEL)(as_block(context, at->a, room[0]),
                                         as_block(context, at->b, room[1]), block(context, at->out),
                                         whole_vectors(context->frames));
}

static inline Ints frames_left(const Context *context, size_t frame)
{
    return ints_ramp() < (int32_t)(context->frames - frame);
}

static bool is_all_finite(const Context *context, const float *samples)
{
    Ints faults = {0};
    for (size_t frame = 0; frame < context->frames; frame += SIMD_WIDTH) {
        faults |= ~floats_are_finite(floats_load(samples + frame)) & frames_left(context, frame);
    }
    return !mask_any(faults);
}

/* The slow way, for instructions that have no other, and for blocks that hold a fault. */
static void frame_by_frame(const Context *context, const Instruction *at)
{
    Voice *voice = context->run->voice;
    for (size_t frame = 0; frame < context->frames; frame++) {
        if (!is_active(context->mask, frame)) {
            continue;
        }
        float a = value_at(context, at->a, frame);
        float b = value_at(context, at->b, frame);
        if (at->op == OP_CHECK) {
            step_check(at, voice, a);
        } else {
            block(context, at->out)[frame] = at->op == OP_INDEX  ? step_index(at, voice, a)
                                             : at->op == OP_LOAD ? step_load(at, voice, a, b)
                                                                 : step_table_read(at, voice, a, b);
        }
    }
}

static void check(const Context *context, const Instruction *at)
{
    if (!(at->a & OPERAND_IS_BLOCK) || !is_all_finite(context, block(context, at->a))) {
        frame_by_frame(context, at);
    }
}

/* False if any index that counts is out of range. The others become 0. */
static bool find_points(const Context *context, uint32_t operand, const Table *table,
                        Lookups *lookups)
{
    Floats room;
    Stream indices = stream_of(context, operand, &room);
    for (size_t frame = 0; frame < context->frames; frame += SIMD_WIDTH) {
        Floats index = stream_take(&indices);
        Ints is_inside = (index >= 0) & (index < (float)table->length);
        uint64_t strays = mask_bits(~is_inside & frames_left(context, frame));
        if (strays != 0 && (!context->mask || (strays & context->mask->words[frame / WORD_BITS] >>
                                                            (frame % WORD_BITS)) != 0)) {
            return false;
        }
        index = (Floats)((Ints)index & is_inside);
        Ints point = ints_from_floats(index);
        words_store(lookups->indices + frame, (Words)point);
        floats_store(lookups->fractions + frame, index - floats_from_ints(point));
    }
    return true;
}

static void table_read(const Context *context, const Instruction *at)
{
    const Table *table =
        at->b & OPERAND_IS_BLOCK ? NULL : context->run->voice->tables[whole(context->frame[at->b])];
    Lookups lookups;
    if (table && find_points(context, at->a, table, &lookups)) {
        size_t count = (context->frames + SIMD_WIDTH - 1) / SIMD_WIDTH * SIMD_WIDTH;
        lookups_read(&lookups, table->points, lookups.fractions, count);
        if (is_all_finite(context, lookups.fractions)) {
            memcpy(block(context, at->out), lookups.fractions, count * sizeof(float));
            return;
        }
    }
    frame_by_frame(context, at);
}

static inline void call(const Context *context, const Instruction *at)
{
    Call call = call_of(at, context->run->voice, context->blocks);
    CallFunction *function = at->call->run[SIMD_BUILT_LEVEL];
    call.out = block(context, at->out);
    call.out_stride = context->run->block_size;
    if (!context->mask) {
        function(&call, context->frames);
        return;
    }
    call.is_partial = true;
    for (size_t start = 0; start < context->frames; start++) {
        size_t end = start;
        while (end < context->frames && is_active(context->mask, end)) {
            end++;
        }
        if (end > start) {
            call.blocks = context->blocks + start;
            call.out = block(context, at->out) + start;
            function(&call, end - start);
            start = end;
        }
    }
}

static inline void output(const Context *context, const Instruction *at)
{
    const Run *run = context->run;
    Floats *port = (Floats *)(run->ports + (size_t)at->c * BLOCK_FRAMES + run->first_frame);
    Floats room;
    Stream values = stream_of(context, at->a, &room);
    Ints are_finite = ~(Ints){0};
    size_t frame = 0;
    for (; frame + SIMD_WIDTH <= context->frames; frame += SIMD_WIDTH) {
        Floats value = stream_take(&values);
        Ints is_finite = floats_are_finite(value);
        *port++ += (Floats)((Ints)value & is_finite);
        are_finite &= is_finite;
    }
    if (frame < context->frames) {
        Floats value = (Floats)((Ints)stream_take(&values) & frames_left(context, frame));
        Ints is_finite = floats_are_finite(value);
        *port += (Floats)((Ints)value & is_finite);
        are_finite &= is_finite;
    }
    if (!mask_all(are_finite)) {
        fault_output(run->voice, at->site);
    }
}

static void input(const Context *context, const Instruction *at)
{
    const Run *run = context->run;
    memcpy(block(context, at->out),
           run->voice->input + (size_t)at->c * BLOCK_FRAMES + run->first_frame,
           context->frames * sizeof(float));
}

static void previous(const Context *context, const Instruction *at)
{
    float *out = block(context, at->out);
    float *latch = &context->run->voice->frame[at->c];
    if (at->a & OPERAND_IS_BLOCK) {
        memcpy(out + 1, block(context, at->a), (context->frames - 1) * sizeof(float));
    } else {
        fill(context, out, context->frame[at->a]);
    }
    out[0] = *latch;
    *latch = value_at(context, at->a, context->frames - 1);
}

/* Sets `inner`, using `room`, to the frames that take the branch. False if there are none. */
static bool narrow(const Context *context, const Instruction *at, const Mask **inner, Mask *room)
{
    bool wants_zero = at->op == OP_UNLESS;
    *inner = context->mask;
    if (!(at->a & OPERAND_IS_BLOCK)) {
        return (context->frame[at->a] == 0) == wants_zero;
    }
    *room = (Mask){0};
    size_t taken = 0;
    for (size_t frame = 0; frame < context->frames; frame += SIMD_WIDTH) {
        Floats condition = floats_load(block(context, at->a) + frame);
        Ints takes = (wants_zero ? condition == 0 : condition != 0) & frames_left(context, frame);
        room->words[frame / WORD_BITS] |= (uint64_t)mask_bits(takes) << (frame % WORD_BITS);
    }
    for (size_t i = 0; i < MASK_WORDS; i++) {
        room->words[i] &= context->mask ? context->mask->words[i] : UINT64_MAX;
        taken += (size_t)__builtin_popcountll(room->words[i]);
    }
    *inner = taken == context->frames ? NULL : room;
    return taken > 0;
}

static inline void step(const Context *context, const Instruction *at)
{
    switch (at->op) {
#define ARITHMETIC(name, sources, value)                 \
    case OP_##name:                                      \
        compute(context, at, sources, floats_op_##name); \
        break;
        ARITHMETIC_OPS(ARITHMETIC)
#undef ARITHMETIC
    case OP_MATHS:
        maths(context, at);
        break;
    case OP_CHECK:
        check(context, at);
        break;
    case OP_TABLE_READ:
        table_read(context, at);
        break;
    case OP_CALL:
        call(context, at);
        break;
    case OP_INPUT:
        input(context, at);
        break;
    case OP_OUTPUT:
        output(context, at);
        break;
    case OP_PREVIOUS:
        previous(context, at);
        break;
    default:
        frame_by_frame(context, at);
    }
}

void SIMD_NAME(run_blocks)(const Code *code, Run *run, const Fusion *fusions)
{
    Context context = {run, run->voice->frame, run->blocks, run->frames, NULL};
    Mask rooms[STAGE_DEPTH + 1];
    const Mask *masks[STAGE_DEPTH + 1];
    masks[0] = NULL;
    const Instruction *at = code->instructions;
    while (at->op != OP_END) {
        const Fusion *fusion = fusions ? &fusions[at - code->instructions] : NULL;
        context.mask = masks[at->depth];
        if (fusion && fusion->run) {
            fusion->run(context.frame, context.blocks, context.frames);
            at += fusion->count;
        } else if (at->op == OP_IF || at->op == OP_UNLESS) {
            bool is_taken = narrow(&context, at, &masks[at->depth + 1], &rooms[at->depth + 1]);
            at = is_taken ? at + 1 : jump_target(at);
        } else {
            step(&context, at++);
        }
    }
}
