/* Each component goes into the earliest stage of its kind that comes after all that it needs. */
#include "codegen/schedule.h"

typedef enum { KIND_EITHER, KIND_BLOCK, KIND_SERIAL } Kind;

typedef struct {
    Kind kind;
    uint32_t stage;
    uint32_t first_user, last_user; /* as stages */
} Placing;

enum { MOST_OVERTAKING = 7 };

/* Arithmetic that is being held back. */
typedef struct {
    uint32_t *since; /* for each node: equal to `serial` while it is held */
    uint32_t serial;
    bool is_needed;
} Waiting;

static bool can_be_parted(const Node *node)
{
    if (node->op != OP_CALL || !node->call->peek || guard_level(node->guard) == LEVEL_AUDIO)
        return false;
    for (uint32_t i = 1; i < node->in_count; i++)
        if (node->in[i]->level == LEVEL_AUDIO)
            return false;
    return node->touches.count == 1 && node->touches.items[0].resource->users == 1;
}

static Node *copy_call(Ir *ir, const Node *call, Op op)
{
    Node *copy = ir_make(ir, op, call->in, call->in_count);
    copy->level = call->level;
    copy->guard = call->guard;
    copy->call = call->call;
    return copy;
}

NodeList schedule_part_delays(Ir *ir, Dependence *dependence)
{
    NodeList *nodes = &ir->nodes[LEVEL_AUDIO];
    NodeList latencies = {0};
    size_t count = nodes->count;
    for (size_t i = 0; i < count; i++) {
        Node *node = nodes->items[i];
        if (!dependence->is_serial[dependence->component_of[i]] || !can_be_parted(node))
            continue;
        /* The node itself becomes the peek, and so keeps its users. The call proper goes last. */
        LIST_PUSH(ir->arena, nodes, copy_call(ir, node, OP_CALL));
        node->in[0] = node->in[node->in_count - 1]; /* any steady value will do */
        LIST_PUSH(ir->arena, &latencies, copy_call(ir, node, OP_LATENCY));
        node->call = arena_copy(ir->arena, node->call, sizeof *node->call);
        for (size_t level = 0; level < SIMD_LEVELS; level++)
            node->call->target.run[level] = node->call->peek[level];
        node->call->target.in_lanes = NULL;
        node->call->target.site.name = "peek";
    }
    if (latencies.count > 0)
        *dependence = dependence_analyse(ir->arena, *nodes);
    return latencies;
}

static Kind kind_of(const Node *node, bool is_fused)
{
    bool is_light =
        node->op < OP_MATHS || node->op == IR_READ || node->op == IR_WRITE || node->op == OP_INDEX;
    return node->op == OP_CHECK || (is_fused && is_light) ? KIND_EITHER : KIND_BLOCK;
}

static void place_early(const Dependence *dependence, Placing *placings)
{
    for (uint32_t c = 0; c < dependence->component_count; c++) {
        Placing *placing = &placings[c];
        for (uint32_t e = dependence->first_need[c]; e < dependence->first_need[c + 1]; e++) {
            uint32_t needed = placings[dependence->needs[e]].stage;
            placing->stage = needed > placing->stage ? needed : placing->stage;
        }
        if (placing->kind != KIND_EITHER &&
            stage_is_serial(placing->stage) != (placing->kind == KIND_SERIAL))
            placing->stage++;
        placing->first_user = UINT32_MAX;
    }
}

/* Moving a signal into or out of lanes costs more than arithmetic. What has one input can move to
 * its users' side of the border without adding to that traffic, and often lessens it. */
static void place_by_users(const Dependence *dependence, Placing *placings)
{
    for (uint32_t c = dependence->component_count; c-- > 0;) {
        Placing *placing = &placings[c];
        uint32_t first = dependence->first_need[c];
        uint32_t end = dependence->first_need[c + 1];
        bool can_move = placing->kind == KIND_EITHER && end - first <= 1 &&
                        placing->first_user != UINT32_MAX && placing->first_user > placing->stage;
        if (can_move && placing->first_user == placing->last_user)
            placing->stage = placing->first_user;
        for (uint32_t e = first; e < end; e++) {
            Placing *needed = &placings[dependence->needs[e]];
            needed->first_user =
                placing->stage < needed->first_user ? placing->stage : needed->first_user;
            needed->last_user =
                placing->stage > needed->last_user ? placing->stage : needed->last_user;
        }
    }
}

static void note_use(void *context, const Node *node, Node *need)
{
    Schedule *schedule = context;
    uint32_t stage = schedule->stage_of[node->position];
    if (schedule->last_stage[need->position] < stage)
        schedule->last_stage[need->position] = stage;
}

