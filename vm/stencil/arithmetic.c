/* The stencils of ARITHMETIC_OPS, and of the other instructions that only move values. Each does
 * the interpreter's operations, so it gives the same bits. */
#include "vm/stencil/unit.h"

/* One part of one instruction. */
typedef struct {
    const StencilUnit *unit;
    const Instruction *instruction;
    unsigned part, target;
} Stencil;

static unsigned fetch(const Stencil *stencil, uint32_t reg, unsigned scratch)
{
    return value_in_register(stencil->unit, reg, stencil->part, scratch);
}

static X86Operand operand(const Stencil *stencil, uint32_t reg)
{
    return value_at(stencil->unit, reg, stencil->part);
}

static void apply(const Stencil *stencil, X86VectorOp op, unsigned target, unsigned first,
                  X86Operand second)
{
    x86_vector(stencil->unit->out, sized(stencil->unit, op), target, first, second);
}

static void apply_packed(const Stencil *stencil, X86VectorOp op, unsigned target, unsigned first,
                         X86Operand second)
{
    x86_vector(stencil->unit->out, packed(stencil->unit, op), target, first, second);
}

static void binary(const Stencil *stencil, X86VectorOp op, unsigned target)
{
    const Instruction *instruction = stencil->instruction;
    apply(stencil, op, target, fetch(stencil, instruction->a, SCRATCH_A),
          operand(stencil, instruction->b));
}

static void change_bits(const Stencil *stencil, X86VectorOp op, X86Operand bits)
{
    apply_packed(stencil, op, stencil->target, fetch(stencil, stencil->instruction->a, SCRATCH_A),
                 bits);
}

static void round_to(const Stencil *stencil, unsigned target, unsigned value, X86Rounding rounding)
{
    apply_packed(stencil, V_ROUND, target, 0, x86_register(value));
    x86_byte(stencil->unit->out, rounding);
}

static void round_source(const Stencil *stencil, X86Rounding rounding)
{
    round_to(stencil, stencil->target, fetch(stencil, stencil->instruction->a, SCRATCH_A),
             rounding);
}

static void fraction(const Stencil *stencil)
{
    unsigned value = fetch(stencil, stencil->instruction->a, SCRATCH_A);
    round_to(stencil, SCRATCH_B, value, ROUNDS_IN);
    apply(stencil, V_SUBTRACT, stencil->target, value, x86_register(SCRATCH_B));
}

static void against_zero(const Stencil *stencil, unsigned mask, uint32_t reg,
                         X86Comparison comparison)
{
    value_compare(stencil->unit, mask, fetch(stencil, reg, mask), CONSTANT(zero), comparison);
}

static X86VectorOp under_mask(X86VectorOp op, unsigned mask)
{
    return op | mask_register(mask) * EVEX_MASK;
}

static void truth(const Stencil *stencil, unsigned target, unsigned mask)
{
    if (stencil->unit->is_wide)
        apply(stencil, under_mask(V_LOAD | EVEX_ZEROING, mask), target, 0, CONSTANT(one));
    else
        apply_packed(stencil, V_AND, target, mask, CONSTANT(one));
}

static void compare(const Stencil *stencil, X86Comparison comparison)
{
    value_compare(stencil->unit, SCRATCH_A, fetch(stencil, stencil->instruction->a, SCRATCH_A),
                  operand(stencil, stencil->instruction->b), comparison);
    truth(stencil, stencil->target, SCRATCH_A);
}

static void logic(const Stencil *stencil, X86VectorOp op)
{
    against_zero(stencil, SCRATCH_A, stencil->instruction->a, IS_NOT_EQUAL);
    against_zero(stencil, SCRATCH_B, stencil->instruction->b, IS_NOT_EQUAL);
    if (stencil->unit->is_wide)
        x86_vector(stencil->unit->out, op == V_AND ? K_AND : K_OR, mask_register(SCRATCH_A),
                   mask_register(SCRATCH_A), x86_register(mask_register(SCRATCH_B)));
    else
        apply_packed(stencil, op, SCRATCH_A, SCRATCH_A, x86_register(SCRATCH_B));
    truth(stencil, stencil->target, SCRATCH_A);
}

static void sign(const Stencil *stencil)
{
    against_zero(stencil, SCRATCH_A, stencil->instruction->a, IS_GREATER);
    truth(stencil, SCRATCH_A, SCRATCH_A);
    against_zero(stencil, SCRATCH_B, stencil->instruction->a, IS_LESS);
    truth(stencil, SCRATCH_B, SCRATCH_B);
    apply(stencil, V_SUBTRACT, stencil->target, SCRATCH_A, x86_register(SCRATCH_B));
}

/* Chooses by the mask in SCRATCH_A. */
static void blend(const Stencil *stencil, uint32_t if_true, uint32_t if_false)
{
    enum { MASK_SHIFT = 4 };
    unsigned otherwise = fetch(stencil, if_false, SCRATCH_B);
    X86Operand chosen = value_whole(stencil->unit, if_true, stencil->part, SCALAR_SCRATCH);
    if (stencil->unit->is_wide) {
        apply(stencil, under_mask(V_BLEND_BY_MASK, SCRATCH_A), stencil->target, otherwise, chosen);
        return;
    }
    apply_packed(stencil, V_BLEND, stencil->target, otherwise, chosen);
    x86_byte(stencil->unit->out, SCRATCH_A << MASK_SHIFT);
}

