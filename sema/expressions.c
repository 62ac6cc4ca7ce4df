/* The rate and width of expressions (5.4.6.7). */
#include "sema/checker.h"

Expr *new_expr(Checker *checker, ExprKind kind, Position position)
{
    Expr *expr = ARENA_NEW(checker->arena, Expr);
    *expr = (Expr){.kind = kind, .position = position, .width = 1};
    return expr;
}

ExprList new_expr_list(Checker *checker, size_t count)
{
    return (ExprList){ARENA_ARRAY(checker->arena, Expr *, count), count};
}

Expr *number_expr(Checker *checker, float number, Position position)
{
    Expr *expr = new_expr(checker, EXPR_NUMBER, position);
    expr->number = number;
    return expr;
}

Expr *string_expr(Checker *checker, const char *string, Position position)
{
    Expr *expr = new_expr(checker, EXPR_STRING, position);
    expr->string = string;
    return expr;
}

Expr *invalid_expr(Checker *checker, Position position)
{
    Expr *expr = new_expr(checker, EXPR_NUMBER, position);
    expr->width = UNKNOWN_WIDTH;
    checker->mistake_count++;
    return expr;
}

bool is_table_expr(const Expr *expr)
{
    return expr->kind == EXPR_VARIABLE && expr->variable->kind != VARIABLE_SIGNAL;
}

bool constant_value(const Expr *expr, float *value)
{
    bool is_negated = expr->kind == EXPR_UNARY && expr->op == OPERATOR_NEGATE;
    const Expr *number = is_negated ? expr->operands[0] : expr;
    *value = is_negated ? -number->number : number->number;
    return number->kind == EXPR_NUMBER && number->width == 1;
}

void absorb_operand(Expr *expr, const Expr *operand)
{
    expr->rate = rate_faster(expr->rate, operand->rate);
    expr->has_specialop |= operand->has_specialop;
    expr->reads_table |= operand->reads_table;
}

static Operator operator_of(Word word, bool is_unary)
{
    static const Operator OPERATORS[WORD_COUNT] = {
        [WORD_NOT] = OPERATOR_NOT,
        [WORD_PLUS] = OPERATOR_ADD,
        [WORD_MINUS] = OPERATOR_SUBTRACT,
        [WORD_STAR] = OPERATOR_MULTIPLY,
        [WORD_SLASH] = OPERATOR_DIVIDE,
        [WORD_LESS] = OPERATOR_LESS,
        [WORD_GREATER] = OPERATOR_GREATER,
        [WORD_LESS_EQUAL] = OPERATOR_LESS_EQUAL,
        [WORD_GREATER_EQUAL] = OPERATOR_GREATER_EQUAL,
        [WORD_EQUAL] = OPERATOR_EQUAL,
        [WORD_NOT_EQUAL] = OPERATOR_NOT_EQUAL,
        [WORD_AND] = OPERATOR_AND,
        [WORD_OR] = OPERATOR_OR,
    };
    return is_unary && word == WORD_MINUS ? OPERATOR_NEGATE : OPERATORS[word];
}

/* A single value is promoted to the width of the others (5.4.6.7.8). */
static uint32_t combine_widths(Checker *checker, const SyntaxExpr *syntax, uint32_t a, uint32_t b)
{
    if (a == UNKNOWN_WIDTH || b == UNKNOWN_WIDTH)
        return UNKNOWN_WIDTH;
    if (a == 1 || b == 1 || a == b)
        return a > b ? a : b;
    check_error(checker, syntax->position,
                "the operands of '%s' have widths %u and %u, but must be equally wide or single",
                word_text(syntax->op), a, b);
    return UNKNOWN_WIDTH;
}

static Expr *check_operation(const Context *context, const SyntaxExpr *syntax, Expr *first)
{
    Checker *checker = context->scope->checker;
    Expr *expr = new_expr(checker, EXPR_UNARY, syntax->position);
    if (syntax->kind != SYNTAX_UNARY)
        expr->kind = syntax->kind == SYNTAX_BINARY ? EXPR_BINARY : EXPR_SWITCH;
    expr->op = operator_of(syntax->op, syntax->kind == SYNTAX_UNARY);
    for (size_t n = 0; n < sizeof expr->operands / sizeof(Expr *) && syntax->operands[n]; n++) {
        Expr *operand = n == 0 ? first : check_signal(context, syntax->operands[n]);
        expr->operands[n] = operand;
        expr->width = combine_widths(checker, syntax, expr->width, operand->width);
        absorb_operand(expr, operand);
    }
    return expr;
}

