/* Reads and writes variables, as cells or in memory, and keeps the facts about them.
 *
 * A statement may be hoisted to a slower pass only if that changes nothing: it must not write what
 * faster code has already used, nor read what faster code has already written. */
#include "codegen/storage.h"

#include "codegen/flow.h"

/* Larger arrays are tables in all but name, and cells for them would only cost memory. */
enum { MOST_CELLS = 4096 };

void storage_init(Storage *storage, uint32_t size, Level written)
{
    *storage = (Storage){
        .own.written = written,
        .resource = &storage->own,
        .size = size,
        .is_in_memory = size > MOST_CELLS,
        .is_movable = true,
        .base = NO_REGISTER,
    };
}

void resource_reset(Resource *resource)
{
    resource->is_relied_on = false;
    resource->users = 0;
    resource->last_read = resource->last_written = LEVEL_CONSTANT;
}

void storage_reset(Storage *storage)
{
    resource_reset(&storage->own);
    storage->cells = NULL;
    if (storage->is_movable)
        storage->base = NO_REGISTER;
}

void storage_spill(Flow *flow, Storage *storage)
{
    if (!storage->is_in_memory) {
        storage->is_in_memory = true;
        flow->is_stale |= storage->cells != NULL;
    }
}

static Level fastest_writer(const Flow *flow, Resource *resource)
{
    resource->is_relied_on = flow->ir.optimise;
    return flow->ir.optimise ? resource->written : LEVEL_AUDIO;
}

static void note_writer(Flow *flow, Resource *resource)
{
    if (resource->written < flow->ir.level) {
        resource->written = flow->ir.level;
        flow->is_stale |= resource->is_relied_on;
    }
}

static bool is_hoisted_to_init(const Flow *flow)
{
    return flow->ir.level == LEVEL_INIT && flow->pass != LEVEL_INIT;
}

void resource_read(Flow *flow, Resource *resource)
{
    Level level = flow->ir.level;
    if (resource->last_written > level || (resource->is_volatile && is_hoisted_to_init(flow)))
        flow->ir.cannot_hoist = true;
    resource->last_read = level_max(resource->last_read, level);
}

Level resource_hoist_read(Flow *flow, Resource *resource, Level wanted)
{
    resource_read(flow, resource);
    if (resource->is_volatile) {
        /* Another voice may write a shared table between any two samples. */
        bool changes_any_time = resource->is_table && resource->is_shared;
        wanted = level_max(wanted, changes_any_time ? LEVEL_AUDIO : LEVEL_LEAD);
    }
    if (wanted < flow->ir.level)
        wanted = level_max(wanted, fastest_writer(flow, resource));
    return wanted < flow->ir.level ? wanted : flow->ir.level;
}

void resource_write(Flow *flow, Resource *resource)
{
    Level level = flow->ir.level;
    if (level_max(resource->last_read, resource->last_written) > level ||
        (resource->is_shared && is_hoisted_to_init(flow)))
        flow->ir.cannot_hoist = true;
    resource->last_written = level_max(resource->last_written, level);
    note_writer(flow, resource);
}

static Latch *latch_of(Flow *flow, Cell *cell)
{
    if (!cell->latch) {
        cell->latch = ARENA_NEW(flow->ir.arena, Latch);
        cell->latch->home = NO_REGISTER;
    }
    return cell->latch;
}

static Node *read_latch(Flow *flow, Cell *cell, Level level)
{
    if (!cell->read || cell->read->level != level) {
        cell->read = ir_make(&flow->ir, IR_READ, NULL, 0);
        cell->read->level = level;
        cell->read->latch = latch_of(flow, cell);
        LIST_PUSH(flow->ir.arena, &flow->ir.reads[level], cell->read);
    }
    return cell->read;
}

/* What a cell holds before this pass assigns it. */
static Node *entry_value(Flow *flow, Cell *cell)
{
    Level writer = fastest_writer(flow, cell->storage->resource);
    if (cell->storage->is_temporary || flow->pass == LEVEL_INIT || writer <= LEVEL_INIT)
        return cell->settled ? cell->settled : ir_constant(&flow->ir, 0);
    if (flow->pass == LEVEL_CONTROL)
        return read_latch(flow, cell, LEVEL_CONTROL);
    if (writer == LEVEL_CONTROL && cell->settled_in == LEVEL_CONTROL)
        return cell->settled;
    return read_latch(flow, cell, writer);
}

