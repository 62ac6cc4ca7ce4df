/* Encodes a stream of frames into an open file. */
#ifndef SAOL_FORMATS_SOUND_SOUND_WRITER_H
#define SAOL_FORMATS_SOUND_SOUND_WRITER_H

#include <sndfile.h>
#include <stdbool.h>
#include <sys/types.h>

#include "formats/sound/pcm.h"
#include "support/memory.h"

typedef enum Container {
    CONTAINER_NONE,
    CONTAINER_WAV,
    CONTAINER_RAW,
    CONTAINER_AIFF,
    CONTAINER_FLAC,
    CONTAINER_OGG
} Container;

Container container_for_name(const char *path);

/* It must not move while it is open. */
typedef struct SoundWriter {
    Memory *memory;
    Container container;
    SoundShape shape;
    int descriptor;
    int system_error;    /* of the first write that failed */
    off_t header_offset; /* negative if the header cannot be written again */
    SNDFILE *file;       /* unless the container is WAV or raw */
    uint8_t *pending;
    size_t pending_bytes;
    uint64_t data_bytes;
    char problem[128]; /* why a function gave false */
} SoundWriter;

/* The descriptor stays the caller's. Close the writer even if this fails. */
bool sound_writer_open(SoundWriter *writer, Memory *memory, int descriptor, Container container,
                       SoundShape shape);
bool sound_writer_write(SoundWriter *writer, const float *samples, size_t frames);

/* Completes the file, and gives whether everything since the opening went well. */
bool sound_writer_close(SoundWriter *writer);

#endif
