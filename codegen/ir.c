/* Builds nodes: folds them, finds equal ones, and chooses their pass. */
#include "codegen/ir.h"

#include <math.h>
#include <string.h>

#include "vm/arithmetic.h"

bool guard_is_within(const Guard *inner, const Guard *outer)
{
    if (!outer)
        return true;
    while (inner && inner->depth > outer->depth)
        inner = inner->parent;
    return inner == outer;
}

static Guard *guard_at(const Ir *ir, Level level)
{
    Guard *guard = ir->guard;
    while (guard && guard->level > level)
        guard = guard->parent;
    return guard;
}

static Level fastest(Level floor, Node *const *in, size_t in_count)
{
    for (size_t i = 0; i < in_count; i++)
        floor = level_max(floor, in[i]->level);
    return floor;
}

Level ir_guarded_level(const Ir *ir, Level floor, Node *const *in, size_t in_count)
{
    return ir->optimise ? fastest(level_max(floor, guard_level(ir->guard)), in, in_count)
                        : ir->level;
}

void ir_require(Ir *ir, const Node *node)
{
    if (node->level > ir->level)
        ir->cannot_hoist = true;
}

Node *ir_make(Ir *ir, unsigned op, Node *const *in, size_t in_count)
{
    size_t room = op == OP_ADD || op == OP_SUBTRACT ? 3 : in_count; /* to take in a product */
    Node *node = arena_allocate(ir->arena, sizeof(Node) + room * sizeof(Node *));
    node->op = op;
    node->home = NO_REGISTER;
    node->in_count = (uint32_t)in_count;
    for (size_t i = 0; i < in_count; i++)
        node->in[i] = in[i];
    ir->node_count++;
    return node;
}

Node *ir_append_at(Ir *ir, Level level, unsigned op, Node *const *in, size_t in_count)
{
    Node *node = ir_make(ir, op, in, in_count);
    node->level = fastest(level, in, in_count);
    node->guard = guard_at(ir, node->level);
    ir_require(ir, node);
    LIST_PUSH(ir->arena, &ir->nodes[node->level], node);
    return node;
}

Node *ir_append(Ir *ir, unsigned op, Node *const *in, size_t in_count)
{
    return ir_append_at(ir, ir->level, op, in, in_count);
}

Node *ir_constant(Ir *ir, float number)
{
    if (fpclassify(number) == FP_SUBNORMAL)
        number = copysignf(0, number);
    uint32_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    void **known = pair_map_at(ir->arena, &ir->known, NULL, bits);
    if (!*known) {
        Node *node = ir_make(ir, IR_CONSTANT, NULL, 0);
        node->number = number;
        LIST_PUSH(ir->arena, &ir->nodes[LEVEL_CONSTANT], node);
        *known = node;
    }
    return *known;
}

Node *ir_slot(Ir *ir, uint32_t slot)
{
    Node *node = ir_make(ir, IR_SLOT, NULL, 0);
    node->level = LEVEL_INIT;
    node->home = slot;
    return node;
}

static bool is_same(const Node *node, unsigned op, uint32_t index, Node *const *in, size_t in_count)
{
    return node->op == op && node->index == index && node->in_count == in_count &&
           memcmp(node->in, in, in_count * sizeof(Node *)) == 0;
}

/* A node whose value depends on its inputs alone, in the slowest pass that knows them. */
static Node *share(Ir *ir, Op op, uint32_t index, Node *const *in, size_t in_count)
{
    Level level = ir->optimise ? fastest(LEVEL_INIT, in, in_count) : ir->level;
    void **known = NULL;
    if (ir->optimise) {
        uint64_t hash = hash_combine(op, index);
        for (size_t i = 0; i < in_count; i++)
            hash = hash_combine(hash, (uintptr_t)in[i]);
        known = pair_map_at(ir->arena, &ir->known, ir, hash);
        Node *node = *known;
        if (node && is_same(node, op, index, in, in_count) &&
            guard_is_within(ir->guard, node->guard)) {
            ir_require(ir, node);
            return node;
        }
    }
    Node *node = ir_append_at(ir, level, op, in, in_count);
    node->index = index;
    if (known)
        *known = node;
    return node;
}

static float evaluate(Op op, float a, float b)
{
    switch (op) {
#define EVALUATE(name, sources, value) \
    case OP_##name:                    \
        return float_op_##name(a, b, 0);
        ARITHMETIC_OPS(EVALUATE)
#undef EVALUATE
    default:
        return NAN;
    }
}

/* The engines flush what is too small to zero, and report what is not finite: leave both to them.
 */
static bool is_foldable(float result)
{
    return result == 0 || (fabsf(result) > FLT_MIN && float_is_finite(result));
}

static bool is_number(const Node *node, float number)
{
    return ir_is_constant(node) && node->number == number;
}

static bool is_truth_value(const Node *node)
{
    return node->op == OP_NOT || (node->op >= OP_LESS && node->op <= OP_OR);
}

