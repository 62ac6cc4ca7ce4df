/* Changes the sampling rate of a stream, by libsamplerate's band-limited interpolation. It adds no
 * delay, and n frames in give round(n * to / from) frames out. */
#ifndef SAOL_FORMATS_SOUND_RESAMPLER_H
#define SAOL_FORMATS_SOUND_RESAMPLER_H

#include <stddef.h>
#include <stdint.h>

#include "support/memory.h"

/* Gives up to `frames` interleaved frames; fewer at the end of the stream. */
typedef size_t FrameSource(void *context, float *samples, size_t frames);

typedef struct Resampler Resampler;

/* NULL, with a constant `reason`, on failure. */
Resampler *resampler_create(Memory *memory, uint32_t from_rate, uint32_t to_rate, uint32_t channels,
                            FrameSource *source, void *context, const char **reason);
void resampler_destroy(Resampler *resampler);

/* A FrameSource, whose context is the resampler. */
size_t resampler_read(void *context, float *samples, size_t frames);

#endif
