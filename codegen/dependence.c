/* Ties together the nodes that cannot be parted, then finds the strongly connected components of
 * what is left, by Tarjan's algorithm with a stack of its own. */
#include "codegen/dependence.h"

#define UNSEEN UINT32_MAX

typedef struct {
    uint32_t from, to;
} Edge;

/* The edges from vertex v lead to targets[first[v]] up to first[v + 1]. */
typedef struct {
    uint32_t *first, *targets;
} Graph;

typedef struct {
    Arena *arena;
    NodeList nodes;
    uint32_t *leader; /* of the nodes tied to this one */
    bool *is_serial;  /* by node */
    LIST(Edge) edges;
} Analysis;

void node_visit_needs(const Node *node, NeedVisitor *visit, void *context)
{
    for (uint32_t i = 0; i < node->in_count; i++)
        if (node->in[i]->level == LEVEL_AUDIO)
            visit(context, node, node->in[i]);
    for (const Guard *guard = node->guard; guard_level(guard) == LEVEL_AUDIO; guard = guard->parent)
        if (guard->condition && guard->condition->level == LEVEL_AUDIO)
            visit(context, node, guard->condition);
}

static uint32_t leader_of(const Analysis *analysis, uint32_t position)
{
    uint32_t *leader = analysis->leader;
    while (leader[position] != position) {
        leader[position] = leader[leader[position]];
        position = leader[position];
    }
    return position;
}

static void tie(Analysis *analysis, const Node *a, const Node *b)
{
    uint32_t first = leader_of(analysis, a->position);
    uint32_t second = leader_of(analysis, b->position);
    analysis->leader[first > second ? first : second] = first > second ? second : first;
}

/* A call takes blocks only for its signals, and keeps to one state and its tables throughout. */
static bool call_takes_blocks(const Node *node)
{
    bool takes_blocks = node->call->takes_blocks;
    for (uint32_t i = 0; takes_blocks && i < node->in_count; i++) {
        CoreFormal formal = core_formal(node->call->target.site.opcode, i);
        bool is_signal = i + 1 < node->in_count && !formal.is_table &&
                         (formal.rate == CORE_RATE_A || formal.rate == CORE_RATE_POLYMORPHIC);
        takes_blocks = is_signal || node->in[i]->level < LEVEL_AUDIO;
    }
    return takes_blocks;
}

static void tie_to_companions(Analysis *analysis, Node *node)
{
    bool is_latched = node->op == IR_READ || node->op == IR_WRITE;
    Node *loop = node->guard ? node->guard->loop : NULL;
    if (is_latched && node->latch->loop) {
        loop = node->latch->loop;
    } else if (is_latched) {
        node->latch->first = node->latch->first ? node->latch->first : node;
        tie(analysis, node, node->latch->first);
    }
    if (loop)
        tie(analysis, node, loop);
    if (node->op == IR_RESULT)
        tie(analysis, node, node->in[0]);
    analysis->is_serial[node->position] = node->op == OP_LOOP || node->op == OP_STORE ||
                                          node->op == OP_TABLE_WRITE ||
                                          (node->op == OP_CALL && !call_takes_blocks(node));

    for (size_t i = 0; i < node->touches.count; i++) {
        Resource *resource = node->touches.items[i].resource;
        if (!resource->first) {
            resource->first = node;
        } else if (resource->last_written == LEVEL_AUDIO && resource->first != node) {
            tie(analysis, node, resource->first);
            analysis->is_serial[node->position] = true;
        }
    }
}

static void forget_companions(const Node *node)
{
    if (node->op == IR_READ || node->op == IR_WRITE)
        node->latch->first = NULL;
    for (size_t i = 0; i < node->touches.count; i++)
        node->touches.items[i].resource->first = NULL;
}

static void add_edge(void *context, const Node *node, Node *need)
{
    Analysis *analysis = context;
    Edge edge = {leader_of(analysis, node->position), leader_of(analysis, need->position)};
    if (edge.from != edge.to)
        LIST_PUSH(analysis->arena, &analysis->edges, edge);
}

static Graph graph_of(Arena *arena, const Edge *edges, size_t edge_count, size_t vertex_count)
{
    Graph graph = {ARENA_ARRAY(arena, uint32_t, vertex_count + 2),
                   ARENA_ARRAY(arena, uint32_t, edge_count)};
    for (size_t i = 0; i < edge_count; i++)
        graph.first[edges[i].from + 2]++;
    for (size_t v = 2; v < vertex_count + 2; v++)
        graph.first[v] += graph.first[v - 1];
    for (size_t i = 0; i < edge_count; i++)
        graph.targets[graph.first[edges[i].from + 1]++] = edges[i].to;
    return graph;
}

