/* Free lists by size class. Four classes to each power of two waste at most a fifth of a block. */
#include "vm/pool.h"

#include <limits.h>
#include <pthread.h>
#include <stdalign.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum {
    STEP_BITS = 2,
    STEPS_PER_OCTAVE = 1 << STEP_BITS,
    SIZE_BITS = sizeof(unsigned long long) * CHAR_BIT,
    SIZE_CLASSES = SIZE_BITS * STEPS_PER_OCTAVE,
    NO_CLASS = SIZE_CLASSES
};

struct PoolBlock {
    PoolBlock *next;
    size_t capacity;
    unsigned size_class;
    alignas(MEMORY_ALIGNMENT) unsigned char bytes[];
};

struct Pool {
    Memory *memory;
    pthread_mutex_t lock;
    PoolBlock *spare[SIZE_CLASSES];
};

typedef struct {
    unsigned index;
    size_t capacity;
} SizeClass;

static SizeClass size_class_of(size_t bytes)
{
    size_t last = (bytes < MEMORY_ALIGNMENT ? MEMORY_ALIGNMENT : bytes) - 1;
    unsigned octave = SIZE_BITS - 1 - (unsigned)__builtin_clzll(last);
    unsigned shift = octave - STEP_BITS;
    size_t step = last >> shift;
    return (SizeClass){octave * STEPS_PER_OCTAVE + (unsigned)(step % STEPS_PER_OCTAVE),
                       (step + 1) << shift};
}

static void release_spare_blocks(Pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    for (size_t index = 0; index < SIZE_CLASSES; index++) {
        while (pool->spare[index]) {
            PoolBlock *block = pool->spare[index];
            pool->spare[index] = block->next;
            memory_release(pool->memory, block);
        }
    }
    pthread_mutex_unlock(&pool->lock);
}

Pool *pool_create(Memory *memory)
{
    Pool *pool = memory_allocate(memory, sizeof *pool);
    if (pool) {
        pool->memory = memory;
        pthread_mutex_init(&pool->lock, NULL);
    }
    return pool;
}

void pool_destroy(Pool *pool)
{
    if (!pool)
        return;
    release_spare_blocks(pool);
    pthread_mutex_destroy(&pool->lock);
    memory_release(pool->memory, pool);
}

static PoolBlock *take_spare_block(Pool *pool, SizeClass size_class)
{
    pthread_mutex_lock(&pool->lock);
    PoolBlock *block = pool->spare[size_class.index];
    if (block)
        pool->spare[size_class.index] = block->next;
    pthread_mutex_unlock(&pool->lock);
    return block;
}

static PoolBlock *allocate_block(Pool *pool, SizeClass size_class)
{
    PoolBlock *block = memory_allocate(pool->memory, sizeof *block + size_class.capacity);
    if (!block) {
        /* Spare blocks of other sizes must not be what exhausts the budget. */
        release_spare_blocks(pool);
        block = memory_allocate(pool->memory, sizeof *block + size_class.capacity);
    }
    if (block) {
        block->capacity = size_class.capacity;
        block->size_class = size_class.index;
    }
    return block;
}

static void *lend(PoolLoan *loan, PoolBlock *block)
{
    if (!block)
        return NULL;
    block->next = loan->first;
    loan->first = block;
    return block->bytes;
}

static void *borrow(Pool *pool, PoolLoan *loan, size_t bytes, bool wants_zeros)
{
    if (bytes > SIZE_MAX / 2)
        return NULL;
    SizeClass size_class = size_class_of(bytes);
    PoolBlock *block = take_spare_block(pool, size_class);
    if (block && wants_zeros)
        memset(block->bytes, 0, bytes);
    return lend(loan, block ? block : allocate_block(pool, size_class));
}

void *pool_borrow(Pool *pool, PoolLoan *loan, size_t bytes)
{
    return borrow(pool, loan, bytes, true);
}

void *pool_borrow_as_is(Pool *pool, PoolLoan *loan, size_t bytes)
{
    return borrow(pool, loan, bytes, false);
}

void *pool_borrow_once(Pool *pool, PoolLoan *loan, size_t bytes)
{
    return bytes > SIZE_MAX / 2 ? NULL
                                : lend(loan, allocate_block(pool, (SizeClass){NO_CLASS, bytes}));
}

void pool_return(Pool *pool, PoolLoan loan)
{
    if (!loan.first)
        return;
    pthread_mutex_lock(&pool->lock);
    for (PoolBlock *block = loan.first, *next = NULL; block; block = next) {
        next = block->next;
        if (block->size_class == NO_CLASS) {
            memory_release(pool->memory, block);
            continue;
        }
        block->next = pool->spare[block->size_class];
        pool->spare[block->size_class] = block;
    }
    pthread_mutex_unlock(&pool->lock);
}

size_t pool_loan_bytes(PoolLoan loan)
{
    size_t bytes = 0;
    for (const PoolBlock *block = loan.first; block; block = block->next)
        bytes += block->capacity;
    return bytes;
}
