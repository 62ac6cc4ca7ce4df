/* Blocks come from calloc, whose untouched pages cost nothing, and are aligned by hand. */
#include "support/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct BlockHeader {
    void *allocation;
    size_t size;
} BlockHeader;

enum { BLOCK_OVERHEAD = sizeof(BlockHeader) + MEMORY_ALIGNMENT - 1 };

static BlockHeader *header_of(void *block)
{
    return (BlockHeader *)block - 1;
}

static bool budget_take(Memory *memory, size_t size)
{
    size_t used = atomic_load(&memory->used);
    do {
        if (used > memory->limit || size > memory->limit - used)
            return false;
    } while (!atomic_compare_exchange_weak(&memory->used, &used, used + size));

    size_t peak = atomic_load(&memory->peak);
    while (peak < used + size && !atomic_compare_exchange_weak(&memory->peak, &peak, used + size))
        continue;
    return true;
}

void memory_init(Memory *memory, size_t limit)
{
    memory->limit = limit;
    atomic_init(&memory->used, 0);
    atomic_init(&memory->peak, 0);
}

void *memory_allocate(Memory *memory, size_t size)
{
    if (size > SIZE_MAX - BLOCK_OVERHEAD || !budget_take(memory, size + BLOCK_OVERHEAD))
        return NULL;
    char *allocation = calloc(1, size + BLOCK_OVERHEAD);
    if (!allocation) {
        atomic_fetch_sub(&memory->used, size + BLOCK_OVERHEAD);
        return NULL;
    }
    char *block = allocation + BLOCK_OVERHEAD;
    block -= (uintptr_t)block % MEMORY_ALIGNMENT;
    *header_of(block) = (BlockHeader){allocation, size};
    return block;
}

void *memory_allocate_array(Memory *memory, size_t count, size_t item_size)
{
    size_t size = 0;
    return __builtin_mul_overflow(count, item_size, &size) ? NULL : memory_allocate(memory, size);
}

void *memory_resize(Memory *memory, void *block, size_t size)
{
    void *moved = memory_allocate(memory, size);
    if (moved && block) {
        size_t old_size = header_of(block)->size;
        memcpy(moved, block, old_size < size ? old_size : size);
        memory_release(memory, block);
    }
    return moved;
}

void memory_release(Memory *memory, void *block)
{
    if (!block)
        return;
    atomic_fetch_sub(&memory->used, header_of(block)->size + BLOCK_OVERHEAD);
    free(header_of(block)->allocation);
}
