/* Statements. */
#include "codegen/lower.h"

Node *lower_is_running(Lowering *lowering)
{
    Flow *flow = &lowering->flow;
    Node *flag = place_get(flow, lowering->activation->has_returned, 0);
    return ir_is_constant(flag) ? ir_constant(&flow->ir, flag->number == 0 ? 1 : 0)
                                : ir_unary(&flow->ir, OP_NOT, flag);
}

static bool may_return(const Stmt *stmt);

bool block_may_return(Block block)
{
    for (size_t i = 0; i < block.count; i++)
        if (may_return(block.items[i]))
            return true;
    return false;
}

static bool may_return(const Stmt *stmt)
{
    return stmt->kind == STMT_RETURN || block_may_return(stmt->body) ||
           block_may_return(stmt->otherwise);
}

static void lower_by_kind(Lowering *lowering, const void *subject);

/* They run ahead of the block's other statements, as an instrument's slower passes do. */
static void lower_slower_statements(Lowering *lowering, Block block)
{
    for (Rate rate = RATE_I; rate < lowering->rate; rate++) {
        for (size_t i = 0; i < block.count; i++) {
            const Stmt *stmt = block.items[i];
            if (stmt->rate == rate)
                lower_once(lowering, lower_key(lowering, stmt), rate, lower_by_kind, stmt);
        }
    }
}

void lower_block(Lowering *lowering, Block block)
{
    lower_slower_statements(lowering, block);
    Node *is_reached = ir_constant(&lowering->flow.ir, 1);
    size_t next = 0;
    while (next < block.count) {
        Branch branch;
        if (!branch_then(&lowering->flow, &branch, is_reached))
            return;
        const Stmt *stmt = NULL;
        do {
            stmt = block.items[next++];
            lower_statement(lowering, stmt);
        } while (next < block.count && !(lower_is_in_opcode(lowering) && may_return(stmt)));
        branch_close(&lowering->flow, &branch);
        if (next < block.count)
            is_reached = lower_is_running(lowering);
    }
}

static void lower_if(Lowering *lowering, const Stmt *stmt)
{
    Flow *flow = &lowering->flow;
    Branch branch;
    if (branch_then(flow, &branch, lower_scalar(lowering, stmt->value)))
        lower_block(lowering, stmt->body);
    if (branch_else(flow, &branch))
        lower_block(lowering, stmt->otherwise);
    branch_close(flow, &branch);
}

static NodeList lower_list(Lowering *lowering, ExprList list)
{
    NodeList nodes = {0};
    for (size_t i = 0; i < list.count; i++) {
        Node **values = lower_expr(lowering, list.items[i]);
        for (uint32_t j = 0; j < list.items[i]->width; j++)
            LIST_PUSH(lowering->flow.ir.arena, &nodes, values[j]);
    }
    return nodes;
}

static void lower_return(Lowering *lowering, const Stmt *stmt)
{
    Flow *flow = &lowering->flow;
    NodeList values = lower_list(lowering, stmt->arguments);
    for (uint32_t i = 0; i < values.count; i++)
        place_set(flow, lowering->activation->result, i, values.items[i]);
    place_set(flow, lowering->activation->has_returned, 0, ir_constant(&flow->ir, 1));
}

/* A single value goes to every one of the statement's ports. */
static void add_to_ports(Lowering *lowering, const Stmt *stmt, Node *const *values, size_t count)
{
    Flow *flow = &lowering->flow;
    lowering->round.work += stmt->port_count;
    for (uint32_t i = 0; i < stmt->port_count && (count == 1 || i < count); i++) {
        uint32_t port = stmt->first_port + i;
        Node *sum = place_get(flow, lowering->round.ports, port);
        Node *value = values[count == 1 ? 0 : i];
        bool is_first = sum == ir_constant(&flow->ir, 0);
        place_set(flow, lowering->round.ports, port,
                  is_first ? value : ir_binary(&flow->ir, OP_ADD, sum, value));
        lowering->round.port_sites[port] = lower_site(lowering, stmt->position, "output", NULL);
    }
}

