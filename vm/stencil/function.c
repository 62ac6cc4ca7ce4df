/* Lays out a function: the entry, a stencil for each instruction, the loop over the frames and the
 * exit; then, out of the way, the detours and the routine that calls C. It is a Runner. */
#include <string.h>

#include "vm/engines/faults.h"
#include "vm/stencil/unit.h"

static const unsigned KEPT_BY_CALLS[] = {AT_REGISTERS, AT_RUN,       FRAME_NUMBER,
                                         AT_STREAMS,   AT_CONSTANTS, AT_VOICE};

/* Holds the masks. With the return address and the saved registers, it keeps the stack aligned. */
enum { STACK_ALIGNMENT = 16, STACK_BYTES = STAGE_DEPTH * sizeof(uint32_t) + sizeof(uint64_t) };
_Static_assert((STACK_BYTES + (COUNT_OF(KEPT_BY_CALLS) + 1) * sizeof(uint64_t)) % STACK_ALIGNMENT ==
                   0,
               "calls need an aligned stack");

static X86Operand in_run(size_t offset)
{
    return x86_memory(AT_RUN, offset);
}

static void write_entry(const StencilUnit *unit)
{
    Assembler *out = unit->out;
    for (size_t i = 0; i < COUNT_OF(KEPT_BY_CALLS); i++)
        x86_push(out, KEPT_BY_CALLS[i]);
    x86_with_value(out, X_64 | X_SUBTRACT, x86_register(RSP), STACK_BYTES);
    x86_integer(out, X_64 | X_LOAD, AT_RUN, x86_register(RSI));
    value_find_constants(unit);
    x86_integer(out, X_XOR, FRAME_NUMBER, x86_register(FRAME_NUMBER));
    if (unit->is_in_lanes) {
        x86_integer(out, X_64 | X_LOAD, AT_REGISTERS, in_run(offsetof(Run, rows)));
        x86_integer(out, X_64 | X_LOAD, AT_STREAMS, in_run(offsetof(Run, streams)));
        x86_integer(out, X_LOAD, RAX, in_run(offsetof(Run, lanes)));
        x86_integer(out, X_STORE, RAX, unit_mask(0));
    } else {
        x86_integer(out, X_64 | X_LOAD, AT_VOICE, in_run(offsetof(Run, voice)));
        x86_integer(out, X_64 | X_LOAD, AT_REGISTERS, x86_memory(AT_VOICE, offsetof(Voice, frame)));
        x86_integer(out, X_64 | X_LOAD, AT_STREAMS, in_run(offsetof(Run, blocks)));
    }
    pins_load(unit, false);
}

static void write_end(const StencilUnit *unit)
{
    Assembler *out = unit->out;
    uint32_t frame_bytes = (unit->is_in_lanes ? LANES : 1) * (uint32_t)sizeof(float);
    x86_with_value(out, X_64 | X_ADD, x86_register(AT_STREAMS), frame_bytes);
    x86_with_value(out, X_64 | X_ADD, x86_register(FRAME_NUMBER), 1);
    x86_integer(out, X_64 | X_COMPARE, FRAME_NUMBER, in_run(offsetof(Run, frames)));
    x86_jump(out, WHEN_BELOW, &unit->instructions[0].start);

    pins_store(unit, false);
    if (unit->is_in_lanes)
        x86_clear_upper_halves(out);
    x86_with_value(out, X_64 | X_ADD, x86_register(RSP), STACK_BYTES);
    for (size_t i = COUNT_OF(KEPT_BY_CALLS); i-- > 0;)
        x86_pop(out, KEPT_BY_CALLS[i]);
    x86_return(out);
}

static void write_call_out(StencilUnit *unit)
{
    Assembler *out = unit->out;
    x86_place(out, &unit->call_out);
    pins_store(unit, true);
    if (unit->is_in_lanes)
        x86_clear_upper_halves(out);
    x86_push(out, AT_RUN); /* only to align the stack again */
    x86_integer(out, X_64 | X_LOAD, RSI, x86_register(AT_RUN));
    x86_call_register(out, RAX);
    x86_pop(out, AT_RUN);
    pins_load(unit, true);
    x86_return(out);
}

static void call_out(StencilUnit *unit, uintptr_t function, const Instruction *instruction)
{
    x86_load_address(unit->out, RAX, function);
    x86_load_address(unit->out, RDI, (uintptr_t)instruction);
    x86_integer(unit->out, X_LOAD, RDX,
                unit->is_in_lanes ? unit_mask(instruction->depth) : x86_register(FRAME_NUMBER));
    x86_jump(unit->out, AS_A_CALL, &unit->call_out);
    unit->held = NOTHING_HELD;
}

