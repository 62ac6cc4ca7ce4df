/* Constants, addresses and arithmetic. No instruction has a fast-math flag, so LLVM may not
 * reassociate or fuse, and the bits are the interpreters'. */
#include <string.h>

#include "vm/arithmetic.h"
#include "vm/native/llvm/builder.h"

enum { MOST_PARAMETERS = 4 };

static LLVMAttributeRef attribute(const Builder *b, const char *name)
{
    unsigned kind = LLVMGetEnumAttributeKindForName(name, strlen(name));
    return LLVMCreateEnumAttribute(b->context, kind, 0);
}

void begin_function(Builder *b, const char *name, unsigned parameters, unsigned sizes)
{
    Type types[MOST_PARAMETERS];
    for (unsigned i = 0; i < parameters; i++)
        types[i] = i + sizes < parameters ? b->pointer : b->size;
    Type type = LLVMFunctionType(LLVMVoidTypeInContext(b->context), types, parameters, false);
    b->function = LLVMAddFunction(b->module, name, type);
    LLVMAddAttributeAtIndex(b->function, (LLVMAttributeIndex)LLVMAttributeFunctionIndex,
                            attribute(b, "nounwind"));
    b->value = b->width == 1 ? b->real : LLVMVectorType(b->real, b->width);
    LLVMPositionBuilderAtEnd(b->entry, new_label(b));
}

Label new_label(const Builder *b)
{
    return LLVMAppendBasicBlockInContext(b->context, b->function, "");
}

Value size_constant(const Builder *b, uint64_t number)
{
    return LLVMConstInt(b->size, number, false);
}

Value pointer_constant(const Builder *b, uintptr_t address)
{
    return LLVMConstIntToPtr(size_constant(b, address), b->pointer);
}

Value value_constant(const Builder *b, float number)
{
    Value lanes[LANES];
    for (unsigned i = 0; i < LANES; i++)
        lanes[i] = LLVMConstReal(b->real, number);
    return b->width == 1 ? lanes[0] : LLVMConstVector(lanes, b->width);
}

Value splat(const Builder *b, LLVMBuilderRef where, Value real)
{
    Value nothing = LLVMGetUndef(b->value);
    Value first = LLVMBuildInsertElement(where, nothing, real, LLVMConstNull(b->int32), "");
    Value all_first = LLVMConstNull(LLVMVectorType(b->int32, b->width));
    return LLVMBuildShuffleVector(where, first, nothing, all_first, "");
}

static Value index_by(const Builder *b, LLVMBuilderRef where, Type type, Value base, Value index)
{
    Value typed = LLVMBuildBitCast(where, base, LLVMPointerType(type, 0), "");
    Value moved = LLVMBuildInBoundsGEP2(where, type, typed, &index, 1, "");
    return LLVMBuildBitCast(where, moved, b->pointer, "");
}

Value offset_by(const Builder *b, LLVMBuilderRef where, Value base, size_t bytes)
{
    return index_by(b, where, LLVMInt8TypeInContext(b->context), base, size_constant(b, bytes));
}

Value index_floats(const Builder *b, LLVMBuilderRef where, Value base, Value index)
{
    return index_by(b, where, b->real, base, index);
}

Value load(LLVMBuilderRef where, Type type, Value address)
{
    Value typed = LLVMBuildBitCast(where, address, LLVMPointerType(type, 0), "");
    return LLVMBuildLoad2(where, type, typed, "");
}

Value load_pointer(const Builder *b, Value array, Value index)
{
    return load(b->code, b->pointer, index_by(b, b->code, b->pointer, array, index));
}

void store(LLVMBuilderRef where, Value value, Value address)
{
    LLVMBuildStore(where, value,
                   LLVMBuildBitCast(where, address, LLVMPointerType(LLVMTypeOf(value), 0), ""));
}

Value call_address(const Builder *b, uintptr_t address, Type result, Value *arguments,
                   unsigned count)
{
    Type types[MOST_PARAMETERS];
    for (unsigned i = 0; i < count; i++)
        types[i] = LLVMTypeOf(arguments[i]);
    Type type = LLVMFunctionType(result, types, count, false);
    Value function = LLVMConstIntToPtr(size_constant(b, address), LLVMPointerType(type, 0));
    return LLVMBuildCall2(b->code, type, function, arguments, count, "");
}

void mark_as_rare(const Builder *b, Value call)
{
    LLVMAddCallSiteAttribute(call, (LLVMAttributeIndex)LLVMAttributeFunctionIndex,
                             attribute(b, "cold"));
}

bool is_constant_register(const Builder *b, uint32_t reg, float *number)
{
    const Instrument *instrument = b->unit->instrument;
    if (reg < instrument->code->first_constant || reg >= instrument->initial_frame_size)
        return false;
    *number = instrument->initial_frame[reg];
    return true;
}

static Value intrinsic(const Builder *b, const char *name, Value *arguments, unsigned count)
{
    unsigned id = LLVMLookupIntrinsicID(name, strlen(name));
    Type type = b->value;
    return LLVMBuildCall2(b->code, LLVMIntrinsicGetType(b->context, id, &type, 1),
                          LLVMGetIntrinsicDeclaration(b->module, id, &type, 1), arguments, count,
                          "");
}

