/* Slower code within faster code: a k-rate call in an a-rate statement, the i-rate statements of
 * an opcode, and so on.
 *
 * The standard runs it where it stands, the first time it is reached, which takes a flag. That is
 * all that the reference engine does. The optimiser tries the same code in a slower pass, where the
 * flag is known and folds away; if the result could differ, it tries the next faster one. */
#include "codegen/lower.h"

typedef struct {
    Key key;
    Rate rate;
    LowerFunction *lower; /* NULL if the subject is a call */
    const void *subject;
    uint32_t width; /* of the value to be held */
    Place held;
} Once;

Level lower_level_of(const Lowering *lowering, Rate rate)
{
    if (rate == RATE_K)
        return lowering->flow.pass == LEVEL_AUDIO ? LEVEL_LEAD : LEVEL_CONTROL;
    return rate == RATE_A ? LEVEL_AUDIO : LEVEL_INIT;
}

/* The slowest pass that may be tried. Once the k-pass is lowered, nothing more goes into it. */
static Level choose_level(Lowering *lowering, const Once *once, Facts *facts)
{
    Flow *flow = &lowering->flow;
    Level floor = level_max(facts->level, lower_level_of(lowering, once->rate));
    Level level = ir_guarded_level(&flow->ir, floor, &lowering->activation->state.index, 1);
    if (level == LEVEL_CONTROL)
        level = lower_level_of(lowering, RATE_K);
    if (level > facts->level) {
        facts->level = level;
        flow->is_stale |= facts->is_lowered;
    }
    facts->is_lowered = true;
    return level < flow->ir.level ? level : flow->ir.level;
}

static void lower_behind_flag(Lowering *lowering, Once *once, bool flag_is_known)
{
    Flow *flow = &lowering->flow;
    Ir *ir = &flow->ir;
    State state = lowering->activation->state;
    Place flag = state_place(lowering, state, once->key,
                             flag_is_known ? PART_PASSING_FLAG : PART_FLAG, 1, ir->level);
    if (once->width > 0) {
        once->held =
            state_place(lowering, state, once->key,
                        flag_is_known ? PART_PASSING_VALUES : PART_VALUES, once->width, ir->level);
    }

    /* A k-rate flag holds the period in which it was set, so it never has to be cleared. */
    Node *now =
        once->rate == RATE_I || flag_is_known ? ir_constant(ir, 1) : ir_source(ir, OP_PERIOD, 0);
    Branch branch;
    if (branch_then(flow, &branch, ir_binary(ir, OP_NOT_EQUAL, place_get(flow, flag, 0), now))) {
        if (!once->lower) {
            Node **values = lower_call(lowering, once->subject);
            for (uint32_t i = 0; i < once->width; i++)
                place_set(flow, once->held, i, values[i]);
        } else {
            once->lower(lowering, once->subject);
        }
    }
    branch_close(flow, &branch);
    place_set(flow, flag, 0, now);
}

static void run_once(Lowering *lowering, Once *once)
{
    Flow *flow = &lowering->flow;
    Ir *ir = &flow->ir;
    const Scope *scope = lowering->activation->state.scope;
    Facts *facts = scope_facts(lowering, scope, once->key);
    Level outer_level = ir->level;
    Rate outer_rate = lowering->rate;
    bool outer_failed = ir->cannot_hoist;

    lowering->rate = once->rate;
    for (;;) {
        size_t undo_count = flow->undo.count;
        Level level = choose_level(lowering, once, facts);
        bool flag_is_known = ir->optimise && scope->count == 1 &&
                             facts->level == lower_level_of(lowering, once->rate);
        ir->level = level;
        ir->cannot_hoist = false;
        lower_behind_flag(lowering, once, flag_is_known);
        ir->level = outer_level;
        if (!ir->cannot_hoist || level == outer_level)
            break;
        /* The attempt has left nodes behind. Going on finds more facts for the next round. */
        flow_undo(flow, undo_count);
        facts->level = level + 1;
        flow->is_stale = true;
    }
    ir->cannot_hoist |= outer_failed;
    lowering->rate = outer_rate;
}

void lower_once(Lowering *lowering, Key key, Rate rate, LowerFunction *lower, const void *subject)
{
    run_once(lowering, &(Once){.key = key, .rate = rate, .lower = lower, .subject = subject});
}

void lower_at_rate(Lowering *lowering, Key key, Rate rate, LowerFunction *lower,
                   const void *subject)
{
    if (rate < lowering->rate)
        lower_once(lowering, key, rate, lower, subject);
    else
        lower(lowering, subject);
}

Node **lower_slower_call(Lowering *lowering, const Expr *call)
{
    /* In an opcode, a polymorphic call really has the opcode's rate (5.4.7.7.2). */
    bool is_plain = expr_is_plain(call);
    if (is_plain && lower_is_in_opcode(lowering))
        return lower_call(lowering, call);
    Once once = {lower_key(lowering, call), call->rate, .subject = call, .width = call->width};

    /* A function of values that cannot change needs no holding. */
    Facts *facts = scope_facts(lowering, lowering->activation->state.scope, once.key);
    if (is_plain && lowering->flow.ir.optimise && facts->level == LEVEL_CONSTANT) {
        Node **values = lower_call(lowering, call);
        if (values[0]->level <= lower_level_of(lowering, call->rate))
            return values;
        lowering->flow.is_stale = true;
    }

    run_once(lowering, &once);
    lower_feeds(lowering, call);
    Node **values = lower_values(lowering, call->width);
    for (uint32_t i = 0; i < call->width; i++)
        values[i] = place_get(&lowering->flow, once.held, i);
    return values;
}
