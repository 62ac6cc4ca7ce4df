/* One walk over each routine, callees first. */
#include "codegen/survey.h"

#include "vm/maths.h"

typedef struct {
    Survey *survey;
    bool *is_assigned;
    uint32_t ordinal;
} Walk;

static const bool *survey_routine(Survey *survey, const Routine *routine);

static void number(Walk *walk, const void *node)
{
    Survey *survey = walk->survey;
    walk->ordinal++;
    *pair_map_at(survey->arena, &survey->ordinals, node, 0) =
        arena_copy(survey->arena, &walk->ordinal, sizeof walk->ordinal);
}

static void note_assignment(Walk *walk, const Expr *target)
{
    if (target->kind == EXPR_VARIABLE) {
        walk->is_assigned[target->variable->index] = true;
    }
}

static void walk_expr(Walk *walk, const Expr *expr);

static void walk_list(Walk *walk, ExprList list)
{
    for (size_t i = 0; i < list.count; i++) {
        walk_expr(walk, list.items[i]);
    }
}

static void walk_call(Walk *walk, const Expr *call)
{
    number(walk, call);
    walk_list(walk, call->arguments);
    if (call->kind == EXPR_CORE_CALL) {
        walk->survey->sets_tuning |= call->core == CORE_SETTUNE;
        return;
    }
    const bool *callee_assigns = survey_routine(walk->survey, call->callee);
    for (size_t i = 0; i < call->arguments.count; i++) {
        if (callee_assigns[i] && call->arguments.items[i]->is_reference) {
            note_assignment(walk, call->arguments.items[i]);
        }
    }
}

static void walk_expr(Walk *walk, const Expr *expr)
{
    for (; expr; expr = expr->operands[0]) {
        walk_expr(walk, expr->index);
        walk_expr(walk, expr->operands[1]);
        walk_expr(walk, expr->operands[2]);
        if (expr->kind == EXPR_CORE_CALL || expr->kind == EXPR_USER_CALL) {
            walk_call(walk, expr);
        }
    }
}

static void walk_block(Walk *walk, Block block)
{
    for (size_t i = 0; i < block.count; i++) {
        const Stmt *stmt = block.items[i];
        number(walk, stmt);
        if (stmt->target) {
            note_assignment(walk, stmt->target);
        }
        walk_expr(walk, stmt->target);
        walk_expr(walk, stmt->value);
        walk_list(walk, stmt->arguments);
        walk_block(walk, stmt->body);
        walk_block(walk, stmt->otherwise);
    }
}

static const bool *survey_routine(Survey *survey, const Routine *routine)
{
    const bool *known = *pair_map_at(survey->arena, &survey->assigned, routine, 0);
    if (known) {
        return known;
    }
    Walk walk = {survey, ARENA_ARRAY(survey->arena, bool, routine->variable_count + 1), 0};
    for (size_t i = 0; i < routine->variable_count; i++) {
        const Variable *variable = routine->variables[i];
        if (variable->exports && variable->global && !variable->is_generated) {
            survey->is_exported[variable->global->index] = true;
        }
        walk_list(&walk, variable->arguments);
    }
    walk_block(&walk, routine->body);
    *pair_map_at(survey->arena, &survey->assigned, routine, 0) = walk.is_assigned;
    return walk.is_assigned;
}

void survey_program(Survey *survey, Arena *arena, const Program *program)
{
    *survey = (Survey){.arena = arena};
    survey->is_exported = ARENA_ARRAY(arena, bool, program->global_count + 1);
    for (size_t i = 0; i < program->routing.instrument_count; i++) {
        survey_routine(survey, program->instruments[i]);
    }
    survey_routine(survey, program->setup);
}

bool survey_is_assigned(Survey *survey, const Routine *routine, const Variable *variable)
{
    return survey_routine(survey, routine)[variable->index];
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
    for (size_t i = 0; is_plain && i < call->arguments.count; i++) {
        is_plain = expr_is_plain(call->arguments.items[i]);
    }
    return is_plain;
}

bool expr_is_plain(const Expr *expr)
{
    for (; expr; expr = expr->operands[0]) {
        if (expr->kind == EXPR_USER_CALL ||
            (expr->kind == EXPR_CORE_CALL && !is_plain_call(expr)) || !expr_is_plain(expr->index) ||
            !expr_is_plain(expr->operands[1]) || !expr_is_plain(expr->operands[2])) {
            return false;
        }
    }
    return true;
}
