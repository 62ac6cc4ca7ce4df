/* A run of arithmetic in block code becomes one loop, whose values stay in machine registers. */
#include <stdlib.h>

#include "vm/native/llvm/builder.h"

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
    while (result < fuser->results + fuser->result_count && result->operand != operand)
        result++;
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
    if (is_constant_register(b, operand, &number))
        return value_constant(b, number);
    Value address = offset_by(b, b->entry, fuser->frame, operand * sizeof(float));
    return splat(b, b->entry, load(b->entry, b->real, address));
}

static void build_turn(Fuser *fuser)
{
    const Builder *b = fuser->b;
    for (uint32_t at = 0; at < b->unit->code.count; at++) {
        const Instruction *instruction = &b->unit->code.instructions[at];
        Value sources[3] = {0};
        for (unsigned i = 0; i < b->target->op_info(instruction->op)->sources; i++)
            sources[i] = source(fuser, instruction_source(instruction, i));
        Result *result = find(fuser, instruction->out);
        fuser->result_count += result->value == NULL;
        *result = (Result){instruction->out, build_arithmetic(b, instruction->op, sources)};
    }
    for (size_t i = 0; i < fuser->result_count; i++)
        store(b->code, fuser->results[i].value, block_address(fuser, fuser->results[i].operand));
}

typedef struct {
    Label before, start;
    Value index;
} Count;

/* A loop that has at least one turn. */
static Count begin_count(const Builder *b, LLVMBuilderRef where)
{
    Count count = {LLVMGetInsertBlock(where), new_label(b), NULL};
    LLVMPositionBuilderAtEnd(b->code, count.start);
    count.index = LLVMBuildPhi(b->code, b->size, "");
    return count;
}

static void end_count(const Builder *b, Count count, size_t step, Value limit)
{
    Value values[] = {size_constant(b, 0),
                      LLVMBuildAdd(b->code, count.index, size_constant(b, step), "")};
    LLVMAddIncoming(count.index, values, (Label[]){count.before, LLVMGetInsertBlock(b->code)}, 2);
    Label after = new_label(b);
    LLVMBuildCondBr(b->code, LLVMBuildICmp(b->code, LLVMIntULT, values[1], limit, ""), count.start,
                    after);
    LLVMPositionBuilderAtEnd(b->code, count.before);
    LLVMBuildBr(b->code, count.start);
    LLVMPositionBuilderAtEnd(b->code, after);
}

bool build_fusion(Builder *b, const char *name)
{
    enum { FRAMES, BLOCKS, VOICE_COUNT, FRAME_COUNT, PARAMETERS };
    Fuser fuser = {b, .results = calloc(b->unit->code.count + 1, sizeof(Result))};
    if (!fuser.results)
        return false;
    b->width = SIMD_MAX_WIDTH;
    begin_function(b, name, PARAMETERS, 2);
    Count voice = begin_count(b, b->entry);
    fuser.frame = load_pointer(b, LLVMGetParam(b->function, FRAMES), voice.index);
    Value blocks = load_pointer(b, LLVMGetParam(b->function, BLOCKS), voice.index);

    LLVMPositionBuilderAtEnd(b->entry, voice.start); /* steady values are read once for a voice */
    Count frame = begin_count(b, b->entry);
    fuser.samples = index_floats(b, b->code, blocks, frame.index);
    build_turn(&fuser);
    end_count(b, frame, b->width, LLVMGetParam(b->function, FRAME_COUNT));
    end_count(b, voice, 1, LLVMGetParam(b->function, VOICE_COUNT));
    LLVMBuildRetVoid(b->code);
    free(fuser.results);
    return true;
}
