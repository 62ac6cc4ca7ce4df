/* Inlines a call of a user-defined opcode.
 *
 * The standard copies arguments in, and references back out (5.4.6.7.6). Unless a call names one
 * variable twice, it comes to the same if the parameter simply is the caller's variable. */
#include "codegen/lower.h"

typedef struct {
    const Expr *expr;
    const Variable *formal;
    Node **values; /* to be copied in */
    Place origin;  /* to be copied back to, if it has a storage */
} Argument;

static bool is_passed_twice(const Expr *call, const Expr *name)
{
    for (size_t i = 0; i < call->arguments.count; i++) {
        const Expr *other = call->arguments.items[i];
        if (other != name && other->is_reference && other->kind == name->kind &&
            other->variable == name->variable && other->standard == name->standard)
            return true;
    }
    return false;
}

static bool has_place(const Lowering *lowering, const Expr *expr)
{
    return expr->is_reference && (expr->kind != EXPR_VARIABLE ||
                                  !lowering->activation->bindings[expr->variable->index].value);
}

/* Evaluates an argument in the caller, and binds its parameter if that needs no copy. */
static void evaluate(Lowering *lowering, const Expr *call, Argument *argument, Binding *binding)
{
    const Expr *expr = argument->expr;
    bool needs_place = argument->formal->is_written || expr->width > 1;
    if (argument->formal->kind == VARIABLE_TABLE) {
        binding->table = lower_table(lowering, expr);
    } else if (!needs_place && argument->formal->width == 1) {
        binding->value = lower_scalar(lowering, expr);
    } else if (!has_place(lowering, expr) || expr->width != argument->formal->width) {
        argument->values = lower_expr(lowering, expr);
    } else if (!is_passed_twice(call, expr)) {
        binding->place = lower_place(lowering, expr);
    } else {
        Place origin = lower_place(lowering, expr);
        argument->values = lower_values(lowering, origin.width);
        for (uint32_t i = 0; i < origin.width; i++)
            argument->values[i] = place_get(&lowering->flow, origin, i);
        if (argument->formal->is_written)
            argument->origin = origin;
    }
}

static Place formal_place(const Lowering *lowering, const Argument *argument)
{
    return lowering->activation->bindings[argument->formal->index].place;
}

static void copy_in(Lowering *lowering, const void *subject)
{
    const Argument *argument = subject;
    Place place = formal_place(lowering, argument);
    for (uint32_t i = 0; i < place.width; i++)
        place_set(&lowering->flow, place, i, argument->values[argument->expr->width == 1 ? 0 : i]);
}

static void copy_back(Lowering *lowering, const void *subject)
{
    const Argument *argument = subject;
    Place place = formal_place(lowering, argument);
    for (uint32_t i = 0; i < place.width; i++)
        place_set(&lowering->flow, argument->origin, i, place_get(&lowering->flow, place, i));
}

static void lower_body(Lowering *lowering, const Argument *arguments)
{
    const Routine *callee = lowering->activation->routine;
    for (uint32_t i = 0; i < callee->parameter_count; i++) {
        const Variable *formal = arguments[i].formal;
        if (arguments[i].values) {
            lowering->activation->bindings[i].place = lower_variable_place(lowering, formal, true);
            lower_at_rate(lowering, key_of(KEY_IMPORT, i), formal->rate, copy_in, &arguments[i]);
        }
    }
    lower_bindings(lowering, callee->parameter_count);
    lower_imports(lowering, RATE_I);
    lower_tables(lowering);
    lower_imports(lowering, RATE_K);

    lower_block(lowering, callee->body);

    lower_exports(lowering, RATE_I);
    lower_exports(lowering, RATE_K);
    for (uint32_t i = 0; i < callee->parameter_count; i++) {
        if (arguments[i].origin.storage) {
            lower_at_rate(lowering, key_of(KEY_EXPORT, i), arguments[i].formal->rate, copy_back,
                          &arguments[i]);
        }
    }
}

Node **lower_user_call(Lowering *lowering, const Expr *call)
{
    Arena *arena = lowering->flow.ir.arena;
    const Routine *callee = call->callee;
    lower_enter(lowering, call->position, callee->variable_count);
    Activation activation = {
        .routine = callee,
        .state = lower_call_state(lowering, call),
        .bindings = ARENA_ARRAY(arena, Binding, callee->variable_count),
        .result = lower_temporary(lowering, callee->width),
        .has_returned = lower_temporary(lowering, 1),
    };
    Argument *arguments = ARENA_ARRAY(arena, Argument, callee->parameter_count);
    for (size_t i = 0; i < callee->parameter_count; i++) {
        const Variable *formal = callee->variables[i];
        arguments[i] = (Argument){call->arguments.items[i], formal, .values = NULL};
        evaluate(lowering, call, &arguments[i], &activation.bindings[i]);
    }

    /* Set, though they start as zero, so that a loop around the call does not carry them. */
    Node *zero = ir_constant(&lowering->flow.ir, 0);
    place_set(&lowering->flow, activation.has_returned, 0, zero);
    for (uint32_t i = 0; i < callee->width; i++)
        place_set(&lowering->flow, activation.result, i, zero);

    Activation *caller = lowering->activation;
    lowering->activation = &activation;
    lower_body(lowering, arguments);
    lowering->activation = caller;

    Node **values = lower_values(lowering, callee->width);
    for (uint32_t i = 0; i < callee->width; i++)
        values[i] = place_get(&lowering->flow, activation.result, i);
    lower_leave(lowering);
    return values;
}
