/* The core opcodes that are written as instructions, not in C: simple maths, table access, and the
 * filters that stand in feedback loops. So their coefficients are hoisted like any other
 * expression, and their own feedback runs in lanes. */
#include <math.h>

#include "codegen/lower.h"

#define DEFAULT_TUNING 440.0F

/* A filter's frequency, as an angle, is held within these so that it stays stable. */
#define LEAST_TANGENT_ANGLE 3.27e-5F
#define MOST_TANGENT_ANGLE 1.56765F
#define LEAST_COSINE_ANGLE 0.00628F
#define MOST_COSINE_ANGLE 3.0788F

typedef struct {
    Node *b0, *b1, *b2, *a1, *a2;
} Coefficients;

static Node *add(Ir *ir, Node *a, Node *b)
{
    return ir_binary(ir, OP_ADD, a, b);
}

static Node *subtract(Ir *ir, Node *a, Node *b)
{
    return ir_binary(ir, OP_SUBTRACT, a, b);
}

static Node *multiply(Ir *ir, Node *a, Node *b)
{
    return ir_binary(ir, OP_MULTIPLY, a, b);
}

static Node *scale(Ir *ir, Node *a, float factor)
{
    return multiply(ir, a, ir_constant(ir, factor));
}

static Node *reciprocal(Ir *ir, Node *a)
{
    return ir_binary(ir, OP_DIVIDE, ir_constant(ir, 1), a);
}

static Place memory_of(Lowering *lowering, const CoreCall *call, uint32_t width)
{
    return state_place(lowering, call->state, key_of(KEY_NODE, 0), PART_VALUES, width,
                       lowering->flow.ir.level);
}

/* Transposed direct form II of (b0 + b1/z + b2/z^2) / (1 + a1/z + a2/z^2). */
static Node *biquad(Lowering *lowering, const CoreCall *call, Coefficients k)
{
    Flow *flow = &lowering->flow;
    Ir *ir = &flow->ir;
    Place delays = memory_of(lowering, call, 2);
    Node *x = call->operands.items[0];
    Node *near = place_get(flow, delays, 0);
    Node *far = place_get(flow, delays, 1);
    Node *y = add(ir, multiply(ir, k.b0, x), near);
    Node *sum = add(ir, multiply(ir, k.b1, x), far);
    place_set(flow, delays, 0, subtract(ir, sum, multiply(ir, k.a1, y)));
    Node *last = multiply(ir, k.b2, x);
    place_set(flow, delays, 1, subtract(ir, last, multiply(ir, k.a2, y)));
    return y;
}

static Node *of_angle(Lowering *lowering, MathsFunction function, Node *frequency)
{
    Ir *ir = &lowering->flow.ir;
    bool is_tangent = function == MATHS_TAN;
    double per_hertz =
        (is_tangent ? M_PI : 2 * M_PI) / lowering->compiler->program->routing.sampling_rate;
    Node *angle = scale(ir, frequency, (float)per_hertz);
    angle = ir_binary(ir, OP_MAX, angle,
                      ir_constant(ir, is_tangent ? LEAST_TANGENT_ANGLE : LEAST_COSINE_ANGLE));
    angle = ir_binary(ir, OP_MIN, angle,
                      ir_constant(ir, is_tangent ? MOST_TANGENT_ANGLE : MOST_COSINE_ANGLE));
    return ir_maths(ir, function, angle, angle);
}

/* Second-order Butterworth, 3 dB down at the cut. With c = cot(pi cut / rate) for a low-pass and
 * the tangent for a high-pass, g = 1 / (1 + sqrt(2) c + c^2). */
static Coefficients butterworth(Lowering *lowering, Node *cut, bool is_low)
{
    Ir *ir = &lowering->flow.ir;
    Node *tangent = of_angle(lowering, MATHS_TAN, cut);
    Node *c = is_low ? reciprocal(ir, tangent) : tangent;
    Node *square = multiply(ir, c, c);
    Node *ends = add(ir, square, ir_constant(ir, 1));
    Node *middle = scale(ir, c, (float)M_SQRT2);
    Node *g = reciprocal(ir, add(ir, ends, middle));
    Node *b1 = scale(ir, g, is_low ? 2 : -2);
    Node *a1 = multiply(ir, b1, subtract(ir, ir_constant(ir, 1), square));
    return (Coefficients){g, b1, g, a1, multiply(ir, g, subtract(ir, ends, middle))};
}

/* With c = cot(pi width / rate) for a pass band and the tangent for a stop band,
 * d = 2 cos(2 pi centre / rate) and g = 1 / (1 + c). */
static Coefficients band(Lowering *lowering, Node *centre, Node *width, bool passes)
{
    Ir *ir = &lowering->flow.ir;
    Node *one = ir_constant(ir, 1);
    Node *tangent = of_angle(lowering, MATHS_TAN, width);
    Node *c = passes ? reciprocal(ir, tangent) : tangent;
    Node *g = reciprocal(ir, add(ir, c, one));
    Node *minus_gd = multiply(ir, g, scale(ir, of_angle(lowering, MATHS_COS, centre), -2));
    if (passes) {
        Node *a1 = multiply(ir, minus_gd, c);
        Node *a2 = multiply(ir, g, subtract(ir, c, one));
        return (Coefficients){g, ir_constant(ir, 0), ir_unary(ir, OP_NEGATE, g), a1, a2};
    }
    return (Coefficients){g, minus_gd, g, minus_gd, multiply(ir, g, subtract(ir, one, c))};
}

