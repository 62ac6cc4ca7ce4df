/* An instance of an instrument, as the engines and the core opcodes see it. */
#ifndef SAOL_VM_VOICE_H
#define SAOL_VM_VOICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "vm/module.h"
#include "vm/pool.h"
#include "vm/table.h"

typedef struct World World;

/* What stands behind one of Voice.tables. */
typedef struct {
    Table own;       /* not in use while the voice shares a global table */
    uint32_t global; /* the table that it imports, or ROUTING_NONE */
} TableSlot;

typedef struct Voice {
    float *frame;          /* variables and registers */
    unsigned char *states; /* of its core opcode calls */
    Table **tables;        /* never NULL: one not yet made is a single zero */
    float *midi;           /* MIDI_VALUES of its channel */
    const float *input;    /* this block's input: channel c starts at c * BLOCK_FRAMES */
    World *world;
    const Instrument *instrument;
    uint64_t first_cycle; /* World.cycle of its first k-pass */
    uint64_t serial;      /* counts instances in the order they were made; seeds their noise */
    TableSlot *slots;
    PoolLoan loan;
    bool is_ringing; /* set in a released period by a bank voice that needs one more */
} Voice;

/* Zeroed memory, aligned to 64 bytes, that lasts as long as the voice; NULL past the limit. */
void *voice_allocate(Voice *voice, size_t bytes);

/* A fresh voice at the start of a record of `record_bytes`, the rest of which is the caller's.
 * NULL if memory has run out. */
Voice *voice_create(World *world, const Instrument *instrument, size_t record_bytes);
void voice_destroy(Voice *voice);

/* Gives back a finished voice's tables and opcode memory. */
void voice_retire(Voice *voice);

/* Makes a retired voice as fresh as a new one. */
void voice_renew(Voice *voice);

#endif