static Node **lower_as_call(Lowering *lowering, const Stmt *stmt, CoreOpcode opcode)
{
    CoreCall call = {opcode, stmt->position,
                     .state = lower_own_state(lowering, lower_key(lowering, stmt))};
    if (stmt->kind == STMT_INSTR || stmt->kind == STMT_SEND) {
        uint32_t number = stmt->kind == STMT_INSTR ? stmt->instrument : stmt->send;
        core_call_add_number(lowering, &call, (float)number);
    }
    Expr *value = stmt->value;
    core_call_add_arguments(lowering, &call, value ? (ExprList){&value, 1} : stmt->arguments);
    return core_call_finish(lowering, &call);
}

static void lower_spatialize(Lowering *lowering, const Stmt *stmt)
{
    Ir *ir = &lowering->flow.ir;
    Node **ears = lower_as_call(lowering, stmt, CORE_SPATIALIZE);
    if (stmt->port_count == 1) {
        Node *both = ir_binary(ir, OP_ADD, ears[0], ears[1]);
        ears[0] = ir_binary(ir, OP_MULTIPLY, both, ir_constant(ir, 0.5F));
    }
    add_to_ports(lowering, stmt, ears, 2);
}

static void lower_by_kind(Lowering *lowering, const void *subject)
{
    const Stmt *stmt = subject;
    lower_enter(lowering, stmt->position, 1);
    switch (stmt->kind) {
    case STMT_ASSIGN:
        lower_assignment(lowering, stmt->target, lower_expr(lowering, stmt->value),
                         stmt->value->width);
        break;
    case STMT_EVALUATE:
        lower_expr(lowering, stmt->value);
        break;
    case STMT_IF:
        lower_if(lowering, stmt);
        break;
    case STMT_WHILE:
        lower_while(lowering, stmt);
        break;
    case STMT_RETURN:
        lower_return(lowering, stmt);
        break;
    case STMT_OUTPUT: {
        NodeList values = lower_list(lowering, stmt->arguments);
        add_to_ports(lowering, stmt, values.items, values.count);
        break;
    }
    case STMT_SPATIALIZE:
        lower_spatialize(lowering, stmt);
        break;
    case STMT_SBSYNTH:
        add_to_ports(lowering, stmt, lower_as_call(lowering, stmt, CORE_SBSYNTH),
                     core_opcode_info(CORE_SBSYNTH)->width);
        break;
    case STMT_INSTR:
        lower_as_call(lowering, stmt, CORE_INSTR);
        break;
    case STMT_EXTEND:
        lower_as_call(lowering, stmt, CORE_EXTEND);
        break;
    case STMT_TURNOFF:
        lower_as_call(lowering, stmt, CORE_TURNOFF);
        break;
    case STMT_SEND:
        lower_as_call(lowering, stmt, CORE_SEND);
        break;
    }
    lower_leave(lowering);
}

static void lower_statement_feeds(Lowering *lowering, const Stmt *stmt)
{
    lower_feeds(lowering, stmt->value);
    lower_feeds(lowering, stmt->target);
    for (size_t i = 0; i < stmt->arguments.count; i++)
        lower_feeds(lowering, stmt->arguments.items[i]);
    for (size_t i = 0; i < stmt->body.count; i++)
        lower_statement_feeds(lowering, stmt->body.items[i]);
    for (size_t i = 0; i < stmt->otherwise.count; i++)
        lower_statement_feeds(lowering, stmt->otherwise.items[i]);
}

void lower_statement(Lowering *lowering, const Stmt *stmt)
{
    if (stmt->rate == lowering->rate)
        lower_by_kind(lowering, stmt);
    else if (lowering->rate == RATE_A)
        lower_statement_feeds(lowering, stmt);
}
