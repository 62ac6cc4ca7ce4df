/* Calls of core and user-defined opcodes, plain or through an oparray (5.4.6.7.6, 5.4.7.7). */
#include "sema/checker.h"

/* A formal parameter of either kind of opcode. */
typedef struct {
    const char *name; /* NULL for a core opcode's */
    bool is_table, is_polymorphic;
    Rate rate;
    uint32_t width;
} Formal;

typedef struct {
    const Context *context;
    const SyntaxExpr *syntax;
    Expr *expr;
    Formal *formals;
    bool is_polymorphic, is_specialop;
    CoreKind kind;
} Call;

static Checker *checker_of(const Call *call)
{
    return call->context->scope->checker;
}

static const char *describe_argument(const Call *call, size_t index)
{
    Arena *arena = checker_of(call)->arena;
    const char *formal = call->formals[index].name;
    if (formal)
        return arena_format(arena, "the argument '%s' of '%s'", formal, call->syntax->name.text);
    return arena_format(arena, "argument %zu of '%s'", index + 1, call->syntax->name.text);
}

static void match_formal(const Call *call, const Context *inside, size_t index)
{
    Checker *checker = checker_of(call);
    const Formal *formal = &call->formals[index];
    const SyntaxExpr *syntax = call->syntax->arguments.items[index];
    const Expr *argument = call->expr->arguments.items[index];
    if (formal->is_table != is_table_expr(argument) && argument->width != UNKNOWN_WIDTH) {
        check_error(checker, syntax->span, "%s must be %s", describe_argument(call, index),
                    formal->is_table ? "a table" : "a signal, not a table");
    } else if (widths_differ(argument->width, formal->width)) {
        check_error(checker, syntax->span, "%s must have width %u, but this has width %u",
                    describe_argument(call, index), formal->width, argument->width);
    } else if (!formal->is_table && !formal->is_polymorphic && argument->rate > formal->rate) {
        report_too_fast(inside, argument, syntax, formal->rate, describe_argument(call, index));
    } else if (!call->is_polymorphic && !call->is_specialop && argument->rate > call->expr->rate &&
               (formal->is_table || formal->is_polymorphic)) {
        report_too_fast(inside, argument, syntax, call->expr->rate, describe_argument(call, index));
    }
}

static void check_arguments(const Call *call)
{
    const SyntaxExprList *syntax = &call->syntax->arguments;
    Expr *expr = call->expr;
    expr->arguments = new_expr_list(checker_of(call), syntax->count);
    for (size_t n = 0; n < syntax->count; n++) {
        const Formal *formal = &call->formals[n];
        Context inside = *call->context;
        if (!formal->is_table && !formal->is_polymorphic)
            inside.ceiling =
                call->is_polymorphic ? rate_slower(inside.ceiling, formal->rate) : formal->rate;
        else if (!call->is_polymorphic)
            inside.ceiling = expr->rate;
        expr->arguments.items[n] = check_argument(&inside, syntax->items[n]);
        expr->has_specialop |= expr->arguments.items[n]->has_specialop;
        match_formal(call, &inside, n);
    }
}

/* The guards and the opcode around a call raise its rate, but only as far as its place allows:
 * an aopcode may still compute an ivar. The opcode's rate makes no difference to a pure call, and
 * would needlessly bar slower statements if it raised a guard that only reads. */
Rate surrounding_rate(const Context *context, CoreKind kind)
{
    Rate rate = context->guard ? context->guard->rate : RATE_I;
    bool ignores_opcode =
        kind == CORE_KIND_PURE || (kind == CORE_KIND_READER && context->is_in_guard);
    if (context->scope->is_opcode && !ignores_opcode)
        rate = rate_faster(rate, context->scope->routine->rate);
    return rate_slower(rate, context->ceiling);
}

static Rate polymorphic_rate(const Call *call)
{
    const Context *context = call->context;
    Rate rate = surrounding_rate(context, call->kind);
    bool is_bare = !context->guard && !context->scope->is_opcode;
    for (size_t n = 0; n < call->expr->arguments.count; n++) {
        rate = rate_faster(rate, call->expr->arguments.items[n]->rate);
        rate = rate_faster(rate, call->formals[n].rate);
        is_bare &= call->formals[n].is_table;
    }
    return is_bare ? rate_faster(rate, checker_of(call)->rules->bare_call_rate) : rate;
}

static void check_oparray_index(const Call *call)
{
    Name name = call->syntax->name;
    Expr *expr = call->expr;
    expr->variable = map_get(&call->context->scope->oparrays, name.key);
    if (!expr->variable) {
        check_error(checker_of(call), name.position,
                    "this call needs a declaration 'oparray %s[...]'", name.text);
    }
    const char *what = arena_format(checker_of(call)->arena, "the index of %s call of '%s'",
                                    rate_with_article(expr->rate), name.text);
    expr->index = check_slow_single(call->context, call->syntax->index, expr->rate, what);
    expr->has_specialop |= expr->index->has_specialop;
    reread_tables(expr->index, expr->rate);
}

