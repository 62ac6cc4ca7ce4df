/* Writes lists of nodes out as bytecode. */
#ifndef SAOL_CODEGEN_EMIT_H
#define SAOL_CODEGEN_EMIT_H

#include "codegen/registers.h"
#include "codegen/schedule.h"

/* What all the code of one instrument shares. Every latch, and every value that is used outside
 * its own pass, has its home already. */
typedef struct {
    Arena *arena; /* the module's */
    Arena *scratch;
    Supply registers;
    RegisterMark *marks; /* for the registers below those */
    uint32_t code_count;
    LIST(Array *) movable; /* their bases are still counted from the end of the registers */
} Assembly;

Code emit_scalar(Assembly *assembly, NodeList nodes);
Plan emit_plan(Assembly *assembly, const Schedule *schedule, size_t node_count, uint32_t block_size,
               bool is_fused);

#endif
