/* Runs the audio pass of a batch in the quickest way that it allows. */
#include <string.h>

#include "vm/engines/engine_state.h"

enum {
    FEWEST_BLOCK_FRAMES = 3, /* below this, scalar code is quicker than stages */
    FEWEST_LANES = 2,        /* a row costs the interpreter little more than one value */
    FEWEST_NATIVE_LANES = 3
};

typedef struct {
    const Engine *engine;
    const InstrumentCode *code;
    Runners *runners;
    Workspace *workspace;
    const Batch *batch;
    Run run;
} Job;

static void run_once(Job *job, Runner *runner, const Code *code, Voice *voice)
{
    job->run.voice = voice;
    job->run.frames = 1;
    job->run.turns = 0;
    runner(code, &job->run);
}

static void run_leads(Job *job, Voice *const *voices, size_t count)
{
    if (job->batch->starts_period && !code_is_empty(&job->code->lead)) {
        for (size_t i = 0; i < count; i++) {
            run_once(job, job->runners->lead, &job->code->lead, voices[i]);
        }
    }
}

/* How many frames the voices can take at a time, given their feedback delays; 0 if too few. */
static size_t frames_at_a_time(Job *job, Voice *const *voices, size_t count)
{
    size_t frames = job->batch->frames;
    if (job->engine->is_reference || job->code->lean.stage_count == 0 ||
        frames < FEWEST_BLOCK_FRAMES) {
        return 0;
    }
    if (code_is_empty(&job->code->latency)) {
        return frames;
    }
    job->run.latency = frames;
    for (size_t i = 0; i < count; i++) {
        run_once(job, job->engine->run_scalar, &job->code->latency, voices[i]);
    }
    size_t latency = job->run.latency;
    return latency == frames ? frames : latency - latency % SIMD_MAX_WIDTH;
}

/* Moves on to the next part of the batch's frames. False after the last. */
static bool next_part(Job *job, size_t most)
{
    Run *run = &job->run;
    run->first_frame += run->frames;
    size_t left = job->batch->frames - run->first_frame;
    run->frames = left < most ? left : most;
    run->turns = 0;
    return left > 0;
}

static void run_as_scalar_code(Job *job, Voice *voice)
{
    Run *run = &job->run;
    run->voice = voice;
    run->first_frame = run->frames = 0;
    next_part(job, BLOCK_FRAMES);
    job->runners->audio(&job->code->audio, run);
}

/* Some of a batch's voices, and how they are to run. */
typedef struct {
    Voice *const *voices;
    size_t count;
    const Plan *plan;
    bool is_in_lanes;
} Group;

/* Points the run at `count` of the group's voices, from `first`. */
static Run *select_voices(Job *job, const Group *group, size_t first, size_t count)
{
    Run *run = &job->run;
    run->voices = group->voices + first;
    run->voice = run->voices[0];
    run->voice_count = first + count < group->count ? count : group->count - first;
    run->blocks = job->workspace->blocks + first * run->block_stride;
    return run;
}

static void run_stage(Job *job, const Group *group, uint32_t number)
{
    const Engine *engine = job->engine;
    const Stage *stage = &group->plan->stages[number];
    StageRunners runners =
        (group->plan == &job->code->fused ? job->runners->fused : job->runners->lean)[number];
    if (!stage->is_serial) {
        size_t size = plan_group_size(group->plan);
        for (size_t first = 0; first < group->count; first += size) {
            engine->run_blocks(&stage->code, select_voices(job, group, first, size),
                               runners.fusions);
        }
    } else if (group->is_in_lanes) {
        Run *run = select_voices(job, group, 0, LANES);
        run->lanes = (1U << group->count) - 1;
        run->rows = job->workspace->rows;
        run->streams = job->workspace->streams;
        run->spare = job->workspace->spare;
        engine->lanes_enter(stage, run);
        runners.lanes(&stage->code, run);
        engine->lanes_leave(stage, run);
    } else {
        for (size_t i = 0; i < group->count; i++) {
            runners.scalar(&stage->code, select_voices(job, group, i, 1));
        }
    }
}

