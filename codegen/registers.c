/* A linear scan. Before it, a value that is only copied from or to a latch is made to live in the
 * latch itself, wherever their lives do not clash: `x = x + 1` is one instruction. */
#include "codegen/registers.h"

#include "codegen/polish.h"

#define NOWHERE UINT32_MAX

typedef struct {
    uint32_t defined, last_used;
    uint32_t operand;    /* what it has been given, or NOWHERE */
    uint32_t next_dying; /* at the same instruction */
} Life;

typedef struct {
    const Allocation *allocation;
    Instruction *code;
    uint32_t count;
    Life *lives;
    uint32_t *next_write; /* for each move: where the register that it names is next written */
    bool *is_dropped;
} Scan;

uint32_t supply_take(Supply *supply)
{
    return supply->free.count > 0 ? supply->free.items[--supply->free.count]
                                  : supply_take_row(supply, 1);
}

void supply_return(Supply *supply, uint32_t operand)
{
    LIST_PUSH(supply->arena, &supply->free, operand);
}

uint32_t supply_take_row(Supply *supply, uint32_t count)
{
    supply->count += count;
    return supply->first + (supply->count - count) * supply->stride;
}

static Life *life_of(const Scan *scan, uint32_t operand)
{
    return operand & OPERAND_IS_VIRTUAL ? &scan->lives[operand & ~OPERAND_IS_VIRTUAL] : NULL;
}

static uint32_t source_count(const Instruction *instruction)
{
    bool is_call = instruction->op == OP_CALL || instruction->op == OP_LATENCY;
    return op_info(instruction->op)->sources + (is_call ? instruction->call->operand_count : 0);
}

static uint32_t *source_at(Instruction *instruction, uint32_t index)
{
    uint32_t own = op_info(instruction->op)->sources;
    uint32_t *const sources[] = {&instruction->a, &instruction->b, &instruction->c};
    return index < own ? sources[index] : &instruction->call->operands[index - own];
}

static Life *result_life(const Scan *scan, const Instruction *instruction)
{
    return op_info(instruction->op)->has_result ? life_of(scan, instruction->out) : NULL;
}

/* A value from outside a loop must last until that loop ends. A LOOP holds its end in `c`. */
static void measure_lives(Scan *scan)
{
    LIST(uint32_t) loops = {0};
    for (uint32_t at = 0; at < scan->count; at++) {
        Instruction *instruction = &scan->code[at];
        for (uint32_t i = 0, count = source_count(instruction); i < count; i++) {
            Life *life = life_of(scan, *source_at(instruction, i));
            if (!life)
                continue;
            uint32_t end = at;
            for (size_t l = loops.count; l-- > 0 && loops.items[l] > life->defined;)
                end = scan->code[loops.items[l]].c;
            life->last_used = end > life->last_used ? end : life->last_used;
        }
        Life *result = result_life(scan, instruction);
        if (result)
            *result = (Life){at, at, NOWHERE, NOWHERE};
        if (instruction->op == OP_LOOP)
            LIST_PUSH(scan->allocation->scratch, &loops, at);
        loops.count -= instruction->op == OP_REPEAT;
    }
}

static RegisterMark *mark_of(const Scan *scan, uint32_t reg)
{
    RegisterMark *mark = &scan->allocation->marks[reg];
    if (mark->serial != scan->allocation->serial)
        *mark = (RegisterMark){scan->allocation->serial, NOWHERE, 0};
    return mark;
}

static bool is_move(const Instruction *instruction)
{
    return instruction->op == OP_MOVE || instruction->op == OP_CARRY;
}

/* The copy `value = latch` is needless if the latch keeps still while the value lives. */
static void drop_reads(Scan *scan)
{
    for (uint32_t at = scan->count; at-- > 0;) {
        const Instruction *move = &scan->code[at];
        if (!is_move(move))
            continue;
        Life *life = life_of(scan, move->out);
        if (!life) {
            uint32_t *next = &mark_of(scan, move->out)->next_write;
            scan->next_write[at] = *next;
            *next = at;
        } else if (!life_of(scan, move->a) &&
                   mark_of(scan, move->a)->next_write >= life->last_used) {
            life->operand = move->a;
            scan->is_dropped[at] = true;
        }
    }
}

static void keep_busy(Scan *scan, uint32_t operand, uint32_t at)
{
    const Life *life = life_of(scan, operand);
    if (!life || life->operand != NOWHERE) {
        uint32_t *busy = &mark_of(scan, life ? life->operand : operand)->busy_until;
        uint32_t until = life ? life->last_used : at;
        *busy = until > *busy ? until : *busy;
    }
}

