/* Blocks, assignments, guards and returns, and the rates that a statement's place allows
 * (5.4.6.6, 5.4.7.6). */
#include "sema/checker.h"

Stmt *new_stmt(Checker *checker, StmtKind kind, Position position)
{
    Stmt *stmt = ARENA_NEW(checker->arena, Stmt);
    *stmt = (Stmt){.kind = kind, .position = position};
    return stmt;
}

static Expr *check_target(const Context *context, const SyntaxExpr *syntax)
{
    Checker *checker = context->scope->checker;
    if (syntax->kind != SYNTAX_NAME) {
        check_error(checker, syntax->span,
                    "the template assigns to this, so it must be a variable");
        return invalid_expr(checker, syntax->position);
    }
    /* An index must not make the statement faster than its array, unless it has to. */
    const Variable *variable = map_get(&context->scope->variables, syntax->name.key);
    Context inside = context_capped(context, variable ? variable->rate : RATE_K);
    size_t mistakes = checker->mistake_count;
    Expr *target = check_argument(&inside, syntax);
    if (checker->mistake_count > mistakes)
        return invalid_expr(checker, syntax->position);
    if (mark_written(context->scope, target))
        return target;
    if (is_table_expr(target)) {
        check_error(checker, syntax->span, "a table cannot be assigned; use tablewrite");
    } else {
        check_error(checker, syntax->span, "the standard name '%s' cannot be assigned",
                    syntax->name.text);
    }
    return invalid_expr(checker, syntax->position);
}

static Stmt *check_assignment(const Context *context, const SyntaxStmt *syntax)
{
    Checker *checker = context->scope->checker;
    const char *name = syntax->target->name.text;
    Stmt *stmt = new_stmt(checker, STMT_ASSIGN, syntax->position);
    size_t mistakes = checker->mistake_count;
    const Expr *target = stmt->target = check_target(context, syntax->target);
    bool is_assignable = checker->mistake_count == mistakes;
    stmt->rate = is_assignable ? target->rate : RATE_A;

    Context inside = context_capped(context, stmt->rate);
    const Expr *value = stmt->value = check_signal(&inside, syntax->value);
    if (value->rate > stmt->rate &&
        check_error(checker, syntax->position, "'%s' is %s, and cannot be assigned %s value", name,
                    rate_name(target->rate), rate_with_article(value->rate)))
        explain_rate(&inside, value);
    if (value->width > 1 && widths_differ(value->width, target->width)) {
        check_error(checker, syntax->position,
                    "%s'%s' has width %u, but its new value has width %u",
                    target->index ? "an element of " : "", name, target->width, value->width);
    }
    return stmt;
}

static Stmt *check_null_assignment(const Context *context, const SyntaxStmt *syntax)
{
    Checker *checker = context->scope->checker;
    Stmt *stmt = new_stmt(checker, STMT_EVALUATE, syntax->position);
    stmt->value = check_signal(context, syntax->value);
    stmt->rate = stmt->value->rate;
    if (syntax->value->kind == SYNTAX_BINARY && syntax->value->op == WORD_EQUAL)
        check_warning(checker, syntax->value->position,
                      "this comparison is unused; did you mean '='?");
    return stmt;
}

/* How fast a guard can be without barring one of the statements that it governs. */
static Rate slowest_statement(const Scope *scope, const SyntaxBlock *block)
{
    Rate slowest = RATE_A;
    for (size_t n = 0; n < block->count; n++) {
        const SyntaxStmt *stmt = block->items[n];
        if (stmt->target && stmt->target->kind == SYNTAX_NAME) {
            const Variable *variable = map_get(&scope->variables, stmt->target->name.key);
            slowest = rate_slower(slowest, variable ? variable->rate : RATE_K);
        }
        if (stmt->keyword == WORD_TURNOFF || stmt->keyword == WORD_EXTEND ||
            stmt->keyword == WORD_INSTR)
            slowest = rate_slower(slowest, RATE_K);
        slowest = rate_slower(slowest, slowest_statement(scope, &stmt->body));
        slowest = rate_slower(slowest, slowest_statement(scope, &stmt->otherwise));
    }
    return slowest;
}