/* A sum of any length takes no stack. */
static Expr *check_chain(const Context *context, const SyntaxExpr *last)
{
    size_t length = 0;
    const SyntaxExpr *first = last;
    for (; first->kind == SYNTAX_BINARY; first = first->operands[0])
        length++;
    const SyntaxExpr **links =
        ARENA_ARRAY(context->scope->checker->arena, const SyntaxExpr *, length);
    for (size_t n = length; n > 0; last = last->operands[0])
        links[--n] = last;

    Expr *expr = check_signal(context, first);
    for (size_t n = 0; n < length; n++)
        expr = check_operation(context, links[n], expr);
    return expr;
}

Context context_deeper(const Context *context)
{
    Context inside = *context;
    if (++inside.depth > context->scope->deepest)
        context->scope->deepest = inside.depth;
    return inside;
}

Expr *check_argument(const Context *context, const SyntaxExpr *syntax)
{
    Checker *checker = context->scope->checker;
    Context inside = context_deeper(context);
    switch (syntax->kind) {
    case SYNTAX_NUMBER:
        return number_expr(checker, syntax->number, syntax->position);
    case SYNTAX_STRING:
        check_error(checker, syntax->position,
                    "a string can only name a sample, or be printed by printf or a dump");
        return invalid_expr(checker, syntax->position);
    case SYNTAX_NAME:
        return check_reference(&inside, syntax);
    case SYNTAX_BINARY:
        return check_chain(&inside, syntax);
    case SYNTAX_UNARY:
    case SYNTAX_SWITCH:
        return check_operation(&inside, syntax, check_signal(&inside, syntax->operands[0]));
    default:
        return check_call(&inside, syntax);
    }
}

Expr *check_signal(const Context *context, const SyntaxExpr *syntax)
{
    Expr *expr = check_argument(context, syntax);
    if (!is_table_expr(expr))
        return expr;
    check_error(context->scope->checker, syntax->span,
                "a table has no value, and can only be passed to an opcode that takes one");
    return invalid_expr(context->scope->checker, syntax->position);
}

Expr *check_single(const Context *context, const SyntaxExpr *syntax, const char *what)
{
    Expr *expr = check_signal(context, syntax);
    if (expr->width > 1) {
        check_error(context->scope->checker, syntax->span,
                    "%s must be a single value, but this has width %u", what, expr->width);
    }
    return expr;
}

void report_too_fast(const Context *context, const Expr *expr, const SyntaxExpr *syntax,
                     Rate fastest, const char *what)
{
    if (check_error(context->scope->checker, syntax->span, "%s must be %s%s, but this is %s", what,
                    rate_name(fastest), fastest == RATE_I ? "" : " or slower",
                    rate_name(expr->rate)))
        explain_rate(context, expr);
}

Context context_capped(const Context *context, Rate ceiling)
{
    Context inside = *context;
    inside.ceiling = rate_slower(context->ceiling, ceiling);
    return inside;
}

Expr *check_slow_single(const Context *context, const SyntaxExpr *syntax, Rate fastest,
                        const char *what)
{
    Context inside = context_capped(context, fastest);
    Expr *expr = check_single(&inside, syntax, what);
    if (expr->rate > fastest)
        report_too_fast(&inside, expr, syntax, fastest, what);
    return expr;
}

/* By the rules `tableread(t, 5)` is an i-rate call, which a faster statement would make only once.
 * Programs expect it to see the table change, so it takes the rate of whatever uses it. */
void reread_tables(Expr *expr, Rate rate)
{
    for (; expr && expr->reads_table; expr = expr->operands[0]) {
        expr->rate = rate_faster(expr->rate, rate);
        reread_tables(expr->index, rate);
        reread_tables(expr->operands[1], rate);
        reread_tables(expr->operands[2], rate);
        for (size_t n = 0; n < expr->arguments.count; n++)
            reread_tables(expr->arguments.items[n], rate);
    }
}
