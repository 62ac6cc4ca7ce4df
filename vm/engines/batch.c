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

static void run_lead(Job *job, Voice *voice)
{
    if (job->batch->starts_period && !code_is_empty(&job->code->lead)) {
        run_once(job, job->runners->lead, &job->code->lead, voice);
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

static void run_voice(Job *job, Voice *voice)
{
    const StageRunners *stages = job->runners->stages;
    bool is_fused =
        job->runners->is_native[PART_SOLO] || job->code->lean.stages == job->code->fused.stages;
    const Plan *plan = is_fused ? &job->code->fused : &job->code->lean;
    size_t most = frames_at_a_time(job, &voice, 1);
    Run *run = &job->run;
    run->voice = voice;
    run->blocks = job->workspace->blocks;
    run->first_frame = run->frames = 0;
    if (most == 0) {
        next_part(job, BLOCK_FRAMES);
        job->runners->audio(&job->code->audio, run);
        return;
    }
    while (next_part(job, most)) {
        for (uint32_t s = 0; s < plan->stage_count; s++) {
            const Stage *stage = &plan->stages[s];
            if (stage->is_serial) {
                (is_fused ? stages[s].scalar : job->engine->run_scalar)(&stage->code, run);
            } else {
                job->engine->run_blocks(&stage->code, run, is_fused ? stages[s].fusions : NULL);
            }
        }
    }
}

static void run_stage_in_lanes(Job *job, uint32_t number)
{
    const Engine *engine = job->engine;
    const Stage *stage = &job->code->fused.stages[number];
    const StageRunners *runners = &job->runners->stages[number];
    size_t stride = plan_block_stride(&job->code->fused);
    size_t count = job->batch->voice_count;
    Run *run = &job->run;
    if (stage->is_serial) {
        run->voice = run->voices[0];
        run->blocks = job->workspace->blocks;
        engine->lanes_enter(stage, run, count, stride);
        runners->lanes(&stage->code, run);
        engine->lanes_leave(stage, run, count, stride);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        run->voice = run->voices[i];
        run->blocks = job->workspace->blocks + i * stride;
        engine->run_blocks(&stage->code, run, runners->fusions);
    }
}

/* False, with nothing done, if the voices had better run one by one. */
static bool run_in_lanes(Job *job)
{
    const Batch *batch = job->batch;
    size_t fewest = job->runners->is_native[PART_SOLO] ? FEWEST_NATIVE_LANES : FEWEST_LANES;
    if (!job->code->fused.suits_lanes || batch->voice_count < fewest) {
        return false;
    }
    size_t most = frames_at_a_time(job, batch->voices, batch->voice_count);
    if (most == 0) {
        return false;
    }
    Run *run = &job->run;
    run->voices = batch->voices;
    run->lanes = (1U << batch->voice_count) - 1;
    run->rows = job->workspace->rows;
    run->streams = job->workspace->streams;
    run->spare = job->workspace->spare;
    run->first_frame = run->frames = 0;
    while (next_part(job, most)) {
        for (uint32_t s = 0; s < job->code->fused.stage_count; s++) {
            run_stage_in_lanes(job, s);
        }
    }
    return true;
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
    const Batch *batch = job->batch;
    bool takes_turns = job->code->voices_interact;
    for (size_t i = 0; !takes_turns && i < batch->voice_count; i++) {
        run_lead(job, batch->voices[i]);
    }
    if (!takes_turns && run_in_lanes(job)) {
        return true;
    }
    for (size_t i = 0; i < batch->voice_count; i++) {
        if (takes_turns) {
            run_lead(job, batch->voices[i]);
        }
        if (!code_is_empty(&job->code->audio)) {
            run_voice(job, batch->voices[i]);
        }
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
    const InstrumentCode *code = instrument->code;
    Job job = {
        engine,    code,  &engine->runners[instrument->index],
        workspace, batch, .run = {.ports = batch->ports, .block_size = code->fused.block_size}};
    clear_ports(batch, first->world->module->routing.instruments[instrument->index].port_count);
    bool ran_in_lanes = run_voices(&job);
    if (first->world->cycle % COUNTED_PERIODS == 0) {
        count_work(job.runners, batch, ran_in_lanes);
    }
}
