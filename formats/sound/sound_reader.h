/* Reads sound files of any format that libsndfile knows, from a path or from memory. */
#ifndef SAOL_FORMATS_SOUND_SOUND_READER_H
#define SAOL_FORMATS_SOUND_SOUND_READER_H

#include <sndfile.h>
#include <stdbool.h>
#include <stddef.h>

#include "support/diagnostics.h"
#include "support/source.h"

/* It must not move while it is open. */
typedef struct SoundReader {
    SNDFILE *file;
    SF_INFO info;
    const Source *source;
    Diagnostics *diagnostics;
    sf_count_t cursor; /* in the source's bytes */
    sf_count_t frames_read;
    bool has_failed;
} SoundReader;

/* Whether the bytes start as one of the common sound formats does. */
bool sound_recognise(const uint8_t *bytes, size_t size);

/* The first reads the source's bytes; the second takes only its name, and leaves the descriptor
 * open. Either reports why it gives false. */
bool sound_reader_open(SoundReader *reader, const Source *source, Diagnostics *diagnostics);
bool sound_reader_open_descriptor(SoundReader *reader, int descriptor, const Source *source,
                                  Diagnostics *diagnostics);

/* May be called again. */
void sound_reader_close(SoundReader *reader);

/* Interleaved; fewer than asked at the end. What is not a finite number is read as 0. */
size_t sound_reader_read(SoundReader *reader, float *samples, size_t frames);

/* 0 if the file does not say. */
double sound_reader_seconds(const SoundReader *reader);

#endif
