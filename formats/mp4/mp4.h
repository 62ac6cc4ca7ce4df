/* One Structured Audio track in an ISO base media file (ISO/IEC 14496-12 and -14). */
#ifndef SAOL_FORMATS_MP4_MP4_H
#define SAOL_FORMATS_MP4_MP4_H

#include "support/buffer.h"
#include "support/diagnostics.h"
#include "support/list.h"
#include "support/reader.h"

/* The head of an AudioSpecificConfig. The configuration of its object type follows at once. */
typedef struct {
    uint32_t object_type, sampling_rate;
    uint32_t channels; /* 0 if the head cannot say */
} AudioConfig;

AudioConfig audio_config_read(Reader *bits);
void audio_config_write(Buffer *out, AudioConfig config);
bool audio_config_is_structured(AudioConfig config);

typedef struct {
    uint64_t time;
    Reader bytes;
} Mp4Packet;

typedef struct {
    Reader configuration;    /* an AudioSpecificConfig */
    LIST(Mp4Packet) packets; /* in order of time, the first at 0 */
    uint32_t time_scale;     /* ticks a second */
    uint64_t duration;
    uint32_t sampling_rate, channels; /* for writing */
} Mp4Track;

bool mp4_recognise(const uint8_t *bytes, size_t size);

/* Finds the first Structured Audio track. Its readers point into the source. */
bool mp4_read(Arena *arena, Diagnostics *diagnostics, const Source *source, Mp4Track *track);

/* Into an empty buffer. Gives NULL, or else what is too large for the format. */
const char *mp4_write(Buffer *out, const Mp4Track *track);

#endif
