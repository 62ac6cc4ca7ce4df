/* Arrays, tables, channels and maths in scalar code. The usual case is inline, as in
 * vm/engines/steps.h; whatever is out of range or shared goes to the interpreter. */
#include "vm/native/llvm/runner.h"

typedef struct {
    const Translation *t;
    const Builder *b;
    LLVMBuilderRef code;
    const Instruction *instruction;
    Label unusual;
} Access;

static void require(Access *access, Value condition)
{
    Label usual = new_label(access->b);
    access->unusual = access->unusual ? access->unusual : new_label(access->b);
    LLVMBuildCondBr(access->code, condition, usual, access->unusual);
    LLVMPositionBuilderAtEnd(access->code, usual);
}

static Value whole(const Access *access, Value number)
{
    return LLVMBuildFPToSI(access->code, number, access->b->size, "");
}

/* As index_round, but for a slightly negative index, which counts as unusual. */
static Value round_index(Access *access, Value width)
{
    LLVMBuilderRef code = access->code;
    Type wide = LLVMDoubleTypeInContext(access->b->context);
    Value index = LLVMBuildFPExt(code, register_get(access->t, access->instruction->a), wide, "");
    Value shifted = LLVMBuildFAdd(code, index, LLVMConstReal(wide, 0.5), "");
    require(access, LLVMBuildFCmp(code, LLVMRealOGE, index, LLVMConstNull(wide), ""));
    require(access,
            LLVMBuildFCmp(code, LLVMRealOLT, shifted, LLVMBuildSIToFP(code, width, wide, ""), ""));
    return whole(access, shifted);
}

static Value element_address(Access *access)
{
    const Translation *t = access->t;
    const Builder *b = access->b;
    const Array *array = access->instruction->array;
    Value space = t->registers;
    if (array->space == SPACE_MIDI)
        space = FIELD(t, b->pointer, t->voice, Voice, midi);
    else if (array->space == SPACE_GLOBALS)
        space = FIELD(t, b->pointer, FIELD(t, b->pointer, t->voice, Voice, world), World, globals);
    Value first = offset_by(b, access->code, space, array->base * sizeof(float));
    if (array->is_fixed)
        return first;
    Value element = round_index(access, size_constant(b, array->width));
    Value offset = whole(access, register_get(t, access->instruction->b));
    element = LLVMBuildAdd(access->code, element, offset, "");
    require(access,
            LLVMBuildICmp(access->code, LLVMIntULT, element, size_constant(b, array->extent), ""));
    return index_floats(b, access->code, first, element);
}

typedef struct {
    Value table, points, length;
} TableValues;

static Value table_field(const Access *access, Value table, Type type, size_t offset)
{
    return load(access->code, type, offset_by(access->b, access->code, table, offset));
}

static TableValues load_table(const Access *access)
{
    const Builder *b = access->b;
    const Translation *t = access->t;
    Value slot = whole(access, register_get(t, access->instruction->b));
    Value table = load_pointer(b, FIELD(t, b->pointer, t->voice, Voice, tables), slot);
    return (TableValues){table, table_field(access, table, b->pointer, offsetof(Table, points)),
                         table_field(access, table, b->int32, offsetof(Table, length))};
}

static Value table_read(Access *access)
{
    const Builder *b = access->b;
    LLVMBuilderRef code = access->code;
    TableValues table = load_table(access);
    Value index = register_get(access->t, access->instruction->a);
    Value zero = value_constant(b, 0);
    Value length = LLVMBuildSIToFP(code, table.length, b->real, "");
    require(access, LLVMBuildFCmp(code, LLVMRealOGE, index, zero, ""));
    require(access, LLVMBuildFCmp(code, LLVMRealOLT, index, length, ""));

    Value point = whole(access, index);
    Value pair = index_floats(b, code, table.points, point);
    Value left = load(code, b->real, pair);
    Value right = load(code, b->real, offset_by(b, code, pair, sizeof(float)));
    Value fraction = build_arithmetic(b, OP_FRACTION, &index);
    Value terms[] = {fraction, LLVMBuildFSub(code, right, left, ""), left};
    Value value = build_arithmetic(b, OP_MULTIPLY_ADD, terms);
    require(access, is_finite(b, value));
    return value;
}

static void table_write_point(Access *access)
{
    const Builder *b = access->b;
    LLVMBuilderRef code = access->code;
    TableValues table = load_table(access);
    Type flag = LLVMInt8TypeInContext(b->context);
    Value is_writable = table_field(access, table.table, flag, offsetof(Table, writable));
    require(access, LLVMBuildIsNotNull(code, is_writable, ""));
    Value point = round_index(access, table.length);
    store(code, register_get(access->t, access->instruction->c),
          index_floats(b, code, table.points, point));
    Value end = index_floats(b, code, table.points, LLVMBuildZExt(code, table.length, b->size, ""));
    store(code, load(code, b->real, table.points), end);
}

static Value channel_address(const Access *access, Value channels)
{
    const Builder *b = access->b;
    const Translation *t = access->t;
    Value frame =
        LLVMBuildAdd(access->code, FIELD(t, b->size, t->run, Run, first_frame), t->frame, "");
    return offset_by(b, access->code, index_floats(b, access->code, channels, frame),
                     (size_t)access->instruction->c * BLOCK_FRAMES * sizeof(float));
}

static void output(Access *access)
{
    const Builder *b = access->b;
    const Translation *t = access->t;
    Value value = LLVMBuildFMul(access->code, register_get(t, access->instruction->a),
                                register_get(t, access->instruction->b), "");
    require(access, is_finite(b, value));
    Value port = channel_address(access, FIELD(t, b->pointer, t->run, Run, ports));
    store(access->code, LLVMBuildFAdd(access->code, load(access->code, b->real, port), value, ""),
          port);
}

static bool build_usual_case(Access *access)
{
    const Translation *t = access->t;
    const Builder *b = access->b;
    const Instruction *instruction = access->instruction;
    Value result = NULL;
    switch (instruction->op) {
    case OP_MATHS:
        result = call_address(
            b, (uintptr_t)instruction->maths, b->real,
            (Value[]){register_get(t, instruction->a), register_get(t, instruction->b)}, 2);
        break;
    case OP_INDEX:
        result = round_index(access, size_constant(b, instruction->array->width));
        result = LLVMBuildSIToFP(b->code, result, b->real, "");
        break;
    case OP_LOAD:
        result = load(b->code, b->real, element_address(access));
        break;
    case OP_TABLE_READ:
        result = table_read(access);
        break;
    case OP_INPUT:
        result = load(b->code, b->real,
                      channel_address(access, FIELD(t, b->pointer, t->voice, Voice, input)));
        break;
    case OP_STORE: {
        Value element = element_address(access);
        store(b->code, register_get(t, instruction->c), element);
        return true;
    }
    case OP_TABLE_WRITE:
        table_write_point(access);
        return true;
    case OP_OUTPUT:
        output(access);
        return true;
    default:
        return false;
    }
    register_set(t, instruction->out, result);
    return true;
}

bool build_quick_step(const Translation *t, const Instruction *instruction)
{
    Access access = {t, t->b, t->b->code, instruction, NULL};
    if (!build_usual_case(&access))
        return false;
    if (access.unusual) {
        Label after = new_label(t->b);
        LLVMBuildBr(access.code, after);
        LLVMPositionBuilderAtEnd(access.code, access.unusual);
        mark_as_rare(t->b, build_step(t, instruction));
        LLVMBuildBr(access.code, after);
        LLVMPositionBuilderAtEnd(access.code, after);
    }
    return true;
}
