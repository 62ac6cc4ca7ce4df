/* The states of calls, and all that they own: storage, facts, sites, room in the voice. Also the
 * limits that keep inlining from exploding. */
#include <stdarg.h>

#include "codegen/lower.h"

/* Expressions and statements within each other, through all calls. */
enum { MOST_NESTING = 4000 };

/* The kinds of thing in Lowering.owned, after the Parts. */
enum { OWNED_FACTS = PART_PASSING_FLAG + 1, OWNED_RESOURCE, OWNED_SCOPE };
enum { OWNED_KIND_SHIFT = 48 };

void lower_refuse(Lowering *lowering, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_va(lowering->compiler->diagnostics, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
    lowering->compiler->has_refused = true;
    arena_exhausted(lowering->arena);
}

void lower_enter(Lowering *lowering, Position position, size_t work)
{
    const Compiler *compiler = lowering->compiler;
    lowering->round.work += work;
    size_t nodes = lowering->flow.ir.node_count;
    if (compiler->work + (nodes > lowering->round.work ? nodes : lowering->round.work) >
        compiler->options->code_limit) {
        lower_refuse(lowering, position,
                     "with its opcodes inlined, the orchestra has more than %zu operations "
                     "(--limit code)",
                     compiler->options->code_limit);
    }
    if (++lowering->round.nesting > MOST_NESTING) {
        lower_refuse(lowering, position,
                     "with its opcodes inlined, the orchestra nests more than %d levels deep",
                     MOST_NESTING);
    }
}

void lower_leave(Lowering *lowering)
{
    lowering->round.nesting--;
}

const Site *lower_site(Lowering *lowering, Position position, const char *name, const char *text)
{
    Compiler *compiler = lowering->compiler;
    uint64_t span = (uint64_t)position.length << 32U | position.offset;
    void **known = pair_map_at(compiler->scratch, &compiler->sites, position.source, span);
    if (!*known) {
        Site site = {position, compiler->site_count++, .name = name, .text = text};
        *known = arena_copy(compiler->arena, &site, sizeof site);
    }
    return *known;
}

Key lower_key(Lowering *lowering, const void *call_or_statement)
{
    return key_of(KEY_NODE, survey_ordinal(&lowering->compiler->survey, call_or_statement));
}

static void **owned(Lowering *lowering, const void *owner, Key key, unsigned kind)
{
    return pair_map_at(lowering->arena, &lowering->owned, owner,
                       key | (uint64_t)kind << OWNED_KIND_SHIFT);
}

Facts *scope_facts(Lowering *lowering, const Scope *scope, Key key)
{
    void **facts = owned(lowering, scope, key, OWNED_FACTS);
    if (!*facts) {
        *facts = ARENA_NEW(lowering->arena, Facts);
        LIST_PUSH(lowering->arena, &lowering->facts, *facts);
    }
    return *facts;
}

Resource *lower_resource(Lowering *lowering, Resource model)
{
    Resource *resource = arena_copy(lowering->arena, &model, sizeof model);
    LIST_PUSH(lowering->arena, &lowering->resources, resource);
    return resource;
}

Resource *scope_resource(Lowering *lowering, const Scope *scope, Key key)
{
    void **resource = owned(lowering, scope, key, OWNED_RESOURCE);
    if (!*resource)
        *resource = lower_resource(lowering, (Resource){0});
    return *resource;
}

Storage *lower_storage(Lowering *lowering, uint32_t size, Level written)
{
    Storage *storage = ARENA_NEW(lowering->arena, Storage);
    storage_init(storage, size, written);
    LIST_PUSH(lowering->arena, &lowering->storages, storage);
    return storage;
}

static void make_temporary(Storage *storage)
{
    storage->is_temporary = true;
    storage->is_in_memory = false;
}

Place lower_temporary(Lowering *lowering, uint32_t width)
{
    Ir *ir = &lowering->flow.ir;
    Storage *storage = ARENA_NEW(ir->arena, Storage);
    storage_init(storage, width, LEVEL_CONSTANT);
    make_temporary(storage);
    return (Place){storage, ir_constant(ir, 0), width};
}

static uint32_t total_size(Lowering *lowering, uint32_t count, uint32_t width)
{
    uint64_t total = (uint64_t)count * width;
    if (total > MOST_VALUES) {
        const Routine *routine = lowering->activation->routine;
        lower_refuse(lowering, routine->position,
                     "an array of '%s' has more than %d elements, counting every oparray state",
                     routine->name, MOST_VALUES);
    }
    return (uint32_t)total;
}

static void check_voice_size(Lowering *lowering, uint64_t bytes)
{
    size_t limit = lowering->compiler->options->frame_limit;
    if (bytes > (limit < INT32_MAX ? limit : INT32_MAX)) {
        const Routine *routine = lowering->activation->routine;
        lower_refuse(lowering, routine->position,
                     "the variables of '%s' need more memory than a note may have (--limit memory)",
                     routine->name);
    }
}

Place state_place(Lowering *lowering, State state, Key key, Part part, uint32_t width,
                  Level written)
{
    Ir *ir = &lowering->flow.ir;
    uint32_t size = total_size(lowering, state.scope->count, width);
    check_voice_size(lowering, ((uint64_t)lowering->flow.array_size + size) * sizeof(float));

    void **known = owned(lowering, state.scope, key, part);
    if (!*known) {
        Storage *storage = lower_storage(lowering, size, written);
        if (part == PART_PASSING_VALUES || part == PART_PASSING_FLAG)
            make_temporary(storage);
        else if (state.scope->count > 1 || (size > 1 && !ir->optimise))
            storage_spill(&lowering->flow, storage);
        *known = storage;
    }
    Storage *storage = *known;
    if (storage->is_in_memory)
        storage_latch(&lowering->flow, storage); /* takes its room now, for the check above */
    return (Place){storage, ir_offset(ir, state.index, width, ir_constant(ir, 0)), width};
}

size_t scope_allot(Lowering *lowering, const Scope *scope, Key key, size_t size, size_t *used)
{
    Arena *arena = lowering->flow.ir.arena;
    void **first = pair_map_at(arena, &lowering->round.allotted, scope, key);
    if (!*first) {
        *first = arena_copy(arena, used, sizeof *used);
        *used += size * scope->count;
        check_voice_size(lowering, *used);
    }
    return *(const size_t *)*first;
}

static Scope *child_scope(Lowering *lowering, const void *owner, Key key, Scope model)
{
    void **scope = owned(lowering, owner, key, OWNED_SCOPE);
    if (!*scope)
        *scope = arena_copy(lowering->arena, &model, sizeof model);
    return *scope;
}

State lower_own_state(Lowering *lowering, Key key)
{
    State outer = lowering->activation->state;
    Scope model = *outer.scope;
    model.identity = hash_combine(model.identity, key);
    return (State){child_scope(lowering, outer.scope, key, model), outer.index};
}

State lower_call_state(Lowering *lowering, const Expr *call)
{
    const Variable *oparray = call->variable;
    if (!oparray)
        return lower_own_state(lowering, lower_key(lowering, call));
    Flow *flow = &lowering->flow;
    State outer = lowering->activation->state;
    Key key = key_of(KEY_VARIABLE, oparray->index);
    const Site *site = lower_site(lowering, call->index->position, oparray->name, NULL);
    Node *index = flow_index(flow, lower_scalar(lowering, call->index), oparray->width, site);

    Facts *facts = scope_facts(lowering, outer.scope, key);
    if (!facts->is_indexed &&
        (!ir_is_constant(index) || outer.scope->count > 1 || !flow->ir.optimise)) {
        facts->is_indexed = true;
        flow->is_stale |= facts->is_lowered;
    }
    facts->is_lowered = true;

    Scope model = {hash_combine(outer.scope->identity, key), 1,
                   outer.scope->first_state * oparray->width};
    if (!facts->is_indexed) {
        uint32_t chosen = (uint32_t)index->number;
        model.first_state += chosen;
        return (State){child_scope(lowering, facts, chosen, model), outer.index};
    }
    model.count = total_size(lowering, outer.scope->count, oparray->width);
    return (State){child_scope(lowering, outer.scope, key, model),
                   model.count > 1 ? ir_offset(&flow->ir, outer.index, oparray->width, index)
                                   : outer.index};
}