/* The nodes in the order of their components, and within one in the order of the text. */
static Node **sort_by_component(Arena *arena, const Dependence *dependence)
{
    NodeList nodes = dependence->nodes;
    uint32_t *next = ARENA_ARRAY(arena, uint32_t, dependence->component_count + 1);
    for (size_t i = 0; i < nodes.count; i++)
        next[dependence->component_of[i] + 1]++;
    for (uint32_t c = 1; c < dependence->component_count; c++)
        next[c] += next[c - 1];
    Node **sorted = ARENA_ARRAY(arena, Node *, nodes.count);
    for (size_t i = 0; i < nodes.count; i++)
        sorted[next[dependence->component_of[i]]++] = nodes.items[i];
    return sorted;
}

/* Serial code keeps the order of the text. Block code follows the order of dependence, in which a
 * variable's previous sample comes after its present one. */
static void fill_stages(Arena *arena, const Dependence *dependence, Schedule *schedule)
{
    NodeList nodes = dependence->nodes;
    Node **sorted = sort_by_component(arena, dependence);
    schedule->stages = ARENA_ARRAY(arena, NodeList, schedule->stage_count);
    for (size_t i = 0; i < nodes.count; i++) {
        uint32_t stage = schedule->stage_of[i];
        if (stage_is_serial(stage))
            LIST_PUSH(arena, &schedule->stages[stage], nodes.items[i]);
        stage = schedule->stage_of[sorted[i]->position];
        if (!stage_is_serial(stage))
            LIST_PUSH(arena, &schedule->stages[stage], sorted[i]);
        node_visit_needs(nodes.items[i], note_use, schedule);
    }
}

static void note_if_waiting(void *context, const Node *node, Node *need)
{
    (void)node;
    Waiting *waiting = context;
    waiting->is_needed |= waiting->since[need->position] == waiting->serial;
}

/* Lets calls overtake arithmetic that they do not need, so that it gathers in runs which native
 * code can fuse. Only a few at a time, since each holds a block until the arithmetic is done. */
static void gather_arithmetic(Arena *arena, NodeList stage, Waiting *waiting)
{
    NodeList held = {0};
    size_t placed = 0;
    unsigned overtaken = 0;
    waiting->serial++;
    for (size_t i = 0; i <= stage.count; i++) {
        Node *node = i < stage.count ? stage.items[i] : NULL;
        bool is_alike = node && (held.count == 0 || held.items[0]->guard == node->guard);
        bool waits = node && node->op < OP_MATHS;
        waiting->is_needed = !is_alike;
        if (is_alike && !waits) {
            waiting->is_needed = node->op != OP_CALL || ++overtaken > MOST_OVERTAKING;
            node_visit_needs(node, note_if_waiting, waiting);
        }
        if (waiting->is_needed) {
            for (size_t j = 0; j < held.count; j++)
                stage.items[placed++] = held.items[j];
            held.count = overtaken = 0;
            waiting->serial++;
        }
        if (waits) {
            waiting->since[node->position] = waiting->serial;
            LIST_PUSH(arena, &held, node);
        } else if (node) {
            stage.items[placed++] = node;
        }
    }
}

Schedule schedule_stages(Arena *arena, const Dependence *dependence, bool is_fused)
{
    NodeList nodes = dependence->nodes;
    Placing *placings = ARENA_ARRAY(arena, Placing, dependence->component_count);
    for (size_t i = 0; i < nodes.count; i++) {
        uint32_t component = dependence->component_of[i];
        placings[component].kind =
            dependence->is_serial[component] ? KIND_SERIAL : kind_of(nodes.items[i], is_fused);
    }
    place_early(dependence, placings);
    place_by_users(dependence, placings);

    Schedule schedule = {
        .stage_of = ARENA_ARRAY(arena, uint32_t, nodes.count),
        .last_stage = ARENA_ARRAY(arena, uint32_t, nodes.count),
    };
    for (size_t i = 0; i < nodes.count; i++) {
        uint32_t stage = placings[dependence->component_of[i]].stage;
        schedule.stage_of[i] = schedule.last_stage[i] = stage;
        schedule.stage_count = stage >= schedule.stage_count ? stage + 1 : schedule.stage_count;
    }
    fill_stages(arena, dependence, &schedule);

    Waiting waiting = {.since = ARENA_ARRAY(arena, uint32_t, nodes.count)};
    for (uint32_t stage = 0; is_fused && stage < schedule.stage_count; stage += 2)
        gather_arithmetic(arena, schedule.stages[stage], &waiting);
    return schedule;
}
