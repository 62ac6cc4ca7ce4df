/* The most recent values of a signal, read by their age. */
#ifndef SAOL_VM_OPCODES_RING_H
#define SAOL_VM_OPCODES_RING_H

#include "vm/opcodes/opcode.h"

typedef struct Ring {
    float *cells; /* NULL until it is made; then zeros */
    uint32_t size;
    uint32_t next; /* the cell of the oldest value */
} Ring;

/* `size` is at least 1. Returns false after a report if memory is short. */
static inline bool ring_create(Ring *ring, const Call *call, double size)
{
    float *cells = call_allocate(call, size, sizeof(float));
    if (cells)
        *ring = (Ring){cells, (uint32_t)size, 0};
    return cells != NULL;
}

static inline void ring_push(Ring *ring, float value)
{
    ring->cells[ring->next] = value;
    ring->next = ring->next + 1 == ring->size ? 0 : ring->next + 1;
}

static inline void ring_push_signal(Ring *ring, Signal signal, size_t frames)
{
    for (size_t n = 0; n < frames;) {
        size_t run = smaller(frames - n, ring->size - ring->next);
        signal_copy(signal_from(signal, n), ring->cells + ring->next, run);
        ring->next = ring->next + run == ring->size ? 0 : ring->next + (uint32_t)run;
        n += run;
    }
}

/* The newest value has age 0, the oldest size - 1. */
static inline float *ring_cell(const Ring *ring, uint32_t age)
{
    return ring->cells + (ring->next + (age < ring->next ? 0 : ring->size) - 1 - age);
}

/* Interpolates linearly. `age` is from 0 to below size - 1. */
static inline float ring_read(const Ring *ring, double age)
{
    int32_t whole = (int32_t)age;
    float newer = *ring_cell(ring, (uint32_t)whole);
    return newer + (float)(age - whole) * (*ring_cell(ring, (uint32_t)whole + 1) - newer);
}

#endif