static void check_specialop_place(const Call *call)
{
    const Context *context = call->context;
    Scope *scope = context->scope;
    const char *place = NULL;
    if (scope->is_opcode && scope->syntax->type != WORD_AOPCODE)
        place = "in an instrument or an aopcode";
    else if (context->loop_guard || context->is_in_loop_guard)
        place = "outside every 'while'";
    else if (context->bars_specialops)
        place = "in an 'if' whose guard has a specialop too";
    if (place) {
        check_error(scope->checker, call->expr->position,
                    "the specialop '%s' must see every sample, so it can only stand %s",
                    call->syntax->name.text, place);
    }
    call->expr->has_specialop = true;
    scope->routine->has_specialop = true;
}

static void check_place(const Call *call)
{
    const Context *context = call->context;
    const Scope *scope = context->scope;
    const Expr *expr = call->expr;
    size_t mistakes = scope->checker->mistake_count;
    if (call->is_specialop)
        check_specialop_place(call);
    if (call->is_polymorphic || scope->checker->mistake_count > mistakes)
        return;
    if (context->guard && expr->rate < context->guard->rate &&
        check_error(scope->checker, expr->position,
                    "'%s' is %s, and cannot be called under %s guard", call->syntax->name.text,
                    rate_name(expr->rate), rate_with_article(context->guard->rate)))
        explain_guard_rate(context, context->guard);
    if (scope->is_opcode && scope->syntax->type == WORD_OPCODE &&
        expr->rate > scope->fixed_rate_limit) {
        check_extension(scope->checker, expr->position,
                        "in a polymorphic opcode, a call of a fixed rate faster than its formals");
    }
}

/* All that core and user-defined opcodes have in common. */
static void check_any_call(const Call *call)
{
    Expr *expr = call->expr;
    check_arguments(call);
    if (call->is_polymorphic)
        expr->rate = polymorphic_rate(call);
    if (call->syntax->index)
        check_oparray_index(call);
    check_place(call);
    for (size_t n = 0; n < expr->arguments.count; n++) {
        const Formal *formal = &call->formals[n];
        bool follows_call = formal->is_table || (formal->is_polymorphic && !formal->name);
        reread_tables(expr->arguments.items[n], follows_call ? expr->rate : formal->rate);
    }
}

static Call start_call(const Context *context, const SyntaxExpr *syntax, ExprKind kind)
{
    Checker *checker = context->scope->checker;
    return (Call){.context = context,
                  .syntax = syntax,
                  .expr = new_expr(checker, kind, syntax->position),
                  .formals = ARENA_ARRAY(checker->arena, Formal, syntax->arguments.count),
                  .kind = CORE_KIND_EFFECT};
}

/* A call that cannot be made may still have mistakes in its arguments. */
static Expr *abandon_call(const Context *context, const SyntaxExpr *syntax)
{
    for (size_t n = 0; n < syntax->arguments.count; n++)
        if (syntax->arguments.items[n]->kind != SYNTAX_STRING)
            check_argument(context, syntax->arguments.items[n]);
    return invalid_expr(context->scope->checker, syntax->position);
}

static Expr *check_core_call(const Context *context, const SyntaxExpr *syntax, CoreOpcode core)
{
    const CoreOpcodeInfo *info = core_opcode_info(core);
    size_t count = syntax->arguments.count;
    if (!core_accepts_argument_count(core, count)) {
        char wanted[CORE_COUNT_TEXT_SIZE];
        core_describe_argument_count(core, wanted);
        check_error(context->scope->checker, syntax->position, "'%s' takes %s, not %zu", info->name,
                    wanted, count);
        return abandon_call(context, syntax);
    }
    Call call = start_call(context, syntax, EXPR_CORE_CALL);
    call.kind = info->kind;
    call.is_polymorphic = info->rate == CORE_RATE_POLYMORPHIC;
    call.is_specialop = info->rate == CORE_RATE_SPECIAL;
    call.expr->core = core;
    call.expr->width = info->width;
    call.expr->rate = call.is_polymorphic || call.is_specialop ? RATE_K : (Rate)info->rate;
    for (size_t n = 0; n < count; n++) {
        CoreFormal formal = core_formal(core, n);
        bool is_polymorphic = formal.rate == CORE_RATE_POLYMORPHIC;
        call.formals[n] = (Formal){NULL, formal.is_table, is_polymorphic,
                                   is_polymorphic ? RATE_I : (Rate)formal.rate, 1};
    }
    check_any_call(&call);

    call.expr->reads_table = core == CORE_TABLEREAD;
    for (size_t n = 0; call.is_polymorphic && info->kind <= CORE_KIND_READER && n < count; n++)
        call.expr->reads_table |= call.expr->arguments.items[n]->reads_table;
    return call.expr;
}

