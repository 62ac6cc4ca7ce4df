/* Translates code instruction by instruction. Registers become local variables, which LLVM then
 * keeps in machine registers across the loop over the frames. */
#include "vm/native/llvm/runner.h"

#include <stdlib.h>

static bool is_in_lanes(const Translation *t)
{
    return t->b->unit->kind == UNIT_LANES;
}

static Value register_address(const Translation *t, LLVMBuilderRef where, uint32_t reg)
{
    return offset_by(t->b, where, t->registers, (size_t)reg * t->b->width * sizeof(float));
}

Value register_get(const Translation *t, uint32_t reg)
{
    const Builder *b = t->b;
    float number = 0;
    if (is_constant_register(b, reg, &number))
        return value_constant(b, number);
    return load(b->code, b->value,
                t->locals[reg] ? t->locals[reg] : register_address(t, b->code, reg));
}

void register_set(const Translation *t, uint32_t reg, Value value)
{
    store(t->b->code, value,
          t->locals[reg] ? t->locals[reg] : register_address(t, t->b->code, reg));
}

static void write_back(const Translation *t, uint32_t reg)
{
    if (t->locals[reg])
        store(t->b->code, register_get(t, reg), register_address(t, t->b->code, reg));
}

static Type mask_type(const Translation *t)
{
    return LLVMIntTypeInContext(t->b->context, LANES);
}

static Value mask_get(const Translation *t, uint32_t depth)
{
    return load(t->b->code, mask_type(t), t->masks[depth]);
}

static void mask_set(Translation *t, uint32_t depth, Value mask)
{
    if (!t->masks[depth])
        t->masks[depth] = LLVMBuildAlloca(t->b->entry, mask_type(t), "");
    store(t->b->code, mask, t->masks[depth]);
}

static uint32_t result_count(const Translation *t, const Instruction *instruction)
{
    return instruction->op == OP_CALL ? instruction->call->result_count
                                      : t->b->target->op_info(instruction->op)->has_result;
}

#define SET_FIELD(call, field, value) \
    store(b->code, value, offset_by(b, b->code, call, offsetof(Call, field)))

/* As step_call. */
static Value build_scalar_call(const Translation *t, const Instruction *instruction)
{
    const Builder *b = t->b;
    const CallSite *target = instruction->call;
    Value number = target->state_count > 1
                       ? LLVMBuildFPToSI(b->code, register_get(t, instruction->a), b->int32, "")
                       : LLVMConstNull(b->int32);
    Value floats = LLVMBuildMul(b->code, LLVMBuildZExt(b->code, number, b->size, ""),
                                size_constant(b, target->state_bytes / sizeof(float)), "");
    Value states = index_floats(b, b->code, FIELD(t, b->pointer, t->voice, Voice, states), floats);
    SET_FIELD(t->call, state, offset_by(b, b->code, states, target->state_offset));
    SET_FIELD(t->call, out, register_address(t, b->code, instruction->out));
    SET_FIELD(t->call, operands, pointer_constant(b, (uintptr_t)target->operands));
    SET_FIELD(t->call, site, pointer_constant(b, (uintptr_t)&target->site));
    SET_FIELD(t->call, operand_count, LLVMConstInt(b->int32, target->operand_count, false));
    SET_FIELD(
        t->call, state_index,
        LLVMBuildAdd(b->code, number, LLVMConstInt(b->int32, target->first_state, false), ""));
    return call_address(b, (uintptr_t)target->run[b->target->level],
                        LLVMVoidTypeInContext(b->context), (Value[]){t->call, size_constant(b, 1)},
                        2);
}

/* The fields that are the same for every call. Unless there is one, LLVM drops all this. */
static void prepare_calls(Translation *t)
{
    const Builder *b = t->b;
    Type words = LLVMArrayType(b->size, sizeof(Call) / sizeof(size_t));
    t->call = LLVMBuildBitCast(b->entry, LLVMBuildAlloca(b->entry, words, ""), b->pointer, "");
    LLVMPositionBuilderAtEnd(b->code, LLVMGetInsertBlock(b->entry));
    SET_FIELD(t->call, frame, t->registers);
    SET_FIELD(t->call, blocks, LLVMConstNull(b->pointer));
    SET_FIELD(t->call, voice, t->voice);
    SET_FIELD(t->call, out_stride, LLVMConstInt(b->int32, 1, false));
    SET_FIELD(t->call, is_partial, LLVMConstNull(LLVMInt8TypeInContext(b->context)));
}

static Value call_helper(const Translation *t, const Instruction *instruction)
{
    const Builder *b = t->b;
    Value arguments[] = {pointer_constant(b, (uintptr_t)instruction), t->run, t->frame};
    Stepper *step = b->target->step_scalar;
    if (is_in_lanes(t)) {
        step = b->target->step_lanes;
        arguments[2] = LLVMBuildZExt(b->code, mask_get(t, instruction->depth), b->size, "");
    }
    return call_address(b, (uintptr_t)step, LLVMVoidTypeInContext(b->context), arguments, 3);
}