static Value compare(const Builder *b, LLVMRealPredicate predicate, Value x, Value y)
{
    return LLVMBuildFCmp(b->code, predicate, x, y, "");
}

static Value choose(const Builder *b, Value condition, Value x, Value y)
{
    return LLVMBuildSelect(b->code, condition, x, y, "");
}

static Value truth(const Builder *b, Value condition)
{
    return choose(b, condition, value_constant(b, 1), value_constant(b, 0));
}

Value is_nonzero(const Builder *b, Value x)
{
    return compare(b, LLVMRealUNE, x, value_constant(b, 0));
}

Value is_finite(const Builder *b, Value x)
{
    return compare(b, LLVMRealOLE, intrinsic(b, "llvm.fabs", &x, 1), value_constant(b, FLT_MAX));
}

/* Where the processor cannot round, LLVM would call libm. This does as vm/arithmetic.h does. */
static Value round_in(const Builder *b, Value x)
{
    if (b->target->level != SIMD_PORTABLE)
        return intrinsic(b, "llvm.trunc", &x, 1);
    Type ints = b->width == 1 ? b->int32 : LLVMVectorType(b->int32, b->width);
    Value is_small = compare(b, LLVMRealOLT, intrinsic(b, "llvm.fabs", &x, 1),
                             value_constant(b, FLOAT_WHOLE_FROM));
    Value whole = LLVMBuildSIToFP(b->code, LLVMBuildFPToSI(b->code, x, ints, ""), b->value, "");
    return choose(b, is_small, intrinsic(b, "llvm.copysign", (Value[]){whole, x}, 2), x);
}

static Value round_down(const Builder *b, Value x)
{
    if (b->target->level != SIMD_PORTABLE)
        return intrinsic(b, "llvm.floor", &x, 1);
    Value whole = round_in(b, x);
    return choose(b, compare(b, LLVMRealOGT, whole, x),
                  LLVMBuildFSub(b->code, whole, value_constant(b, 1), ""), whole);
}

static Value build_unary(const Builder *b, Op op, Value x)
{
    LLVMBuilderRef code = b->code;
    Value zero = value_constant(b, 0);
    switch (op) {
    case OP_NEGATE:
        return LLVMBuildFNeg(code, x, "");
    case OP_NOT:
        return truth(b, compare(b, LLVMRealOEQ, x, zero));
    case OP_ABS:
        return intrinsic(b, "llvm.fabs", &x, 1);
    case OP_SIGN:
        return LLVMBuildFSub(code, truth(b, compare(b, LLVMRealOGT, x, zero)),
                             truth(b, compare(b, LLVMRealOLT, x, zero)), "");
    case OP_SQRT:
        return intrinsic(b, "llvm.sqrt", &x, 1);
    case OP_FLOOR:
        return round_down(b, x);
    case OP_CEIL:
        return LLVMBuildFNeg(code, round_down(b, LLVMBuildFNeg(code, x, "")), "");
    case OP_TRUNCATE:
        return round_in(b, x);
    case OP_FRACTION:
        return LLVMBuildFSub(code, x, round_in(b, x), "");
    default:
        return x;
    }
}

static Value build_binary(const Builder *b, Op op, Value x, Value y)
{
    LLVMBuilderRef code = b->code;
    switch (op) {
    case OP_ADD:
        return LLVMBuildFAdd(code, x, y, "");
    case OP_SUBTRACT:
        return LLVMBuildFSub(code, x, y, "");
    case OP_MULTIPLY:
        return LLVMBuildFMul(code, x, y, "");
    case OP_DIVIDE:
        return LLVMBuildFDiv(code, x, y, "");
    case OP_MIN:
        return choose(b, compare(b, LLVMRealOLT, x, y), x, y);
    case OP_MAX:
        return choose(b, compare(b, LLVMRealOGT, x, y), x, y);
    case OP_LESS:
        return truth(b, compare(b, LLVMRealOLT, x, y));
    case OP_LESS_EQUAL:
        return truth(b, compare(b, LLVMRealOLE, x, y));
    case OP_EQUAL:
        return truth(b, compare(b, LLVMRealOEQ, x, y));
    case OP_NOT_EQUAL:
        return truth(b, compare(b, LLVMRealUNE, x, y));
    case OP_AND:
        return truth(b, LLVMBuildAnd(code, is_nonzero(b, x), is_nonzero(b, y), ""));
    default:
        return truth(b, LLVMBuildOr(code, is_nonzero(b, x), is_nonzero(b, y), ""));
    }
}

Value build_arithmetic(const Builder *b, Op op, const Value *sources)
{
    unsigned count = b->target->op_info(op)->sources;
    if (count < 3) {
        return count == 1 ? build_unary(b, op, sources[0])
                          : build_binary(b, op, sources[0], sources[1]);
    }
    if (op == OP_SELECT)
        return choose(b, is_nonzero(b, sources[0]), sources[1], sources[2]);
    Value product = LLVMBuildFMul(b->code, sources[0], sources[1], "");
    if (op == OP_SUBTRACT_PRODUCT)
        return LLVMBuildFSub(b->code, sources[2], product, "");
    return build_binary(b, op == OP_MULTIPLY_ADD ? OP_ADD : OP_SUBTRACT, product, sources[2]);
}
