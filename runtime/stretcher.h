/* Changes the speed of a stream of sound and keeps its pitch. */
#ifndef SAOL_RUNTIME_STRETCHER_H
#define SAOL_RUNTIME_STRETCHER_H

#include <stddef.h>

#include "support/memory.h"

enum { STRETCHER_MOST_SPEED = 16 };

/* Gives interleaved frames, and fewer than asked only at its end. */
typedef struct {
    size_t (*read)(void *context, float *samples, size_t frames);
    void *context;
    size_t channels;
} FrameSource;

typedef struct Stretcher Stretcher;

/* One block, for memory_release. NULL if memory has run out. */
Stretcher *stretcher_create(Memory *memory, FrameSource source, double sampling_rate);

/* Reads as a FrameSource does. A speed of 2 takes half the time. */
size_t stretcher_read(Stretcher *stretcher, double speed, float *samples, size_t frames);

#endif
