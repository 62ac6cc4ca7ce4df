/* Marks what effects depend on, sweeps the rest, and then rewrites a few patterns. */
#include "codegen/prune.h"

/* A branch with no more arithmetic than this is cheaper to compute than to skip. */
enum { LIGHT_BRANCH = 6, SLOW_ARITHMETIC = 3 };

typedef struct {
    Ir *ir;
    NodeList pending;
} Marker;

static Node *resolve(Node *node)
{
    while (node->replacement)
        node = node->replacement;
    return node;
}

static void mark(Marker *marker, Node *node)
{
    if (node->uses++ == 0)
        LIST_PUSH(marker->ir->arena, &marker->pending, node);
}

static void mark_needs(Marker *marker, Node *node)
{
    for (uint32_t i = 0; i < node->in_count; i++) {
        node->in[i] = resolve(node->in[i]);
        mark(marker, node->in[i]);
    }
    for (Guard *guard = node->guard; guard && !guard->is_live; guard = guard->parent) {
        guard->is_live = true;
        if (guard->condition) {
            guard->condition = resolve(guard->condition);
            mark(marker, guard->condition);
        }
    }
    if (node->op == IR_READ && !node->latch->is_live) {
        node->latch->is_live = true;
        for (size_t i = 0; i < node->latch->writes.count; i++)
            mark(marker, node->latch->writes.items[i]);
    }
}

static void mark_from(Marker *marker, Node *root)
{
    mark(marker, root);
    while (marker->pending.count > 0)
        mark_needs(marker, marker->pending.items[--marker->pending.count]);
}

static bool shares_a_state(const Node *call)
{
    for (size_t i = 0; i < call->touches.count; i++)
        if (call->touches.items[i].writes && call->touches.items[i].resource->users > 1)
            return true;
    return false;
}

/* Below the audio rate, whatever may report an error stays, as it costs little. */
static bool is_root(const Node *node)
{
    switch (node->op) {
    case IR_READ:
    case IR_WRITE:
    case IR_RESULT:
    case OP_ITIME:
    case OP_PERIOD:
    case OP_INPUT:
        return false;
    case OP_LOAD:
        return node->site != NULL;
    case OP_CHECK:
        return node->level < LEVEL_AUDIO;
    case OP_CALL:
        return node->level < LEVEL_AUDIO || node->call->target.has_effect || shares_a_state(node);
    default:
        return !ir_is_pure(node);
    }
}

static void sweep(NodeList *nodes)
{
    size_t kept = 0;
    for (size_t i = 0; i < nodes->count; i++) {
        Node *node = nodes->items[i];
        if (node->uses > 0 && node->op != IR_LATCH) {
            node->position = (uint32_t)kept;
            nodes->items[kept++] = node;
        }
    }
    nodes->count = kept;
}

static void join_lists(Ir *ir, Level level)
{
    NodeList *all = &ir->reads[level];
    LIST_RESERVE(ir->arena, all, all->count + ir->nodes[level].count);
    for (size_t i = 0; i < ir->nodes[level].count; i++) {
        Node *node = ir->nodes[level].items[i];
        all->items[all->count++] = node;
        for (size_t t = 0; t < node->touches.count; t++)
            node->touches.items[t].resource->users++;
    }
    ir->nodes[level] = *all;
}

static void drop_dead_code(Ir *ir)
{
    Marker marker = {.ir = ir};
    for (Level level = LEVEL_INIT; level < LEVELS; level++) {
        for (size_t i = 0; i < ir->nodes[level].count; i++) {
            Node *node = ir->nodes[level].items[i];
            if (!ir->optimise || is_root(node))
                mark_from(&marker, node);
        }
    }
    NodeList audio = ir->nodes[LEVEL_AUDIO];
    for (size_t i = 0; i < audio.count; i++)
        if (audio.items[i]->op == OP_CHECK && audio.items[i]->in[0]->uses > 0)
            mark_from(&marker, audio.items[i]);
    for (Level level = LEVEL_CONSTANT; level < LEVELS; level++)
        sweep(&ir->nodes[level]);
}

static uint32_t weight_of(const Node *node)
{
    if (node->op == OP_DIVIDE || node->op == OP_SQRT)
        return SLOW_ARITHMETIC;
    return node->op < OP_MATHS ? 1 : LIGHT_BRANCH + 1;
}

static void flatten_light_branches(NodeList nodes)
{
    for (size_t i = 0; i < nodes.count; i++)
        for (Guard *g = nodes.items[i]->guard; g && g->scratch <= LIGHT_BRANCH; g = g->parent)
            g->scratch += weight_of(nodes.items[i]);
    for (size_t i = 0; i < nodes.count; i++) {
        Node *node = nodes.items[i];
        Guard *own = node->guard;
        while (node->guard && node->guard->scratch <= LIGHT_BRANCH)
            node->guard = node->guard->parent;
        for (; own != node->guard; own = own->parent)
            own->scratch = 0;
    }
    for (size_t i = 0; i < nodes.count; i++)
        for (Guard *g = nodes.items[i]->guard; g && g->scratch > 0; g = g->parent)
            g->scratch = 0;
}

