/* Names in expressions: variables, tables, elements of arrays and tablemaps, standard names. */
#include <math.h>

#include "sema/checker.h"
#include "sema/standard_names.h"

static Expr *standard_reference(const Context *context, const StandardNameInfo *info, Name name)
{
    Checker *checker = context->scope->checker;
    Host *host = context->scope->host;
    const Routing *routing = &checker->program->routing;
    switch (info->value) {
    case VALUE_S_RATE:
        return number_expr(checker, (float)routing->sampling_rate, name.position);
    case VALUE_K_RATE:
        return number_expr(checker, (float)routing->control_rate, name.position);
    case VALUE_INCHAN:
        return number_expr(checker, (float)host->inchan, name.position);
    case VALUE_OUTCHAN:
        host->uses_outchan = true;
        return number_expr(checker, (float)host->outchan, name.position);
    default:
        break;
    }
    Expr *expr = new_expr(checker, EXPR_STANDARD, name.position);
    expr->standard = info->name;
    expr->rate = info->rate;
    expr->width = info->value == VALUE_PER_INPUT ? input_width(checker, host, name) : info->width;
    if (info->value == VALUE_PER_INPUT && host->kind == HOST_GLOBAL_BLOCK)
        check_error(checker, name.position, "only an instrument has '%s'", name.text);
    return expr;
}

/* Tables are built in the order written, before the i-pass. */
static void check_ready_for_table(const Context *context, const Variable *variable, Name name)
{
    Checker *checker = context->scope->checker;
    const Variable *table = context->table;
    if (variable->is_generated && variable->index >= table->index) {
        check_error(checker, name.position,
                    "'%s' must be declared before '%s', which is made from it", name.text,
                    table->name);
    } else if (variable->kind == VARIABLE_SIGNAL && variable->rate == RATE_I &&
               !variable->imports && variable->index >= context->scope->routine->parameter_count) {
        check_error(checker, name.position,
                    "the local variable '%s' has no value yet when '%s' is built; a table can use "
                    "parameters and imported ivars",
                    name.text, table->name);
    }
    for (size_t n = 0; variable->kind == VARIABLE_TABLEMAP && n < variable->arguments.count; n++) {
        const Variable *mapped = variable->arguments.items[n]->variable;
        if (mapped && mapped->is_generated && mapped->index >= table->index)
            check_error(checker, name.position, "'%s' holds a table that is not built yet",
                        name.text);
    }
}

static void check_index(const Context *context, Expr *expr, const SyntaxExpr *syntax,
                        bool has_fixed_width)
{
    expr->index = check_single(context, syntax->index, "an index");
    float index = 0;
    if (has_fixed_width && expr->width != UNKNOWN_WIDTH && constant_value(expr->index, &index) &&
        (roundf(index) < 0 || roundf(index) >= (float)expr->width)) {
        check_warning(context->scope->checker, syntax->index->span,
                      "this index is outside '%s', whose elements are 0 to %u", syntax->name.text,
                      expr->width - 1);
    }
    absorb_operand(expr, expr->index);
    expr->width = 1;
}

static Expr *variable_reference(const Context *context, const Variable *variable,
                                const SyntaxExpr *syntax)
{
    Checker *checker = context->scope->checker;
    Name name = syntax->name;
    if (context->table)
        check_ready_for_table(context, variable, name);
    Expr *expr = new_expr(checker, EXPR_VARIABLE, name.position);
    expr->variable = variable;
    expr->rate = variable->rate;
    expr->width = variable->width;

    if (variable->kind == VARIABLE_TABLEMAP && !syntax->index) {
        check_error(checker, name.position, "the tablemap '%s' needs an index", name.text);
    } else if (variable->kind == VARIABLE_TABLE && syntax->index) {
        check_error(checker, name.position,
                    "a table cannot be indexed; use tableread(%s, ...) or "
                    "tablewrite(%s, ...)",
                    name.text, name.text);
    } else if (variable->kind == VARIABLE_SIGNAL && syntax->index && !variable->is_array) {
        check_error(checker, name.position, "'%s' is not an array", name.text);
    } else {
        if (syntax->index)
            check_index(context, expr, syntax, !variable->follows_channels);
        return expr;
    }
    return invalid_expr(checker, name.position);
}

Expr *check_reference(const Context *context, const SyntaxExpr *syntax)
{
    Checker *checker = context->scope->checker;
    Name name = syntax->name;
    const Variable *variable = map_get(&context->scope->variables, name.key);
    if (variable)
        return variable_reference(context, variable, syntax);

    const StandardNameInfo *standard = standard_name_find(name.key, checker->dialect);
    if (!standard) {
        report_unknown_variable(context, name);
        return invalid_expr(checker, name.position);
    }
    Expr *expr = standard_reference(context, standard, name);
    if (syntax->index && standard->value < VALUE_ARRAY)
        check_error(checker, name.position, "'%s' is not an array", name.text);
    else if (syntax->index)
        check_index(context, expr, syntax, standard->value == VALUE_ARRAY);
    return expr;
}

bool mark_written(Scope *scope, const Expr *reference)
{
    if (reference->kind == EXPR_STANDARD)
        return standard_name_info(reference->standard)->is_writable;
    if (reference->kind != EXPR_VARIABLE || is_table_expr(reference))
        return false;
    Variable *variable = map_get(&scope->variables, reference->variable->name);
    variable->is_written = true;
    return true;
}