static Expr *check_guard(const Context *context, const SyntaxStmt *syntax)
{
    const Scope *scope = context->scope;
    Context inside = *context;
    inside.is_in_guard = true;
    inside.is_in_loop_guard = syntax->keyword == WORD_WHILE;
    if (scope->is_opcode) {
        Rate slowest = rate_slower(slowest_statement(scope, &syntax->body),
                                   slowest_statement(scope, &syntax->otherwise));
        inside = context_capped(&inside, context->guard ? rate_faster(slowest, context->guard->rate)
                                                        : slowest);
    }
    return check_single(&inside, syntax->value, "a guard");
}

static Rate fastest_statement(Block block)
{
    Rate fastest = RATE_I;
    for (size_t n = 0; n < block.count; n++)
        fastest = rate_faster(fastest, block.items[n]->rate);
    return fastest;
}

static void report_misplaced(const Context *context, const Stmt *stmt);

static Stmt *check_guarded(const Context *context, const SyntaxStmt *syntax)
{
    Checker *checker = context->scope->checker;
    bool is_loop = syntax->keyword == WORD_WHILE;
    Stmt *stmt = new_stmt(checker, is_loop ? STMT_WHILE : STMT_IF, syntax->position);
    size_t mistakes = checker->mistake_count;
    const Expr *guard = stmt->value = check_guard(context, syntax);
    stmt->rate = guard->rate;

    /* A faulty guard has no rate to hold its statements to. */
    if (checker->mistake_count == mistakes && (is_loop || guard->rate > context->ceiling))
        report_misplaced(context, stmt);
    Context inside = context_deeper(context);
    if (checker->mistake_count == mistakes) {
        if (!context->guard || guard->rate >= context->guard->rate)
            inside.guard = guard;
        inside.bars_specialops |= !guard->has_specialop;
        if (is_loop) {
            inside.loop_guard = guard;
            inside.ceiling = guard->rate;
        }
    }
    stmt->body = check_block(&inside, &syntax->body);
    stmt->otherwise = check_block(&inside, &syntax->otherwise);
    stmt->rate = rate_faster(guard->rate, rate_faster(fastest_statement(stmt->body),
                                                      fastest_statement(stmt->otherwise)));
    return stmt;
}

uint32_t check_signals(const Context *context, const SyntaxExprList *syntax, Stmt *stmt)
{
    Checker *checker = context->scope->checker;
    uint64_t width = 0;
    bool is_known = true;
    ExprList values = new_expr_list(checker, syntax->count);
    for (size_t n = 0; n < values.count; n++) {
        values.items[n] = check_signal(context, syntax->items[n]);
        width += values.items[n]->width;
        is_known &= values.items[n]->width != UNKNOWN_WIDTH;
    }
    stmt->arguments = values;
    if (width > WIDTH_LIMIT)
        check_error(checker, stmt->position, "these are more than %d values", WIDTH_LIMIT);
    return is_known && width <= WIDTH_LIMIT ? (uint32_t)width : UNKNOWN_WIDTH;
}

static Stmt *check_return(const Context *context, const SyntaxStmt *syntax)
{
    Scope *scope = context->scope;
    Routine *routine = scope->routine;
    Stmt *stmt = new_stmt(scope->checker, STMT_RETURN, syntax->position);
    stmt->rate = routine->rate;
    uint32_t width = check_signals(context, &syntax->arguments, stmt);
    if (syntax->arguments.count == 0)
        width = 1;
    if (!scope->is_opcode) {
        check_error(scope->checker, stmt->position,
                    "only an opcode can return; an instrument has 'output' and 'turnoff'");
        return stmt;
    }
    for (size_t n = 0; n < stmt->arguments.count; n++) {
        if (stmt->arguments.items[n]->rate > routine->rate) {
            report_too_fast(
                context, stmt->arguments.items[n], syntax->arguments.items[n], routine->rate,
                arena_format(scope->checker->arena, "what '%s' returns", routine->name));
        }
    }
    if (!scope->first_return || routine->width == UNKNOWN_WIDTH) {
        scope->first_return = stmt;
        routine->width = width;
    } else if (widths_differ(width, routine->width) &&
               check_error(scope->checker, stmt->position,
                           "this returns %u value%s, but an earlier 'return' gives %u", width,
                           plural(width), routine->width)) {
        check_note(scope->checker, scope->first_return->position, "that one is here");
    }
    return stmt;
}

