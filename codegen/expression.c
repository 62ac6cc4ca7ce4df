/* Operators. An array is lowered element by element, so the rest of codegen sees only scalars. */
#include "codegen/lower.h"

typedef LIST(const Expr *) Chain;

Node **lower_values(Lowering *lowering, uint32_t width)
{
    return ARENA_ARRAY(lowering->flow.ir.arena, Node *, width);
}

static Node **single(Lowering *lowering, Node *value)
{
    Node **values = lower_values(lowering, 1);
    values[0] = value;
    return values;
}

/* A single value stands for every element (5.4.6.7.8). */
static Node *element(Node **values, const Expr *expr, uint32_t index)
{
    return values[expr->width == 1 ? 0 : index];
}

static Node *operate(Lowering *lowering, const Expr *expr, Node *a, Node *b)
{
    static const Op ops[] = {
        [OPERATOR_ADD] = OP_ADD,
        [OPERATOR_SUBTRACT] = OP_SUBTRACT,
        [OPERATOR_MULTIPLY] = OP_MULTIPLY,
        [OPERATOR_DIVIDE] = OP_DIVIDE,
        [OPERATOR_LESS] = OP_LESS,
        [OPERATOR_GREATER] = OP_LESS,
        [OPERATOR_LESS_EQUAL] = OP_LESS_EQUAL,
        [OPERATOR_GREATER_EQUAL] = OP_LESS_EQUAL,
        [OPERATOR_EQUAL] = OP_EQUAL,
        [OPERATOR_NOT_EQUAL] = OP_NOT_EQUAL,
        [OPERATOR_AND] = OP_AND,
        [OPERATOR_OR] = OP_OR,
    };
    Ir *ir = &lowering->flow.ir;
    bool is_mirrored = expr->op == OPERATOR_GREATER || expr->op == OPERATOR_GREATER_EQUAL;
    Node *result = ir_binary(ir, ops[expr->op], is_mirrored ? b : a, is_mirrored ? a : b);
    if (expr->op == OPERATOR_DIVIDE && (!ir_is_constant(b) || b->number == 0))
        ir_check(ir, result, lower_site(lowering, expr->position, "/", NULL));
    return result;
}

/* Single values short-circuit (5.4.6.7.12). Where the right is skipped, it does not count. */
static Node *short_circuit(Lowering *lowering, const Expr *expr, Node *left)
{
    Flow *flow = &lowering->flow;
    Node *right = left;
    Branch branch;
    Node *goes_on = expr->op == OPERATOR_AND ? left : ir_unary(&flow->ir, OP_NOT, left);
    if (branch_then(flow, &branch, goes_on))
        right = lower_scalar(lowering, expr->operands[1]);
    branch_close(flow, &branch);
    return operate(lowering, expr, left, right);
}

static Node **apply_binary(Lowering *lowering, const Expr *expr, Node **left)
{
    if ((expr->op == OPERATOR_AND || expr->op == OPERATOR_OR) && expr->width == 1)
        return single(lowering, short_circuit(lowering, expr, left[0]));
    Node **right = lower_expr(lowering, expr->operands[1]);
    Node **values = lower_values(lowering, expr->width);
    for (uint32_t i = 0; i < expr->width; i++) {
        values[i] = operate(lowering, expr, element(left, expr->operands[0], i),
                            element(right, expr->operands[1], i));
    }
    return values;
}

/* The operators of a + b + c + ..., the last first. A sum may be too long to recurse into. */
static Chain chain_of(Lowering *lowering, const Expr *expr)
{
    Chain chain = {0};
    for (; expr->kind == EXPR_BINARY; expr = expr->operands[0])
        LIST_PUSH(lowering->flow.ir.arena, &chain, expr);
    return chain;
}

static Node **lower_binary(Lowering *lowering, const Expr *expr)
{
    if (expr->operands[0]->kind != EXPR_BINARY)
        return apply_binary(lowering, expr, lower_expr(lowering, expr->operands[0]));
    Chain chain = chain_of(lowering, expr);
    Node **values = lower_expr(lowering, LIST_LAST(&chain)->operands[0]);
    for (size_t i = chain.count; i-- > 0;)
        values = apply_binary(lowering, chain.items[i], values);
    return values;
}

