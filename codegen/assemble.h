/* Makes an Instrument of lowered code: lays out its frame, emits its passes and plans, and tells
 * the runtime what it may assume. */
#ifndef SAOL_CODEGEN_ASSEMBLE_H
#define SAOL_CODEGEN_ASSEMBLE_H

#include "codegen/lower.h"

Instrument assemble_instrument(Lowering *lowering);

#endif
