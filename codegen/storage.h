/* Variables, and the order in which things are read and written.
 *
 * A variable's values are *cells*. While a pass is built, a cell just names the node that holds
 * its value; only what a later pass or sample needs is written to a register. An array that is
 * ever indexed by something other than a constant lives in memory instead.
 *
 * Much depends on code not yet seen: whether an array will be indexed, or which is the fastest
 * pass that writes a variable. These *facts* start hopeful and only get worse. A round of lowering
 * that has relied on a fact and then changes it is stale, and is done again.
 */
#ifndef SAOL_CODEGEN_STORAGE_H
#define SAOL_CODEGEN_STORAGE_H

#include "codegen/ir.h"

typedef struct Storage Storage;
typedef struct Carrier Carrier;

typedef struct {
    Storage *storage;
    Node *value;         /* if this pass has assigned it */
    uint32_t loop_depth; /* where it did */
    Node *settled;       /* its value at the end of the pass `settled_in` */
    Level settled_in;
    Node *read; /* its value on entering the pass read->level */
    Level last_read;
    Latch *latch;
    Carrier *carriers; /* in the loops that are open */
    uint32_t mark;     /* scratch for collecting changes */
} Cell;

struct Storage {
    Resource own;
    Resource *resource; /* its own, unless it is part of something shared */
    uint32_t size;
    bool is_in_memory; /* a fact */
    bool is_temporary; /* nothing of it outlasts the pass, and it starts as zero */
    bool is_movable;   /* see ArrayUse */
    Space space;
    uint32_t base; /* or NO_REGISTER until it is needed */
    Cell *cells;   /* of this round */
};

/* `width` values of a storage, from `offset`. */
typedef struct {
    Storage *storage;
    Node *offset;
    uint32_t width;
} Place;

typedef struct {
    Cell *cell;
    Node *value;
    uint32_t loop_depth;
} Change;

typedef LIST(Change) ChangeList;
typedef struct Loop Loop;

/* The values of all cells at the point that lowering has reached. */
typedef struct {
    Ir ir;
    Level pass; /* INIT, CONTROL or AUDIO; hoisted code is built at a slower ir.level */
    bool is_stale;
    ChangeList undo; /* what each assignment of this pass overwrote */
    uint32_t mark;
    Loop *loop;
    uint32_t loop_depth;
    uint32_t array_size; /* of all that is in memory and movable */
} Flow;

void storage_init(Storage *storage, uint32_t size, Level written);

/* Forgets the last round, but not the facts. */
void storage_reset(Storage *storage);
void resource_reset(Resource *resource);

/* Makes it a fact that the storage lives in memory. */
void storage_spill(Flow *flow, Storage *storage);

/* The register or array offset through which the runtime may set it; NULL if in memory. */
Latch *storage_latch(Flow *flow, Storage *storage);

/* Note a use by the code being built. */
void resource_read(Flow *flow, Resource *resource);
void resource_write(Flow *flow, Resource *resource);

/* Notes a read, and gives the slowest pass, from `wanted` on, that could do it instead. */
Level resource_hoist_read(Flow *flow, Resource *resource, Level wanted);

Node *place_get(Flow *flow, Place place, uint32_t element);
void place_set(Flow *flow, Place place, uint32_t element, Node *value);

/* With an index from the orchestra, which `site` blames if it is out of range. */
Node *place_load(Flow *flow, Place place, Node *index, const Site *site);
void place_store(Flow *flow, Place place, Node *index, const Site *site, Node *value);

/* The index, rounded and sure to be below `width`. */
Node *flow_index(Flow *flow, Node *index, uint32_t width, const Site *site);

/* For branches and loops: these do not count as uses. */
Node *cell_value(Flow *flow, Cell *cell);
void cell_assign(Flow *flow, Cell *cell, Node *value);

/* Takes back every assignment after the first `count` of the pass. */
void flow_undo(Flow *flow, size_t count);

void flow_begin_pass(Flow *flow, Level pass);
void flow_end_pass(Flow *flow);

#endif
