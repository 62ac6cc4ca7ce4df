/* Tidies the lowered passes: drops dead code, and makes the rest cheaper to run. */
#ifndef SAOL_CODEGEN_PRUNE_H
#define SAOL_CODEGEN_PRUNE_H

#include "codegen/ir.h"

/* Leaves all that is live in ir->nodes, with `uses` counted. */
void prune(Ir *ir);

#endif
