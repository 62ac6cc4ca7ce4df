/* A voice is one block: its record, table pointers and slots, then its frame and opcode states. */
#include "vm/voice.h"

#include <string.h>

#include "vm/world.h"

static size_t align_up(size_t bytes)
{
    return (bytes + MEMORY_ALIGNMENT - 1) / MEMORY_ALIGNMENT * MEMORY_ALIGNMENT;
}

static void start_frame(Voice *voice)
{
    const Instrument *instrument = voice->instrument;
    if (instrument->initial_frame_size > 0) {
        memcpy(voice->frame, instrument->initial_frame,
               instrument->initial_frame_size * sizeof(float));
    }
}

static void reset_slot(Voice *voice, uint32_t slot)
{
    table_release(&voice->slots[slot].own);
    voice->slots[slot].global = ROUTING_NONE;
    voice->tables[slot] = &voice->slots[slot].own;
}

Voice *voice_create(World *world, const Instrument *instrument, size_t record_bytes)
{
    size_t slots_at = record_bytes + instrument->table_count * sizeof(Table *);
    size_t frame_at = align_up(slots_at + instrument->table_count * sizeof(TableSlot));
    size_t states_at = align_up(frame_at + instrument->frame_size * sizeof(float));
    if (instrument->state_bytes > SIZE_MAX - states_at)
        return NULL;
    Voice *voice = memory_allocate(world->memory, states_at + instrument->state_bytes);
    if (!voice)
        return NULL;

    unsigned char *block = (unsigned char *)voice;
    *voice = (Voice){.frame = (float *)(block + frame_at),
                     .states = block + states_at,
                     .tables = (Table **)(block + record_bytes),
                     .slots = (TableSlot *)(block + slots_at),
                     .world = world,
                     .instrument = instrument};
    for (uint32_t slot = 0; slot < instrument->table_count; slot++)
        reset_slot(voice, slot);
    start_frame(voice);
    return voice;
}

void voice_retire(Voice *voice)
{
    for (uint32_t slot = 0; slot < voice->instrument->table_count; slot++)
        reset_slot(voice, slot);
    pool_return(voice->world->pool, voice->loan);
    voice->loan = (PoolLoan){0};
    voice->is_ringing = false;
}

void voice_renew(Voice *voice)
{
    unsigned char *zeros = (unsigned char *)(voice->frame + voice->instrument->initial_frame_size);
    start_frame(voice);
    memset(zeros, 0, (size_t)(voice->states - zeros) + voice->instrument->state_bytes);
}

void voice_destroy(Voice *voice)
{
    voice_retire(voice);
    memory_release(voice->world->memory, voice);
}

void *voice_allocate(Voice *voice, size_t bytes)
{
    return pool_borrow(voice->world->pool, &voice->loan, bytes);
}
