/* Makes one loop of a row of arithmetic in block code, so that the values between its instructions
 * stay in machine registers. A turn takes as many frames as there are lanes, with the same
 * stencils. The function is a Fusion's `run`. */
#include "vm/stencil/unit.h"

enum {
    MOST_VALUES = LONGEST_FUSION * 4,
    PART_BYTES = PART_LANE_COUNT * sizeof(float),
    STEADY_BYTES = LANES * sizeof(float),

    /* The function's arguments, which count down or move on. */
    NEXT_FRAME = RDI,
    NEXT_BLOCKS = RSI,
    VOICES_LEFT = RDX,
    FRAME_COUNT = RCX
};

/* An operand from outside, or the result of one instruction. */
typedef struct {
    uint32_t operand;
    uint32_t last_use;
    bool is_overwritten; /* within the row, so its block need never hold it */
} Value;

/* The row, with its operands changed to the numbers of values. */
typedef struct {
    Instruction instructions[LONGEST_FUSION];
    Value values[MOST_VALUES];
    ValueHome homes[MOST_VALUES];
    RegisterNotes notes[MOST_VALUES];
    uint32_t value_count, steady_count;
} Row;

static Value *find_value(Row *row, uint32_t operand)
{
    for (uint32_t i = row->value_count; i-- > 0;)
        if (row->values[i].operand == operand)
            return &row->values[i];
    return NULL;
}

/* A steady operand is spread over a vector on the stack, once for each voice. */
static Value *add_value(Row *row, uint32_t operand, uint32_t at)
{
    ValueHome *home = &row->homes[row->value_count];
    if (operand & OPERAND_IS_BLOCK) {
        size_t offset = (operand & ~OPERAND_IS_BLOCK) * sizeof(float);
        *home = (ValueHome){x86_memory(AT_STREAMS, offset), PART_BYTES};
    } else {
        *home = (ValueHome){x86_memory(RSP, (size_t)row->steady_count++ * STEADY_BYTES), 0};
    }
    row->notes[row->value_count] = (RegisterNotes){0};
    row->values[row->value_count] = (Value){operand, at, false};
    return &row->values[row->value_count++];
}

static void number_values(Row *row, const Code *code)
{
    row->value_count = row->steady_count = 0;
    for (uint32_t at = 0; at < code->count; at++) {
        Instruction *copy = &row->instructions[at];
        *copy = code->instructions[at];
        uint32_t *const sources[] = {&copy->a, &copy->b, &copy->c};
        for (unsigned s = 0; s < op_info(copy->op)->sources && s < COUNT_OF(sources); s++) {
            Value *value = find_value(row, *sources[s]);
            value = value ? value : add_value(row, *sources[s], at);
            value->last_use = at;
            *sources[s] = (uint32_t)(value - row->values);
        }
        Value *earlier = find_value(row, copy->out);
        if (earlier)
            earlier->is_overwritten = true;
        copy->out = (uint32_t)(add_value(row, copy->out, at) - row->values);
    }
}

/* Each result takes the first pin that is free, if any is. */
static void pin_results(Row *row, const StencilUnit *unit)
{
    uint32_t busy_until[MOST_PINS] = {0};
    for (uint32_t at = 0; at < unit->code->count; at++) {
        uint32_t result = row->instructions[at].out;
        unsigned pin = 0;
        while (pin < unit_pin_room(unit) && busy_until[pin] > at)
            pin++;
        if (pin < unit_pin_room(unit)) {
            busy_until[pin] = row->values[result].last_use;
            row->notes[result].pin = unit_pin(unit, pin);
        }
    }
}

static void spread_steady_values(const Row *row, const StencilUnit *unit)
{
    x86_integer(unit->out, X_64 | X_LOAD, RAX, x86_memory(NEXT_FRAME, 0));
    for (uint32_t i = 0; i < row->value_count; i++) {
        uint32_t operand = row->values[i].operand;
        if (!(operand & OPERAND_IS_BLOCK)) {
            x86_vector(unit->out, packed(unit, V_BROADCAST), SCRATCH_A, 0,
                       x86_memory(RAX, operand * sizeof(float)));
            value_store(unit, value_home(unit, i, 0), SCRATCH_A);
        }
    }
}

static bool write_turn(const Row *row, StencilUnit *unit)
{
    unit->held = NOTHING_HELD;
    for (uint32_t at = 0; at < unit->code->count; at++) {
        uint32_t result = row->instructions[at].out;
        if (!stencil_arithmetic(unit, &row->instructions[at]))
            return false;
        bool needs_storing = row->notes[result].pin && !row->values[result].is_overwritten;
        for (unsigned part = 0; needs_storing && part < unit_parts(unit); part++)
            value_store(unit, value_home(unit, result, part), value_target(unit, result, part));
    }
    return true;
}

static bool write_loops(const Row *row, StencilUnit *unit)
{
    Assembler *out = unit->out;
    X86Label each_voice = {0};
    X86Label each_turn = {0};
    x86_place(out, &each_voice);
    spread_steady_values(row, unit);
    x86_integer(out, X_64 | X_LOAD, AT_STREAMS, x86_memory(NEXT_BLOCKS, 0));
    x86_integer(out, X_LOAD, RAX, x86_register(FRAME_COUNT));

    x86_place(out, &each_turn);
    bool is_whole = write_turn(row, unit);
    x86_with_value(out, X_64 | X_ADD, x86_register(AT_STREAMS), LANES * sizeof(float));
    x86_with_value(out, X_SUBTRACT, x86_register(RAX), LANES);
    x86_jump(out, WHEN_ABOVE, &each_turn);

    x86_with_value(out, X_64 | X_ADD, x86_register(NEXT_FRAME), sizeof(float *));
    x86_with_value(out, X_64 | X_ADD, x86_register(NEXT_BLOCKS), sizeof(float *));
    x86_with_value(out, X_SUBTRACT, x86_register(VOICES_LEFT), 1);
    x86_jump(out, WHEN_ABOVE, &each_voice);
    return is_whole;
}

size_t fusion_compile(Assembler *out, const Code *code, bool is_wide)
{
    _Static_assert((int)LANES == (int)SIMD_MAX_WIDTH, "blocks have room for whole turns");
    static const unsigned KEPT[] = {AT_STREAMS, AT_CONSTANTS, RBP};
    Row row;
    StencilUnit unit = {.out = out,
                        .code = code,
                        .is_in_lanes = true,
                        .is_wide = is_wide,
                        .registers = row.notes,
                        .homes = row.homes};
    number_values(&row, code);
    pin_results(&row, &unit);

    size_t start = x86_start_function(out);
    for (size_t i = 0; i < COUNT_OF(KEPT); i++)
        x86_push(out, KEPT[i]);
    x86_integer(out, X_64 | X_LOAD, RBP, x86_register(RSP));
    x86_with_value(out, X_64 | X_SUBTRACT, x86_register(RSP), row.steady_count * STEADY_BYTES);
    x86_with_value(out, X_64 | X_AND, x86_register(RSP), ~(uint32_t)(STEADY_BYTES - 1));
    value_find_constants(&unit);
    bool is_whole = write_loops(&row, &unit);
    x86_clear_upper_halves(out);
    x86_integer(out, X_64 | X_LOAD, RSP, x86_register(RBP));
    for (size_t i = COUNT_OF(KEPT); i-- > 0;)
        x86_pop(out, KEPT[i]);
    x86_return(out);
    return is_whole ? start : 0;
}
