/* Floats to little-endian samples. */
#ifndef SAOL_FORMATS_SOUND_PCM_H
#define SAOL_FORMATS_SOUND_PCM_H

#include <stddef.h>
#include <stdint.h>

typedef enum PcmFormat { PCM_S16, PCM_S24, PCM_F32 } PcmFormat;

typedef struct SoundShape {
    PcmFormat format;
    uint32_t rate, channels;
} SoundShape;

/* Bytes in one sample. */
size_t pcm_size(PcmFormat format);

/* Integers are scaled by a power of two, rounded to the nearest and clipped, so that samples read
 * from a file of the same width come out unchanged. */
void pcm_encode(PcmFormat format, const float *samples, size_t count, uint8_t *out);

/* The same values at the top of 32 bits, as libsndfile takes them. */
void pcm_widen(PcmFormat format, const float *samples, size_t count, int32_t *out);

#endif