Value build_step(const Translation *t, const Instruction *instruction)
{
    const Builder *b = t->b;
    for (unsigned i = 0; i < b->target->op_info(instruction->op)->sources; i++)
        write_back(t, instruction_source(instruction, i));
    for (uint32_t i = 0; instruction->op == OP_CALL && i < instruction->call->operand_count; i++)
        write_back(t, instruction->call->operands[i]);
    Value call = instruction->op == OP_CALL && !is_in_lanes(t) ? build_scalar_call(t, instruction)
                                                               : call_helper(t, instruction);
    for (uint32_t reg = instruction->out; reg < instruction->out + result_count(t, instruction);
         reg++)
        if (t->locals[reg])
            register_set(t, reg, load(b->code, b->value, register_address(t, b->code, reg)));
    return call;
}

/* Whether the condition holds anywhere under the instruction's mask; and where, in `*mask`. */
static Value holds_anywhere(const Translation *t, const Instruction *instruction, Value condition,
                            Value *mask)
{
    LLVMBuilderRef code = t->b->code;
    if (!is_in_lanes(t))
        return condition;
    Value bits = LLVMBuildBitCast(code, condition, mask_type(t), "");
    *mask = LLVMBuildAnd(code, bits, mask_get(t, instruction->depth), "");
    return LLVMBuildIsNotNull(code, *mask, "");
}

static Label target_of(const Translation *t, const Instruction *jump)
{
    return t->labels[jump_target(jump) - t->b->unit->code.instructions];
}

static void branch_or_go_on(const Builder *b, Value goes_on, Label otherwise)
{
    Label next = new_label(b);
    LLVMBuildCondBr(b->code, goes_on, next, otherwise);
    LLVMPositionBuilderAtEnd(b->code, next);
}

static void build_branch(Translation *t, const Instruction *instruction)
{
    Value condition = is_nonzero(t->b, register_get(t, instruction->a));
    if (instruction->op == OP_UNLESS)
        condition = LLVMBuildNot(t->b->code, condition, "");
    Value mask = NULL;
    Value is_taken = holds_anywhere(t, instruction, condition, &mask);
    if (mask)
        mask_set(t, instruction->depth + (instruction->op != OP_WHILE), mask);
    branch_or_go_on(t->b, is_taken, target_of(t, instruction));
}

static void build_check(const Translation *t, const Instruction *instruction)
{
    const Builder *b = t->b;
    Value mask = NULL;
    Value is_faulty = LLVMBuildNot(b->code, is_finite(b, register_get(t, instruction->a)), "");
    Label after = new_label(b);
    branch_or_go_on(b, holds_anywhere(t, instruction, is_faulty, &mask), after);
    mark_as_rare(b, build_step(t, instruction));
    LLVMBuildBr(b->code, after);
    LLVMPositionBuilderAtEnd(b->code, after);
}

static void build_repeat(const Translation *t, const Instruction *instruction)
{
    const Builder *b = t->b;
    Type int64 = LLVMInt64TypeInContext(b->context);
    Value address = offset_by(b, b->code, t->run, offsetof(Run, turns));
    Value turns =
        LLVMBuildAdd(b->code, load(b->code, int64, address), LLVMConstInt(int64, 1, 0), "");
    store(b->code, turns, address);
    Value rest = LLVMBuildURem(b->code, turns, LLVMConstInt(int64, LOOP_CHECK_TURNS, 0), "");
    branch_or_go_on(b, LLVMBuildIsNull(b->code, rest, ""), target_of(t, instruction));

    Value arguments[] = {t->run, pointer_constant(b, (uintptr_t)instruction->site)};
    Value may_go_on = call_address(b, (uintptr_t)b->target->loop_may_go_on,
                                   LLVMInt8TypeInContext(b->context), arguments, 2);
    mark_as_rare(b, may_go_on);
    branch_or_go_on(b, LLVMBuildIsNull(b->code, may_go_on, ""), target_of(t, instruction));
}

static Value stream_address(const Translation *t, const Instruction *instruction)
{
    const Builder *b = t->b;
    Value first = is_in_lanes(t) ? FIELD(t, b->pointer, t->run, Run, streams)
                                 : FIELD(t, b->pointer, t->run, Run, blocks);
    size_t offset = is_in_lanes(t) ? stream_offset(instruction->c, 0) : instruction->b;
    Value step = LLVMBuildMul(b->code, t->frame, size_constant(b, b->width), "");
    return offset_by(b, b->code, index_floats(b, b->code, first, step), offset * sizeof(float));
}

static Value carried(const Translation *t, const Instruction *instruction)
{
    const Builder *b = t->b;
    Value value = register_get(t, instruction->a);
    if (!is_in_lanes(t))
        return value;
    Type flags = LLVMVectorType(LLVMInt1TypeInContext(b->context), LANES);
    Value is_active = LLVMBuildBitCast(b->code, mask_get(t, instruction->depth), flags, "");
    return LLVMBuildSelect(b->code, is_active, value, register_get(t, instruction->out), "");
}

