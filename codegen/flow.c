/* Joins the arms of a branch with selects, and carries a loop's variables in latches. */
#include "codegen/flow.h"

/* A cell's way into a loop. It is made when the loop first reads the cell, and taken out again if
 * the loop turns out never to assign it. */
struct Carrier {
    Carrier *next; /* of the same cell */
    Loop *loop;
    Cell *cell;
    Node *initial, *read;
    bool is_assigned;
};

static Guard *open_guard(Ir *ir, Node *condition, bool is_negated)
{
    while (condition && condition->op == OP_NOT && ir->optimise) {
        condition = condition->in[0];
        is_negated = !is_negated;
    }
    Guard *outer = ir->guard;
    ir->guard = ARENA_NEW(ir->arena, Guard);
    *ir->guard = (Guard){
        .parent = outer,
        .condition = condition,
        .is_negated = is_negated,
        .level = level_max(guard_level(outer), condition ? condition->level : ir->level),
        .depth = outer ? outer->depth + 1 : 1,
        .loop = outer ? outer->loop : NULL,
    };
    return ir->guard;
}

/* The cells assigned since `undo_count`, each once, with their present values. */
static ChangeList collect_changes(Flow *flow, size_t undo_count)
{
    ChangeList changes = {0};
    flow->mark++;
    for (size_t i = undo_count; i < flow->undo.count; i++) {
        Cell *cell = flow->undo.items[i].cell;
        if (cell->mark != flow->mark) {
            cell->mark = flow->mark;
            LIST_PUSH(flow->ir.arena, &changes, (Change){cell, cell->value, 0});
        }
    }
    return changes;
}

bool branch_then(Flow *flow, Branch *branch, Node *condition)
{
    *branch =
        (Branch){.condition = condition, .outer = flow->ir.guard, .undo_count = flow->undo.count};
    if (ir_is_constant(condition))
        return condition->number != 0;
    ir_require(&flow->ir, condition);
    open_guard(&flow->ir, condition, false);
    return true;
}

bool branch_else(Flow *flow, Branch *branch)
{
    if (ir_is_constant(branch->condition))
        return branch->condition->number == 0;
    branch->taken = collect_changes(flow, branch->undo_count);
    branch->is_past_then = true;
    flow_undo(flow, branch->undo_count);
    flow->ir.guard = branch->outer;
    open_guard(&flow->ir, branch->condition, true);
    return true;
}

void branch_close(Flow *flow, Branch *branch)
{
    if (ir_is_constant(branch->condition))
        return;
    if (!branch->is_past_then)
        branch_else(flow, branch);
    Ir *ir = &flow->ir;
    ir->guard = branch->outer;

    ChangeList other = collect_changes(flow, branch->undo_count);
    flow->mark++;
    for (size_t i = 0; i < branch->taken.count; i++) {
        Change *change = &branch->taken.items[i];
        change->cell->mark = flow->mark;
        change->value =
            ir_select(ir, branch->condition, change->value, cell_value(flow, change->cell));
    }
    flow_undo(flow, branch->undo_count);

    for (size_t i = 0; i < branch->taken.count; i++)
        cell_assign(flow, branch->taken.items[i].cell, branch->taken.items[i].value);
    for (size_t i = 0; i < other.count; i++) {
        Cell *cell = other.items[i].cell;
        if (cell->mark != flow->mark) {
            Node *before = cell_value(flow, cell);
            cell_assign(flow, cell, ir_select(ir, branch->condition, before, other.items[i].value));
        }
    }
}

void loop_open(Flow *flow, Loop *loop)
{
    Ir *ir = &flow->ir;
    *loop = (Loop){
        .outer = flow->loop,
        .depth = flow->loop_depth + 1,
        .level = ir->level,
        .start = ir_make(ir, OP_LOOP, NULL, 0),
        .before = ir->nodes[ir->level],
        .undo_count = flow->undo.count,
    };
    loop->start->level = ir->level;
    loop->start->guard = ir->guard;
    loop->start->body = open_guard(ir, NULL, false);
    if (!ir->guard->loop)
        ir->guard->loop = loop->start;
    ir->nodes[ir->level] = (NodeList){0};
    flow->loop = loop;
    flow->loop_depth = loop->depth;
}