/* RAX = the active lanes, or lane, in which operand a is not finite, or compares so with zero. */
static void find_lanes(const StencilUnit *unit, const Instruction *instruction)
{
    Assembler *out = unit->out;
    for (unsigned part = 0; part < unit_parts(unit); part++) {
        unsigned value = value_in_register(unit, instruction->a, part, SCRATCH_A);
        if (instruction->op == OP_CHECK) {
            value_not_finite(unit, SCRATCH_A, value);
        } else {
            value_compare(unit, SCRATCH_A, value, CONSTANT(zero),
                          instruction->op == OP_UNLESS ? IS_EQUAL : IS_NOT_EQUAL);
        }
        if (unit->is_wide)
            x86_vector(out, K_BITS, RAX, 0, x86_register(mask_register(SCRATCH_A)));
        else
            x86_vector(out, packed(unit, V_SIGN_BITS), part == 0 ? RAX : RCX, 0,
                       x86_register(SCRATCH_A));
        if (part > 0) {
            x86_shift_left(out, RCX, part * PART_LANE_COUNT);
            x86_integer(out, X_OR, RAX, x86_register(RCX));
        }
    }
    if (unit->is_in_lanes)
        x86_integer(out, X_AND, RAX, unit_mask(instruction->depth));
    else
        x86_with_value(out, X_AND, x86_register(RAX), 1);
}

static void write_branch(StencilUnit *unit, const Instruction *instruction)
{
    find_lanes(unit, instruction);
    if (unit->is_in_lanes) {
        x86_integer(unit->out, X_STORE, RAX,
                    unit_mask(instruction->depth + (instruction->op != OP_WHILE)));
    }
    x86_jump(unit->out, WHEN_ZERO, &unit_notes(unit, jump_target(instruction))->start);
}

static bool may_repeat(const Instruction *repeat, Run *run)
{
    return loop_may_go_on(run, repeat->site);
}

static void write_repeat(StencilUnit *unit, const Instruction *repeat)
{
    _Static_assert((LOOP_CHECK_TURNS & (LOOP_CHECK_TURNS - 1)) == 0, "a mask takes the remainder");
    Assembler *out = unit->out;
    X86Label *start = &unit_notes(unit, jump_target(repeat))->start;
    x86_integer(out, X_64 | X_LOAD, RAX, in_run(offsetof(Run, turns)));
    x86_with_value(out, X_64 | X_ADD, x86_register(RAX), 1);
    x86_integer(out, X_64 | X_STORE, RAX, in_run(offsetof(Run, turns)));
    x86_with_value(out, X_AND, x86_register(RAX), LOOP_CHECK_TURNS - 1);
    x86_jump(out, WHEN_NOT_ZERO, start);
    call_out(unit, (uintptr_t)may_repeat, repeat);
    x86_integer(out, X_TEST_BYTE, RAX, x86_register(RAX));
    x86_jump(out, WHEN_NOT_ZERO, start);
}

static bool write_instruction(StencilUnit *unit, const Instruction *instruction)
{
    if (stencil_has_access(unit, instruction)) {
        stencil_access(unit, instruction);
    } else if (stencil_calls_out(unit, instruction)) {
        call_out(unit, (uintptr_t)unit->stepper, instruction);
    } else if (instruction->op == OP_REPEAT) {
        write_repeat(unit, instruction);
    } else if (op_jumps(instruction->op)) {
        write_branch(unit, instruction);
    } else if (instruction->op == OP_CHECK) {
        find_lanes(unit, instruction);
        x86_jump(unit->out, WHEN_NOT_ZERO, &unit_notes(unit, instruction)->detour);
    } else if (instruction->op == OP_LOOP && unit->is_in_lanes) {
        x86_integer(unit->out, X_LOAD, RAX, unit_mask(instruction->depth));
        x86_integer(unit->out, X_STORE, RAX, unit_mask(instruction->depth + 1));
    } else if (instruction->op == OP_END) {
        write_end(unit);
    } else if (instruction->op != OP_LOOP) {
        return stencil_arithmetic(unit, instruction);
    }
    return true;
}

static void write_detours(StencilUnit *unit)
{
    for (uint32_t i = 0; i < unit->code->count; i++) {
        InstructionNotes *notes = &unit->instructions[i];
        if (notes->detour.last_jump == 0)
            continue;
        x86_place(unit->out, &notes->detour);
        call_out(unit, (uintptr_t)unit->stepper, &unit->code->instructions[i]);
        for (unsigned part = 0; notes->held_after != NOTHING_HELD && part < unit_parts(unit);
             part++)
            value_move(unit, HELD + part, value_home(unit, notes->held_after, part));
        x86_jump(unit->out, ALWAYS, &notes[1].start);
    }
}

static void note_jumps(StencilUnit *unit)
{
    const Code *code = unit->code;
    memset(unit->instructions, 0, code->count * sizeof *unit->instructions);
    unit->instructions[0].is_jumped_to = true;
    for (uint32_t i = 0; i < code->count; i++)
        if (op_jumps(code->instructions[i].op))
            unit_notes(unit, jump_target(&code->instructions[i]))->is_jumped_to = true;
}

size_t unit_compile(StencilUnit *unit)
{
    note_jumps(unit);
    pins_choose(unit);
    unit->call_out = (X86Label){0};
    size_t start = x86_start_function(unit->out);
    write_entry(unit);
    bool is_whole = true;
    for (uint32_t i = 0; i < unit->code->count && is_whole; i++) {
        InstructionNotes *notes = &unit->instructions[i];
        x86_place(unit->out, &notes->start);
        unit->held = notes->is_jumped_to ? NOTHING_HELD : unit->held;
        is_whole = write_instruction(unit, &unit->code->instructions[i]);
        notes->held_after = unit->held;
    }
    write_detours(unit);
    if (unit->call_out.last_jump != 0)
        write_call_out(unit);
    pins_forget(unit);
    return is_whole ? start : 0;
}
