/* Sound files for tests. */
#include "tests/api/sounds.h"

#include <math.h>
#include <string.h>

float *make_sines(double frequency, double amplitude, unsigned rate, unsigned channels,
                  size_t frames)
{
    float *samples = ARENA_ARRAY(test_arena(), float, frames *channels);
    for (size_t frame = 0; frame < frames; frame++)
        for (unsigned c = 0; c < channels; c++)
            samples[frame * channels + c] =
                (float)(amplitude * sin(2 * M_PI * frequency * (c + 1) * (double)frame / rate));
    return samples;
}

const char *write_sound(const char *name, const float *samples, unsigned rate, unsigned channels,
                        size_t frames)
{
    const char *path = test_scratch_path(name);
    SF_INFO info = {.samplerate = (int)rate,
                    .channels = (int)channels,
                    .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    REQUIRE(file);
    CHECK_EQUAL(sf_writef_float(file, samples, (sf_count_t)frames), frames);
    sf_close(file);
    return path;
}

Rendering read_sound(const char *name, int *format)
{
    SF_INFO info = {0};
    SNDFILE *file = sf_open(test_scratch_path(name), SFM_READ, &info);
    if (!file)
        test_abandon(__FILE__, __LINE__, arena_format(test_arena(), "the sound file %s", name));
    float *samples = ARENA_ARRAY(test_arena(), float, (size_t)(info.frames * info.channels));
    sf_count_t frames = sf_readf_float(file, samples, info.frames);
    sf_close(file);
    if (format)
        *format = info.format;
    return (Rendering){.samples = samples,
                       .frames = (size_t)frames,
                       .channels = (unsigned)info.channels,
                       .rate = (unsigned)info.samplerate};
}

const char *write_text(const char *name, const char *text)
{
    return test_write_file(name, text, strlen(text));
}

double largest_difference(const float *a, const float *b, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        double difference = fabs((double)a[i] - b[i]);
        largest = isnan(difference) ? INFINITY : fmax(largest, difference);
    }
    return largest;
}