static Node **lower_unary(Lowering *lowering, const Expr *expr)
{
    Ir *ir = &lowering->flow.ir;
    const Expr *operand = expr->operands[0];
    if (expr->op == OPERATOR_NEGATE && operand->kind == EXPR_NUMBER)
        return single(lowering, ir_constant(ir, -operand->number));
    Node **values = lower_expr(lowering, operand);
    for (uint32_t i = 0; i < expr->width; i++)
        values[i] = ir_unary(ir, expr->op == OPERATOR_NOT ? OP_NOT : OP_NEGATE, values[i]);
    return values;
}

static Node *lower_scalar_switch(Lowering *lowering, const Expr *expr)
{
    Flow *flow = &lowering->flow;
    Node *condition = lower_scalar(lowering, expr->operands[0]);
    Node *if_true = condition;
    Node *if_false = condition;
    Branch branch;
    if (branch_then(flow, &branch, condition))
        if_true = lower_scalar(lowering, expr->operands[1]);
    if (branch_else(flow, &branch))
        if_false = lower_scalar(lowering, expr->operands[2]);
    branch_close(flow, &branch);
    return ir_select(&flow->ir, condition, if_true, if_false);
}

static Node **lower_switch(Lowering *lowering, const Expr *expr)
{
    if (expr->width == 1)
        return single(lowering, lower_scalar_switch(lowering, expr));
    Node **parts[3];
    for (size_t i = 0; i < 3; i++)
        parts[i] = lower_expr(lowering, expr->operands[i]);
    Node **values = lower_values(lowering, expr->width);
    for (uint32_t i = 0; i < expr->width; i++) {
        values[i] = ir_select(&lowering->flow.ir, element(parts[0], expr->operands[0], i),
                              element(parts[1], expr->operands[1], i),
                              element(parts[2], expr->operands[2], i));
    }
    return values;
}

static bool is_specialop(const Expr *expr)
{
    return expr->kind == EXPR_CORE_CALL && core_opcode_info(expr->core)->rate == CORE_RATE_SPECIAL;
}

Node **lower_call(Lowering *lowering, const Expr *call)
{
    return call->kind == EXPR_USER_CALL ? lower_user_call(lowering, call)
                                        : lower_core_call(lowering, call);
}

static Node **lower_by_kind(Lowering *lowering, const Expr *expr)
{
    switch (expr->kind) {
    case EXPR_NUMBER:
    case EXPR_STRING:
        return single(lowering, ir_constant(&lowering->flow.ir, expr->number));
    case EXPR_VARIABLE:
    case EXPR_STANDARD:
        return lower_name(lowering, expr);
    case EXPR_UNARY:
        return lower_unary(lowering, expr);
    case EXPR_BINARY:
        return lower_binary(lowering, expr);
    case EXPR_SWITCH:
        return lower_switch(lowering, expr);
    case EXPR_CORE_CALL:
    case EXPR_USER_CALL:
        break;
    }
    return expr->rate < lowering->rate ? lower_slower_call(lowering, expr)
                                       : lower_call(lowering, expr);
}

Node **lower_expr(Lowering *lowering, const Expr *expr)
{
    lower_enter(lowering, expr->position, expr->width);
    Node **values = lower_by_kind(lowering, expr);
    lower_leave(lowering);
    return values;
}

Node *lower_scalar(Lowering *lowering, const Expr *expr)
{
    return lower_expr(lowering, expr)[0];
}

void lower_feeds(Lowering *lowering, const Expr *expr)
{
    if (!expr || !expr->has_specialop || lowering->rate != RATE_A)
        return;
    if (is_specialop(expr)) {
        lower_specialop_feed(lowering, expr);
    } else if (expr->kind == EXPR_BINARY) {
        Chain chain = chain_of(lowering, expr);
        lower_feeds(lowering, LIST_LAST(&chain)->operands[0]);
        for (size_t i = chain.count; i-- > 0;)
            lower_feeds(lowering, chain.items[i]->operands[1]);
    } else {
        lower_feeds(lowering, expr->index);
        for (size_t i = 0; i < 3; i++)
            lower_feeds(lowering, expr->operands[i]);
        for (size_t i = 0; i < expr->arguments.count; i++)
            lower_feeds(lowering, expr->arguments.items[i]);
    }
}
