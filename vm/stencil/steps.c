/* The way from scalar machine code back to C. Compiled once for each SIMD level. */
#include "vm/engines/steps.h"

#include "vm/stencil/stencil.h"

void SIMD_NAME(step_from_stencil)(const Instruction *instruction, Run *run, size_t where)
{
    Voice *voice = run->voice;
    float *registers = voice->frame;
    if (instruction->op == OP_CALL) {
        step_call(instruction, voice);
    } else if (instruction->op == OP_MATHS) {
        registers[instruction->out] =
            instruction->maths(registers[instruction->a], registers[instruction->b]);
    } else if (instruction->op == OP_ITIME) {
        registers[instruction->out] = step_itime(voice);
    } else if (instruction->op == OP_PERIOD) {
        registers[instruction->out] = step_period(voice);
    } else {
        SIMD_NAME(step_scalar)(instruction, run, where);
    }
}
