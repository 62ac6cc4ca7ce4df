/* Sound files for tests, written and read by libsndfile and so independent of our own code. */
#ifndef SAOL_TESTS_API_SOUNDS_H
#define SAOL_TESTS_API_SOUNDS_H

#include <sndfile.h>

#include "tests/harness.h"

/* Interleaved; channel c is a sine of (c + 1) * frequency. */
float *make_sines(double frequency, double amplitude, unsigned rate, unsigned channels,
                  size_t frames);

/* Writes a float WAV file in the scratch folder, and gives its path. */
const char *write_sound(const char *name, const float *samples, unsigned rate, unsigned channels,
                        size_t frames);

/* Reads a file of the scratch folder; `format` may be NULL. */
Rendering read_sound(const char *name, int *format);

const char *write_text(const char *name, const char *text);

/* The largest difference between two runs of samples. */
double largest_difference(const float *a, const float *b, size_t count);

#endif
