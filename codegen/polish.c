/* Copies the code once more, with a jump round each row of selects that would change nothing. */
#include "codegen/polish.h"

#define NOWHERE UINT32_MAX

/* Fewer are quicker to do than to skip. */
enum { FEWEST_SKIPPED = 3 };

typedef struct {
    const Allocation *allocation;
    InstructionList given, made;
    const bool *is_dropped;
} Polisher;

static bool *find_targets(Arena *arena, InstructionList code)
{
    bool *is_target = ARENA_ARRAY(arena, bool, code.count);
    for (size_t at = 0; at < code.count; at++)
        if (op_jumps(code.items[at].op))
            is_target[code.items[at].c] = true;
    return is_target;
}

/* Where the row of selects from `first` ends that do nothing unless their one condition holds. In
 * a stage the condition must not be a temporary, which might be hard to predict. */
static uint32_t end_of_idle_selects(const Polisher *polisher, uint32_t first, const bool *is_target)
{
    const Allocation *allocation = polisher->allocation;
    const Instruction *code = polisher->given.items;
    if (allocation->is_block_code ||
        (allocation->is_stage && code[first].a >= allocation->supply->first))
        return first;
    uint32_t end = first;
    while (code[end].op == OP_SELECT && code[end].out == code[end].c &&
           code[end].a == code[first].a && code[end].out != code[end].a &&
           (end == first || !is_target[end]))
        end++;
    return end;
}

static void copy(Polisher *polisher)
{
    Arena *arena = polisher->allocation->scratch;
    const bool *is_target = find_targets(arena, polisher->given);
    uint32_t *moved_to = ARENA_ARRAY(arena, uint32_t, polisher->given.count);
    uint32_t row_end = 0;
    LIST_RESERVE(arena, &polisher->made,
                 polisher->given.count + polisher->given.count / FEWEST_SKIPPED);
    for (uint32_t at = 0; at < polisher->given.count; at++) {
        Instruction instruction = polisher->given.items[at];
        moved_to[at] = (uint32_t)polisher->made.count;
        uint32_t end = at < row_end ? at : end_of_idle_selects(polisher, at, is_target);
        if (end - at >= FEWEST_SKIPPED) {
            row_end = end;
            LIST_PUSH(arena, &polisher->made,
                      (Instruction){
                          .op = OP_IF, .depth = instruction.depth, .a = instruction.a, .c = end});
        }
        if (at < row_end && !polisher->allocation->is_masked) {
            instruction = (Instruction){.op = OP_MOVE,
                                        .depth = instruction.depth,
                                        .out = instruction.out,
                                        .a = instruction.b};
        } else if (instruction.op == OP_LOOP) {
            instruction.c = 0;
        }
        if (!polisher->is_dropped[at])
            LIST_PUSH(arena, &polisher->made, instruction);
    }
    for (size_t at = 0; at < polisher->made.count; at++) {
        Instruction *instruction = &polisher->made.items[at];
        instruction->c = op_jumps(instruction->op) ? moved_to[instruction->c] : instruction->c;
    }
}

/* The register whose value an interpreter still has at hand after an instruction. */
static uint32_t at_hand_after(const Instruction *instruction, uint32_t before)
{
    switch (instruction->op) {
    case OP_IF:
    case OP_UNLESS:
    case OP_WHILE:
    case OP_EMIT:
        return before;
    case OP_CHECK:
        return instruction->a == before ? before : NOWHERE;
    default:
        return op_info(instruction->op)->has_result ? instruction->out : NOWHERE;
    }
}

static uint32_t forwarded_source(const Instruction *instruction, uint32_t at_hand)
{
    uint32_t number = op_is_arithmetic(instruction->op) ? op_info(instruction->op)->sources : 0;
    while (number > 0 && instruction_source(instruction, number - 1) != at_hand)
        number--;
    return number;
}

void polish(const Allocation *allocation, InstructionList *code, const bool *is_dropped)
{
    Polisher polisher = {allocation, *code, .is_dropped = is_dropped};
    copy(&polisher);
    *code = polisher.made;

    const bool *is_target = find_targets(allocation->scratch, *code);
    uint32_t at_hand = NOWHERE;
    for (uint32_t at = 0; at < code->count; at++) {
        Instruction *instruction = &code->items[at];
        at_hand = is_target[at] || allocation->is_block_code ? NOWHERE : at_hand;
        instruction->form =
            (uint16_t)(instruction->op * FORWARDING_FORMS + forwarded_source(instruction, at_hand));
        instruction->c -= op_jumps(instruction->op) ? at : 0;
        at_hand = at_hand_after(instruction, at_hand);
    }
}
