/* The scalar stencils that reach arrays, tables, the input and the ports. Each is the usual case
 * of a function in vm/engines/steps.h. At the first doubt, before it has changed anything, it takes
 * the instruction's detour, and the interpreter does the whole of it. */
#include "vm/stencil/unit.h"

enum { FLOAT_SHIFT = 2, POINTER_SHIFT = 3 };

static void leave_when(StencilUnit *unit, const Instruction *instruction, X86Jump condition)
{
    x86_jump(unit->out, condition, &unit_notes(unit, instruction)->detour);
}

static void leave_if_sign_is_set(StencilUnit *unit, const Instruction *instruction, unsigned value)
{
    x86_vector(unit->out, V_SIGN_BITS, RCX, 0, x86_register(value));
    x86_with_value(unit->out, X_AND, x86_register(RCX), 1);
    leave_when(unit, instruction, WHEN_NOT_ZERO);
}

static void leave_unless_finite(StencilUnit *unit, const Instruction *instruction, unsigned value)
{
    value_not_finite(unit, SCALAR_SCRATCH, value);
    leave_if_sign_is_set(unit, instruction, SCALAR_SCRATCH);
}

static void load_pointer(const StencilUnit *unit, unsigned target, unsigned base, size_t offset)
{
    x86_integer(unit->out, X_64 | X_LOAD, target, x86_memory(base, offset));
}

/* RDX = operand a, rounded as index_round does. A NaN or a huge value gives 2^31. */
static void round_index(StencilUnit *unit, const Instruction *instruction)
{
    unsigned index = value_in_register(unit, instruction->a, 0, SCRATCH_A);
    leave_if_sign_is_set(unit, instruction, index);
    x86_vector(unit->out, V_DOUBLE_FROM_FLOAT, SCRATCH_A, index, x86_register(index));
    x86_vector(unit->out, V_ADD_DOUBLE, SCRATCH_A, SCRATCH_A, CONSTANT(half));
    x86_vector(unit->out, V_INTEGER_FROM_DOUBLE, RDX, 0, x86_register(SCRATCH_A));
}

static void leave_unless_below(StencilUnit *unit, const Instruction *instruction, uint32_t limit)
{
    x86_with_value(unit->out, X_COMPARE, x86_register(RDX), limit < INT32_MAX ? limit : INT32_MAX);
    leave_when(unit, instruction, WHEN_NOT_BELOW);
}

static X86Operand find_element(StencilUnit *unit, const Instruction *instruction)
{
    const Array *array = instruction->array;
    unsigned space = array->space == SPACE_FRAME ? AT_REGISTERS : RAX;
    if (array->space == SPACE_MIDI) {
        load_pointer(unit, RAX, AT_VOICE, offsetof(Voice, midi));
    } else if (array->space == SPACE_GLOBALS) {
        load_pointer(unit, RAX, AT_VOICE, offsetof(Voice, world));
        load_pointer(unit, RAX, RAX, offsetof(World, globals));
    }
    if (array->is_fixed)
        return x86_memory(space, array->base * sizeof(float));
    round_index(unit, instruction);
    leave_unless_below(unit, instruction, array->width);
    x86_vector(unit->out, V_INTEGER_FROM_FLOAT, RCX, 0, value_at(unit, instruction->b, 0));
    x86_integer(unit->out, X_ADD, RDX, x86_register(RCX));
    leave_unless_below(unit, instruction, array->extent);
    return x86_element(space, RDX, FLOAT_SHIFT, array->base * sizeof(float));
}

/* RAX = table b, provided that it has a point RDX; RSI = its points. */
static void find_table(StencilUnit *unit, const Instruction *instruction)
{
    x86_vector(unit->out, V_INTEGER_FROM_FLOAT, RCX, 0, value_at(unit, instruction->b, 0));
    load_pointer(unit, RAX, AT_VOICE, offsetof(Voice, tables));
    x86_integer(unit->out, X_64 | X_LOAD, RAX, x86_element(RAX, RCX, POINTER_SHIFT, 0));
    x86_integer(unit->out, X_COMPARE, RDX, x86_memory(RAX, offsetof(Table, length)));
    leave_when(unit, instruction, WHEN_NOT_BELOW);
    load_pointer(unit, RSI, RAX, offsetof(Table, points));
}

static void give(StencilUnit *unit, const Instruction *instruction, X86Operand value)
{
    value_move(unit, value_target(unit, instruction->out, 0), value);
    value_written(unit, instruction->out);
}

