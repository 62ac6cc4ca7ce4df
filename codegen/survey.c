/* One walk over each routine, callees first. */
#include "codegen/survey.h"

#include "support/list.h"
#include "vm/maths.h"

typedef struct {
    Survey *survey;
    uint32_t ordinal;
    LIST(const Routine *) callees;
    bool starts_instances;
} Walk;

static const Walk *survey_routine(Survey *survey, const Routine *routine);

static void number(Walk *walk, const void *node)
{
    Survey *survey = walk->survey;
    walk->ordinal++;
    *pair_map_at(survey->arena, &survey->ordinals, node, 0) =
        arena_copy(survey->arena, &walk->ordinal, sizeof walk->ordinal);
}

static void walk_expr(Walk *walk, const Expr *expr);

static void walk_list(Walk *walk, ExprList list)
{
    for (size_t i = 0; i < list.count; i++)
        walk_expr(walk, list.items[i]);
}

static void walk_call(Walk *walk, const Expr *call)
{
    number(walk, call);
    walk_list(walk, call->arguments);
    if (call->kind == EXPR_CORE_CALL) {
        walk->survey->sets_tuning |= call->core == CORE_SETTUNE;
    } else {
        walk->starts_instances |= survey_routine(walk->survey, call->callee)->starts_instances;
        LIST_PUSH(walk->survey->arena, &walk->callees, call->callee);
    }
}

static void walk_expr(Walk *walk, const Expr *expr)
{
    for (; expr; expr = expr->operands[0]) {
        walk_expr(walk, expr->index);
        walk_expr(walk, expr->operands[1]);
        walk_expr(walk, expr->operands[2]);
        if (expr->kind == EXPR_CORE_CALL || expr->kind == EXPR_USER_CALL)
            walk_call(walk, expr);
    }
}

static void walk_block(Walk *walk, Block block)
{
    for (size_t i = 0; i < block.count; i++) {
        const Stmt *stmt = block.items[i];
        number(walk, stmt);
        walk->starts_instances |= stmt->kind == STMT_INSTR;
        walk_expr(walk, stmt->target);
        walk_expr(walk, stmt->value);
        walk_list(walk, stmt->arguments);
        walk_block(walk, stmt->body);
        walk_block(walk, stmt->otherwise);
    }
}

static const Walk *survey_routine(Survey *survey, const Routine *routine)
{
    const Walk *known = *pair_map_at(survey->arena, &survey->routines, routine, 0);
    if (known)
        return known;
    Walk *walk = ARENA_NEW(survey->arena, Walk);
    walk->survey = survey;
    for (size_t i = 0; i < routine->variable_count; i++) {
        const Variable *variable = routine->variables[i];
        if (variable->exports && variable->global && !variable->is_generated)
            survey->is_exported[variable->global->index] = true;
        walk_list(walk, variable->arguments);
    }
    walk_block(walk, routine->body);
    *pair_map_at(survey->arena, &survey->routines, routine, 0) = walk;
    return walk;
}

void survey_program(Survey *survey, Arena *arena, const Program *program)
{
    *survey = (Survey){.arena = arena};
    survey->is_exported = ARENA_ARRAY(arena, bool, program->global_count + 1);
    for (size_t i = 0; i < program->routing.instrument_count; i++)
        survey_routine(survey, program->instruments[i]);
    survey_routine(survey, program->setup);
}

typedef struct {
    bool imports, exports;
} Dealings;

static Dealings callees_dealings(Survey *survey, const Routine *routine, const Global *global)
{
    const Dealings *known = *pair_map_at(survey->arena, &survey->dealings, routine, global->index);
    if (known)
        return *known;
    Dealings all = {0};
    const Walk *walk = survey_routine(survey, routine);
    for (size_t i = 0; i < walk->callees.count; i++) {
        const Routine *callee = walk->callees.items[i];
        Dealings inner = callees_dealings(survey, callee, global);
        for (size_t v = 0; v < callee->variable_count; v++) {
            const Variable *variable = callee->variables[v];
            inner.imports |= variable->global == global && variable->imports;
            inner.exports |= variable->global == global && variable->exports;
        }
        all = (Dealings){all.imports || inner.imports, all.exports || inner.exports};
    }
    *pair_map_at(survey->arena, &survey->dealings, routine, global->index) =
        arena_copy(survey->arena, &all, sizeof all);
    return all;
}

bool survey_may_skip_copy(Survey *survey, const Routine *routine, const Variable *variable)
{
    Dealings callees = callees_dealings(survey, routine, variable->global);
    return !survey_routine(survey, routine)->starts_instances && !callees.exports &&
           (!variable->is_written || (variable->exports && !callees.imports));
}

uint32_t survey_ordinal(Survey *survey, const void *call_or_statement)
{
    const uint32_t *ordinal = *pair_map_at(survey->arena, &survey->ordinals, call_or_statement, 0);
    return *ordinal;
}

static bool is_plain_call(const Expr *call)
{
    bool is_plain = !call->variable && (core_opcode_info(call->core)->kind == CORE_KIND_PURE ||
                                        maths_of_opcode(call->core) != MATHS_NONE);
    for (size_t i = 0; is_plain && i < call->arguments.count; i++)
        is_plain = expr_is_plain(call->arguments.items[i]);
    return is_plain;
}

bool expr_is_plain(const Expr *expr)
{
    for (; expr; expr = expr->operands[0])
        if (expr->kind == EXPR_USER_CALL ||
            (expr->kind == EXPR_CORE_CALL && !is_plain_call(expr)) || !expr_is_plain(expr->index) ||
            !expr_is_plain(expr->operands[1]) || !expr_is_plain(expr->operands[2]))
            return false;
    return true;
}
