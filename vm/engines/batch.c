/* Runs the audio pass of a batch in the quickest way that it allows. */
#include <string.h>

#include "support/number.h"
#include "vm/engines/engine_state.h"

enum {
    FEWEST_BLOCK_FRAMES = 3, /* below this, scalar code is quicker than stages */
    FEWEST_LANES = 2,        /* a row costs the interpreter little more than one value */
    FEWEST_NATIVE_LANES = 3,
    FEWEST_SHARED_FRAMES = 64
};

typedef struct {
    const Engine *engine;
    const InstrumentCode *code;
    Runners *runners;
    Workspace *workspace;
    const Batch *batch;
    Run run;
    LaneCache cache;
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
    if (job->batch->starts_period && !code_is_empty(&job->code->lead))
        for (size_t i = 0; i < count; i++)
            run_once(job, job->runners->lead, &job->code->lead, voices[i]);
}

/* How many frames the voice can take at a time, given its feedback delays; 0 if too few. */
static size_t frames_at_a_time(Job *job, Voice *voice)
{
    size_t frames = job->batch->frames;
    if (job->engine->is_reference || job->code->lean.stage_count == 0 ||
        frames < FEWEST_BLOCK_FRAMES)
        return 0;
    if (code_is_empty(&job->code->latency))
        return frames;
    job->run.latency = frames;
    run_once(job, job->engine->run_scalar, &job->code->latency, voice);
    size_t latency = job->run.latency;
    if (latency == frames)
        return frames;

    /* A power of two cuts a block evenly, and suits more of the neighbouring voices. */
    return latency < SIMD_MAX_WIDTH ? 0 : (size_t)1 << (31 - __builtin_clz((uint32_t)latency));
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

/* Some of a batch's voices, and how they are to run. */
typedef struct {
    size_t first, count;
    size_t frames; /* at a time */
    const Plan *plan;
    bool is_in_lanes;
} Group;

/* Points the run at up to `count` of the group's voices, from its `first`. */
static Run *select_voices(Job *job, const Group *group, size_t first, size_t count)
{
    const Batch *batch = job->batch;
    Run *run = &job->run;
    run->voices = batch->voices + group->first + first;
    run->voice = run->voices[0];
    run->voice_count = first + count < group->count ? count : group->count - first;
    run->blocks = job->workspace->blocks + first * run->block_stride;
    run->ports = batch->ports + (group->first + first) * batch->voice_stride;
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
        run->cache = &job->cache;
        engine->lanes_enter(stage, run);
        runners.lanes(&stage->code, run);
        engine->lanes_leave(stage, run);
    } else {
        for (size_t i = 0; i < group->count; i++)
            runners.scalar(&stage->code, select_voices(job, group, i, 1));
    }
}

static void run_group(Job *job, const Group *group)
{
    job->run.first_frame = job->run.frames = 0;
    job->run.block_size = group->plan->block_size;
    job->run.block_stride = plan_block_stride(group->plan);
    if (group->frames == 0) {
        next_part(job, BLOCK_FRAMES);
        for (size_t i = 0; i < group->count; i++) {
            job->run.turns = 0;
            job->runners->audio(&job->code->audio, select_voices(job, group, i, 1));
        }
        return;
    }
    while (next_part(job, group->frames))
        for (uint32_t s = 0; s < group->plan->stage_count; s++)
            run_stage(job, group, s);
}

/* Neighbouring voices go together, unless one would hold the others back too much. */
static void run_without_lanes(Job *job, size_t first, size_t end, const size_t *frames)
{
    const Plan *plan = job->runners->is_native[PART_SOLO] ? &job->code->fused : &job->code->lean;
    size_t most = plan_group_size(plan);
    while (first < end) {
        Group group = {first, 1, frames[first], plan, false};
        for (; first + group.count < end && group.count < most; group.count++) {
            size_t own = frames[first + group.count];
            size_t least = smaller(own, group.frames);
            if (own != group.frames && least < FEWEST_SHARED_FRAMES)
                break;
            group.frames = least;
        }
        run_group(job, &group);
        first += group.count;
    }
}

static void clear_ports(const Batch *batch, uint32_t port_count)
{
    for (size_t voice = 0; voice < (batch->voice_stride ? batch->voice_count : 1); voice++) {
        for (size_t port = 0; port < port_count; port++) {
            float *samples = batch->ports + voice * batch->voice_stride + port * BLOCK_FRAMES;
            for (size_t frame = 0; frame < batch->frames; frame += SIMD_MAX_WIDTH)
                memset(samples + frame, 0, SIMD_MAX_WIDTH * sizeof(float));
        }
    }
}

/* True if they ran in lanes. */
static bool run_voices(Job *job)
{
    Voice *const *voices = job->batch->voices;
    size_t count = job->batch->voice_count;
    const InstrumentCode *code = job->code;
    size_t frames[BATCH_VOICES];
    if (code->voices_interact) {
        for (size_t i = 0; i < count; i++) {
            run_leads(job, voices + i, 1);
            frames[i] = frames_at_a_time(job, voices[i]);
            run_without_lanes(job, i, i + 1, frames);
        }
        return false;
    }

    run_leads(job, voices, count);
    if (code_is_empty(&code->audio))
        return false;
    size_t least = frames[0] = frames_at_a_time(job, voices[0]);
    bool may_differ = !code_is_empty(&code->latency);
    for (size_t i = 1; i < count; i++) {
        frames[i] = may_differ ? frames_at_a_time(job, voices[i]) : least;
        least = frames[i] < least ? frames[i] : least;
    }
    size_t fewest = job->runners->is_native[PART_SOLO] ? FEWEST_NATIVE_LANES : FEWEST_LANES;
    if (code->fused.suits_lanes && count >= fewest && least > 0) {
        run_group(job, &(Group){0, count, least, &code->fused, true});
        return true;
    }
    run_without_lanes(job, 0, count, frames);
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
    job.run.port_stride = batch->voice_stride;
    job.run.ports = job.run.blocks = NULL;
    job.run.first_frame = 0;
    clear_ports(batch, first->world->module->routing.instruments[instrument->index].port_count);
    bool ran_in_lanes = run_voices(&job);
    workspace->dice = workspace->dice * 1664525U + 1013904223U;
    if (workspace->dice <= UINT32_MAX / BATCHES_FOR_A_COUNT)
        count_work(job.runners, batch, ran_in_lanes);
}
