/* Makes engines and their workspaces, and runs the slower passes. */
#include "vm/engines/engine_state.h"
#include "vm/native/native.h"
#include "vm/stencil/stencil.h"

static void choose_interpreters(Engine *engine, SimdLevel level)
{
    static Runner *const scalar[] = SIMD_VARIANTS(run_scalar);
    static Runner *const lanes[] = SIMD_VARIANTS(run_lanes);
    static BlockRunner *const blocks[] = SIMD_VARIANTS(run_blocks);
    static LaneMover *const enter[] = SIMD_VARIANTS(lanes_enter);
    static LaneMover *const leave[] = SIMD_VARIANTS(lanes_leave);
    engine->run_scalar = scalar[level];
    engine->run_lanes = lanes[level];
    engine->run_blocks = blocks[level];
    engine->lanes_enter = enter[level];
    engine->lanes_leave = leave[level];
}

/* Takes the next runners from `*supply`. */
static StageRunners *interpret_plan(const Engine *engine, const Plan *plan, StageRunners **supply)
{
    StageRunners *first = *supply;
    for (uint32_t s = 0; s < plan->stage_count; s++)
        *(*supply)++ = (StageRunners){engine->run_scalar, engine->run_lanes, NULL};
    return first;
}

static bool make_runners(Engine *engine)
{
    const Module *module = engine->world->module;
    size_t count = module->routing.instrument_count + 1; /* the setup comes last */
    size_t stage_count = 1;
    for (size_t i = 0; i < count; i++) {
        const InstrumentCode *code = module->instruments[i].code;
        stage_count += code->lean.stage_count + code->fused.stage_count;
    }
    engine->runners = memory_allocate_array(engine->world->memory, count, sizeof(Runners));
    engine->stages =
        memory_allocate_array(engine->world->memory, stage_count, sizeof(StageRunners));
    if (!engine->runners || !engine->stages)
        return false;
    StageRunners *supply = engine->stages;
    for (size_t i = 0; i < count; i++) {
        const InstrumentCode *code = module->instruments[i].code;
        Runners *runners = &engine->runners[i];
        runners->init = runners->control = runners->lead = runners->audio = engine->run_scalar;
        runners->fused = interpret_plan(engine, &code->fused, &supply);
        runners->lean = code->lean.stages == code->fused.stages
                            ? runners->fused
                            : interpret_plan(engine, &code->lean, &supply);
    }
    return true;
}

Engine *engine_create(World *world, EngineKind kind, const char **reason)
{
    *reason = "out of memory";
    Engine *engine = memory_allocate(world->memory, sizeof *engine);
    if (!engine)
        return NULL;
    engine->world = world;
    engine->is_reference = kind == ENGINE_REFERENCE;
    choose_interpreters(engine, engine->is_reference ? SIMD_PORTABLE : world->simd);
    bool wants_native = kind == ENGINE_FASTEST || kind == ENGINE_NATIVE;
    if (make_runners(engine)) {
        stencils_open(engine);
        if (!wants_native || native_open(engine, kind == ENGINE_NATIVE, reason))
            return engine;
    }
    engine_destroy(engine);
    return NULL;
}

void engine_destroy(Engine *engine)
{
    if (engine) {
        Memory *memory = engine->world->memory;
        native_close(engine->native);
        stencils_close(engine);
        memory_release(memory, engine->stages);
        memory_release(memory, engine->runners);
        memory_release(memory, engine);
    }
}

/* In floats. */
typedef struct {
    size_t blocks, rows, streams;
} Needs;

static void need(size_t *most, size_t size)
{
    *most = size > *most ? size : *most;
}

static void add_needs(Needs *needs, const InstrumentCode *code)
{
    const Plan *fused = &code->fused;
    need(&needs->blocks, plan_block_stride(&code->lean) * plan_group_size(&code->lean));
    need(&needs->blocks,
         plan_block_stride(fused) * (fused->suits_lanes ? LANES : plan_group_size(fused)));
    for (uint32_t s = 0; fused->suits_lanes && s < fused->stage_count; s++) {
        const Stage *stage = &fused->stages[s];
        need(&needs->rows, (size_t)(code->register_count + REGISTER_GROUP) * LANES);
        need(&needs->streams, stream_offset(stage->fetched.count + stage->emitted.count, 0));
    }
}

Workspace *workspace_create(const Engine *engine)
{
    const Module *module = engine->world->module;
    Needs needs = {0};
    for (size_t i = 0; i < module->routing.instrument_count; i++)
        add_needs(&needs, module->instruments[i].code);
    size_t floats = needs.blocks + needs.rows + needs.streams + needs.rows / LANES;
    Workspace *workspace =
        memory_allocate(engine->world->memory, MEMORY_ALIGNMENT + floats * sizeof(float));
    if (workspace) {
        _Static_assert(sizeof *workspace <= MEMORY_ALIGNMENT, "the floats follow, aligned");
        workspace->memory = engine->world->memory;
        workspace->blocks = (float *)((char *)workspace + MEMORY_ALIGNMENT);
        workspace->rows = workspace->blocks + needs.blocks;
        workspace->streams = workspace->rows + needs.rows;
        workspace->spare = workspace->streams + needs.streams;
    }
    return workspace;
}

void workspace_destroy(Workspace *workspace)
{
    if (workspace)
        memory_release(workspace->memory, workspace);
}

static inline void run_pass(Runner *runner, const Code *code, Voice *voice)
{
    Run run; /* only this much is used, and a pass can be very short */
    run.voice = voice;
    run.blocks = run.ports = NULL;
    run.first_frame = 0;
    run.frames = 1;
    run.turns = 0;
    runner(code, &run);
}

void engine_run_init(const Engine *engine, Voice *voice)
{
    const Instrument *instrument = voice->instrument;
    run_pass(engine->runners[instrument->index].init, &instrument->code->init, voice);
}

void engine_run_control(const Engine *engine, Voice *voice)
{
    const Instrument *instrument = voice->instrument;
    run_pass(engine->runners[instrument->index].control, &instrument->code->control, voice);
}
