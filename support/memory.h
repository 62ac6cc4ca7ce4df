/* The budget that every allocation of one piece draws on. Any thread may use it. */
#ifndef SAOL_SUPPORT_MEMORY_H
#define SAOL_SUPPORT_MEMORY_H

#include <stdatomic.h>
#include <stddef.h>

enum { MEMORY_ALIGNMENT = 64 };

typedef struct Memory {
    size_t limit;
    atomic_size_t used;
    atomic_size_t peak;
} Memory;

void memory_init(Memory *memory, size_t limit);

/* Zeroed and aligned to MEMORY_ALIGNMENT; NULL when the budget or the system refuses. */
void *memory_allocate(Memory *memory, size_t size);

/* The same for `count` items, and NULL if their size overflows. */
void *memory_allocate_array(Memory *memory, size_t count, size_t item_size);

/* Moves `block` (which may be NULL) to one of `size` bytes. On NULL the old block stays valid. */
void *memory_resize(Memory *memory, void *block, size_t size);

/* Accepts NULL. */
void memory_release(Memory *memory, void *block);

#endif
