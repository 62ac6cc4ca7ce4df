/* The last touches to code that has its registers. */
#ifndef SAOL_CODEGEN_POLISH_H
#define SAOL_CODEGEN_POLISH_H

#include "codegen/registers.h"

/* Leaves out the dropped instructions, makes jumps relative, and sets each `form`. */
void polish(const Allocation *allocation, InstructionList *code, const bool *is_dropped);

#endif
