/* One walk over the loop's body, noting how it uses the counter. */
#include "codegen/counting.h"

#include "codegen/survey.h"

typedef struct {
    const Variable *counter;
    uint32_t width;
    unsigned changes; /* a return counts too */
} Uses;

static bool is_counter(const Uses *uses, const Expr *expr)
{
    return expr && expr->kind == EXPR_VARIABLE && expr->variable == uses->counter && !expr->index;
}

static void search_expr(Uses *uses, const Expr *expr)
{
    for (; expr; expr = expr->operands[0]) {
        uses->changes += expr->is_reference && expr->variable == uses->counter;
        if (expr->variable && is_counter(uses, expr->index) && expr->variable->width > uses->width)
            uses->width = expr->variable->width;
        search_expr(uses, expr->index);
        search_expr(uses, expr->operands[1]);
        search_expr(uses, expr->operands[2]);
        for (size_t i = 0; i < expr->arguments.count; i++)
            search_expr(uses, expr->arguments.items[i]);
    }
}

static void search_block(Uses *uses, Block block)
{
    for (size_t i = 0; i < block.count; i++) {
        const Stmt *stmt = block.items[i];
        uses->changes += stmt->kind == STMT_RETURN || is_counter(uses, stmt->target);
        search_expr(uses, stmt->target);
        search_expr(uses, stmt->value);
        for (size_t j = 0; j < stmt->arguments.count; j++)
            search_expr(uses, stmt->arguments.items[j]);
        search_block(uses, stmt->body);
        search_block(uses, stmt->otherwise);
    }
}

static float step_of(const Uses *uses, Block body)
{
    for (size_t i = 0; i < body.count; i++) {
        const Expr *sum = body.items[i]->value;
        if (is_counter(uses, body.items[i]->target) && sum->kind == EXPR_BINARY &&
            sum->op == OPERATOR_ADD && is_counter(uses, sum->operands[0]) &&
            sum->operands[1]->kind == EXPR_NUMBER)
            return sum->operands[1]->number;
    }
    return 0;
}

bool counting_of(const Stmt *loop, Counting *counting)
{
    const Expr *guard = loop->value;
    if (guard->kind != EXPR_BINARY || !expr_is_plain(guard) ||
        (guard->op != OPERATOR_LESS && guard->op != OPERATOR_LESS_EQUAL))
        return false;
    Uses uses = {.counter = guard->operands[0]->variable};
    if (!is_counter(&uses, guard->operands[0]) || uses.counter->is_array)
        return false;
    search_block(&uses, loop->body);
    *counting = (Counting){step_of(&uses, loop->body), uses.width};
    return uses.changes == 1 && counting->step > 0 && counting->width > 0;
}
