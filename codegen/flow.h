/* Branches and loops: what they do to guards, and to the values of cells.
 *
 *     Branch branch;                          Loop loop;
 *     if (branch_then(flow, &branch, test))   loop_open(flow, &loop);
 *         ...                                 loop_test(flow, &loop, ...);
 *     if (branch_else(flow, &branch))         ...
 *         ...                                 loop_close(flow, &loop, site);
 *     branch_close(flow, &branch);
 */
#ifndef SAOL_CODEGEN_FLOW_H
#define SAOL_CODEGEN_FLOW_H

#include "codegen/storage.h"

typedef struct {
    Node *condition;
    Guard *outer;
    size_t undo_count;
    bool is_past_then;
    ChangeList taken; /* the values that the first arm left */
} Branch;

/* Each says whether its arm can be reached at all. branch_else may be left out. */
bool branch_then(Flow *flow, Branch *branch, Node *condition);
bool branch_else(Flow *flow, Branch *branch);
void branch_close(Flow *flow, Branch *branch);

struct Loop {
    Loop *outer;
    uint32_t depth;
    Level level;
    Node *start;
    NodeList before; /* the pass up to the loop */
    LIST(Carrier *) carriers;
    size_t undo_count;
};

void loop_open(Flow *flow, Loop *loop);
void loop_test(Flow *flow, Loop *loop, Node *condition);
void loop_close(Flow *flow, Loop *loop, const Site *site);

/* A cell's value at the start of a turn, given the `value` that it got at the loop depth
 * `assigned_at`, and the fastest pass that writes it. */
Node *loop_carry_in(Flow *flow, Loop *loop, Cell *cell, Node *value, uint32_t assigned_at,
                    Level writer);

#endif
