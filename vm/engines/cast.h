/* The voices that a piece of block code applies to, and its operands as they see them.
 *
 * Block code works in whole vectors, so it may compute past the last frame. */
#ifndef SAOL_VM_ENGINES_CAST_H
#define SAOL_VM_ENGINES_CAST_H

#include "vm/engines/steps.h"

enum { WORD_BITS = 64, MASK_WORDS = BLOCK_FRAMES / WORD_BITS };

/* The vectors in SIMD_MAX_WIDTH frames, which is the least that a block holds. */
enum { CHUNK_VECTORS = SIMD_MAX_WIDTH / SIMD_WIDTH };

/* A bit for each frame. */
typedef struct {
    uint64_t words[MASK_WORDS];
} Mask;

typedef struct {
    const Run *run;
    size_t frame_count, count;
    bool has_masks;
    Voice *voices[BATCH_VOICES];
    float *frames[BATCH_VOICES];
    float *blocks[BATCH_VOICES];
    const Mask *masks[BATCH_VOICES]; /* NULL for a voice that has all frames */
} Cast;

static inline bool is_block(uint32_t operand)
{
    return (operand & OPERAND_IS_BLOCK) != 0;
}

static inline float *block(const Cast *cast, size_t voice, uint32_t operand)
{
    return cast->blocks[voice] + (operand & ~OPERAND_IS_BLOCK);
}

static inline float value_at(const Cast *cast, size_t voice, uint32_t operand, size_t frame)
{
    return is_block(operand) ? block(cast, voice, operand)[frame] : cast->frames[voice][operand];
}

static inline bool is_active(const Mask *mask, size_t frame)
{
    return !mask || (mask->words[frame / WORD_BITS] >> (frame % WORD_BITS) & 1U);
}

/* The lanes of the vector at `frame` that are frames of the block. */
static inline Ints frames_left(const Cast *cast, size_t frame)
{
    return ints_ramp() < (int32_t)cast->frame_count - (int32_t)frame;
}

static inline size_t whole_chunks(size_t frames)
{
    return (frames + SIMD_MAX_WIDTH - 1) / SIMD_MAX_WIDTH * SIMD_MAX_WIDTH;
}

/* block_arithmetic.c */
void SIMD_NAME(block_compute)(const Cast *cast, const Instruction *at);
void SIMD_NAME(block_output)(const Cast *cast, const Instruction *at);

#endif
