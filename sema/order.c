/* The order in which instruments run (5.4.5.6). Sequence statements bind first; then each source
 * precedes its effect, unless that closes a loop. Where the order is still free, `startup` comes
 * first; then plain instruments, the last written first as in sfront; then effects as they are
 * sent; then the effect on output_bus. */
#include "sema/checker.h"

typedef LIST(uint32_t) Indices;

typedef struct {
    Indices earlier, later;
    size_t search; /* the last that reached this node */
    size_t next_earlier;
    bool is_entered;
} Node;

typedef struct {
    Checker *checker;
    Arena *arena;
    Node *nodes; /* one for each instrument, as written */
    size_t search;
    Indices stack;
    InstrumentList ordered;
} Graph;

/* Marks `start` and all that must run after it. */
static void mark_later(Graph *graph, uint32_t start)
{
    graph->nodes[start].search = ++graph->search;
    LIST_PUSH(graph->arena, &graph->stack, start);
    while (graph->stack.count > 0) {
        const Indices *later = &graph->nodes[graph->stack.items[--graph->stack.count]].later;
        for (size_t n = 0; n < later->count; n++) {
            Node *node = &graph->nodes[later->items[n]];
            if (node->search != graph->search) {
                node->search = graph->search;
                LIST_PUSH(graph->arena, &graph->stack, later->items[n]);
            }
        }
    }
}

static bool is_marked(const Graph *graph, uint32_t index)
{
    return graph->search > 0 && graph->nodes[index].search == graph->search;
}

/* Refuses if that would close a loop. What follows `second` must have been marked. */
static bool add_edge(Graph *graph, uint32_t first, uint32_t second)
{
    if (is_marked(graph, first))
        return false;
    LIST_PUSH(graph->arena, &graph->nodes[first].later, second);
    LIST_PUSH(graph->arena, &graph->nodes[second].earlier, first);
    return true;
}

static void add_sequence(Graph *graph, const NameList *names)
{
    const InstrumentInfo *previous = NULL;
    for (size_t n = 0; n < names->count; n++) {
        const InstrumentInfo *instrument = find_instrument(graph->checker, names->items[n]);
        if (previous && instrument) {
            mark_later(graph, instrument->index);
            if (!add_edge(graph, previous->index, instrument->index)) {
                check_error(graph->checker, names->items[n].position,
                            "'%s' cannot run after '%s': the sequence statements form a loop",
                            names->items[n].text, previous->syntax->name.text);
            }
        }
        previous = instrument;
    }
}

static void add_send(Graph *graph, const SendInfo *send)
{
    uint32_t effect = send->instrument->index;
    mark_later(graph, effect);
    for (size_t b = 0; b < send->buses.count; b++) {
        const BusInfo *bus = send->buses.items[b];
        for (size_t r = 0; r < bus->routes.count; r++) {
            const InstrumentList *sources = &bus->routes.items[r]->instruments;
            for (size_t n = 0; n < sources->count; n++)
                add_edge(graph, sources->items[n]->index, effect);
        }
    }
}

/* Appends an instrument to the order, after all that must run before it. */
static void place(Graph *graph, uint32_t index)
{
    if (graph->nodes[index].is_entered)
        return;
    graph->nodes[index].is_entered = true;
    LIST_PUSH(graph->arena, &graph->stack, index);
    while (graph->stack.count > 0) {
        uint32_t top = LIST_LAST(&graph->stack);
        Node *node = &graph->nodes[top];
        if (node->next_earlier == node->earlier.count) {
            LIST_PUSH(graph->checker->arena, &graph->ordered,
                      graph->checker->instruments.items[top]);
            graph->stack.count--;
            continue;
        }
        uint32_t earlier = node->earlier.items[node->next_earlier++];
        if (!graph->nodes[earlier].is_entered) {
            graph->nodes[earlier].is_entered = true;
            LIST_PUSH(graph->arena, &graph->stack, earlier);
        }
    }
}

static void place_all(Graph *graph)
{
    const Checker *checker = graph->checker;
    const InstrumentList *instruments = &checker->instruments;
    const InstrumentInfo *startup = map_get(&checker->instruments_by_name, "startup");
    if (startup)
        place(graph, startup->index);

    graph->search++;
    for (uint32_t n = 0; n < instruments->count; n++)
        if (instruments->items[n]->is_master)
            mark_later(graph, n);
    for (uint32_t n = (uint32_t)instruments->count; n > 0; n--)
        if (instruments->items[n - 1]->sends.count == 0 && !is_marked(graph, n - 1))
            place(graph, n - 1);
    for (size_t n = 0; n < checker->sends.count; n++)
        if (!is_marked(graph, checker->sends.items[n]->instrument->index))
            place(graph, checker->sends.items[n]->instrument->index);
    for (uint32_t n = 0; n < instruments->count; n++)
        place(graph, n);
}

void order_instruments(Checker *checker)
{
    Graph graph = {.checker = checker, .arena = arena_child(checker->arena)};
    graph.nodes = ARENA_ARRAY(graph.arena, Node, checker->instruments.count);
    for (size_t n = 0; n < checker->orchestra->sequences.count; n++)
        add_sequence(&graph, &checker->orchestra->sequences.items[n]);

    /* In a loop of sends the one written last runs last, so its edges have the first claim. The
     * effect on output_bus outranks even that. */
    for (size_t n = 0; n < checker->sends.count; n++)
        if (checker->sends.items[n]->instrument->is_master)
            add_send(&graph, checker->sends.items[n]);
    for (size_t n = checker->sends.count; n > 0; n--)
        add_send(&graph, checker->sends.items[n - 1]);
    place_all(&graph);
    arena_free(graph.arena);

    checker->instruments = graph.ordered;
    checker->sends.count = 0;
    for (uint32_t n = 0; n < checker->instruments.count; n++) {
        InstrumentInfo *instrument = checker->instruments.items[n];
        instrument->index = n;
        for (size_t send = 0; send < instrument->sends.count; send++)
            LIST_PUSH(checker->arena, &checker->sends, instrument->sends.items[send]);
    }
}
