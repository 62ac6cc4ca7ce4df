/* The header of a WAV file. libsndfile can write none to a pipe, and none that is plain WAV until
 * it has to become RF64, so it is made here. */
#ifndef SAOL_FORMATS_SOUND_WAV_HEADER_H
#define SAOL_FORMATS_SOUND_WAV_HEADER_H

#include <stddef.h>
#include <stdint.h>

#include "formats/sound/pcm.h"

enum { WAV_LONGEST_HEADER = 96, WAV_MOST_FRAME_BYTES = UINT16_MAX };

typedef struct WavHeader {
    uint8_t bytes[WAV_LONGEST_HEADER];
    size_t size;
} WavHeader;

/* For a stream, whose reader goes on until the data stops. */
#define WAV_UNKNOWN_SIZE UINT64_MAX

/* The shortest header, for a file under 4 GB with `trailer_bytes` of chunks after its data. */
WavHeader wav_header(SoundShape shape, uint64_t data_bytes, size_t trailer_bytes);

/* A header of one size for any amount of data: past 4 GB its spare chunk makes the file RF64. */
WavHeader wav_header_with_room(SoundShape shape, uint64_t data_bytes);

#endif