/* Whether a value that has no register yet could be made in `latch`, at the given depth. */
static bool fits_latch(const Scan *scan, const Life *life, uint32_t latch, uint32_t depth)
{
    if (!life || life->operand != NOWHERE)
        return false;
    const Instruction *maker = &scan->code[life->defined];
    uint32_t busy = mark_of(scan, latch)->busy_until;
    bool is_free = busy < life->defined || (busy == life->defined && maker->op != OP_CALL);
    return is_free && maker->depth == depth;
}

static bool can_compute_in_place(const Scan *scan, uint32_t at, uint32_t earliest)
{
    const Instruction *move = &scan->code[at];
    const Life *life = life_of(scan, move->a);
    return is_move(move) && !life_of(scan, move->out) &&
           !(move->op == OP_CARRY && scan->allocation->is_masked) &&
           fits_latch(scan, life, move->out, move->depth) && life->defined >= earliest &&
           scan->next_write[at] > life->last_used;
}

/* A select that may keep a variable as it was does nothing, if both are in the same register. */
static void compute_in_place(const Scan *scan, const Instruction *move, uint32_t earliest)
{
    Life *life = life_of(scan, move->a);
    while (life) {
        life->operand = move->out;
        const Instruction *maker = &scan->code[life->defined];
        Life *kept = maker->op == OP_SELECT ? life_of(scan, maker->c) : NULL;
        bool follows = fits_latch(scan, kept, move->out, move->depth) &&
                       kept->last_used == life->defined && kept->defined >= earliest;
        life = follows ? kept : NULL;
    }
}

/* The copy `latch = value` is needless if the latch is idle from where the value is made. */
static void drop_writes(Scan *scan)
{
    uint32_t last_loop_edge = 0;
    for (uint32_t at = 0; at < scan->count; at++) {
        Instruction *instruction = &scan->code[at];
        uint32_t earliest = instruction->op == OP_CARRY ? last_loop_edge : 0;
        if (can_compute_in_place(scan, at, earliest)) {
            compute_in_place(scan, instruction, earliest);
            scan->is_dropped[at] = true;
        }
        for (uint32_t i = 0, count = source_count(instruction); i < count; i++)
            keep_busy(scan, *source_at(instruction, i), at);
        if (is_move(instruction))
            keep_busy(scan, instruction->out, at);
        Op op = instruction->op;
        last_loop_edge = op == OP_LOOP || op == OP_WHILE || op == OP_REPEAT ? at : last_loop_edge;
    }
}

static void release(Scan *scan, uint32_t *dying)
{
    for (; *dying != NOWHERE; *dying = scan->lives[*dying].next_dying)
        supply_return(scan->allocation->supply, scan->lives[*dying].operand);
}

/* Takes the register that a select may leave unchanged, if that has just come free. */
static uint32_t take_register(Supply *supply, const Instruction *instruction)
{
    size_t count = supply->free.count;
    for (size_t i = count; instruction->op == OP_SELECT && i-- > 0 && count - i <= 3;) {
        if (supply->free.items[i] == instruction->c) {
            supply->free.items[i] = LIST_LAST(&supply->free);
            LIST_LAST(&supply->free) = instruction->c;
        }
    }
    return supply_take(supply);
}

static void assign(Scan *scan)
{
    uint32_t *dying = ARENA_ARRAY(scan->allocation->scratch, uint32_t, scan->count);
    for (uint32_t at = 0; at < scan->count; at++)
        dying[at] = NOWHERE;
    for (uint32_t at = 0; at < scan->count; at++) {
        Instruction *instruction = &scan->code[at];
        for (uint32_t i = 0, count = source_count(instruction); i < count; i++) {
            uint32_t *source = source_at(instruction, i);
            const Life *life = life_of(scan, *source);
            *source = life ? life->operand : *source;
        }
        if (instruction->op != OP_CALL && instruction->op != OP_PREVIOUS)
            release(scan, &dying[at]); /* the others may work in place */
        Life *result = result_life(scan, instruction);
        if (result && result->operand == NOWHERE) {
            result->operand = take_register(scan->allocation->supply, instruction);
            result->next_dying = dying[result->last_used];
            dying[result->last_used] = (uint32_t)(result - scan->lives);
        }
        instruction->out = result ? result->operand : instruction->out;
        release(scan, &dying[at]);
    }
}

void registers_allocate(const Allocation *allocation, InstructionList *code)
{
    Scan scan = {
        .allocation = allocation,
        .code = code->items,
        .count = (uint32_t)code->count,
        .lives = ARENA_ARRAY(allocation->scratch, Life, allocation->value_count),
        .next_write = ARENA_ARRAY(allocation->scratch, uint32_t, code->count),
        .is_dropped = ARENA_ARRAY(allocation->scratch, bool, code->count),
    };
    measure_lives(&scan);
    if (!allocation->is_block_code) {
        drop_reads(&scan);
        drop_writes(&scan);
    }
    assign(&scan);
    polish(allocation, code, scan.is_dropped);
}