/* False, with nothing done, if some voice cannot take a block. */
static bool run_group(Job *job, const Group *group)
{
    size_t most = frames_at_a_time(job, group->voices, group->count);
    job->run.first_frame = job->run.frames = 0;
    job->run.block_size = group->plan->block_size;
    job->run.block_stride = plan_block_stride(group->plan);
    while (most > 0 && next_part(job, most)) {
        for (uint32_t s = 0; s < group->plan->stage_count; s++) {
            run_stage(job, group, s);
        }
    }
    return most > 0;
}

static void run_without_lanes(Job *job, Voice *const *voices, size_t count)
{
    const Plan *plan = job->runners->is_native[PART_SOLO] ? &job->code->fused : &job->code->lean;
    size_t size = plan_group_size(plan);
    for (size_t first = 0; first < count; first += size) {
        Group group = {voices + first, count - first < size ? count - first : size, plan, false};
        if (run_group(job, &group)) {
            continue;
        }
        for (size_t i = 0; i < group.count; i++) {
            if (group.count == 1 || !run_group(job, &(Group){group.voices + i, 1, plan, false})) {
                run_as_scalar_code(job, group.voices[i]);
            }
        }
    }
}

static void clear_ports(const Batch *batch, uint32_t port_count)
{
    for (size_t port = 0; port < port_count; port++) {
        for (size_t frame = 0; frame < batch->frames; frame += SIMD_MAX_WIDTH) {
            memset(batch->ports + port * BLOCK_FRAMES + frame, 0, SIMD_MAX_WIDTH * sizeof(float));
        }
    }
}

/* True if they ran in lanes. */
static bool run_voices(Job *job)
{
    Voice *const *voices = job->batch->voices;
    size_t count = job->batch->voice_count;
    const InstrumentCode *code = job->code;
    if (code->voices_interact) {
        for (size_t i = 0; i < count; i++) {
            run_leads(job, voices + i, 1);
            run_without_lanes(job, voices + i, 1);
        }
        return false;
    }
    run_leads(job, voices, count);
    size_t fewest = job->runners->is_native[PART_SOLO] ? FEWEST_NATIVE_LANES : FEWEST_LANES;
    if (code->fused.suits_lanes && count >= fewest &&
        run_group(job, &(Group){voices, count, &code->fused, true})) {
        return true;
    }
    if (!code_is_empty(&code->audio)) {
        run_without_lanes(job, voices, count);
    }
    return false;
}

static void count_work(Runners *runners, const Batch *batch, bool ran_in_lanes)
{
    size_t frames = batch->frames * batch->voice_count;
    atomic_fetch_add_explicit(&runners->voice_frames, frames, memory_order_relaxed);
    atomic_fetch_add_explicit(ran_in_lanes ? &runners->lane_frames : &runners->solo_frames,
                              ran_in_lanes ? batch->frames : frames, memory_order_relaxed);
}

void engine_run_audio(const Engine *engine, Workspace *workspace, const Batch *batch)
{
    const Voice *first = batch->voices[0];
    const Instrument *instrument = first->instrument;
    Job job; /* the run is filled in as it is needed: clearing it would show in short periods */
    job.engine = engine;
    job.code = instrument->code;
    job.runners = &engine->runners[instrument->index];
    job.workspace = workspace;
    job.batch = batch;
    job.run.ports = batch->ports;
    job.run.blocks = NULL;
    job.run.first_frame = 0;
    clear_ports(batch, first->world->module->routing.instruments[instrument->index].port_count);
    bool ran_in_lanes = run_voices(&job);
    if (first->world->cycle % COUNTED_PERIODS == 0) {
        count_work(job.runners, batch, ran_in_lanes);
    }
}
