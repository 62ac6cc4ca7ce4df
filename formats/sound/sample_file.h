/* Whole recordings in memory, to and from sound files. */
#ifndef SAOL_FORMATS_SOUND_SAMPLE_FILE_H
#define SAOL_FORMATS_SOUND_SAMPLE_FILE_H

#include "support/arena.h"
#include "support/buffer.h"
#include "support/diagnostics.h"
#include "support/sample.h"
#include "support/source.h"

typedef struct Recording {
    Sample sample; /* its points are interleaved, and its length is in frames */
    unsigned channels;
} Recording;

enum { ALL_CHANNELS = -1 };

/* Reads the sound, its first loop and its base pitch. NULL if it reported an error. */
Recording *recording_read(Arena *arena, Diagnostics *diagnostics, const Source *source);

/* One channel, or the mean of ALL_CHANNELS. */
Sample *recording_as_sample(Arena *arena, const Recording *recording, int channel);

/* A mono WAV file, from which recording_read gets the same points, loop and base frequency. An
 * unknown sampling rate is written as 32000 Hz. */
Buffer sample_as_wav(Arena *arena, const Sample *sample);

#endif
