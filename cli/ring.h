/* A queue of frames between two threads, one writing and one reading. It never locks. */
#ifndef SAOL_CLI_RING_H
#define SAOL_CLI_RING_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct Ring {
    float *samples;
    size_t capacity, channels;
    atomic_size_t written, taken; /* frames ever */
} Ring;

/* Holds at least `frames`. False when out of memory. */
bool ring_init(Ring *ring, size_t frames, size_t channels);
void ring_free(Ring *ring);

size_t ring_count(const Ring *ring);

/* Each moves as many of the frames as it can, and gives their number. With NULL samples, the first
 * writes silence and the second drops frames. */
size_t ring_write(Ring *ring, const float *samples, size_t frames);
size_t ring_read(Ring *ring, float *samples, size_t frames);

#endif
