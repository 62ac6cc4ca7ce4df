/* Into lanes and out again. A voice keeps its own frame, and borrows a lane for one stage at a
 * time, so a batch is always full however notes come and go. Compiled once for each SIMD level. */
#include "vm/engines/run.h"

/* The work goes in tiles of four values of TILE_VOICES voices. A wide tile is two square ones side
 * by side, since shuffles within the halves of a vector are the cheap ones. */
enum { QUAD = 4 };
typedef float Quad __attribute__((vector_size(QUAD * sizeof(float)), aligned(sizeof(float))));

#if SIMD_WIDTH > 4
#define TILE_VOICES 8
#define IN_EACH_HALF(a, b, c, d) a, b, c, d, (a) + 4, (b) + 4, (c) + 4, (d) + 4
#else
#define TILE_VOICES 4
#define IN_EACH_HALF(a, b, c, d) a, b, c, d
#endif

typedef float Line __attribute__((vector_size(TILE_VOICES * sizeof(float))));

#define MIX(x, y, a, b, c, d) __builtin_shufflevector(x, y, IN_EACH_HALF(a, b, c, d))
#define OTHER TILE_VOICES

static inline void transpose(Line lines[QUAD])
{
    Line first_low = MIX(lines[0], lines[1], 0, OTHER, 1, OTHER + 1);
    Line first_high = MIX(lines[0], lines[1], 2, OTHER + 2, 3, OTHER + 3);
    Line last_low = MIX(lines[2], lines[3], 0, OTHER, 1, OTHER + 1);
    Line last_high = MIX(lines[2], lines[3], 2, OTHER + 2, 3, OTHER + 3);
    lines[0] = MIX(first_low, last_low, 0, 1, OTHER, OTHER + 1);
    lines[1] = MIX(first_low, last_low, 2, 3, OTHER + 2, OTHER + 3);
    lines[2] = MIX(first_high, last_high, 0, 1, OTHER, OTHER + 1);
    lines[3] = MIX(first_high, last_high, 2, 3, OTHER + 2, OTHER + 3);
}

#define EACH_LINE _Pragma("GCC unroll 4") for (size_t i = 0; i < QUAD; i++)

/* From `offset` in each voice's memory to four rows running. */
static inline void tile_in(float *rows, float *const *voices, size_t offset)
{
    Line lines[QUAD];
    EACH_LINE
    {
#if TILE_VOICES > 4
        __m256 low = _mm256_castps128_ps256(_mm_loadu_ps(voices[i] + offset));
        lines[i] = _mm256_insertf128_ps(low, _mm_loadu_ps(voices[i + QUAD] + offset), 1);
#else
        lines[i] = *(const Quad *)(voices[i] + offset);
#endif
    }
    transpose(lines);
    EACH_LINE
    {
        *(Line *)(rows + i * LANES) = lines[i];
    }
}

static inline void tile_out(float *const *voices, size_t offset, const float *rows)
{
    Line lines[QUAD];
    EACH_LINE
    {
        lines[i] = *(const Line *)(rows + i * LANES);
    }
    transpose(lines);
    EACH_LINE
    {
        *(Quad *)(voices[i] + offset) = __builtin_shufflevector(lines[i], lines[i], 0, 1, 2, 3);
#if TILE_VOICES > 4
        *(Quad *)(voices[i + QUAD] + offset) = _mm256_extractf128_ps(lines[i], 1);
#endif
    }
}

static inline void find_blocks(const Run *run, size_t first, size_t block,
                               float *blocks[TILE_VOICES])
{
#pragma GCC unroll 8
    for (size_t i = 0; i < TILE_VOICES; i++)
        blocks[i] = run->blocks + (first + i) * run->block_stride + block;
}

void SIMD_NAME(lanes_enter)(const Stage *stage, const Run *run)
{
    for (size_t lane = 0; lane < LANES; lane++)
        run->cache->frames[lane] = lane < run->voice_count ? run->voices[lane]->frame : run->spare;
    run->cache->known = 0;

    size_t frame_count = run->frames;
    for (size_t first = 0; first < run->voice_count; first += TILE_VOICES) {
        float *const *frames = run->cache->frames + first;
        for (uint32_t i = 0; i < stage->loaded.count; i++) {
            size_t group = stage->loaded.items[i];
            tile_in(run->rows + group * LANES + first, frames, group);
        }
        for (uint32_t i = 0; i < stage->fetched.count; i++) {
            float *blocks[TILE_VOICES];
            find_blocks(run, first, stage->fetched.items[i], blocks);
            float *stream = run->streams + stream_offset(i, 0) + first;
            for (size_t frame = 0; frame < frame_count; frame += QUAD)
                tile_in(stream + frame * LANES, blocks, frame);
        }
    }
}

void SIMD_NAME(lanes_leave)(const Stage *stage, const Run *run)
{
    size_t frame_count = run->frames;
    for (size_t first = 0; first < run->voice_count; first += TILE_VOICES) {
        float *const *frames = run->cache->frames + first;
        for (uint32_t i = 0; i < stage->saved.count; i++) {
            size_t group = stage->saved.items[i];
            tile_out(frames, group, run->rows + group * LANES + first);
        }
        for (uint32_t i = 0; i < stage->emitted.count; i++) {
            float *blocks[TILE_VOICES];
            find_blocks(run, first, stage->emitted.items[i], blocks);
            const float *stream = run->streams + stream_offset(stage->fetched.count + i, 0) + first;
            for (size_t frame = 0; frame < frame_count; frame += QUAD)
                tile_out(blocks, frame, stream + frame * LANES);
        }
    }
}