typedef struct {
    uint32_t order, lowest, next_edge, parent;
} Visit;

typedef struct {
    Graph graph;
    Visit *visits;
    uint32_t *stack;
    uint32_t stack_size, visit_count;
    Dependence *result;
} Search;

static void enter(Search *search, uint32_t vertex, uint32_t parent)
{
    uint32_t order = ++search->visit_count;
    search->visits[vertex] = (Visit){order, order, search->graph.first[vertex], parent};
    search->stack[search->stack_size++] = vertex;
}

static void close_component(Search *search, uint32_t root)
{
    Dependence *result = search->result;
    uint32_t component = result->component_count++;
    result->is_serial[component] = search->stack[search->stack_size - 1] != root;
    uint32_t member = UNSEEN;
    while (member != root) {
        member = search->stack[--search->stack_size];
        result->component_of[member] = component;
    }
}

static void lower_to(Visit *visit, uint32_t order)
{
    visit->lowest = order < visit->lowest ? order : visit->lowest;
}

static void search_from(Search *search, uint32_t vertex)
{
    enter(search, vertex, UNSEEN);
    while (vertex != UNSEEN) {
        Visit *visit = &search->visits[vertex];
        if (visit->next_edge < search->graph.first[vertex + 1]) {
            uint32_t target = search->graph.targets[visit->next_edge++];
            if (search->visits[target].order == 0) {
                enter(search, target, vertex);
                vertex = target;
            } else if (search->result->component_of[target] == UNSEEN) {
                lower_to(visit, search->visits[target].order);
            }
            continue;
        }
        if (visit->lowest == visit->order)
            close_component(search, vertex);
        else
            lower_to(&search->visits[visit->parent], visit->lowest);
        vertex = visit->parent;
    }
}

static void find_components(Analysis *analysis, Dependence *result)
{
    Arena *arena = analysis->arena;
    size_t count = analysis->nodes.count;
    Search search = {
        .graph = graph_of(arena, analysis->edges.items, analysis->edges.count, count),
        .visits = ARENA_ARRAY(arena, Visit, count),
        .stack = ARENA_ARRAY(arena, uint32_t, count),
        .result = result,
    };
    for (size_t i = 0; i < count; i++)
        result->component_of[i] = UNSEEN;
    /* The reads stand first in the list. Starting from them would undo the order of the text. */
    for (uint32_t i = 0; i < count; i++) {
        uint32_t vertex = leader_of(analysis, i);
        if (analysis->nodes.items[i]->op != IR_READ && search.visits[vertex].order == 0)
            search_from(&search, vertex);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (search.visits[leader_of(analysis, i)].order == 0)
            search_from(&search, leader_of(analysis, i));
        result->component_of[i] = result->component_of[leader_of(analysis, i)];
        result->is_serial[result->component_of[i]] |= analysis->is_serial[i];
    }
}

static void connect_components(Analysis *analysis, Dependence *result)
{
    size_t kept = 0;
    for (size_t i = 0; i < analysis->edges.count; i++) {
        Edge edge = analysis->edges.items[i];
        edge = (Edge){result->component_of[edge.from], result->component_of[edge.to]};
        if (edge.from != edge.to)
            analysis->edges.items[kept++] = edge;
    }
    Graph graph = graph_of(analysis->arena, analysis->edges.items, kept, result->component_count);
    result->first_need = graph.first;
    result->needs = graph.targets;
}

Dependence dependence_analyse(Arena *arena, NodeList nodes)
{
    Analysis analysis = {
        .arena = arena,
        .nodes = nodes,
        .leader = ARENA_ARRAY(arena, uint32_t, nodes.count),
        .is_serial = ARENA_ARRAY(arena, bool, nodes.count),
    };
    for (uint32_t i = 0; i < nodes.count; i++) {
        analysis.leader[i] = nodes.items[i]->position = i;
        forget_companions(nodes.items[i]);
    }
    for (size_t i = 0; i < nodes.count; i++)
        tie_to_companions(&analysis, nodes.items[i]);
    for (size_t i = 0; i < nodes.count; i++)
        node_visit_needs(nodes.items[i], add_edge, &analysis);
    Dependence result = {
        .nodes = nodes,
        .component_of = ARENA_ARRAY(arena, uint32_t, nodes.count),
        .is_serial = ARENA_ARRAY(arena, bool, nodes.count),
    };
    find_components(&analysis, &result);
    connect_components(&analysis, &result);
    return result;
}
