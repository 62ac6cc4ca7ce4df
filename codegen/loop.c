/* `while`: unrolled where its length is known or bounded, and otherwise a real loop. */
#include "codegen/counting.h"
#include "codegen/lower.h"

typedef struct {
    unsigned turns;
    size_t work;
} Budget;

/* Unrolling an a-rate loop frees it to run a block at a time, which is worth a lot of code. */
static const Budget unrolling[] = {
    [RATE_I] = {16, 2000},
    [RATE_K] = {16, 4000},
    [RATE_A] = {1024, 200000},
};

/* Turns unrolled in vain are right, only wasteful. So little is not worth another round. */
enum { WASTED_WORK = 300 };

static Node *loop_condition(Lowering *lowering, const Stmt *stmt)
{
    Flow *flow = &lowering->flow;
    if (!block_may_return(stmt->body))
        return lower_scalar(lowering, stmt->value);
    Node *goes_on = lower_is_running(lowering);
    Node *stop = ir_constant(&flow->ir, 0);
    Node *condition = stop;
    Branch branch;
    if (branch_then(flow, &branch, goes_on))
        condition = lower_scalar(lowering, stmt->value);
    branch_close(flow, &branch);
    return ir_select(&flow->ir, goes_on, condition, stop);
}

static bool is_over_budget(const Lowering *lowering, unsigned turn, size_t start)
{
    const Compiler *compiler = lowering->compiler;
    Budget budget = unrolling[lowering->rate];
    return turn == budget.turns || lowering->round.work - start > budget.work ||
           compiler->work + lowering->round.work > compiler->options->code_limit / 4;
}

/* Spots `i < 1000` at once, which is quicker than finding out by unrolling it. */
static bool counts_too_far(Lowering *lowering, const Expr *guard, unsigned turns)
{
    if (guard->kind != EXPR_BINARY ||
        (guard->op != OPERATOR_LESS && guard->op != OPERATOR_LESS_EQUAL))
        return false;
    const Node *from = lower_scalar(lowering, guard->operands[0]);
    const Node *to = lower_scalar(lowering, guard->operands[1]);
    return ir_is_constant(from) && ir_is_constant(to) && to->number - from->number > (float)turns;
}

/* True if the whole loop could be unrolled. If not, a later round will not try. */
static bool unroll(Lowering *lowering, const Stmt *stmt)
{
    Facts *facts =
        scope_facts(lowering, lowering->activation->state.scope, lower_key(lowering, stmt));
    if (!lowering->flow.ir.optimise || facts->keeps_loop || !expr_is_plain(stmt->value) ||
        counts_too_far(lowering, stmt->value, unrolling[lowering->rate].turns))
        return false;
    size_t start = lowering->round.work;
    for (unsigned turn = 0;; turn++) {
        Node *condition = loop_condition(lowering, stmt);
        if (ir_is_constant(condition) && condition->number == 0)
            return true;
        if (!ir_is_constant(condition) || is_over_budget(lowering, turn, start)) {
            facts->keeps_loop = turn > 0;
            lowering->flow.is_stale |= lowering->round.work - start > WASTED_WORK;
            return false;
        }
        lower_block(lowering, stmt->body);
    }
}

/* `least` is for a loop whose guard starts with a counter that is known never to be below it. */
static void lower_real_loop(Lowering *lowering, const Stmt *stmt, float least)
{
    Flow *flow = &lowering->flow;
    Loop loop;
    loop_open(flow, &loop);
    Node *counter = least > 0 ? lower_scalar(lowering, stmt->value->operands[0]) : NULL;
    if (counter && counter->op == IR_READ && counter->latch->loop)
        counter->latch->least = least;
    loop_test(flow, &loop, loop_condition(lowering, stmt));
    lower_block(lowering, stmt->body);
    loop_close(flow, &loop, lower_site(lowering, stmt->position, "while", NULL));
}

/* `while (n < count) { ... oscil[n](...) ... n = n + 1; }`, where count holds for a whole block.
 * The loop has no use going past the end of the oparray, so that many turns are unrolled, each
 * under a guard. What is left is a real loop, but one whose indices are all known to be out of
 * range. */
static bool unroll_to_width(Lowering *lowering, const Stmt *stmt)
{
    Flow *flow = &lowering->flow;
    Ir *ir = &flow->ir;
    Facts *facts =
        scope_facts(lowering, lowering->activation->state.scope, lower_key(lowering, stmt));
    Counting counting;
    if (!ir->optimise || lowering->rate != RATE_A || facts->keeps_loop ||
        !counting_of(stmt, &counting))
        return false;
    const Expr *counter = stmt->value->operands[0];
    Node *count = lower_scalar(lowering, counter);
    Node *bound = lower_scalar(lowering, stmt->value->operands[1]);
    if (!ir_is_constant(count) || count->number < 0 || bound->level == LEVEL_AUDIO)
        return false;
    Op op = stmt->value->op == OPERATOR_LESS ? OP_LESS : OP_LESS_EQUAL;
    Node *goes_on = ir_constant(ir, 1);
    size_t start = lowering->round.work;
    for (unsigned turn = 0;; turn++) {
        bool is_too_long = is_over_budget(lowering, turn, start);
        bool is_last = count->number >= (float)counting.width || is_too_long;
        bound = lower_scalar(lowering, stmt->value->operands[1]);
        goes_on = ir_binary(ir, OP_AND, goes_on, ir_binary(ir, op, count, bound));
        Branch branch;
        if (branch_then(flow, &branch, goes_on)) {
            lower_assignment(lowering, counter, &count, 1); /* as it is, but now known to be so */
            if (is_last)
                lower_real_loop(lowering, stmt, count->number);
            else
                lower_block(lowering, stmt->body);
        }
        branch_close(flow, &branch);
        if (is_last) {
            facts->keeps_loop = is_too_long;
            flow->is_stale |= is_too_long;
            return true;
        }
        count = ir_constant(ir, count->number + counting.step);
    }
}

void lower_while(Lowering *lowering, const Stmt *stmt)
{
    if (!unroll(lowering, stmt) && !unroll_to_width(lowering, stmt))
        lower_real_loop(lowering, stmt, 0);
}
