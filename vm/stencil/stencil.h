/* Machine code from fixed patterns, one for each instruction of the bytecode.
 *
 * An interpreter spends most of its time on the jump from one instruction to the next. Stringing
 * the patterns together takes that away, at a cost so small that it pays in a sound of a second,
 * which is over before LLVM has loaded. It covers scalar code, lanes, and the arithmetic in block
 * code. It needs x86-64 with AVX2, and the interpreters stay wherever it cannot be had. */
#ifndef SAOL_VM_STENCIL_STENCIL_H
#define SAOL_VM_STENCIL_STENCIL_H

#include "vm/engines/engine_state.h"

/* Replaces the engine's interpreters with machine code, as far as it can, and sets has_stencils. */
void stencils_open(Engine *engine);
void stencils_close(Engine *engine);

/* Runs one instruction of scalar code for the machine code, the frequent ones directly. */
SIMD_DECLARE(Stepper, step_from_stencil);

#endif