static Node *expand_filter(Lowering *lowering, const CoreCall *call)
{
    Flow *flow = &lowering->flow;
    Ir *ir = &flow->ir;
    Node *const *in = call->operands.items;
    switch (call->opcode) {
    case CORE_BIQUAD:
        return biquad(lowering, call, (Coefficients){in[1], in[2], in[3], in[4], in[5]});
    case CORE_BIQUAD_DRAFT: {
        Node *a1 = ir_unary(ir, OP_NEGATE, in[4]);
        Node *a2 = ir_unary(ir, OP_NEGATE, in[5]);
        return biquad(lowering, call, (Coefficients){in[1], in[2], in[3], a1, a2});
    }
    case CORE_LOPASS:
    case CORE_HIPASS:
        return biquad(lowering, call, butterworth(lowering, in[1], call->opcode == CORE_LOPASS));
    case CORE_BANDPASS:
    case CORE_BANDSTOP:
        return biquad(lowering, call, band(lowering, in[1], in[2], call->opcode == CORE_BANDPASS));
    case CORE_DELAY1:
    case CORE_SAMPHOLD: {
        Place memory = memory_of(lowering, call, 1);
        Node *old = place_get(flow, memory, 0);
        Node *next = call->opcode == CORE_DELAY1 ? in[0] : ir_select(ir, in[1], in[0], old);
        place_set(flow, memory, 0, next);
        return call->opcode == CORE_DELAY1 ? old : next;
    }
    default:
        return NULL;
    }
}

static Node *table_access(Lowering *lowering, const CoreCall *call)
{
    Flow *flow = &lowering->flow;
    Node *const *operands = call->operands.items;
    bool writes = call->opcode == CORE_TABLEWRITE;
    Node *in[] = {operands[1], operands[0], writes ? operands[2] : NULL};
    Level level = writes ? flow->ir.level : ir_guarded_level(&flow->ir, LEVEL_INIT, in, 2);
    for (size_t i = 0; i < call->touches.count; i++) {
        Resource *table = call->touches.items[i].resource;
        if (writes)
            resource_write(flow, table);
        else
            level = resource_hoist_read(flow, table, level);
    }
    Node *node =
        ir_append_at(&flow->ir, level, writes ? OP_TABLE_WRITE : OP_TABLE_READ, in, writes ? 3 : 2);
    node->site = lower_site(lowering, call->position, core_opcode_info(call->opcode)->name, NULL);
    node->touches = (Touches){call->touches.items, call->touches.count};
    return writes ? operands[2] : node;
}

static Node *tuning(Lowering *lowering)
{
    return lowering->compiler->survey.sets_tuning ? lower_global(lowering, GLOBAL_TUNING)
                                                  : ir_constant(&lowering->flow.ir, DEFAULT_TUNING);
}

static Node *maths(Lowering *lowering, const CoreCall *call, MathsFunction function)
{
    Ir *ir = &lowering->flow.ir;
    const MathsInfo *info = maths_info(function);
    Node *y = info->y == MATHS_Y_TUNING ? tuning(lowering) : LIST_LAST(&call->operands);
    Node *result = ir_maths(ir, function, call->operands.items[0], y);
    if (info->can_fail) {
        const char *name = core_opcode_info(call->opcode)->name;
        ir_check(ir, result, lower_site(lowering, call->position, name, info->domain));
    }
    return result;
}

static Node *extreme(Ir *ir, const CoreCall *call, Op op)
{
    Node *best = call->operands.items[0];
    for (size_t i = 1; i < call->operands.count; i++)
        best = ir_binary(ir, op, best, call->operands.items[i]);
    return best;
}

Node *lower_expansion(Lowering *lowering, const CoreCall *call)
{
    Ir *ir = &lowering->flow.ir;
    Node *const *in = call->operands.items;
    switch (call->opcode) {
    case CORE_INT:
        return ir_unary(ir, OP_TRUNCATE, in[0]);
    case CORE_FRAC:
        return ir_unary(ir, OP_FRACTION, in[0]);
    case CORE_ABS:
        return ir_unary(ir, OP_ABS, in[0]);
    case CORE_SGN:
        return ir_unary(ir, OP_SIGN, in[0]);
    case CORE_FLOOR:
        return ir_unary(ir, OP_FLOOR, in[0]);
    case CORE_CEIL:
        return ir_unary(ir, OP_CEIL, in[0]);
    case CORE_SQRT:
        return ir_check(ir, ir_unary(ir, OP_SQRT, in[0]),
                        lower_site(lowering, call->position, "sqrt", "at least 0"));
    case CORE_MIN:
        return extreme(ir, call, OP_MIN);
    case CORE_MAX:
        return extreme(ir, call, OP_MAX);
    case CORE_GETTUNE:
        return tuning(lowering);
    case CORE_GETTEMPO:
        return lower_global(lowering, GLOBAL_TEMPO);
    case CORE_TABLEREAD:
        return lowering->compiler->program->routing.interpolates_well
                   ? NULL
                   : table_access(lowering, call);
    case CORE_TABLEWRITE:
        return table_access(lowering, call);
    default:
        break;
    }
    MathsFunction function = maths_of_opcode(call->opcode);
    return function != MATHS_NONE ? maths(lowering, call, function) : expand_filter(lowering, call);
}