static Carrier *find_carrier(const Loop *loop, const Cell *cell)
{
    Carrier *carrier = cell->carriers;
    while (carrier && carrier->loop != loop)
        carrier = carrier->next;
    return carrier;
}

Node *loop_carry_in(Flow *flow, Loop *loop, Cell *cell, Node *value, uint32_t assigned_at,
                    Level writer)
{
    if (!loop || loop->depth <= assigned_at || writer < loop->level)
        return value;
    Carrier *carrier = find_carrier(loop, cell);
    if (!carrier) {
        Ir *ir = &flow->ir;
        Node *initial = loop_carry_in(flow, loop->outer, cell, value, assigned_at, writer);
        Node *read = ir_make(ir, IR_READ, NULL, 0);
        read->level = loop->level;
        read->guard = loop->start->body;
        read->latch = ARENA_NEW(ir->arena, Latch);
        *read->latch = (Latch){.home = NO_REGISTER, .loop = read->guard->loop};
        carrier = ARENA_NEW(ir->arena, Carrier);
        *carrier = (Carrier){cell->carriers, loop, cell, initial, read, false};
        cell->carriers = carrier;
        LIST_PUSH(ir->arena, &loop->carriers, carrier);
    }
    return carrier->read;
}

static void write_carrier(Ir *ir, const Carrier *carrier, Node *value)
{
    Node *write = ir_append(ir, IR_WRITE, &value, 1);
    write->latch = carrier->read->latch;
    LIST_PUSH(ir->arena, &write->latch->writes, write);
}

/* Puts into their latches the cells that the loop has assigned so far. */
static void carry_out(Flow *flow, Loop *loop)
{
    ChangeList changes = collect_changes(flow, loop->undo_count);
    flow_undo(flow, loop->undo_count);
    for (size_t i = 0; i < changes.count; i++) {
        Cell *cell = changes.items[i].cell;
        cell_value(flow, cell); /* a cell that was assigned but never read has no carrier yet */
        Carrier *carrier = find_carrier(loop, cell);
        if (carrier) { /* there is none only in a round that is stale anyway */
            carrier->is_assigned = true;
            write_carrier(&flow->ir, carrier, changes.items[i].value);
        }
        cell_assign(flow, cell, changes.items[i].value);
    }
}

void loop_test(Flow *flow, Loop *loop, Node *condition)
{
    carry_out(flow, loop);
    ir_append(&flow->ir, OP_WHILE, &condition, 1);
}

static void forget_carrier(const Carrier *carrier)
{
    Carrier **link = &carrier->cell->carriers;
    while (*link != carrier)
        link = &(*link)->next;
    *link = carrier->next;
}

/* The carriers are known only now, and their nodes go in front of the loop's own. */
static void splice(Ir *ir, Loop *loop)
{
    NodeList body = ir->nodes[loop->level];
    NodeList *nodes = &ir->nodes[loop->level];
    *nodes = loop->before;
    for (size_t i = 0; i < loop->carriers.count; i++) {
        Carrier *carrier = loop->carriers.items[i];
        if (carrier->is_assigned)
            write_carrier(ir, carrier, carrier->initial);
        else
            carrier->read->replacement = carrier->initial;
    }
    LIST_PUSH(ir->arena, nodes, loop->start);
    for (size_t i = 0; i < loop->carriers.count; i++)
        if (loop->carriers.items[i]->is_assigned)
            LIST_PUSH(ir->arena, nodes, loop->carriers.items[i]->read);
    for (size_t i = 0; i < body.count; i++)
        LIST_PUSH(ir->arena, nodes, body.items[i]);
    ir->node_count += body.count;
}

void loop_close(Flow *flow, Loop *loop, const Site *site)
{
    Ir *ir = &flow->ir;
    carry_out(flow, loop);
    ir_append(ir, OP_REPEAT, NULL, 0)->site = site;
    flow_undo(flow, loop->undo_count);
    ir->guard = loop->start->guard;
    flow->loop = loop->outer;
    flow->loop_depth = loop->depth - 1;

    splice(ir, loop);
    for (size_t i = 0; i < loop->carriers.count; i++) {
        Carrier *carrier = loop->carriers.items[i];
        forget_carrier(carrier);
        if (carrier->is_assigned) {
            Node *last = ir_append(ir, IR_READ, NULL, 0);
            last->latch = carrier->read->latch;
            cell_assign(flow, carrier->cell, last);
        }
    }
}
