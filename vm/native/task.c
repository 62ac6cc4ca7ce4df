/* What there is to compile in each part of an instrument, and whether it would pay. */
#include "vm/native/task.h"

#include <string.h>

enum {
    LONGEST_UNIT = 8000, /* LLVM's time grows faster than the code */
    SHORTEST_FUSION = 2,
    LONGEST_FUSION = 200,
    SHORT_PERIOD = 3 /* a period of fewer frames runs as scalar code */
};

/* Rough figures, from a 3 GHz core. */
#define SECONDS_FOR_A_TASK 8e-3
#define SECONDS_FOR_AN_INSTRUCTION 0.25e-3

/* The seconds that LLVM's code gains on each instruction, and in block code on each frame. */
typedef struct {
    double pass, scalar, lanes, block;
} Savings;

static const Savings over_interpreters = {0.8e-9, 1.5e-9, 2.5e-9, 0.05e-9};
static const Savings over_stencils = {0.1e-9, 0.3e-9, 0.4e-9, 0.005e-9};
static const Savings over_wide_stencils = {0.1e-9, 0.3e-9, 0.02e-9, 0};

typedef struct {
    Task *task;
    const Savings *savings;
    size_t fusion_count;
} Lister;

/* Before there is room for the units, this only counts them. */
static void add(Lister *lister, UnitKind kind, Code code, void *destination, double saving)
{
    Task *task = lister->task;
    if (code.count > LONGEST_UNIT || code.count < SHORTEST_FUSION)
        return;
    if (task->units) {
        task->units[task->unit_count] = (Unit){kind, code, task->instrument, NULL, destination};
    } else {
        task->size += code.count;
        task->saving += saving * code.count;
    }
    task->unit_count++;
}

static void add_fusions(Lister *lister, const Code *code)
{
    Fusion *fusions = lister->task->fusions ? lister->task->fusions + lister->fusion_count : NULL;
    lister->fusion_count += code->count;
    for (uint32_t at = 0; at < code->count;) {
        const Instruction *first = &code->instructions[at];
        uint32_t count = 0;
        while (count < LONGEST_FUSION && op_is_arithmetic(first[count].op) &&
               first[count].depth == first->depth)
            count++;
        if (fusions)
            fusions[at].count = count;
        add(lister, UNIT_FUSION, (Code){first, count}, fusions ? (void *)&fusions[at].run : NULL,
            lister->savings->block);
        at += count > 0 ? count : 1;
    }
}

static void list(Task *task, const World *world)
{
    const InstrumentCode *code = task->instrument->code;
    Runners *runners = task->runners;
    const Savings *savings = !task->has_stencils          ? &over_interpreters
                             : world->simd == SIMD_AVX512 ? &over_wide_stencils
                                                          : &over_stencils;
    Lister lister = {task, savings, 0};
    bool has_stages = code->fused.stage_count > 0 && world->period_frames >= SHORT_PERIOD;
    task->unit_count = 0;
    if (task->part == PART_COMMON) {
        double saving = savings->pass / world->period_frames;
        add(&lister, UNIT_PASS, code->control, (void *)&runners->control, saving);
        add(&lister, UNIT_PASS, code->lead, (void *)&runners->lead, saving);
    }
    bool may_be_scalar = !has_stages || task->instrument->uses_shared_table_at_audio_rate;
    if (task->part == PART_SOLO && may_be_scalar) {
        add(&lister, UNIT_SCALAR, code->audio, (void *)&runners->audio,
            has_stages ? 0 : savings->scalar);
    }
    for (uint32_t s = 0; has_stages && s < code->fused.stage_count; s++) {
        const Stage *stage = &code->fused.stages[s];
        if (task->part == PART_COMMON && !stage->is_serial) {
            add_fusions(&lister, &stage->code);
        } else if (task->part == PART_SOLO && stage->is_serial) {
            add(&lister, UNIT_SCALAR, stage->code, (void *)&runners->fused[s].scalar,
                savings->scalar);
        } else if (task->part == PART_LANES && stage->is_serial && code->fused.suits_lanes) {
            add(&lister, UNIT_LANES, stage->code, (void *)&runners->fused[s].lanes, savings->lanes);
        }
    }
}

/* A fused plan with an interpreted serial stage would be slower than the lean one. */
static bool has_overlong_stage(const Plan *plan)
{
    for (uint32_t s = 0; s < plan->stage_count; s++)
        if (plan->stages[s].is_serial && plan->stages[s].code.count > LONGEST_UNIT)
            return true;
    return false;
}

void task_init(Task *task, const Engine *engine, size_t number, CompiledPart part)
{
    const World *world = engine->world;
    const Instrument *instrument = &world->module->instruments[number];
    task->instrument = instrument;
    task->runners = &engine->runners[number];
    task->part = part;
    task->has_stencils = engine->has_stencils;
    if (part != PART_SOLO || !has_overlong_stage(&instrument->code->fused))
        list(task, world);
    atomic_init(&task->state, task->size > 0 ? TASK_IDLE : TASK_FINISHED);
}

double task_saving(const Task *task)
{
    const atomic_size_t *const counts[] = {[PART_COMMON] = &task->runners->voice_frames,
                                           [PART_SOLO] = &task->runners->solo_frames,
                                           [PART_LANES] = &task->runners->lane_frames};
    size_t frames = atomic_load_explicit(counts[task->part], memory_order_relaxed);
    return task->saving * (double)frames * BATCHES_FOR_A_COUNT;
}

double task_cost(const Task *task)
{
    return SECONDS_FOR_A_TASK + SECONDS_FOR_AN_INSTRUCTION * (double)task->size;
}

bool task_list_units(Task *task, const World *world)
{
    size_t fusion_count = 0;
    const Plan *plan = &task->instrument->code->fused;
    for (uint32_t s = 0; task->part == PART_COMMON && s < plan->stage_count; s++)
        fusion_count += plan->stages[s].is_serial ? 0 : plan->stages[s].code.count;
    task->fusions = memory_allocate_array(world->memory, fusion_count + 1, sizeof(Fusion));
    task->units = memory_allocate_array(world->memory, task->unit_count, sizeof(Unit));
    if (!task->fusions || !task->units)
        return false;
    list(task, world);
    return true;
}

void task_install(Task *task)
{
    for (size_t i = 0; i < task->unit_count; i++) {
        const Unit *unit = &task->units[i];
        memcpy(unit->destination, (const void *)&unit->function, sizeof unit->function);
    }
    const Plan *plan = &task->instrument->code->fused;
    const Fusion *fusions = task->fusions;
    for (uint32_t s = 0; task->part == PART_COMMON && s < plan->stage_count; s++) {
        if (!plan->stages[s].is_serial) {
            task->runners->fused[s].fusions = fusions;
            fusions += plan->stages[s].code.count;
        }
    }
    task->runners->is_native[task->part] = true;
}

void task_release(Task *task, Memory *memory)
{
    memory_release(memory, task->units);
    memory_release(memory, task->fusions);
}
