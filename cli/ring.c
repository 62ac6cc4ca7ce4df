/* The capacity is a power of two, so the counters may wrap. */
#include "cli/ring.h"

#include <stdlib.h>

bool ring_init(Ring *ring, size_t frames, size_t channels)
{
    ring->capacity = 1;
    while (ring->capacity < frames)
        ring->capacity *= 2;
    ring->channels = channels;
    ring->samples = calloc(ring->capacity * channels + 1, sizeof(float));
    atomic_init(&ring->written, 0);
    atomic_init(&ring->taken, 0);
    return ring->samples != NULL;
}

void ring_free(Ring *ring)
{
    free(ring->samples);
    ring->samples = NULL;
}

size_t ring_count(const Ring *ring)
{
    size_t taken = ring->taken;
    return ring->written - taken;
}

static float *frame_at(const Ring *ring, size_t index)
{
    return ring->samples + (index & (ring->capacity - 1)) * ring->channels;
}

size_t ring_write(Ring *ring, const float *samples, size_t frames)
{
    size_t room = ring->capacity - ring_count(ring), start = ring->written;
    size_t count = frames < room ? frames : room;
    for (size_t i = 0; i < count; i++)
        for (size_t c = 0; c < ring->channels; c++)
            frame_at(ring, start + i)[c] = samples ? samples[i * ring->channels + c] : 0;
    ring->written = start + count;
    return count;
}

size_t ring_read(Ring *ring, float *samples, size_t frames)
{
    size_t ready = ring_count(ring), start = ring->taken;
    size_t count = frames < ready ? frames : ready;
    for (size_t i = 0; samples && i < count; i++)
        for (size_t c = 0; c < ring->channels; c++)
            samples[i * ring->channels + c] = frame_at(ring, start + i)[c];
    ring->taken = start + count;
    return count;
}