static const char *describe_statement(Checker *checker, const Stmt *stmt)
{
    static const char *const KEYWORDS[] = {
        [STMT_IF] = "if",         [STMT_WHILE] = "while",           [STMT_RETURN] = "return",
        [STMT_OUTPUT] = "output", [STMT_SPATIALIZE] = "spatialize", [STMT_SBSYNTH] = "sbsynth",
        [STMT_INSTR] = "instr",   [STMT_EXTEND] = "extend",         [STMT_TURNOFF] = "turnoff"};
    if (stmt->kind == STMT_ASSIGN)
        return "this assignment";
    if (stmt->kind == STMT_EVALUATE)
        return "this statement";
    return arena_format(checker->arena, "this '%s'", KEYWORDS[stmt->kind]);
}

static void report_misplaced(const Context *context, const Stmt *stmt)
{
    const Scope *scope = context->scope;
    Checker *checker = scope->checker;
    const Expr *guard = NULL;
    const char *place = NULL;
    if (context->loop_guard && stmt->rate != context->loop_guard->rate) {
        guard = context->loop_guard;
        place = "all of a 'while' must have the rate of its guard, which is";
    } else if (context->guard && stmt->rate < context->guard->rate) {
        guard = context->guard;
        place = "nothing in an 'if' may be slower than its guard, which is";
    } else if (scope->is_opcode && stmt->rate > scope->routine->rate) {
        place = "nothing in an opcode may be faster than the opcode, which is";
    }
    if (!place || !check_error(checker, stmt->position, "%s is %s, but %s %s",
                               describe_statement(checker, stmt), rate_name(stmt->rate), place,
                               rate_name(guard ? guard->rate : scope->routine->rate)))
        return;
    const Expr *cause = stmt->target ? stmt->target : stmt->value;
    if (cause && cause->rate == stmt->rate)
        explain_rate(context, cause);
    if (guard)
        explain_guard_rate(context, guard);
}

static Stmt *check_statement(const Context *context, const SyntaxStmt *syntax)
{
    switch (syntax->keyword) {
    case WORD_ASSIGN:
        return check_assignment(context, syntax);
    case WORD_SEMICOLON:
        return check_null_assignment(context, syntax);
    case WORD_IF:
    case WORD_WHILE:
        return check_guarded(context, syntax);
    case WORD_RETURN:
        return check_return(context, syntax);
    default:
        return check_instance_statement(context, syntax);
    }
}

Block check_block(const Context *context, const SyntaxBlock *syntax)
{
    Checker *checker = context->scope->checker;
    Block block = {ARENA_ARRAY(checker->arena, Stmt *, syntax->count), syntax->count};
    for (size_t n = 0; n < syntax->count; n++) {
        size_t mistakes = checker->mistake_count;
        Stmt *stmt = block.items[n] = check_statement(context, syntax->items[n]);
        if (checker->mistake_count > mistakes)
            continue;
        report_misplaced(context, stmt);
        reread_tables(stmt->target, stmt->rate);
        reread_tables(stmt->value, stmt->rate);
        for (size_t each = 0; stmt->kind <= STMT_OUTPUT && each < stmt->arguments.count; each++)
            reread_tables(stmt->arguments.items[each], stmt->rate);
    }
    return block;
}