Node *cell_value(Flow *flow, Cell *cell)
{
    Node *value = cell->value ? cell->value : entry_value(flow, cell);
    uint32_t assigned_at = cell->value ? cell->loop_depth : 0;
    if (assigned_at == flow->loop_depth)
        return value;
    Level writer =
        cell->storage->is_temporary ? LEVEL_AUDIO : fastest_writer(flow, cell->storage->resource);
    return loop_carry_in(flow, flow->loop, cell, value, assigned_at, writer);
}

void cell_assign(Flow *flow, Cell *cell, Node *value)
{
    LIST_PUSH(flow->ir.arena, &flow->undo, (Change){cell, cell->value, cell->loop_depth});
    cell->value = value;
    cell->loop_depth = flow->loop_depth;
}

void flow_undo(Flow *flow, size_t count)
{
    while (flow->undo.count > count) {
        Change change = flow->undo.items[--flow->undo.count];
        change.cell->value = change.value;
        change.cell->loop_depth = change.loop_depth;
    }
}

static Node *cell_get(Flow *flow, Cell *cell)
{
    cell->last_read = level_max(cell->last_read, flow->ir.level);
    Node *value = cell_value(flow, cell);
    ir_require(&flow->ir, value);
    return value;
}

static void cell_set(Flow *flow, Cell *cell, Node *value)
{
    Ir *ir = &flow->ir;
    Resource *resource = cell->storage->resource;
    ir_require(ir, value);
    if (!cell->storage->is_temporary) {
        note_writer(flow, resource);
        if (ir->level < flow->pass) {
            ir->cannot_hoist |= cell->last_read > ir->level;
            ir->cannot_hoist |= fastest_writer(flow, resource) > ir->level;
        }
    }
    cell_assign(flow, cell, value);
}

/* NULL if the element has to be in memory. */
static Cell *cell_at(Flow *flow, Place place, uint32_t element)
{
    Storage *storage = place.storage;
    if (!ir_is_constant(place.offset))
        storage_spill(flow, storage);
    if (storage->is_in_memory)
        return NULL;
    if (!storage->cells)
        storage->cells = ARENA_ARRAY(flow->ir.arena, Cell, storage->size);
    Cell *cell = &storage->cells[(uint32_t)place.offset->number + element];
    cell->storage = storage;
    return cell;
}

static void settle_base(Flow *flow, Storage *storage)
{
    if (storage->base == NO_REGISTER) {
        storage->base = flow->array_size;
        flow->array_size += storage->size;
    }
}

Latch *storage_latch(Flow *flow, Storage *storage)
{
    Cell *cell = cell_at(flow, (Place){storage, ir_constant(&flow->ir, 0), 1}, 0);
    if (!cell) {
        settle_base(flow, storage);
        return NULL;
    }
    return latch_of(flow, cell);
}

static Node *in_memory(Flow *flow, Place place, Node *index, const Site *site, Node *value)
{
    Ir *ir = &flow->ir;
    Storage *storage = place.storage;
    storage_spill(flow, storage);
    settle_base(flow, storage);

    Node *in[] = {index, place.offset, value};
    Node *node = NULL;
    if (value) {
        resource_write(flow, storage->resource);
        node = ir_append(ir, OP_STORE, in, 3);
    } else {
        bool cannot_fail = !site && ir_is_constant(place.offset);
        Level level = cannot_fail ? LEVEL_INIT : ir_guarded_level(ir, LEVEL_INIT, in, 2);
        node =
            ir_append_at(ir, resource_hoist_read(flow, storage->resource, level), OP_LOAD, in, 2);
    }
    node->site = site;
    node->array = ARENA_NEW(ir->arena, ArrayUse);
    Array *array = &node->array->array;
    *array = (Array){site, storage->space, storage->base, place.width, .extent = storage->size};
    if (!site && ir_is_constant(place.offset)) {
        array->is_fixed = true;
        array->base += (uint32_t)place.offset->number + (uint32_t)index->number;
        array->width = array->extent = 1;
    }
    node->array->is_movable = storage->is_movable;
    Touch touch = {storage->resource, value != NULL};
    node->touches = (Touches){arena_copy(ir->arena, &touch, sizeof touch), 1};
    return node;
}

