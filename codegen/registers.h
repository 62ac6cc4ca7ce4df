/* Gives real registers to the temporary values of a piece of code. */
#ifndef SAOL_CODEGEN_REGISTERS_H
#define SAOL_CODEGEN_REGISTERS_H

#include "support/list.h"
#include "vm/bytecode.h"

/* Marks an operand that is the number of a value, which is assigned once, not yet a register. */
#define OPERAND_IS_VIRTUAL UINT32_C(0x40000000)

typedef LIST(Instruction) InstructionList;

/* Hands out registers, or blocks: operand number n is `first + n * stride`. */
typedef struct {
    Arena *arena;
    uint32_t first, stride;
    uint32_t count; /* ever handed out */
    LIST(uint32_t) free;
} Supply;

uint32_t supply_take(Supply *supply);
void supply_return(Supply *supply, uint32_t operand);

/* `count` in a row, which are never returned. */
uint32_t supply_take_row(Supply *supply, uint32_t count);

/* What the allocator notes about a register that code names outright. */
typedef struct {
    uint32_t serial; /* of the code that these positions are in */
    uint32_t next_write, busy_until;
} RegisterMark;

typedef struct {
    Arena *scratch;
    RegisterMark *marks; /* one for each such register; they need no clearing between calls */
    Supply *supply;
    uint32_t serial; /* differs from call to call, and is never 0 */
    uint32_t value_count;
    bool is_stage, is_block_code;
    bool is_masked; /* it may run in lanes */
} Allocation;

/* Also drops the moves that it can, and sets each instruction's `form`. Jumps are positions on the
 * way in, and relative on the way out. */
void registers_allocate(const Allocation *allocation, InstructionList *code);

#endif