static void carry_in_lanes(const Stencil *stencil)
{
    const Instruction *instruction = stencil->instruction;
    X86Operand bits = unit_mask(instruction->depth);
    if (stencil->unit->is_wide) {
        x86_vector(stencil->unit->out, K_LOAD, mask_register(SCRATCH_A), 0, bits);
    } else {
        X86Operand shifts = CONSTANT(to_sign);
        shifts.offset += (size_t)stencil->part * PART_LANE_COUNT * sizeof(uint32_t);
        apply_packed(stencil, V_BROADCAST, SCRATCH_A, 0, bits);
        apply_packed(stencil, V_SHIFT_LEFT, SCRATCH_A, SCRATCH_A, shifts);
    }
    blend(stencil, instruction->a, instruction->out);
}

static void multiply_then(const Stencil *stencil, X86VectorOp op)
{
    binary(stencil, V_MULTIPLY, SCRATCH_A);
    apply(stencil, op, stencil->target, SCRATCH_A, operand(stencil, stencil->instruction->c));
}

static X86Operand stream(const Stencil *stencil)
{
    const Instruction *instruction = stencil->instruction;
    size_t floats = stencil->unit->is_in_lanes
                        ? stream_offset(instruction->c, 0) + (size_t)stencil->part * PART_LANE_COUNT
                        : instruction->b;
    return x86_memory(AT_STREAMS, floats * sizeof(float));
}

/* clang-format off */
static bool write_part(const Stencil *s)
{
    const Instruction *at = s->instruction;
    switch (at->op) {
    case OP_MOVE:         value_move(s->unit, s->target, operand(s, at->a)); break;
    case OP_FETCH:        value_move(s->unit, s->target, stream(s)); break;
    case OP_EMIT:         value_store(s->unit, stream(s), fetch(s, at->a, SCRATCH_A)); break;
    case OP_NEGATE:       change_bits(s, V_XOR, CONSTANT(sign)); break;
    case OP_ABS:          change_bits(s, V_AND, CONSTANT(magnitude)); break;
    case OP_SIGN:         sign(s); break;
    case OP_FLOOR:        round_source(s, ROUNDS_DOWN); break;
    case OP_CEIL:         round_source(s, ROUNDS_UP); break;
    case OP_TRUNCATE:     round_source(s, ROUNDS_IN); break;
    case OP_FRACTION:     fraction(s); break;
    case OP_ADD:          binary(s, V_ADD, s->target); break;
    case OP_SUBTRACT:     binary(s, V_SUBTRACT, s->target); break;
    case OP_MULTIPLY:     binary(s, V_MULTIPLY, s->target); break;
    case OP_DIVIDE:       binary(s, V_DIVIDE, s->target); break;
    case OP_MIN:          binary(s, V_MIN, s->target); break;
    case OP_MAX:          binary(s, V_MAX, s->target); break;
    case OP_LESS:         compare(s, IS_LESS); break;
    case OP_LESS_EQUAL:   compare(s, IS_LESS_EQUAL); break;
    case OP_EQUAL:        compare(s, IS_EQUAL); break;
    case OP_NOT_EQUAL:    compare(s, IS_NOT_EQUAL); break;
    case OP_AND:          logic(s, V_AND); break;
    case OP_OR:           logic(s, V_OR); break;
    case OP_MULTIPLY_ADD: multiply_then(s, V_ADD); break;
    case OP_MULTIPLY_SUBTRACT:
        multiply_then(s, V_SUBTRACT);
        break;
    case OP_SUBTRACT_PRODUCT:
        binary(s, V_MULTIPLY, SCRATCH_A);
        apply(s, V_SUBTRACT, s->target, fetch(s, at->c, SCRATCH_B), x86_register(SCRATCH_A));
        break;
    case OP_SQRT:
        apply_packed(s, V_SQRT, s->target, 0, value_whole(s->unit, at->a, s->part, SCRATCH_A));
        break;
    case OP_NOT:
        against_zero(s, SCRATCH_A, at->a, IS_EQUAL);
        truth(s, s->target, SCRATCH_A);
        break;
    case OP_SELECT:
        against_zero(s, SCRATCH_A, at->a, IS_NOT_EQUAL);
        blend(s, at->b, at->c);
        break;
    case OP_CARRY:
        if (s->unit->is_in_lanes)
            carry_in_lanes(s);
        else
            value_move(s->unit, s->target, operand(s, at->a));
        break;
    default:
        return false;
    }
    return true;
}
/* clang-format on */

bool stencil_arithmetic(StencilUnit *unit, const Instruction *instruction)
{
    bool has_result = op_info(instruction->op)->has_result;
    for (unsigned part = 0; part < unit_parts(unit); part++) {
        unsigned target = has_result ? value_target(unit, instruction->out, part) : 0;
        if (!write_part(&(Stencil){unit, instruction, part, target}))
            return false;
    }
    if (has_result)
        value_written(unit, instruction->out);
    return true;
}
