/* Recycles the blocks that notes and events need, so that a warm performance allocates nothing.
 * Any thread may use it. */
#ifndef SAOL_VM_POOL_H
#define SAOL_VM_POOL_H

#include <stddef.h>

#include "support/memory.h"

typedef struct Pool Pool;
typedef struct PoolBlock PoolBlock;

/* The blocks of one owner, which go back together. It starts as zeros. */
typedef struct {
    PoolBlock *first;
} PoolLoan;

/* NULL if memory has run out. Every loan must be returned before the pool is destroyed. */
Pool *pool_create(Memory *memory);
void pool_destroy(Pool *pool);

/* Zeroed memory, aligned to MEMORY_ALIGNMENT; NULL past the budget. */
void *pool_borrow(Pool *pool, PoolLoan *loan, size_t bytes);

/* The same, but not zeroed. */
void *pool_borrow_as_is(Pool *pool, PoolLoan *loan, size_t bytes);

/* Zeroed, and freed when it is returned. */
void *pool_borrow_once(Pool *pool, PoolLoan *loan, size_t bytes);

/* The loan may itself live in one of its blocks, so it is passed by value. */
void pool_return(Pool *pool, PoolLoan loan);

size_t pool_loan_bytes(PoolLoan loan);

#endif