static void read_table(StencilUnit *unit, const Instruction *instruction)
{
    Assembler *out = unit->out;
    unsigned index = value_in_register(unit, instruction->a, 0, SCRATCH_A);
    leave_if_sign_is_set(unit, instruction, index);
    x86_vector(out, V_INTEGER_FROM_FLOAT, RDX, 0, x86_register(index));
    find_table(unit, instruction);
    X86Operand point = x86_element(RSI, RDX, FLOAT_SHIFT, 0);
    x86_vector(out, V_ROUND, SCRATCH_B, 0, x86_register(index));
    x86_byte(out, ROUNDS_IN);
    x86_vector(out, sized(unit, V_SUBTRACT), SCRATCH_A, index, x86_register(SCRATCH_B));
    value_move(unit, SCRATCH_B, x86_element(RSI, RDX, FLOAT_SHIFT, sizeof(float)));
    x86_vector(out, sized(unit, V_SUBTRACT), SCRATCH_B, SCRATCH_B, point);
    x86_vector(out, sized(unit, V_MULTIPLY), SCRATCH_A, SCRATCH_A, x86_register(SCRATCH_B));
    x86_vector(out, sized(unit, V_ADD), SCRATCH_A, SCRATCH_A, point);
    leave_unless_finite(unit, instruction, SCRATCH_A);
    give(unit, instruction, x86_register(SCRATCH_A));
}

/* Point 0 is left to the interpreter, since its copy after the end must change too. */
static void write_table(StencilUnit *unit, const Instruction *instruction)
{
    round_index(unit, instruction);
    x86_with_value(unit->out, X_COMPARE, x86_register(RDX), 0);
    leave_when(unit, instruction, WHEN_ZERO);
    find_table(unit, instruction);
    x86_integer(unit->out, X_LOAD_BYTE, RAX, x86_memory(RAX, offsetof(Table, writable)));
    x86_integer(unit->out, X_TEST_BYTE, RAX, x86_register(RAX));
    leave_when(unit, instruction, WHEN_ZERO);
    value_store(unit, x86_element(RSI, RDX, FLOAT_SHIFT, 0),
                value_in_register(unit, instruction->c, 0, SCRATCH_A));
}

/* This frame of channel c, in the blocks whose address is at base + offset. */
static X86Operand find_sample(const StencilUnit *unit, const Instruction *instruction,
                              unsigned base, size_t offset)
{
    load_pointer(unit, RAX, base, offset);
    load_pointer(unit, RDX, AT_RUN, offsetof(Run, first_frame));
    x86_integer(unit->out, X_64 | X_ADD, RDX, x86_register(FRAME_NUMBER));
    return x86_element(RAX, RDX, FLOAT_SHIFT,
                       (size_t)instruction->c * BLOCK_FRAMES * sizeof(float));
}

static void add_to_port(StencilUnit *unit, const Instruction *instruction)
{
    x86_vector(unit->out, sized(unit, V_MULTIPLY), SCRATCH_A,
               value_in_register(unit, instruction->a, 0, SCRATCH_A),
               value_at(unit, instruction->b, 0));
    leave_unless_finite(unit, instruction, SCRATCH_A);
    X86Operand port = find_sample(unit, instruction, AT_RUN, offsetof(Run, ports));
    x86_vector(unit->out, sized(unit, V_ADD), SCRATCH_A, SCRATCH_A, port);
    value_store(unit, port, SCRATCH_A);
}

static bool reaches_memory(Op op)
{
    return op == OP_INDEX || op == OP_LOAD || op == OP_STORE || op == OP_TABLE_READ ||
           op == OP_TABLE_WRITE;
}

bool stencil_has_access(const StencilUnit *unit, const Instruction *instruction)
{
    Op op = instruction->op;
    return !unit->is_in_lanes && (reaches_memory(op) || op == OP_INPUT || op == OP_OUTPUT);
}

bool stencil_calls_out(const StencilUnit *unit, const Instruction *instruction)
{
    Op op = instruction->op;
    return op == OP_MATHS || op == OP_ITIME || op == OP_PERIOD || op == OP_CALL ||
           (unit->is_in_lanes && reaches_memory(op));
}

void stencil_access(StencilUnit *unit, const Instruction *instruction)
{
    switch (instruction->op) {
    case OP_INDEX:
        round_index(unit, instruction);
        leave_unless_below(unit, instruction, instruction->array->width);
        x86_vector(unit->out, V_FLOAT_FROM_INTEGER, SCRATCH_A, SCRATCH_A, x86_register(RDX));
        give(unit, instruction, x86_register(SCRATCH_A));
        break;
    case OP_LOAD:
        give(unit, instruction, find_element(unit, instruction));
        break;
    case OP_STORE: {
        X86Operand element = find_element(unit, instruction);
        value_store(unit, element, value_in_register(unit, instruction->c, 0, SCRATCH_A));
        break;
    }
    case OP_TABLE_READ:
        read_table(unit, instruction);
        break;
    case OP_TABLE_WRITE:
        write_table(unit, instruction);
        break;
    case OP_INPUT:
        give(unit, instruction, find_sample(unit, instruction, AT_VOICE, offsetof(Voice, input)));
        break;
    default:
        add_to_port(unit, instruction);
        break;
    }
}
