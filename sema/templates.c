/* Templates (5.4.8): each becomes plain instruments, by copying its pattern with the template
 * variables replaced. The rest of sema never sees one. */
#include "sema/checker.h"

typedef struct {
    Checker *checker;
    Map values; /* template variable to SyntaxExpr */
} Substitution;

static bool is_plain_name(const SyntaxExpr *expr)
{
    return expr->kind == SYNTAX_NAME && !expr->index;
}

/* For the places where only a name can stand: an opcode, an array, a bus, a declaration. */
static Name substitute_name(Substitution *with, Name name)
{
    const SyntaxExpr *value = name.key ? map_get(&with->values, name.key) : NULL;
    if (!value)
        return name;
    if (is_plain_name(value))
        return value->name;
    if (check_error(with->checker, value->span, "'%s' must stand for a name", name.text))
        check_note(with->checker, name.position, "it is used as one here");
    return name;
}

static SyntaxExprList substitute_list(Substitution *with, const SyntaxExprList *list);

static SyntaxExpr *substitute_expr(Substitution *with, const SyntaxExpr *expr)
{
    SyntaxExpr *result = NULL;
    for (SyntaxExpr **place = &result; expr; expr = expr->operands[0]) {
        SyntaxExpr *value = is_plain_name(expr) ? map_get(&with->values, expr->name.key) : NULL;
        if (value) {
            *place = value;
            break;
        }
        SyntaxExpr *copy = arena_copy(with->checker->arena, expr, sizeof *expr);
        if (expr->kind == SYNTAX_NAME || expr->kind == SYNTAX_CALL)
            copy->name = substitute_name(with, expr->name);
        copy->index = substitute_expr(with, expr->index);
        copy->operands[1] = substitute_expr(with, expr->operands[1]);
        copy->operands[2] = substitute_expr(with, expr->operands[2]);
        copy->arguments = substitute_list(with, &expr->arguments);
        *place = copy;
        place = &copy->operands[0];
    }
    return result;
}

static SyntaxExprList substitute_list(Substitution *with, const SyntaxExprList *list)
{
    SyntaxExprList copy = {0};
    for (size_t n = 0; n < list->count; n++)
        LIST_PUSH(with->checker->arena, &copy, substitute_expr(with, list->items[n]));
    return copy;
}

static SyntaxBlock substitute_block(Substitution *with, const SyntaxBlock *block)
{
    Arena *arena = with->checker->arena;
    SyntaxBlock copy = {0};
    for (size_t n = 0; n < block->count; n++) {
        const SyntaxStmt *original = block->items[n];
        SyntaxStmt *stmt = arena_copy(arena, original, sizeof *original);
        stmt->target = substitute_expr(with, original->target);
        stmt->value = substitute_expr(with, original->value);
        stmt->body = substitute_block(with, &original->body);
        stmt->otherwise = substitute_block(with, &original->otherwise);
        stmt->name = substitute_name(with, original->name);
        stmt->arguments = substitute_list(with, &original->arguments);
        stmt->selectors = substitute_list(with, &original->selectors);
        stmt->buses = (NameList){0};
        for (size_t bus = 0; bus < original->buses.count; bus++)
            LIST_PUSH(arena, &stmt->buses, substitute_name(with, original->buses.items[bus]));
        LIST_PUSH(arena, &copy, stmt);
    }
    return copy;
}

static DeclarationList substitute_declarations(Substitution *with, const DeclarationList *list)
{
    DeclarationList copy = {0};
    for (size_t n = 0; n < list->count; n++) {
        Declaration declaration = list->items[n];
        declaration.declarator.name = substitute_name(with, declaration.declarator.name);
        declaration.generator = substitute_name(with, declaration.generator);
        declaration.arguments = substitute_list(with, &declaration.arguments);
        LIST_PUSH(with->checker->arena, &copy, declaration);
    }
    return copy;
}

static bool has_shape(const SyntaxExprLists *lists, size_t list_count, size_t length)
{
    for (size_t n = 0; n < lists->count; n++)
        if (lists->items[n].count != length)
            return false;
    return lists->count == list_count || (lists->count == 0 && length == 0);
}

static void report_shape(Checker *checker, const SyntaxTemplate *template)
{
    size_t instruments = template->names.count;
    size_t variables = template->variables.count;
    for (size_t n = 0; template->values.count == instruments && n < instruments; n++) {
        const SyntaxExprList *list = &template->values.items[n];
        if (list->count != variables) {
            check_error(checker, list->count > 0 ? list->items[0]->span : template->position,
                        "the list for '%s' has %zu value%s, but the template maps %zu variable%s",
                        template->names.items[n].text, list->count, plural(list->count), variables,
                        plural(variables));
            return;
        }
    }
    check_error(checker, template->position,
                "this template defines %zu instrument%s, but has %zu list%s after 'with'",
                instruments, plural(instruments), template->values.count,
                plural(template->values.count));
}

/* The standard's example has a list for each instrument, its prose one for each variable. The
 * second reading is taken only where the first cannot be. */
static bool bind_variables(Substitution *with, const SyntaxTemplate *template, size_t instrument)
{
    const SyntaxExprLists *lists = &template->values;
    bool by_instrument = has_shape(lists, template->names.count, template->variables.count);
    if (!by_instrument && !has_shape(lists, template->variables.count, template->names.count)) {
        report_shape(with->checker, template);
        return false;
    }
    for (size_t n = 0; n < template->variables.count; n++) {
        Name variable = template->variables.items[n];
        if (map_get(&with->values, variable.key))
            check_error(with->checker, variable.position, "'%s' is mapped twice", variable.text);
        check_new_name(with->checker, variable, NAMES_VARIABLE);
        map_put(with->checker->arena, &with->values, variable.key,
                by_instrument ? lists->items[instrument].items[n]
                              : lists->items[n].items[instrument]);
    }
    return true;
}

void expand_template(Checker *checker, const SyntaxTemplate *template, SyntaxRoutineList *routines)
{
    const SyntaxRoutine *pattern = template->pattern;
    size_t preset_lists = template->presets.count;
    if (preset_lists > 0 && preset_lists != template->names.count) {
        check_error(checker, template->position,
                    "this template defines %zu instrument%s, but has %zu list%s of presets",
                    template->names.count, plural(template->names.count), preset_lists,
                    plural(preset_lists));
    }
    for (size_t n = 0; n < template->names.count; n++) {
        SyntaxRoutine *routine = arena_copy(checker->arena, pattern, sizeof *pattern);
        routine->name = template->names.items[n];
        if (n < preset_lists)
            routine->presets = template->presets.items[n];

        Substitution with = {.checker = checker};
        size_t mistakes = checker->mistake_count;
        if (bind_variables(&with, template, n)) {
            routine->declarations = substitute_declarations(&with, &pattern->declarations);
            routine->body = substitute_block(&with, &pattern->body);
        }
        routine->is_damaged |= checker->mistake_count > mistakes;
        LIST_PUSH(checker->arena, routines, routine);
    }
}
