/* The block interpreter. Each instruction does a whole run of samples, for one voice after another,
 * so decoding it costs next to nothing. Compiled once for each SIMD level. */
#include <string.h>

#include "vm/engines/cast.h"
#include "vm/opcodes/linear.h"

static void fill(const Cast *cast, float *samples, float value)
{
    for (size_t frame = 0; frame < whole_chunks(cast->frame_count); frame += SIMD_WIDTH)
        floats_store(samples + frame, floats_splat(value));
}

static const float *as_block(const Cast *cast, size_t voice, uint32_t operand, float *room)
{
    if (is_block(operand))
        return block(cast, voice, operand);
    fill(cast, room, cast->frames[voice][operand]);
    return room;
}

static bool is_all_finite(const Cast *cast, const float *samples)
{
    Ints faults = {0};
    for (size_t frame = 0; frame < cast->frame_count; frame += SIMD_WIDTH)
        faults |= ~floats_are_finite(floats_load(samples + frame)) & frames_left(cast, frame);
    return !mask_any(faults);
}

/* The slow way, for instructions that have no other, and for blocks that hold a fault. */
static void frame_by_frame(const Cast *cast, size_t number, const Instruction *at)
{
    Voice *voice = cast->voices[number];
    for (size_t frame = 0; frame < cast->frame_count; frame++) {
        if (!is_active(cast->masks[number], frame))
            continue;
        float a = value_at(cast, number, at->a, frame);
        float b = value_at(cast, number, at->b, frame);
        if (at->op == OP_CHECK)
            step_check(at, voice, a);
        else
            block(cast, number, at->out)[frame] = step_read(at, voice, a, b);
    }
}

static void maths(const Cast *cast, size_t voice, const Instruction *at)
{
    float room[2][BLOCK_FRAMES];
    maths_block(at->c, SIMD_BUILT_LEVEL)(
        as_block(cast, voice, at->a, room[0]), as_block(cast, voice, at->b, room[1]),
        block(cast, voice, at->out), whole_chunks(cast->frame_count));
}

static void check(const Cast *cast, size_t voice, const Instruction *at)
{
    if (!is_block(at->a) || !is_all_finite(cast, block(cast, voice, at->a)))
        frame_by_frame(cast, voice, at);
}

/* False if any index that counts is out of range. The others become 0. */
static bool find_points(const Cast *cast, const float *indices, const Mask *mask,
                        const Table *table, Lookups *lookups)
{
    for (size_t frame = 0; frame < cast->frame_count; frame += SIMD_WIDTH) {
        Floats index = floats_load(indices + frame);
        Ints is_inside = (index >= 0) & (index < (float)table->length);
        uint64_t strays = mask_bits(~is_inside & frames_left(cast, frame));
        if (strays != 0 &&
            (!mask || strays & mask->words[frame / WORD_BITS] >> (frame % WORD_BITS)))
            return false;
        index = (Floats)((Ints)index & is_inside);
        Ints point = ints_from_floats(index);
        words_store(lookups->indices + frame, (Words)point);
        floats_store(lookups->fractions + frame, index - floats_from_ints(point));
    }
    return true;
}

static void table_read(const Cast *cast, size_t voice, const Instruction *at)
{
    const Table *table =
        is_block(at->b) ? NULL : cast->voices[voice]->tables[whole(cast->frames[voice][at->b])];
    Lookups lookups;
    const float *indices = as_block(cast, voice, at->a, lookups.fractions);
    if (table && find_points(cast, indices, cast->masks[voice], table, &lookups)) {
        size_t count = (cast->frame_count + SIMD_WIDTH - 1) / SIMD_WIDTH * SIMD_WIDTH;
        lookups_read(&lookups, table->points, lookups.fractions, count);
        if (is_all_finite(cast, lookups.fractions)) {
            memcpy(block(cast, voice, at->out), lookups.fractions, count * sizeof(float));
            return;
        }
    }
    frame_by_frame(cast, voice, at);
}

static void input(const Cast *cast, size_t voice, const Instruction *at)
{
    const float *channel = cast->voices[voice]->input + (size_t)at->c * BLOCK_FRAMES;
    float *out = block(cast, voice, at->out);
    for (size_t frame = 0; frame < cast->frame_count; frame += SIMD_WIDTH)
        floats_store(out + frame, floats_load(channel + cast->run->first_frame + frame));
}

/* The vector `now`, one lane later, with the last lane of `before` in front. */
static inline Floats one_lane_later(Floats before, Floats now)
{
#if SIMD_WIDTH == 16
    return __builtin_shufflevector(before, now, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27,
                                   28, 29, 30);
#elif SIMD_WIDTH == 8
    return __builtin_shufflevector(before, now, 7, 8, 9, 10, 11, 12, 13, 14);
#else
    return __builtin_shufflevector(before, now, 3, 4, 5, 6);
#endif
}

static void previous(const Cast *cast, size_t voice, const Instruction *at)
{
    float room[BLOCK_FRAMES];
    const float *samples = as_block(cast, voice, at->a, room);
    float *out = block(cast, voice, at->out);
    float *latch = &cast->frames[voice][at->c];
    Floats before = floats_splat(*latch);
    *latch = samples[cast->frame_count - 1];
    for (size_t frame = 0, end = cast->frame_count; frame < end; frame += SIMD_WIDTH) {
        Floats now = floats_load(samples + frame);
        floats_store(out + frame, one_lane_later(before, now));
        before = now;
    }
}

