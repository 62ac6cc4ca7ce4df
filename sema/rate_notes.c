/* The note after a rate error: which part of an expression sets its rate, and why. */
#include "sema/checker.h"
#include "sema/standard_names.h"

static const char *const SIGNAL_TYPES[RATE_COUNT] = {"ivar", "ksig", "asig"};
static const char *const OPCODE_TYPES[RATE_COUNT] = {"an iopcode", "a kopcode", "an aopcode"};

static bool is_call(const Expr *expr)
{
    return expr->kind == EXPR_CORE_CALL || expr->kind == EXPR_USER_CALL;
}

static bool is_polymorphic_call(const Checker *checker, const Expr *call)
{
    if (call->kind == EXPR_CORE_CALL)
        return core_opcode_info(call->core)->rate == CORE_RATE_POLYMORPHIC;
    const OpcodeInfo *opcode = map_get(&checker->opcodes, call->callee->name);
    return opcode->syntax->type == WORD_OPCODE;
}

/* A part that is as fast as the whole and so may be its cause, or NULL. */
static const Expr *fastest_part(const Checker *checker, const Expr *expr)
{
    if (is_call(expr) && !is_polymorphic_call(checker, expr))
        return NULL;
    for (size_t n = 0; n < expr->arguments.count; n++)
        if (expr->arguments.items[n]->rate == expr->rate)
            return expr->arguments.items[n];
    for (size_t n = 0; n < sizeof expr->operands / sizeof(Expr *); n++)
        if (expr->operands[n] && expr->operands[n]->rate == expr->rate)
            return expr->operands[n];
    return !is_call(expr) && expr->index && expr->index->rate == expr->rate ? expr->index : NULL;
}

static bool has_signal_argument(const Expr *call)
{
    for (size_t n = 0; n < call->arguments.count; n++)
        if (!is_table_expr(call->arguments.items[n]))
            return true;
    return false;
}

static const char *polymorphic_reason(const Context *context, const Expr *call)
{
    if (context->guard && context->guard->rate == call->rate)
        return "the guard around it is";
    if (!has_signal_argument(call) && !context->scope->is_opcode && !context->guard)
        return "so is every such call that has no signal argument";
    if (context->scope->is_opcode && context->scope->routine->rate == call->rate)
        return "the opcode around it is";
    return "one of its formal parameters is";
}

static void explain_call(const Context *context, const Expr *call)
{
    Checker *checker = context->scope->checker;
    bool is_core = call->kind == EXPR_CORE_CALL;
    const char *name = is_core ? core_opcode_info(call->core)->name : call->callee->name;
    const char *rate = rate_name(call->rate);
    if (is_polymorphic_call(checker, call)) {
        check_note(checker, call->position, "'%s' is polymorphic, and this call is %s because %s",
                   name, rate, polymorphic_reason(context, call));
    } else if (is_core && core_opcode_info(call->core)->rate == CORE_RATE_SPECIAL) {
        check_note(checker, call->position, "'%s' is a specialop, so its value is %s", name, rate);
    } else {
        check_note(checker, call->position, "'%s' is %s, so its value is %s", name,
                   OPCODE_TYPES[call->rate], rate);
    }
}

void explain_rate(const Context *context, const Expr *expr)
{
    Checker *checker = context->scope->checker;
    for (const Expr *part = fastest_part(checker, expr); part; part = fastest_part(checker, part))
        expr = part;
    if (is_call(expr)) {
        explain_call(context, expr);
    } else if (expr->kind == EXPR_STANDARD) {
        check_note(checker, expr->position, "the standard name '%s' is %s",
                   standard_name_info(expr->standard)->text, rate_name(expr->rate));
    } else if (expr->kind == EXPR_VARIABLE && expr->variable->is_polymorphic) {
        check_note(checker, expr->position, "'%s' is an xsig, which this call makes %s",
                   expr->variable->name, rate_name(expr->rate));
    } else if (expr->kind == EXPR_VARIABLE && expr->variable->kind == VARIABLE_SIGNAL) {
        check_note(checker, expr->position, "'%s' is %s because line %u declares it %s",
                   expr->variable->name, rate_name(expr->rate),
                   position_locate(expr->variable->position).line, SIGNAL_TYPES[expr->rate]);
    }
}

void explain_guard_rate(const Context *context, const Expr *guard)
{
    Context outside = {.scope = context->scope};
    explain_rate(&outside, guard);
}