static void build_instruction(Translation *t, const Instruction *instruction)
{
    const Builder *b = t->b;
    Op op = instruction->op;
    if (op_is_arithmetic(op)) {
        Value sources[3] = {0};
        for (unsigned i = 0; i < b->target->op_info(op)->sources; i++)
            sources[i] = register_get(t, instruction_source(instruction, i));
        register_set(t, instruction->out, build_arithmetic(b, op, sources));
    } else if (op == OP_IF || op == OP_UNLESS || op == OP_WHILE) {
        build_branch(t, instruction);
    } else if (op == OP_LOOP) {
        if (is_in_lanes(t))
            mask_set(t, instruction->depth + 1, mask_get(t, instruction->depth));
    } else if (op == OP_REPEAT) {
        build_repeat(t, instruction);
    } else if (op == OP_CARRY) {
        register_set(t, instruction->out, carried(t, instruction));
    } else if (op == OP_CHECK) {
        build_check(t, instruction);
    } else if (op == OP_FETCH) {
        register_set(t, instruction->out, load(b->code, b->value, stream_address(t, instruction)));
    } else if (op == OP_EMIT) {
        store(b->code, register_get(t, instruction->a), stream_address(t, instruction));
    } else if (op != OP_END && (is_in_lanes(t) || !build_quick_step(t, instruction))) {
        build_step(t, instruction);
    }
}

static void declare_local(Translation *t, uint32_t reg)
{
    const Builder *b = t->b;
    bool is_temporary = reg >= b->unit->instrument->code->first_temporary;
    if (t->locals[reg] || (!is_temporary && b->unit->kind == UNIT_PASS))
        return;
    t->locals[reg] = LLVMBuildAlloca(b->entry, b->value, "");
    if (is_temporary) {
        /* A select may read one that a branch skipped. That must not look like a dependence on
         * the frame before. */
        store(b->code, value_constant(b, 0), t->locals[reg]);
    } else {
        store(b->entry, load(b->entry, b->value, register_address(t, b->entry, reg)),
              t->locals[reg]);
    }
}

static void build_body(Translation *t)
{
    const Builder *b = t->b;
    const Code *code = &b->unit->code;
    for (uint32_t at = 0; at < code->count; at++) {
        const Instruction *instruction = &code->instructions[at];
        for (uint32_t i = 0; i < result_count(t, instruction); i++)
            declare_local(t, instruction->out + i);
        if (op_jumps(instruction->op) && !t->labels[at + instruction->c])
            t->labels[at + instruction->c] = new_label(b);
    }
    if (is_in_lanes(t)) {
        Value lanes = FIELD(t, b->int32, t->run, Run, lanes);
        mask_set(t, 0, LLVMBuildTrunc(b->code, lanes, mask_type(t), ""));
    }
    for (uint32_t at = 0; at < code->count; at++) {
        if (t->labels[at]) {
            LLVMBuildBr(b->code, t->labels[at]);
            LLVMPositionBuilderAtEnd(b->code, t->labels[at]);
        }
        build_instruction(t, &code->instructions[at]);
    }
}

static void build_frame_loop(Translation *t)
{
    const Builder *b = t->b;
    Label start = new_label(b);
    LLVMPositionBuilderAtEnd(b->code, start);
    t->frame = LLVMBuildPhi(b->code, b->size, "");
    build_body(t);

    Value frames[] = {size_constant(b, 0),
                      LLVMBuildAdd(b->code, t->frame, size_constant(b, 1), "")};
    Label ends[] = {LLVMGetInsertBlock(b->entry), LLVMGetInsertBlock(b->code)};
    LLVMAddIncoming(t->frame, frames, ends, 2);
    Value count =
        b->unit->kind == UNIT_PASS ? size_constant(b, 0) : FIELD(t, b->size, t->run, Run, frames);
    branch_or_go_on(b, LLVMBuildICmp(b->code, LLVMIntUGE, frames[1], count, ""), start);

    for (uint32_t reg = 0; reg < b->unit->instrument->code->first_temporary; reg++)
        write_back(t, reg);
    LLVMBuildRetVoid(b->code);
    LLVMBuildBr(b->entry, start);
}

bool build_runner(Builder *b, const char *name)
{
    Translation t = {
        .b = b,
        .locals = calloc(b->unit->instrument->code->register_count, sizeof(Value)),
        .labels = calloc(b->unit->code.count, sizeof(Label)),
    };
    bool has_memory = t.locals && t.labels;
    if (has_memory) {
        b->width = is_in_lanes(&t) ? LANES : 1;
        begin_function(b, name, 2, 0);
        t.run = LLVMGetParam(b->function, 1);
        t.voice = FIELD(&t, b->pointer, t.run, Run, voice);
        t.registers = is_in_lanes(&t) ? FIELD(&t, b->pointer, t.run, Run, rows)
                                      : FIELD(&t, b->pointer, t.voice, Voice, frame);
        prepare_calls(&t);
        build_frame_loop(&t);
    }
    free((void *)t.locals);
    free((void *)t.labels);
    return has_memory;
}