Node *place_get(Flow *flow, Place place, uint32_t element)
{
    Cell *cell = cell_at(flow, place, element);
    return cell ? cell_get(flow, cell)
                : in_memory(flow, place, ir_constant(&flow->ir, (float)element), NULL, NULL);
}

void place_set(Flow *flow, Place place, uint32_t element, Node *value)
{
    Cell *cell = cell_at(flow, place, element);
    if (cell)
        cell_set(flow, cell, value);
    else
        in_memory(flow, place, ir_constant(&flow->ir, (float)element), NULL, value);
}

static bool is_known_index(const Node *index, uint32_t width, uint32_t *element)
{
    return ir_is_constant(index) && index_round(index->number, width, element);
}

/* Such an index needs reporting, if it is ever reached, but it is no reason for memory. */
static bool is_past_end(const Flow *flow, const Node *index, uint32_t width)
{
    float least = ir_is_constant(index)  ? index->number
                  : index->op == IR_READ ? index->latch->least
                                         : 0;
    return flow->ir.optimise && least >= (float)width;
}

Node *flow_index(Flow *flow, Node *index, uint32_t width, const Site *site)
{
    Ir *ir = &flow->ir;
    uint32_t element = 0;
    if (is_known_index(index, width, &element))
        return ir_constant(ir, (float)element);
    Node *node = ir_append_at(ir, ir_guarded_level(ir, LEVEL_INIT, &index, 1), OP_INDEX, &index, 1);
    node->site = site;
    node->array = ARENA_NEW(ir->arena, ArrayUse);
    node->array->array = (Array){.site = site, .width = width};
    return is_past_end(flow, index, width) ? ir_constant(ir, (float)(width - 1)) : node;
}

Node *place_load(Flow *flow, Place place, Node *index, const Site *site)
{
    uint32_t element = 0;
    if (is_past_end(flow, index, place.width)) {
        flow_index(flow, index, place.width, site);
        return ir_constant(&flow->ir, 0);
    }
    return is_known_index(index, place.width, &element) ? place_get(flow, place, element)
                                                        : in_memory(flow, place, index, site, NULL);
}

void place_store(Flow *flow, Place place, Node *index, const Site *site, Node *value)
{
    uint32_t element = 0;
    if (is_past_end(flow, index, place.width))
        flow_index(flow, index, place.width, site);
    else if (is_known_index(index, place.width, &element))
        place_set(flow, place, element, value);
    else
        in_memory(flow, place, index, site, value);
}

void flow_begin_pass(Flow *flow, Level pass)
{
    flow->pass = flow->ir.level = pass;
}

static void write_latch(Flow *flow, Cell *cell)
{
    Level writer = fastest_writer(flow, cell->storage->resource);
    Level level = flow->pass == LEVEL_AUDIO ? writer : flow->pass;
    bool is_unchanged = cell->value == cell->read && cell->read->level == level;
    if (cell->storage->is_temporary || writer <= LEVEL_INIT || is_unchanged)
        return;
    Node *write = ir_append_at(&flow->ir, level, IR_WRITE, &cell->value, 1);
    write->latch = latch_of(flow, cell);
    LIST_PUSH(flow->ir.arena, &write->latch->writes, write);
}

/* Writes go in the order of first assignment, which is one that needs no extra copies. */
void flow_end_pass(Flow *flow)
{
    for (size_t i = 0; i < flow->undo.count; i++) {
        Cell *cell = flow->undo.items[i].cell;
        if (cell->value) {
            write_latch(flow, cell);
            cell->settled = cell->value;
            cell->settled_in = flow->pass;
            cell->value = NULL;
        }
    }
    flow->undo.count = 0;
}