static OUT_OF_LINE void call_in_parts(Call call, CallFunction *function, const Mask *mask,
                                      size_t frame_count)
{
    call.is_partial = true;
    for (size_t start = 0; start < frame_count;) {
        size_t end = start;
        while (end < frame_count && is_active(mask, end))
            end++;
        if (end > start)
            function(&call, end - start);
        call.blocks += end + 1 - start;
        call.out += end + 1 - start;
        start = end + 1;
    }
}

/* The Call is kept from one instruction to the next, since part of it never changes. */
static inline void call_each(const Cast *cast, const Instruction *at, Call *call)
{
    const CallSite *target = at->call;
    CallFunction *function = target->run[SIMD_BUILT_LEVEL];
    call->operands = target->operands;
    call->operand_count = target->operand_count;
    call->site = &target->site;
    call->state_index = target->first_state;
    bool is_plain = target->state_count == 1 && !cast->has_masks;
    size_t state = target->state_offset;
    size_t out = at->out & ~OPERAND_IS_BLOCK;
    for (size_t number = 0; number < cast->count; number++) {
        Voice *voice = cast->voices[number];
        call->voice = voice;
        call->frame = voice->frame;
        call->state = voice->states + state;
        call->blocks = cast->blocks[number];
        call->out = cast->blocks[number] + out;
        if (!is_plain) {
            call_for_voice(call, at, voice);
            if (cast->masks[number]) {
                call_in_parts(*call, function, cast->masks[number], cast->frame_count);
                continue;
            }
        }
        function(call, cast->frame_count);
    }
}

static OUT_OF_LINE void step(const Cast *cast, const Instruction *at)
{
    void (*each)(const Cast *, size_t, const Instruction *) = frame_by_frame;
    switch (at->op) {
    case OP_MATHS:
        each = maths;
        break;
    case OP_CHECK:
        each = check;
        break;
    case OP_TABLE_READ:
        each = table_read;
        break;
    case OP_INPUT:
        each = input;
        break;
    case OP_PREVIOUS:
        each = previous;
        break;
    default:
        break;
    }
    for (size_t voice = 0; voice < cast->count; voice++)
        each(cast, voice, at);
}

/* How many of a voice's frames take a branch whose condition is a block; and which. */
static size_t narrow(const Cast *cast, size_t voice, const Instruction *at, Mask *taking)
{
    *taking = (Mask){0};
    for (size_t frame = 0; frame < cast->frame_count; frame += SIMD_WIDTH) {
        Floats condition = floats_load(block(cast, voice, at->a) + frame);
        Ints takes = at->op == OP_UNLESS ? condition == 0 : condition != 0;
        taking->words[frame / WORD_BITS] |= (uint64_t)mask_bits(takes & frames_left(cast, frame))
                                            << (frame % WORD_BITS);
    }
    size_t count = 0;
    for (size_t i = 0; i < MASK_WORDS; i++) {
        taking->words[i] &= cast->masks[voice] ? cast->masks[voice]->words[i] : UINT64_MAX;
        count += (size_t)__builtin_popcountll(taking->words[i]);
    }
    return count;
}

static void perform(const Cast *cast, const Instruction *at, const Instruction *end,
                    const Fusion *fusions);

static OUT_OF_LINE void branch(const Cast *cast, const Instruction *at, const Fusion *fusions)
{
    Mask masks[BATCH_VOICES];
    Cast inner;
    inner.run = cast->run;
    inner.frame_count = cast->frame_count;
    inner.count = 0;
    inner.has_masks = cast->has_masks || is_block(at->a);
    for (size_t voice = 0; voice < cast->count; voice++) {
        const Mask *mask = cast->masks[voice];
        size_t taking = 0;
        if (is_block(at->a)) {
            taking = narrow(cast, voice, at, &masks[voice]);
            mask = taking == cast->frame_count ? NULL : &masks[voice];
        } else {
            taking = (cast->frames[voice][at->a] == 0) == (at->op == OP_UNLESS);
        }
        if (taking > 0) {
            inner.voices[inner.count] = cast->voices[voice];
            inner.frames[inner.count] = cast->frames[voice];
            inner.blocks[inner.count] = cast->blocks[voice];
            inner.masks[inner.count++] = mask;
        }
    }
    if (inner.count > 0)
        perform(&inner, at + 1, jump_target(at), fusions ? fusions + 1 : NULL);
}

static void perform(const Cast *cast, const Instruction *at, const Instruction *end,
                    const Fusion *fusions)
{
    Call call;
    call.out_stride = cast->run->block_size;
    call.is_partial = false;
    while (at < end) {
        size_t done = 1;
        if (at->op == OP_CALL) {
            call_each(cast, at, &call);
        } else if (at->op == OP_OUTPUT) {
            SIMD_NAME(block_output)(cast, at);
        } else if (fusions && fusions->run) {
            fusions->run(cast->frames, cast->blocks, cast->count, cast->frame_count);
            done = fusions->count;
        } else if (op_is_arithmetic(at->op)) {
            SIMD_NAME(block_compute)(cast, at);
        } else if (op_jumps(at->op)) {
            branch(cast, at, fusions);
            done = at->c;
        } else {
            step(cast, at);
        }
        at += done;
        fusions = fusions ? fusions + done : NULL;
    }
}

void SIMD_NAME(run_blocks)(const Code *code, Run *run, const Fusion *fusions)
{
    Cast cast;
    cast.run = run;
    cast.has_masks = false;
    cast.frame_count = run->frames;
    cast.count = run->voice_count;
    for (size_t voice = 0; voice < cast.count; voice++) {
        cast.voices[voice] = run->voices[voice];
        cast.frames[voice] = run->voices[voice]->frame;
        cast.blocks[voice] = run->blocks + voice * run->block_stride;
        cast.masks[voice] = NULL;
    }
    perform(&cast, code->instructions, code->instructions + code->count - 1, fusions);
}
