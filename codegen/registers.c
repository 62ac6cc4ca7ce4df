/* A linear scan. Before it, a value that is only copied from or to a latch is made to live in the
 * latch itself, wherever their lives do not clash: `x = x + 1` is one instruction. */
#include "codegen/registers.h"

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
            if (!life) {
                continue;
            }
            uint32_t end = at;
            for (size_t l = loops.count; l-- > 0 && loops.items[l] > life->defined;) {
                end = scan->code[loops.items[l]].c;
            }
            life->last_used = end > life->last_used ? end : life->last_used;
        }
        Life *result = result_life(scan, instruction);
        if (result) {
            *result = (Life){at, at, NOWHERE, NOWHERE};
        }
        if (instruction->op == OP_LOOP) {
            LIST_PUSH(scan->allocation->scratch, &loops, at);
        }
        loops.count -= instruction->op == OP_REPEAT;
    }
}

static RegisterMark *mark_of(const Scan *scan, uint32_t reg)
{
    RegisterMark *mark = &scan->allocation->marks[reg];
    if (mark->serial != scan->allocation->serial) {
        *mark = (RegisterMark){scan->allocation->serial, NOWHERE, 0};
    }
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
        if (!is_move(move)) {
            continue;
        }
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

static bool can_compute_in_place(Scan *scan, uint32_t at, uint32_t last_loop_edge)
{
    const Instruction *move = &scan->code[at];
    const Life *life = life_of(scan, move->a);
    if (!is_move(move) || life_of(scan, move->out) || !life || life->operand != NOWHERE) {
        return false;
    }
    const Instruction *maker = &scan->code[life->defined];
    if (move->op == OP_CARRY && (scan->allocation->is_masked || life->defined < last_loop_edge)) {
        return false;
    }
    uint32_t busy = mark_of(scan, move->out)->busy_until;
    bool is_free = busy < life->defined || (busy == life->defined && maker->op != OP_CALL);
    return is_free && maker->depth == move->depth && scan->next_write[at] > life->last_used;
}

/* The copy `latch = value` is needless if the latch is idle from where the value is made. */
static void drop_writes(Scan *scan)
{
    uint32_t last_loop_edge = 0;
    for (uint32_t at = 0; at < scan->count; at++) {
        Instruction *instruction = &scan->code[at];
        if (can_compute_in_place(scan, at, last_loop_edge)) {
            life_of(scan, instruction->a)->operand = instruction->out;
            scan->is_dropped[at] = true;
        }
        for (uint32_t i = 0, count = source_count(instruction); i < count; i++) {
            keep_busy(scan, *source_at(instruction, i), at);
        }
        if (is_move(instruction)) {
            keep_busy(scan, instruction->out, at);
        }
        Op op = instruction->op;
        last_loop_edge = op == OP_LOOP || op == OP_WHILE || op == OP_REPEAT ? at : last_loop_edge;
    }
}

static void release(Scan *scan, uint32_t *dying)
{
    for (; *dying != NOWHERE; *dying = scan->lives[*dying].next_dying) {
        supply_return(scan->allocation->supply, scan->lives[*dying].operand);
    }
}

static void assign(Scan *scan)
{
    uint32_t *dying = ARENA_ARRAY(scan->allocation->scratch, uint32_t, scan->count);
    for (uint32_t at = 0; at < scan->count; at++) {
        dying[at] = NOWHERE;
    }
    for (uint32_t at = 0; at < scan->count; at++) {
        Instruction *instruction = &scan->code[at];
        for (uint32_t i = 0, count = source_count(instruction); i < count; i++) {
            uint32_t *source = source_at(instruction, i);
            const Life *life = life_of(scan, *source);
            *source = life ? life->operand : *source;
        }
        if (instruction->op != OP_CALL && instruction->op != OP_PREVIOUS) {
            release(scan, &dying[at]); /* the others may work in place */
        }
        Life *result = result_life(scan, instruction);
        if (result && result->operand == NOWHERE) {
            result->operand = supply_take(scan->allocation->supply);
            result->next_dying = dying[result->last_used];
            dying[result->last_used] = (uint32_t)(result - scan->lives);
        }
        instruction->out = result ? result->operand : instruction->out;
        release(scan, &dying[at]);
    }
}

/* Closes the gaps. Gives a flag for each instruction that is jumped to. */
static bool *compact(Scan *scan)
{
    uint32_t *moved_to = ARENA_ARRAY(scan->allocation->scratch, uint32_t, scan->count);
    uint32_t kept = 0;
    for (uint32_t at = 0; at < scan->count; at++) {
        moved_to[at] = kept;
        if (!scan->is_dropped[at]) {
            scan->code[kept++] = scan->code[at];
        }
    }
    scan->count = kept;
    bool *is_target = ARENA_ARRAY(scan->allocation->scratch, bool, kept);
    for (uint32_t at = 0; at < kept; at++) {
        Instruction *instruction = &scan->code[at];
        if (op_jumps(instruction->op)) {
            is_target[moved_to[instruction->c]] = true;
            instruction->c = moved_to[instruction->c] - at;
        } else if (instruction->op == OP_LOOP) {
            instruction->c = 0;
        }
    }
    return is_target;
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

static void forward(Scan *scan, const bool *is_target)
{
    uint32_t at_hand = NOWHERE;
    for (uint32_t at = 0; at < scan->count; at++) {
        Instruction *instruction = &scan->code[at];
        at_hand = is_target[at] || scan->allocation->is_block_code ? NOWHERE : at_hand;
        uint32_t forwarded = op_is_arithmetic(instruction->op) ? source_count(instruction) : 0;
        while (forwarded > 0 && instruction_source(instruction, forwarded - 1) != at_hand) {
            forwarded--;
        }
        instruction->form = (uint16_t)(instruction->op * FORWARDING_FORMS + forwarded);
        at_hand = at_hand_after(instruction, at_hand);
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
    forward(&scan, compact(&scan));
    code->count = scan.count;
}
