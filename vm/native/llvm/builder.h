/* Builds LLVM functions from bytecode. Pointers are cast wherever they are used, so that the same
 * calls serve LLVM 14's typed pointers and later versions' opaque ones. */
#ifndef SAOL_VM_NATIVE_LLVM_BUILDER_H
#define SAOL_VM_NATIVE_LLVM_BUILDER_H

#include <llvm-c/Core.h>

#include "vm/native/compiler.h"

typedef LLVMValueRef Value;
typedef LLVMTypeRef Type;
typedef LLVMBasicBlockRef Label;

typedef struct {
    const Target *target;
    LLVMContextRef context;
    LLVMModuleRef module;
    LLVMBuilderRef code;
    LLVMBuilderRef entry; /* for what is done once, at the start of the function */
    Value function;
    Type pointer, size, int32, real;

    const Unit *unit;
    unsigned width; /* of a value: 1, or LANES */
    Type value;
} Builder;

/* values.c */

/* Starts a function of pointers, the last `sizes` of its parameters being size_t instead. */
void begin_function(Builder *b, const char *name, unsigned parameters, unsigned sizes);
Label new_label(const Builder *b);

Value size_constant(const Builder *b, uint64_t number);
Value pointer_constant(const Builder *b, uintptr_t address);
Value value_constant(const Builder *b, float number);
Value splat(const Builder *b, LLVMBuilderRef where, Value real);

/* `base` plus a number of bytes, or of floats. */
Value offset_by(const Builder *b, LLVMBuilderRef where, Value base, size_t bytes);
Value index_floats(const Builder *b, LLVMBuilderRef where, Value base, Value index);
Value load(LLVMBuilderRef where, Type type, Value address);
Value load_pointer(const Builder *b, Value array, Value index);
void store(LLVMBuilderRef where, Value value, Value address);
Value call_address(const Builder *b, uintptr_t address, Type result, Value *arguments,
                   unsigned count);
void mark_as_rare(const Builder *b, Value call);

/* True, and its value, if the register is one of the instrument's constants. */
bool is_constant_register(const Builder *b, uint32_t reg, float *number);

Value is_nonzero(const Builder *b, Value x);
Value is_finite(const Builder *b, Value x);
Value build_arithmetic(const Builder *b, Op op, const Value *sources);

/* runner.c and fusion.c: each builds one kind of unit. False if memory has run out. */

bool build_runner(Builder *b, const char *name);
bool build_fusion(Builder *b, const char *name);

#endif