static bool take_in_product(Node *sum, unsigned side, Op fused)
{
    Node *product = sum->in[side];
    if (product->op != OP_MULTIPLY || product->uses != 1 || product->level != sum->level ||
        product->guard != sum->guard)
        return false;
    sum->in[2] = sum->in[1 - side];
    sum->in[0] = product->in[0];
    sum->in[1] = product->in[1];
    sum->in_count = 3;
    sum->op = fused;
    product->uses = 0;
    return true;
}

static void output_product(Node *output)
{
    Node *product = output->in[0];
    if (product->op == OP_MULTIPLY && product->level == LEVEL_AUDIO) {
        bool is_swapped = product->in[0]->level < LEVEL_AUDIO; /* the signal goes first */
        output->in[0] = product->in[is_swapped];
        output->in[1] = product->in[!is_swapped];
        if (--product->uses > 0) {
            product->in[0]->uses++;
            product->in[1]->uses++;
        }
    }
}

/* Saves an instruction. The later of two products goes in, as it is more likely still at hand. */
static void fuse_products(NodeList nodes)
{
    for (size_t i = 0; i < nodes.count; i++) {
        Node *node = nodes.items[i];
        if (node->op == OP_ADD && !take_in_product(node, 1, OP_MULTIPLY_ADD))
            take_in_product(node, 0, OP_MULTIPLY_ADD);
        else if (node->op == OP_SUBTRACT && !take_in_product(node, 1, OP_SUBTRACT_PRODUCT))
            take_in_product(node, 0, OP_MULTIPLY_SUBTRACT);
        else if (node->op == OP_OUTPUT)
            output_product(node);
    }
}

/* Finds the read of `latch` in a tree of selects on slower conditions that nothing else sees. */
static Node *find_held(Node *select, const Latch *latch, unsigned depth)
{
    if (select->op != OP_SELECT || select->in[0]->level == LEVEL_AUDIO || depth == STAGE_DEPTH)
        return NULL;
    Node *held = NULL;
    for (unsigned arm = 1; arm <= 2 && !held; arm++) {
        Node *value = select->in[arm];
        if (value->uses == 1 && value->level == LEVEL_AUDIO) {
            held = value->op == IR_READ && value->latch == latch
                       ? value
                       : find_held(value, latch, depth + 1);
        }
    }
    return held;
}

static void make_steady(Node *read)
{
    read->op = IR_LATCH;
    read->level = LEVEL_LEAD;
}

/* `if (k) { a = ...; }` looks like feedback, since `a` may keep its value. But within one block it
 * is either always kept or never, so its value at the start of the block will do. */
static void steady_held_values(NodeList nodes)
{
    for (size_t i = 0; i < nodes.count; i++) {
        Node *node = nodes.items[i];
        if (node->op != IR_READ || node->latch->loop)
            continue;
        NodeList writes = node->latch->writes;
        Node *write = writes.count > 0 ? LIST_LAST(&writes) : NULL;
        if (!write || write->level != LEVEL_AUDIO ||
            find_held(write->in[0], node->latch, 0) == node)
            make_steady(node);
    }
}

static bool is_free_write(const Node *node)
{
    return node->op == IR_WRITE && !node->latch->loop;
}

/* A variable's new value can be made in its own register only if the old one is done with by then.
 * In `y2 = y1; y1 = y;` the copy to y2 is what holds that up, so it goes as early as it can. */
static void advance_copies(Ir *ir, NodeList *nodes)
{
    for (size_t i = 0; i < nodes->count; i++) {
        Node *node = nodes->items[i];
        for (uint32_t j = 0; j < node->in_count; j++)
            if (node->in[j]->op == IR_READ)
                node->in[j]->latch->first = node; /* here, the last to use the old value */
    }
    NodeList *after = ARENA_ARRAY(ir->arena, NodeList, nodes->count);
    for (size_t i = 0; i < nodes->count; i++) {
        Node *node = nodes->items[i];
        const Node *last = is_free_write(node) && node->in[0]->op == IR_READ &&
                                   node->in[0]->level == node->level && !node->in[0]->latch->loop
                               ? node->latch->first
                               : NULL;
        if (last && !last->guard && last->position < i)
            node->position = last->position;
        LIST_PUSH(ir->arena, &after[node->position], node);
    }
    size_t count = 0;
    for (size_t i = 0; i < nodes->count; i++)
        for (size_t j = 0; j < after[i].count; j++)
            nodes->items[count++] = after[i].items[j];
}

void prune(Ir *ir)
{
    for (Level level = LEVEL_INIT; level < LEVELS; level++)
        join_lists(ir, level);
    drop_dead_code(ir);
    if (!ir->optimise)
        return;
    steady_held_values(ir->nodes[LEVEL_AUDIO]);
    for (Level level = LEVEL_INIT; level < LEVELS; level++) {
        flatten_light_branches(ir->nodes[level]);
        fuse_products(ir->nodes[level]);
        sweep(&ir->nodes[level]);
    }
    advance_copies(ir, &ir->nodes[LEVEL_AUDIO]);
}
