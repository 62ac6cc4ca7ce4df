/* Chooses the bytecode registers that live in machine registers. The choice holds for the whole
 * function, so jumps need no care; the price is that every call saves and restores them all. */
#include "vm/stencil/unit.h"

/* Rough costs in cycles. A value that is read back from memory comes late. */
enum { WRITE_COST = 1, READ_COST = 3, CALL_COST = 2, LOOP_WEIGHT_BITS = 3, DEEPEST_WEIGHED = 3 };

/* Scores each register by what it costs in memory, and gives what it would cost pinned. */
static uint32_t score_registers(const StencilUnit *unit)
{
    uint32_t price = 0;
    unsigned loops = 0;
    uint32_t held = NOTHING_HELD;
    for (uint32_t i = 0; i < unit->code->count; i++) {
        const Instruction *instruction = &unit->code->instructions[i];
        const OpInfo *info = op_info(instruction->op);
        loops += instruction->op == OP_LOOP;
        unsigned weight_bits =
            LOOP_WEIGHT_BITS * (loops < DEEPEST_WEIGHED ? loops : DEEPEST_WEIGHED);
        loops -= instruction->op == OP_REPEAT;
        if (stencil_calls_out(unit, instruction)) {
            price += (uint32_t)CALL_COST << weight_bits;
            held = NOTHING_HELD;
            continue;
        }
        for (unsigned s = 0; s < info->sources; s++) {
            uint32_t source = instruction_source(instruction, s);
            unit->registers[source].score +=
                source != held ? (uint32_t)READ_COST << weight_bits : 0;
        }
        if (info->has_result) {
            held = instruction->out;
            unit->registers[held].score += (uint32_t)WRITE_COST << weight_bits;
        }
    }
    return price;
}

/* Keeps `pinned` in falling order of score. */
static void consider(StencilUnit *unit, uint32_t *scores, uint32_t reg, uint32_t score)
{
    unsigned room = unit_pin_room(unit);
    unsigned at = unit->pin_count;
    for (; at > 0 && scores[at - 1] < score; at--) {
        if (at < room) {
            scores[at] = scores[at - 1];
            unit->pinned[at] = unit->pinned[at - 1];
        }
    }
    if (at < room) {
        scores[at] = score;
        unit->pinned[at] = reg;
        unit->pin_count += unit->pin_count < room;
    }
}

/* Only registers that the code writes are worth it: reading one that keeps still costs nothing. */
void pins_choose(StencilUnit *unit)
{
    const Instruction *instructions = unit->code->instructions;
    uint32_t price = score_registers(unit);
    uint32_t scores[MOST_PINS] = {0};
    unit->pin_count = 0;
    for (uint32_t i = 0; i < unit->code->count; i++) {
        uint32_t reg = instructions[i].out;
        if (op_info(instructions[i].op)->has_result) {
            if (unit->registers[reg].score > price + WRITE_COST)
                consider(unit, scores, reg, unit->registers[reg].score);
            unit->registers[reg].score = 0;
        }
    }
    for (unsigned i = 0; i < unit->pin_count; i++)
        unit->registers[unit->pinned[i]].pin = unit_pin(unit, i);
}

void pins_forget(StencilUnit *unit)
{
    for (uint32_t i = 0; i < unit->code->count; i++) {
        const Instruction *instruction = &unit->code->instructions[i];
        for (unsigned s = op_info(instruction->op)->sources; s-- > 0;)
            unit->registers[instruction_source(instruction, s)].score = 0;
    }
    for (unsigned i = 0; i < unit->pin_count; i++)
        unit->registers[unit->pinned[i]].pin = 0;
}

static void transfer(const StencilUnit *unit, X86VectorOp op, bool with_temporaries)
{
    for (unsigned i = 0; i < unit->pin_count; i++) {
        uint32_t reg = unit->pinned[i];
        if (reg >= unit->first_temporary && !with_temporaries)
            continue;
        for (unsigned part = 0; part < unit_parts(unit); part++) {
            x86_vector(unit->out, sized(unit, op), value_target(unit, reg, part), 0,
                       value_home(unit, reg, part));
        }
    }
}

void pins_load(const StencilUnit *unit, bool with_temporaries)
{
    transfer(unit, V_LOAD, with_temporaries);
}

void pins_store(const StencilUnit *unit, bool with_temporaries)
{
    transfer(unit, V_STORE, with_temporaries);
}
