/* Into lanes and out again. A voice keeps its own frame, and borrows a lane for one stage at a
 * time, so a batch is always full however notes come and go. Compiled once for each SIMD level. */
#include "vm/engines/run.h"

enum { QUAD = 4 };

typedef float Quad __attribute__((vector_size(QUAD * sizeof(float)), aligned(sizeof(float))));

/* From four rows that start at `from[i] + from_offset` to four that start at `to[i] + to_offset`.
 */
static inline void transpose(float *const *to, size_t to_offset, float *const *from,
                             size_t from_offset)
{
    Quad a = *(const Quad *)(from[0] + from_offset);
    Quad b = *(const Quad *)(from[1] + from_offset);
    Quad c = *(const Quad *)(from[2] + from_offset);
    Quad d = *(const Quad *)(from[3] + from_offset);
    Quad ab_low = __builtin_shufflevector(a, b, 0, 4, 1, 5);
    Quad ab_high = __builtin_shufflevector(a, b, 2, 6, 3, 7);
    Quad cd_low = __builtin_shufflevector(c, d, 0, 4, 1, 5);
    Quad cd_high = __builtin_shufflevector(c, d, 2, 6, 3, 7);
    *(Quad *)(to[0] + to_offset) = __builtin_shufflevector(ab_low, cd_low, 0, 1, 4, 5);
    *(Quad *)(to[1] + to_offset) = __builtin_shufflevector(ab_low, cd_low, 2, 3, 6, 7);
    *(Quad *)(to[2] + to_offset) = __builtin_shufflevector(ab_high, cd_high, 0, 1, 4, 5);
    *(Quad *)(to[3] + to_offset) = __builtin_shufflevector(ab_high, cd_high, 2, 3, 6, 7);
}

/* Four voices, and where their lanes are in four rows running. */
typedef struct {
    float *frames[QUAD], *blocks[QUAD];
    float *rows[QUAD], *streams[QUAD];
} Quartet;

static inline Quartet quartet_at(const Run *run, size_t first)
{
    Quartet quartet;
    for (size_t i = 0; i < QUAD; i++) {
        size_t voice = first + i;
        quartet.frames[i] = voice < run->voice_count ? run->voices[voice]->frame : run->spare;
        quartet.blocks[i] = run->blocks + voice * run->block_stride;
        quartet.rows[i] = run->rows + i * LANES + first;
        quartet.streams[i] = run->streams + i * LANES + first;
    }
    return quartet;
}

void SIMD_NAME(lanes_enter)(const Stage *stage, const Run *run)
{
    size_t frames = run->frames;
    for (size_t first = 0; first < run->voice_count; first += QUAD) {
        Quartet quartet = quartet_at(run, first);
        for (uint32_t i = 0; i < stage->loaded.count; i++) {
            size_t group = stage->loaded.items[i];
            transpose(quartet.rows, group * LANES, quartet.frames, group);
        }
        for (uint32_t i = 0; i < stage->fetched.count; i++) {
            size_t block = stage->fetched.items[i];
            for (size_t frame = 0; frame < frames; frame += QUAD) {
                transpose(quartet.streams, stream_offset(i, frame), quartet.blocks, block + frame);
            }
        }
    }
}

void SIMD_NAME(lanes_leave)(const Stage *stage, const Run *run)
{
    size_t frames = run->frames;
    for (size_t first = 0; first < run->voice_count; first += QUAD) {
        Quartet quartet = quartet_at(run, first);
        for (uint32_t i = 0; i < stage->saved.count; i++) {
            size_t group = stage->saved.items[i];
            transpose(quartet.frames, group, quartet.rows, group * LANES);
        }
        for (uint32_t i = 0; i < stage->emitted.count; i++) {
            size_t block = stage->emitted.items[i];
            size_t stream = stream_offset(stage->fetched.count + i, 0);
            for (size_t frame = 0; frame < frames; frame += QUAD) {
                transpose(quartet.blocks, block + frame, quartet.streams, stream + frame * LANES);
            }
        }
    }
}