static void report_call_depth(Checker *checker, Position position)
{
    check_error(checker, position,
                "with its calls, this is nested more than %zu deep (--limit nesting)",
                checker->options->nesting_limit);
}

static void link_callee(const Call *call, OpcodeInfo *opcode)
{
    Checker *checker = checker_of(call);
    Scope *scope = call->context->scope;
    Expr *expr = call->expr;
    Rate *rates = ARENA_ARRAY(checker->arena, Rate, expr->arguments.count);
    for (size_t n = 0; n < expr->arguments.count; n++)
        rates[n] = call->formals[n].is_polymorphic ? expr->arguments.items[n]->rate
                                                   : call->formals[n].rate;

    size_t errors = checker->error_count;
    const Version *version = check_opcode(call->context, opcode, expr->rate, rates);
    if (checker->error_count > errors && call->is_polymorphic)
        check_note(checker, expr->position, "in this %s call of '%s'", rate_name(expr->rate),
                   call->syntax->name.text);
    checker->mistake_count += version->is_faulty;
    expr->callee = &version->routine;
    expr->width = version->routine.width;

    size_t depth = call->context->depth + version->height;
    if (depth > scope->deepest)
        scope->deepest = depth;
    if (depth > checker->options->nesting_limit && !version->is_faulty)
        report_call_depth(checker, expr->position);

    /* Copying back what the opcode never changes would change nothing. */
    for (size_t n = 0; n < version->routine.parameter_count; n++) {
        expr->arguments.items[n]->is_reference =
            version->routine.variables[n]->is_written &&
            !call->syntax->arguments.items[n]->is_parenthesised &&
            mark_written(scope, expr->arguments.items[n]);
    }
}

static bool can_call(const Context *context, const SyntaxExpr *syntax, const OpcodeInfo *opcode)
{
    Checker *checker = context->scope->checker;
    Name name = syntax->name;
    size_t wanted = opcode->syntax->parameters.count;
    if (opcode->is_being_checked && opcode->syntax == context->scope->syntax) {
        check_error(checker, name.position, "'%s' calls itself, and opcodes cannot be recursive",
                    name.text);
    } else if (opcode->is_being_checked) {
        check_error(checker, name.position,
                    "'%s' calls '%s', which leads back to '%s', and opcodes cannot be recursive",
                    context->scope->syntax->name.text, name.text,
                    context->scope->syntax->name.text);
    } else if (syntax->arguments.count != wanted) {
        if (check_error(checker, name.position, "'%s' takes %zu argument%s, not %zu", name.text,
                        wanted, plural(wanted), syntax->arguments.count))
            check_note(checker, opcode->syntax->name.position, "it is defined here");
    } else if (context->depth > checker->options->nesting_limit) {
        report_call_depth(checker, name.position);
    } else {
        return true;
    }
    return false;
}

static Expr *check_user_call(const Context *context, const SyntaxExpr *syntax, OpcodeInfo *opcode)
{
    if (!can_call(context, syntax, opcode))
        return abandon_call(context, syntax);
    Call call = start_call(context, syntax, EXPR_USER_CALL);
    call.is_polymorphic = !declared_rate(opcode->syntax->type, &call.expr->rate);
    for (size_t n = 0; n < syntax->arguments.count; n++) {
        const Declaration *declaration = &opcode->syntax->parameters.items[n];
        Formal *formal = &call.formals[n];
        formal->name = declaration->declarator.name.text;
        formal->is_table = declaration->type == WORD_TABLE;
        formal->is_polymorphic = !declared_rate(declaration->type, &formal->rate);
        formal->width =
            declared_width(checker_of(&call), context->scope->host, &declaration->declarator);
    }
    check_any_call(&call);
    link_callee(&call, opcode);
    return call.expr;
}

Expr *check_call(const Context *context, const SyntaxExpr *syntax)
{
    Checker *checker = context->scope->checker;
    const char *name = syntax->name.key;
    CoreOpcode core = CORE_SASBF;
    if (syntax->kind == SYNTAX_SASBF || find_core_opcode(checker->dialect, name, &core))
        return check_core_call(context, syntax, core);
    OpcodeInfo *opcode = map_get(&checker->opcodes, name);
    if (opcode)
        return check_user_call(context, syntax, opcode);
    if (core_opcode_find(name, CORE_IN_EXTENSIONS, &core))
        return check_print(context, syntax, core);
    report_unknown_opcode(context->scope, syntax->name);
    return abandon_call(context, syntax);
}
