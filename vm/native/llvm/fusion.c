/* A run of arithmetic in block code becomes one loop, whose values stay in machine registers. */
#include "vm/native/llvm/builder.h"

#include <stdlib.h>

typedef struct {
    uint32_t operand;
    Value value;
} Result;

typedef struct {
    Builder *b;
    Value frame, samples; /* the second is the blocks, moved on to this turn's frames */
    Result *results;      /* the latest for each block that is written */
    size_t result_count;
} Fuser;

static Result *find(const Fuser *fuser, uint32_t operand)
{
    Result *result = fuser->results;
    while (result < fuser->results + fuser->result_count && result->operand != operand) {
        result++;
    }
    return result;
}

static Value block_address(const Fuser *fuser, uint32_t operand)
{
    return offset_by(fuser->b, fuser->b->code, fuser->samples,
                     (operand & ~OPERAND_IS_BLOCK) * sizeof(float));
}

static Value source(const Fuser *fuser, uint32_t operand)
{
    const Builder *b = fuser->b;
    float number = 0;
    if (operand & OPERAND_IS_BLOCK) {
        Value known = find(fuser, operand)->value;
        return known ? known : load(b->code, b->value, block_address(fuser, operand));
    }
    if (is_constant_register(b, operand, &number)) {
        return value_constant(b, number);
    }
    Value address = offset_by(b, b->entry, fuser->frame, operand * sizeof(float));
    return splat(b, b->entry, load(b->entry, b->real, address));
}

static void build_turn(Fuser *fuser)
{
    const Builder *b = fuser->b;
    for (uint32_t at = 0; at < b->unit->code.count; at++) {
        const Instruction *instruction = &b->unit->code.instructions[at];
        Value sources[3] = {0};
        for (unsigned i = 0; i < b->target->op_info(instruction->op)->sources; i++) {
            sources[i] = source(fuser, instruction_source(instruction, i));
        }
        Result *result = find(fuser, instruction->out);
        fuser->result_count += result->value == NULL;
        *result = (Result){instruction->out, build_arithmetic(b, instruction->op, sources)};
    }
    for (size_t i = 0; i < fuser->result_count; i++) {
        store(b->code, fuser->results[i].value, block_address(fuser, fuser->results[i].operand));
    }
}

bool build_fusion(Builder *b, const char *name)
{
    Fuser fuser = {b, .results = calloc(b->unit->code.count + 1, sizeof(Result))};
    if (!fuser.results) {
        return false;
    }
    b->width = SIMD_MAX_WIDTH;
    begin_function(b, name, 3, 1);
    fuser.frame = LLVMGetParam(b->function, 0);

    Label ends[] = {LLVMGetInsertBlock(b->entry), new_label(b)};
    Label exit = new_label(b);
    LLVMPositionBuilderAtEnd(b->code, ends[1]);
    Value done = LLVMBuildPhi(b->code, b->size, "");
    fuser.samples = index_floats(b, b->code, LLVMGetParam(b->function, 1), done);
    build_turn(&fuser);
    Value counts[] = {size_constant(b, 0),
                      LLVMBuildAdd(b->code, done, size_constant(b, b->width), "")};
    LLVMAddIncoming(done, counts, ends, 2);
    Value has_more =
        LLVMBuildICmp(b->code, LLVMIntULT, counts[1], LLVMGetParam(b->function, 2), "");
    LLVMBuildCondBr(b->code, has_more, ends[1], exit);

    LLVMBuildBr(b->entry, ends[1]);
    LLVMPositionBuilderAtEnd(b->code, exit);
    LLVMBuildRetVoid(b->code);
    free(fuser.results);
    return true;
}
