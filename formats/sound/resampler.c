/* The source is padded with silence, to flush the filter, and the output is cut to length. */
#include "formats/sound/resampler.h"

#include <math.h>
#include <samplerate.h>
#include <stdbool.h>
#include <string.h>

/* Short, because a live player waits for a whole block. */
enum { BLOCK_FRAMES_IN = 128 };

struct Resampler {
    Memory *memory;
    SRC_STATE *converter;
    double ratio;
    size_t channels;
    FrameSource *source;
    void *context;
    uint64_t frames_in, frames_out;
    bool source_has_ended;
    float block[];
};

static long supply_block(void *context, float **block)
{
    Resampler *resampler = context;
    size_t got = resampler->source_has_ended
                     ? 0
                     : resampler->source(resampler->context, resampler->block, BLOCK_FRAMES_IN);
    memset(resampler->block + got * resampler->channels, 0,
           (BLOCK_FRAMES_IN - got) * resampler->channels * sizeof(float));
    resampler->frames_in += got;
    resampler->source_has_ended = got < BLOCK_FRAMES_IN;
    *block = resampler->block;
    return BLOCK_FRAMES_IN;
}

Resampler *resampler_create(Memory *memory, uint32_t from_rate, uint32_t to_rate, uint32_t channels,
                            FrameSource *source, void *context, const char **reason)
{
    double ratio = (double)to_rate / from_rate;
    *reason = "one rate is over 256 times the other";
    if (!src_is_valid_ratio(ratio))
        return NULL;
    *reason = "out of memory";
    Resampler *resampler =
        memory_allocate(memory, sizeof *resampler + sizeof(float) * BLOCK_FRAMES_IN * channels);
    if (!resampler)
        return NULL;
    *resampler = (Resampler){.memory = memory,
                             .ratio = ratio,
                             .channels = channels,
                             .source = source,
                             .context = context};
    int error = 0;
    resampler->converter =
        src_callback_new(supply_block, SRC_SINC_MEDIUM_QUALITY, (int)channels, &error, resampler);
    if (!resampler->converter) {
        *reason = src_strerror(error);
        memory_release(memory, resampler);
        return NULL;
    }
    return resampler;
}

void resampler_destroy(Resampler *resampler)
{
    if (!resampler)
        return;
    src_delete(resampler->converter);
    memory_release(resampler->memory, resampler);
}

static size_t frames_left(const Resampler *resampler, size_t wanted)
{
    if (!resampler->source_has_ended)
        return wanted;
    uint64_t total = (uint64_t)llround((double)resampler->frames_in * resampler->ratio);
    uint64_t left = total > resampler->frames_out ? total - resampler->frames_out : 0;
    return left < wanted ? (size_t)left : wanted;
}

size_t resampler_read(void *context, float *samples, size_t frames)
{
    Resampler *resampler = context;
    long made = src_callback_read(resampler->converter, resampler->ratio,
                                  (long)frames_left(resampler, frames), samples);
    size_t kept = frames_left(resampler, made > 0 ? (size_t)made : 0);
    resampler->frames_out += kept;
    return kept;
}