static bool has_exact_reciprocal(const Node *node)
{
    int exponent = 0;
    return ir_is_constant(node) && fabsf(frexpf(node->number, &exponent)) == 0.5F &&
           is_foldable(1 / node->number);
}

static Node *arithmetic(Ir *ir, Op op, Node *a, Node *b)
{
    if (ir->optimise && ir_is_constant(a) && ir_is_constant(b)) {
        float result = evaluate(op, a->number, b->number);
        if (is_foldable(result))
            return ir_constant(ir, result);
    }
    return share(ir, op, 0, (Node *[]){a, b}, op_info(op)->sources == 1 ? 1 : 2);
}

Node *ir_unary(Ir *ir, Op op, Node *a)
{
    if (ir->optimise && op == OP_NOT && a->op == OP_NOT && is_truth_value(a->in[0]))
        return a->in[0];
    return arithmetic(ir, op, a, a);
}

/* x + 0 and x * 0 are not simplified: the first changes -0, the second a NaN or a sign. */
Node *ir_binary(Ir *ir, Op op, Node *a, Node *b)
{
    if (!ir->optimise)
        return arithmetic(ir, op, a, b);
    bool commutes = op == OP_ADD || op == OP_MULTIPLY || op == OP_AND || op == OP_OR;
    if (commutes && ir_is_constant(a) && !ir_is_constant(b))
        return ir_binary(ir, op, b, a);
    if (op == OP_DIVIDE && has_exact_reciprocal(b))
        return ir_binary(ir, OP_MULTIPLY, a, ir_constant(ir, 1 / b->number));
    if (op == OP_MULTIPLY && is_number(b, 1))
        return a;
    if ((op == OP_AND || op == OP_OR) && ir_is_constant(b)) {
        bool decides = (b->number != 0) == (op == OP_OR);
        return decides ? ir_constant(ir, op == OP_OR ? 1 : 0)
                       : ir_unary(ir, OP_NOT, ir_unary(ir, OP_NOT, a));
    }
    return arithmetic(ir, op, a, b);
}

Node *ir_select(Ir *ir, Node *condition, Node *if_true, Node *if_false)
{
    if (ir_is_constant(condition))
        return condition->number != 0 ? if_true : if_false;
    if (ir->optimise) {
        if (condition->op == OP_NOT)
            return ir_select(ir, condition->in[0], if_false, if_true);
        if (if_false->op == OP_SELECT && if_false->in[0] == condition)
            if_false = if_false->in[2];
        if (if_true->op == OP_SELECT && if_true->in[0] == condition)
            if_true = if_true->in[1];
        if (if_true == if_false)
            return if_true;
        if (is_truth_value(condition) && is_number(if_true, 1) && if_false == ir_constant(ir, 0))
            return condition;
    }
    return share(ir, OP_SELECT, 0, (Node *[]){condition, if_true, if_false}, 3);
}

Node *ir_maths(Ir *ir, MathsFunction function, Node *x, Node *y)
{
    if (ir->optimise && ir_is_constant(x) && ir_is_constant(y)) {
        float result = maths_info(function)->scalar(x->number, y->number);
        if (is_foldable(result))
            return ir_constant(ir, result);
    }
    return share(ir, OP_MATHS, function, (Node *[]){x, y}, 2);
}

/* It stands ahead of its pass, so that no guard can draw it into a feedback cycle. */
Node *ir_source(Ir *ir, Op op, uint32_t index)
{
    Level level = op == OP_INPUT || !ir->optimise ? ir->level : LEVEL_CONTROL;
    void **known =
        pair_map_at(ir->arena, &ir->known, &ir->reads[level], (uint64_t)index * OP_COUNT + op);
    if (!*known) {
        Node *node = ir_make(ir, op, NULL, 0);
        node->level = level;
        node->index = index;
        LIST_PUSH(ir->arena, &ir->reads[level], node);
        *known = node;
    }
    ir_require(ir, *known);
    return *known;
}

Node *ir_offset(Ir *ir, Node *a, uint32_t scale, Node *b)
{
    Node *scaled = a;
    if (ir_is_constant(a))
        scaled = ir_constant(ir, a->number * (float)scale);
    else if (scale != 1)
        scaled = ir_binary(ir, OP_MULTIPLY, a, ir_constant(ir, (float)scale));
    if (ir_is_constant(scaled) && ir_is_constant(b))
        return ir_constant(ir, scaled->number + b->number);
    if (is_number(scaled, 0) || is_number(b, 0))
        return is_number(b, 0) ? scaled : b;
    return ir_binary(ir, OP_ADD, scaled, b);
}

Node *ir_check(Ir *ir, Node *value, const Site *site)
{
    if (!ir_is_constant(value)) {
        Level level = ir_guarded_level(ir, LEVEL_INIT, &value, 1);
        ir_append_at(ir, level, OP_CHECK, &value, 1)->site = site;
    }
    return value;
}
