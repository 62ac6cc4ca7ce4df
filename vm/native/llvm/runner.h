/* A Runner in the making: scalar code, or a serial stage in lanes. */
#ifndef SAOL_VM_NATIVE_LLVM_RUNNER_H
#define SAOL_VM_NATIVE_LLVM_RUNNER_H

#include "vm/native/llvm/builder.h"

typedef struct {
    Builder *b;
    Value run, voice;
    Value registers; /* in memory: the frame, or the rows */
    Value frame;     /* the number of this one */
    Value call;      /* room for a Call */

    /* Temporaries, and what changes from frame to frame, are local variables. The others have
     * none, and stay in memory. */
    Value *locals;
    Value masks[STAGE_DEPTH + 1];
    Label *labels; /* for each instruction that is jumped to */
} Translation;

/* A field of a struct that does not change while the code runs. */
#define FIELD(t, type, base, Struct, field) \
    load((t)->b->entry, type, offset_by((t)->b, (t)->b->entry, base, offsetof(Struct, field)))

Value register_get(const Translation *t, uint32_t reg);
void register_set(const Translation *t, uint32_t reg, Value value);

/* Has the interpreter's helper do the instruction. */
Value build_step(const Translation *t, const Instruction *instruction);

/* access.c: the usual case of a scalar instruction inline, and the helper for the rest. False for
 * an instruction that has no such case. */
bool build_quick_step(const Translation *t, const Instruction *instruction);

#endif
