/* Declarations of wavetables (5.4.5.3.3, 5.4.6.5.2) and of tablemaps (5.4.6.5.6). */
#include <math.h>

#include "sema/checker.h"

static bool find_generator(Checker *checker, Name name, Generator *generator)
{
    if (generator_find(name.key, generator)) {
        if (checker->rules->has_draft_generators)
            *generator = generator_in_draft(*generator);
        return true;
    }
    Suggestion suggestion = {.wanted = name.text};
    for (Generator each = 0; each < GENERATOR_COUNT; each++)
        suggestion_offer(&suggestion, generator_name(each));
    check_error(checker, name.position, "there is no wavetable generator '%s'%s", name.text,
                suggestion_text(&suggestion).text);
    return false;
}

static Expr *check_table_reference(const Context *context, const SyntaxExpr *syntax,
                                   const char *user)
{
    Expr *expr = check_argument(context, syntax);
    if (!is_table_expr(expr) && expr->width != UNKNOWN_WIDTH)
        check_error(context->scope->checker, syntax->span, "%s takes tables, and this is not one",
                    user);
    return expr;
}

/* A file name, or in a bitstream a symbol that the orchestra declares nowhere. */
static Expr *check_sample_name(const Context *context, const SyntaxExpr *syntax)
{
    Checker *checker = context->scope->checker;
    if (syntax->kind == SYNTAX_STRING) {
        check_extension(checker, syntax->position, "a sample named by a file name");
    } else if (syntax->kind != SYNTAX_NAME || syntax->index) {
        check_error(checker, syntax->span, "expected the name of a sample, in quotes");
        return invalid_expr(checker, syntax->position);
    }
    return string_expr(checker, syntax->name.key, syntax->position);
}

/* `concat` and `buzz` work out their own size from any that is not positive. */
static void check_size(Checker *checker, const Variable *table, Position position)
{
    float value = 0;
    if (table->generator != GENERATOR_CONCAT && table->generator != GENERATOR_BUZZ &&
        constant_value(table->arguments.items[0], &value) && roundf(value) < 1 &&
        roundf(value) != -1)
        check_error(checker, position, "the size of a table must be positive, or -1");
}

void check_table(const Context *context, Variable *table, const Declaration *declaration)
{
    Checker *checker = context->scope->checker;
    const SyntaxExprList *syntax = &declaration->arguments;
    if (!find_generator(checker, declaration->generator, &table->generator))
        return;

    Context inside = *context;
    inside.table = table;
    table->arguments = new_expr_list(checker, syntax->count);
    for (size_t n = 0; n < syntax->count; n++) {
        Expr **argument = &table->arguments.items[n];
        if (table->generator == GENERATOR_SAMPLE && n == 1)
            *argument = check_sample_name(&inside, syntax->items[n]);
        else if (table->generator == GENERATOR_CONCAT && n > 0)
            *argument = check_table_reference(&inside, syntax->items[n], "'concat'");
        else
            *argument =
                check_slow_single(&inside, syntax->items[n], RATE_I, "an argument of a generator");
        if ((*argument)->rate > RATE_I && is_table_expr(*argument))
            report_too_fast(&inside, *argument, syntax->items[n], RATE_I,
                            "an argument of a generator");
    }
    check_size(checker, table, syntax->items[0]->span);
    if (table->generator == GENERATOR_SAMPLE && syntax->count == 1) {
        check_error(checker, declaration->generator.position,
                    "'sample' needs a size and the name of a sample");
    }
}

void check_tablemap(const Context *context, Variable *map, const Declaration *declaration)
{
    const SyntaxExprList *syntax = &declaration->arguments;
    map->width = (uint32_t)syntax->count;
    map->arguments = new_expr_list(context->scope->checker, syntax->count);
    for (size_t n = 0; n < syntax->count; n++)
        map->arguments.items[n] = check_table_reference(context, syntax->items[n], "a tablemap");
}
