/* Rounds and clips samples to the formats of sound files. */
#include "formats/sound/pcm.h"

#include <endian.h>
#include <math.h>
#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "support/number.h"

static const float S16_SCALE = 0x1p15F, S24_SCALE = 0x1p23F;

/* Adding this leaves a small number, rounded, in the low bits of a float. */
static const float ROUNDER = 0x1.8p23F;

size_t pcm_size(PcmFormat format)
{
    static const size_t sizes[] = {[PCM_S16] = 2, [PCM_S24] = 3, [PCM_F32] = 4};
    return sizes[format];
}

static inline float scale_and_clip(float sample, float scale)
{
    float scaled = sample * scale;
    scaled = scaled > -scale ? scaled : -scale;
    return scaled < scale - 1 ? scaled : scale - 1;
}

#ifdef __SSE2__
/* Packing does the rest of the clipping. */
static inline __m128i round_four(const float *samples)
{
    __m128 scaled = _mm_loadu_ps(samples) * S16_SCALE;
    return _mm_cvtps_epi32(_mm_min_ps(_mm_set1_ps(S16_SCALE), scaled));
}
#endif

static void encode_s16(const float *restrict samples, size_t count, uint8_t *restrict out)
{
    size_t i = 0;
#ifdef __SSE2__
    for (; i + 8 <= count; i += 8) {
        __m128i values = _mm_packs_epi32(round_four(samples + i), round_four(samples + i + 4));
        memcpy(out + i * sizeof(int16_t), &values, sizeof values);
    }
#endif
    for (; i < count; i++) {
        float rounded = scale_and_clip(samples[i], S16_SCALE) + ROUNDER;
        uint16_t value = htole16((uint16_t)float_to_bits(rounded));
        memcpy(out + i * sizeof value, &value, sizeof value);
    }
}

static void encode_s24(const float *restrict samples, size_t count, uint8_t *restrict out)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t value = (uint32_t)lrintf(scale_and_clip(samples[i], S24_SCALE));
        *out++ = (uint8_t)value;
        *out++ = (uint8_t)(value >> 8);
        *out++ = (uint8_t)(value >> 16);
    }
}

static void encode_f32(const float *restrict samples, size_t count, uint8_t *restrict out)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t value = htole32(float_to_bits(samples[i]));
        memcpy(out + i * sizeof value, &value, sizeof value);
    }
}

void pcm_encode(PcmFormat format, const float *samples, size_t count, uint8_t *out)
{
    if (format == PCM_S16)
        encode_s16(samples, count, out);
    else if (format == PCM_S24)
        encode_s24(samples, count, out);
    else
        encode_f32(samples, count, out);
}

void pcm_widen(PcmFormat format, const float *samples, size_t count, int32_t *out)
{
    float scale = format == PCM_S16 ? S16_SCALE : S24_SCALE;
    int32_t step = (int32_t)(0x1p31F / scale);
    for (size_t i = 0; i < count; i++)
        out[i] = (int32_t)lrintf(scale_and_clip(samples[i], scale)) * step;
}
