/* The extensions that print: sfront's printf, and the reference software's idump, kdump and adump.
 * A dump becomes a printf of its rate, with a format that shows each of its arguments. */
#include "sema/checker.h"
#include "support/buffer.h"

typedef LIST(Expr *) Values;

static void add_element(const Context *context, const SyntaxExpr *array, uint32_t index,
                        Values *values)
{
    SyntaxExpr number = {
        .kind = SYNTAX_NUMBER, .position = array->position, .number = (float)index};
    SyntaxExpr element = *array;
    element.index = &number;
    LIST_PUSH(context->scope->checker->arena, values, check_signal(context, &element));
}

static void add_dumped(const Context *context, const SyntaxExpr *syntax, Buffer *format,
                       Values *values)
{
    if (syntax->kind == SYNTAX_STRING) {
        for (const char *text = syntax->name.text; *text; text++)
            buffer_append(format, *text == '%' ? "%%" : text, *text == '%' ? 2 : 1);
        return;
    }
    bool is_whole_name = syntax->kind == SYNTAX_NAME && !syntax->index;
    Expr *value = is_whole_name ? check_signal(context, syntax)
                                : check_single(context, syntax, "a dumped expression");
    buffer_append_text(format, "%g");
    if (!is_whole_name || value->width <= 1) {
        LIST_PUSH(format->arena, values, value);
        return;
    }
    for (uint32_t n = 0; n < value->width; n++) {
        buffer_append_text(format, n > 0 ? " %g" : "");
        add_element(context, syntax, n, values);
    }
}

static Values dump_values(const Context *context, const SyntaxExpr *syntax)
{
    Checker *checker = context->scope->checker;
    Buffer format = {.arena = checker->arena};
    Values values = {0};
    LIST_PUSH(checker->arena, &values, NULL);
    for (size_t n = 0; n < syntax->arguments.count; n++) {
        buffer_append_text(&format, n > 0 ? " " : "");
        add_dumped(context, syntax->arguments.items[n], &format, &values);
    }
    buffer_append_text(&format, "\n");
    values.items[0] = string_expr(checker, buffer_text(&format), syntax->position);
    return values;
}

static Values printf_values(const Context *context, const SyntaxExpr *syntax)
{
    Checker *checker = context->scope->checker;
    const SyntaxExprList *arguments = &syntax->arguments;
    Values values = {0};
    if (arguments->count == 0 || arguments->items[0]->kind != SYNTAX_STRING) {
        check_error(checker, syntax->position, "'printf' takes a format in quotes first");
        return values;
    }
    LIST_PUSH(checker->arena, &values,
              string_expr(checker, arguments->items[0]->name.text, arguments->items[0]->position));
    for (size_t n = 1; n < arguments->count; n++)
        LIST_PUSH(checker->arena, &values,
                  check_single(context, arguments->items[n], "a printed value"));
    return values;
}

Expr *check_print(const Context *context, const SyntaxExpr *syntax, CoreOpcode core)
{
    Checker *checker = context->scope->checker;
    const CoreOpcodeInfo *info = core_opcode_info(core);
    bool is_dump = info->rate != CORE_RATE_POLYMORPHIC;
    check_extension(checker, syntax->position, arena_format(checker->arena, "'%s'", info->name));
    if (syntax->index)
        check_error(checker, syntax->position, "there is no oparray of '%s'", info->name);

    Expr *call = new_expr(checker, EXPR_CORE_CALL, syntax->position);
    call->core = core;
    call->rate = is_dump ? (Rate)info->rate : surrounding_rate(context, CORE_KIND_PURE);
    Context inside = context_capped(context, is_dump ? call->rate : RATE_A);
    Values values = is_dump ? dump_values(&inside, syntax) : printf_values(&inside, syntax);
    call->arguments = (ExprList){values.items, values.count};
    for (size_t n = 1; n < values.count; n++) {
        if (is_dump && values.items[n]->rate > (Rate)info->rate)
            report_too_fast(&inside, values.items[n], syntax, (Rate)info->rate, "what is dumped");
        absorb_operand(call, values.items[n]);
    }
    call->reads_table = false;
    for (size_t n = 1; n < values.count; n++)
        reread_tables(values.items[n], call->rate);
    return call;
}
