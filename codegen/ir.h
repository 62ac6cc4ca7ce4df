/* The intermediate form of one instrument: a list of nodes for each pass, in static single
 * assignment form, with every opcode inlined.
 *
 * There are no basic blocks. A node has a guard, which says when it matters, and an `if` leaves a
 * SELECT for each variable that it changed. So the planner may reorder nodes freely, and branches
 * turn into masks at no cost.
 *
 * The builder optimises as it goes. It folds constants, reuses equal nodes, and puts arithmetic
 * into the slowest pass in which its inputs are known. None of this changes a bit of the result.
 */
#ifndef SAOL_CODEGEN_IR_H
#define SAOL_CODEGEN_IR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "codegen/pair_map.h"
#include "support/arena.h"
#include "support/list.h"
#include "vm/bytecode.h"

/* How often a value can change, and so which pass computes it. */
typedef enum { LEVEL_CONSTANT, LEVEL_INIT, LEVEL_CONTROL, LEVEL_LEAD, LEVEL_AUDIO, LEVELS } Level;

/* A node's op is an Op, or one of these, which leave no instruction or a plain move. */
enum {
    IR_CONSTANT = OP_COUNT,
    IR_SLOT,  /* a register that the runtime fills before the i-pass */
    IR_LATCH, /* the register of a latch, while nothing writes it */
    IR_READ,  /* a cell as the last pass or turn left it */
    IR_WRITE, /* in[0] becomes that */
    IR_RESULT /* one of the several results of the call in[0] */
};

#define NO_REGISTER UINT32_MAX

typedef struct Node Node;
typedef struct Guard Guard;
typedef LIST(Node *) NodeList;

/* The body of a branch or loop. NULL is the whole pass. */
struct Guard {
    Guard *parent;
    Node *condition; /* NULL for a loop */
    bool is_negated;
    Level level; /* of the fastest condition or loop around it */
    uint32_t depth;
    bool is_live;
    uint32_t scratch;
    Node *loop; /* the outermost LOOP that it is in */
};

/* A register that keeps a variable from one pass, or one turn of a loop, to the next. */
typedef struct {
    uint32_t home;
    NodeList writes;
    bool is_live;
    float least; /* if above 0, it is known never to be less */
    Node *loop;  /* that it belongs to, if it is a loop's */
    Node *first; /* scratch for the planner */
} Latch;

/* Anything that nodes must use in order: an array, a table, a core opcode's state. */
typedef struct {
    Level written;     /* the fastest pass that writes it: a fact, kept from round to round */
    bool is_relied_on; /* this round has made use of `written` */
    Level last_read, last_written; /* the fastest that have done so in this round so far */
    bool is_volatile;              /* something else may change it between passes */
    bool is_shared;                /* with other voices */
    bool is_table;
    uint32_t users; /* nodes that touch it, counted by the pruner */
    Node *first;    /* scratch for the planner */
} Resource;

typedef struct {
    Resource *resource;
    bool writes;
} Touch;

typedef struct {
    Touch *items;
    size_t count;
} Touches;

/* Where an array will be. `base` is counted from the end of the registers if it `is_movable`. */
typedef struct {
    Array array;
    bool is_movable;
} ArrayUse;

typedef struct {
    CallSite target;           /* but for its operands */
    bool takes_blocks;         /* it is a-rate */
    CallFunction *const *peek; /* for each SimdLevel, or NULL */
} CallUse;

struct Node {
    unsigned op;
    Level level;
    Guard *guard;
    union {
        float number;    /* CONSTANT */
        uint32_t index;  /* SLOT, RESULT, MATHS, INPUT, OUTPUT */
        Latch *latch;    /* LATCH, READ, WRITE */
        ArrayUse *array; /* INDEX, LOAD, STORE */
        CallUse *call;   /* CALL, LATENCY: the last input is the state number */
        Guard *body;     /* LOOP */
    };
    const Site *site;
    Touches touches;
    Node *replacement; /* stands for this node wherever it is an input */

    uint32_t uses;     /* counted by the pruner; 0 is dead */
    uint32_t position; /* in its list */
    uint32_t home;     /* its register, if it is needed outside its own pass */
    uint32_t value;    /* scratch for the emitter */

    uint32_t in_count;
    Node *in[];
};

typedef struct {
    Arena *arena;
    bool optimise;
    Level level;  /* of the code being built */
    Guard *guard; /* likewise */

    /* Code that is being hoisted to a slower pass turns out to need something faster. */
    bool cannot_hoist;

    NodeList reads[LEVELS]; /* these come before the rest of their pass */
    NodeList nodes[LEVELS];
    PairMap known;
    size_t node_count;
} Ir;

static inline Level level_max(Level a, Level b)
{
    return a > b ? a : b;
}

static inline Level guard_level(const Guard *guard)
{
    return guard ? guard->level : LEVEL_CONSTANT;
}

static inline bool ir_is_constant(const Node *node)
{
    return node->op == IR_CONSTANT;
}

static inline bool ir_is_pure(const Node *node)
{
    return node->op <= OP_MATHS;
}

/* Whether `inner` is `outer` or lies within it. */
bool guard_is_within(const Guard *inner, const Guard *outer);

/* A node that is in no list yet. */
Node *ir_make(Ir *ir, unsigned op, Node *const *in, size_t in_count);

/* Makes a node and appends it to the pass `level`, under as much of the guard as applies there. */
Node *ir_append_at(Ir *ir, Level level, unsigned op, Node *const *in, size_t in_count);

/* The same for the pass being built. */
Node *ir_append(Ir *ir, unsigned op, Node *const *in, size_t in_count);

/* The fastest of the nodes, the guard and `floor`: the slowest pass for a node that obeys guards.
 */
Level ir_guarded_level(const Ir *ir, Level floor, Node *const *in, size_t in_count);

/* Notes that the code being built uses `node`. */
void ir_require(Ir *ir, const Node *node);

Node *ir_constant(Ir *ir, float number);
Node *ir_slot(Ir *ir, uint32_t slot);
Node *ir_unary(Ir *ir, Op op, Node *a);
Node *ir_binary(Ir *ir, Op op, Node *a, Node *b);
Node *ir_select(Ir *ir, Node *condition, Node *if_true, Node *if_false);
Node *ir_maths(Ir *ir, MathsFunction function, Node *x, Node *y);

/* ITIME, PERIOD or INPUT, whose `index` is the channel. */
Node *ir_source(Ir *ir, Op op, uint32_t index);

/* a * scale + b in whole numbers, folded even without the optimiser. */
Node *ir_offset(Ir *ir, Node *a, uint32_t scale, Node *b);

/* Has `site` reported if the value is not finite. Gives the value back. */
Node *ir_check(Ir *ir, Node *value, const Site *site);

#endif
