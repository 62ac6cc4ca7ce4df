/* An instance of an instrument, as the engines and the core opcodes see it. */
#ifndef SAOL_VM_VOICE_H
#define SAOL_VM_VOICE_H

#include <stddef.h>
#include <stdint.h>

#include "vm/module.h"
#include "vm/table.h"

typedef struct World World;

typedef struct Voice {
    float *frame;          /* variables and registers */
    unsigned char *states; /* of its core opcode calls */
    Table **tables;        /* never NULL: one not yet made is a single zero */
    float *midi;           /* MIDI_VALUES of its channel */
    const float *input;    /* this block's input: channel c starts at c * BLOCK_FRAMES */
    World *world;
    const Instrument *instrument;
    uint64_t serial;      /* counts instances in the order they were made; seeds their noise */
    uint64_t first_cycle; /* World.cycle of its first k-pass */
} Voice;

/* Zeroed memory, aligned to 64 bytes, that lasts as long as the voice; NULL past the limit. */
void *voice_allocate(Voice *voice, size_t bytes);

#endif
