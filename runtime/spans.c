/* Plans spans and shares them out. spans.h tells the idea. */
#include "runtime/spans.h"

#include <stdalign.h>
#include <stdatomic.h>

#include "runtime/crew.h"
#include "runtime/governor.h"
#include "runtime/period.h"
#include "runtime/state.h"
#include "runtime/stopwatch.h"
#include "support/number.h"

enum {
    MOST_BLOCKS = 128,
    CHUNKS_PER_SPAN = 12,
    SAVED_PORT_BLOCKS = 1024, /* a megabyte, which stays in the caches */
    DEFAULT_MOST_THREADS = 8,
    WORK_PER_TIMING = 1 << 14 /* voices times frames between looks at the clock */
};

/* A share's progress is twice the chunks done, plus one while a thread is at work on it. */
enum { PROGRESS_BUSY = 1, PROGRESS_PER_CHUNK = 2 };

typedef struct {
    alignas(MEMORY_ALIGNMENT) atomic_uint progress;
    Section *section;
    Voice *const *voices;
    size_t voice_count;
    float *ports; /* of the first block; those of the next are `port_count` blocks further on */
    size_t port_count;
} Share;

/* What helpers read. It does not change while the crew is open. */
typedef struct {
    Share *shares;
    size_t share_count;
    size_t joined, period_frames; /* so many periods count as one, of this length */
    size_t first_block;           /* counted from the start of the first period */
    size_t block_count, chunk_blocks, period_blocks;
    unsigned finished; /* the progress of a share that is done */
    bool crosses_periods;
    size_t helper_count;
} Plan;

struct Spans { /* NOLINT(clang-analyzer-optin.performance.Padding): a cache line for each writer */
    Plan plan;
    alignas(MEMORY_ALIGNMENT) World world; /* as it was when a span that crosses periods began */
    const Engine *engine;
    Workspace *workspaces[CREW_MOST_HELPERS];

    alignas(MEMORY_ALIGNMENT) Performance *performance;
    Crew *crew;
    size_t helper_count, most_helpers;
    size_t share_capacity;
    float *ports;
    size_t port_capacity; /* in blocks */
    size_t next_to_help;

    Governor governor;
    double timed_from;
    size_t untimed_work;
};

static size_t divide_up(size_t dividend, size_t divisor)
{
    return (dividend + divisor - 1) / divisor;
}

static float *saved_ports(const Share *share, size_t block)
{
    return share->ports + block * share->port_count * BLOCK_FRAMES;
}

static void set_world(const Share *share, World *world)
{
    for (size_t n = 0; n < share->voice_count; n++)
        share->voices[n]->world = world;
}

/* The k-passes of the span's first period have been run; those of later ones are run here. */
static void run_blocks(const Spans *spans, Workspace *workspace, const Share *share, size_t first)
{
    const Plan *plan = &spans->plan;
    World *world = share->voices[0]->world;
    size_t end = smaller(first + plan->chunk_blocks, plan->block_count);
    for (size_t block = first; block < end; block++) {
        size_t frame = (plan->first_block + block) % plan->period_blocks * BLOCK_FRAMES;
        if (plan->crosses_periods)
            world->cycle = spans->world.cycle +
                           (plan->first_block + block) / plan->period_blocks * plan->joined;
        if (frame == 0 && block > 0 && share->section->instrument->has_control_pass)
            for (size_t n = 0; n < share->voice_count; n++)
                engine_run_control(spans->engine, share->voices[n]);
        Batch batch = {.voices = share->voices,
                       .voice_count = share->voice_count,
                       .frames = block_length(BLOCK_FRAMES, plan->period_frames, frame),
                       .starts_period = frame == 0,
                       .ports = saved_ports(share, block)};
        engine_run_audio(spans->engine, workspace, &batch);
    }
}

/* Runs a share's next chunk, unless it is finished or another thread has it. */
static bool try_share(const Spans *spans, Workspace *workspace, Share *share)
{
    unsigned progress = atomic_load_explicit(&share->progress, memory_order_relaxed);
    if (progress & PROGRESS_BUSY || progress == spans->plan.finished ||
        !atomic_compare_exchange_strong(&share->progress, &progress, progress | PROGRESS_BUSY))
        return false;
    size_t first_block = progress / PROGRESS_PER_CHUNK * spans->plan.chunk_blocks;
    if (spans->plan.crosses_periods) {
        World *shared_world = share->voices[0]->world;
        World own_world = spans->world;
        set_world(share, &own_world);
        run_blocks(spans, workspace, share, first_block);
        set_world(share, shared_world);
    } else {
        run_blocks(spans, workspace, share, first_block);
    }
    atomic_store_explicit(&share->progress, progress + PROGRESS_PER_CHUNK, memory_order_release);
    return true;
}

/* Helpers work backwards, each from a place of its own, and keep to a share while they can; the
 * rendering thread works forwards. So a voice tends to stay in one processor's cache. */
static void help(void *context, size_t helper)
{
    const Spans *spans = context;
    const Plan *plan = &spans->plan;
    size_t start = plan->share_count - helper * plan->share_count / (plan->helper_count + 1);
    unsigned turns = 0;
    for (bool has_more = true; has_more;) {
        bool has_worked = false;
        has_more = false;
        for (size_t n = 1; n <= plan->share_count; n++) {
            Share *share = &plan->shares[(start + plan->share_count - n) % plan->share_count];
            while (try_share(spans, spans->workspaces[helper], share))
                has_worked = true;
            has_more |= atomic_load_explicit(&share->progress, memory_order_relaxed) <
                        plan->finished - PROGRESS_BUSY;
        }
        if (has_worked)
            turns = 0;
        else if (has_more)
            crew_relax(&turns);
    }
}

static void await_share(Spans *spans, size_t index, size_t block)
{
    const Plan *plan = &spans->plan;
    Workspace *workspace = spans->performance->mixer.workspace;
    Share *share = &plan->shares[index];
    unsigned needed = (unsigned)(block / plan->chunk_blocks + 1) * PROGRESS_PER_CHUNK;
    unsigned turns = 0;
    while (atomic_load_explicit(&share->progress, memory_order_acquire) < needed) {
        if (try_share(spans, workspace, share))
            continue;

        /* With one chunk, every later share is taken too: a helper got here from the back. */
        if (++spans->next_to_help >= plan->share_count)
            spans->next_to_help = 0;
        bool may_find_work = plan->finished > PROGRESS_PER_CHUNK || plan->helper_count > 1;
        if (!may_find_work || !try_share(spans, workspace, &plan->shares[spans->next_to_help]))
            crew_relax(&turns);
    }
}

static bool can_be_shared_out(const Section *section)
{
    return section->instrument->has_audio_pass && section->running > 0 && section->sends == 0 &&
           section->recorded == 0;
}

static void open_quiet_period(Performance *performance)
{
    (void)ending_has_come(performance); /* it has not, but it keeps its own records */
    performance->stage = STAGE_IN_PERIOD;
    period_run_control(performance);
}

static void mix_block(Spans *spans, size_t block)
{
    Performance *performance = spans->performance;
    const Roster *roster = &performance->roster;
    const Mixer *mixer = &performance->mixer;
    const Plan *plan = &spans->plan;
    if (performance->stage == STAGE_BETWEEN_PERIODS)
        open_quiet_period(performance);
    size_t frames = block_length(BLOCK_FRAMES, plan->period_frames, performance->frame_in_period);
    bool starts_chunk = block % plan->chunk_blocks == 0;
    mixer_begin_block(performance, frames);
    size_t index = 0;
    for (Section *section = roster_first(roster); section; section = roster_next(roster, section)) {
        if (!section->is_shared_out) {
            if (section->instrument->has_audio_pass)
                mixer_run_section(performance, section, frames);
            continue;
        }
        for (size_t first = 0; first < section->running; first += BATCH_VOICES, index++) {
            if (starts_chunk)
                await_share(spans, index, block);
            const float *ports = saved_ports(&plan->shares[index], block);
            mixer->kernels->add_ports(mixer->buses, ports, section->routed, frames);
        }
    }
    period_finish_block(performance, frames);
}

typedef struct {
    size_t shares, ports; /* of all the shares */
    bool has_other_audio;
    bool audio_is_private;   /* no a-pass can affect another instance */
    bool control_is_private; /* nor can a k-pass, or move its own instance's end */
} Survey;

static Survey survey_instances(const Roster *roster)
{
    Survey survey = {.audio_is_private = true, .control_is_private = true};
    for (Section *section = roster_first(roster); section; section = roster_next(roster, section)) {
        const Instrument *instrument = section->instrument;
        size_t batches = divide_up(section->running, BATCH_VOICES);
        survey.audio_is_private &= !instrument->has_audio_pass || instrument->audio_is_private;
        survey.control_is_private &=
            !instrument->has_control_pass || instrument->control_is_private;
        if (can_be_shared_out(section)) {
            survey.shares += batches;
            survey.ports += batches * section->routed->port_count;
        } else {
            survey.has_other_audio |= instrument->has_audio_pass;
        }
    }
    return survey;
}

static void plan_blocks(Plan *plan, const Performance *performance, const Survey *survey,
                        size_t wanted)
{
    plan->joined = period_count_joined(performance, wanted);
    plan->period_frames = plan->joined * performance->world.period_frames;
    size_t period_frames = plan->period_frames;
    size_t quiet = survey->control_is_private ? period_count_quiet(performance) / plan->joined : 1;

    /* Joined periods are taken whole, so the last may not reach past the period that is wanted. */
    if (plan->joined > 1 && wanted > period_frames)
        wanted -= wanted % period_frames;
    size_t last_frame =
        performance->frame_in_period + smaller(wanted, (size_t)MOST_BLOCKS * BLOCK_FRAMES) - 1;
    plan->period_blocks = divide_up(period_frames, BLOCK_FRAMES);
    plan->first_block = performance->frame_in_period / BLOCK_FRAMES;
    size_t end = smaller(last_frame / period_frames * plan->period_blocks +
                             last_frame % period_frames / BLOCK_FRAMES + 1,
                         quiet * plan->period_blocks);
    size_t affordable = smaller(SAVED_PORT_BLOCKS / (survey->ports + 1) + 1, MOST_BLOCKS);
    end = smaller(end, plan->first_block + affordable);
    plan->crosses_periods = end > plan->period_blocks;
    if (plan->crosses_periods)
        end -= end % plan->period_blocks; /* the engine needs its moments between periods */
    plan->block_count = end - plan->first_block;
    plan->chunk_blocks = divide_up(plan->block_count, CHUNKS_PER_SPAN);
    plan->finished =
        (unsigned)divide_up(plan->block_count, plan->chunk_blocks) * PROGRESS_PER_CHUNK;
}

static bool make_room(Spans *spans, size_t shares, size_t port_blocks)
{
    Memory *memory = spans->world.memory;
    if (shares > spans->share_capacity) {
        memory_release(memory, spans->plan.shares);
        spans->plan.shares = memory_allocate_array(memory, 2 * shares, sizeof(Share));
        spans->share_capacity = spans->plan.shares ? 2 * shares : 0;
    }
    if (port_blocks >= spans->port_capacity) {
        size_t capacity = 2 * port_blocks + 1;
        memory_release(memory, spans->ports);
        spans->ports = memory_allocate_array(memory, capacity, BLOCK_FRAMES * sizeof(float));
        spans->port_capacity = spans->ports ? capacity : 0;
    }
    return spans->plan.shares && spans->ports;
}

static void plan_shares(Spans *spans)
{
    const Roster *roster = &spans->performance->roster;
    Plan *plan = &spans->plan;
    float *ports = spans->ports;
    Share *share = plan->shares;
    for (Section *section = roster_first(roster); section; section = roster_next(roster, section)) {
        section->is_shared_out = can_be_shared_out(section);
        if (!section->is_shared_out)
            continue;
        for (size_t first = 0; first < section->running; first += BATCH_VOICES, share++) {
            atomic_store_explicit(&share->progress, 0, memory_order_relaxed);
            share->section = section;
            share->voices = section->voices + first;
            share->voice_count = smaller(section->running - first, BATCH_VOICES);
            share->ports = ports;
            share->port_count = section->routed->port_count;
            ports = saved_ports(share, plan->block_count);
        }
    }
    plan->share_count = (size_t)(share - plan->shares);
}

static void hire_helpers(Spans *spans, size_t wanted)
{
    while (spans->helper_count < smaller(wanted, spans->most_helpers)) {
        Workspace *workspace = workspace_create(spans->engine);
        spans->workspaces[spans->helper_count] = workspace;
        if (workspace && crew_hire(spans->crew))
            spans->helper_count++;
        else
            spans->most_helpers = spans->helper_count;
    }
}

static bool plan_span(Spans *spans, size_t wanted)
{
    const Performance *performance = spans->performance;
    if (performance->mixer.block_frames != BLOCK_FRAMES)
        return false;
    Survey survey = survey_instances(&performance->roster);
    size_t jobs = survey.shares + survey.has_other_audio;
    if (jobs < 2 || survey.shares == 0 || !survey.audio_is_private)
        return false;
    crew_wait(spans->crew);
    hire_helpers(spans, jobs - 1);
    Plan *plan = &spans->plan;
    plan_blocks(plan, performance, &survey, wanted);
    if (spans->helper_count == 0 ||
        !make_room(spans, survey.shares, survey.ports * plan->block_count))
        return false;
    plan_shares(spans);
    plan->helper_count = spans->helper_count;
    if (plan->crosses_periods)
        spans->world = performance->world;
    return true;
}

static void record_time(Spans *spans)
{
    double now = stopwatch_seconds();
    governor_record(&spans->governor, now - spans->timed_from, (double)spans->untimed_work);
    spans->timed_from = now;
    spans->untimed_work = 0;
}

bool spans_render(Spans *spans, size_t wanted)
{
    Performance *performance = spans->performance;
    if (spans->untimed_work >= WORK_PER_TIMING)
        record_time(spans);
    if (!(spans->governor.uses_team || performance->options.forces_threads) ||
        !plan_span(spans, wanted))
        return false;
    crew_open(spans->crew);
    for (size_t block = 0; block < spans->plan.block_count; block++)
        mix_block(spans, block);
    crew_close(spans->crew);
    for (size_t n = 0; n < spans->plan.share_count; n++)
        spans->plan.shares[n].section->is_shared_out = false;
    return true;
}

void spans_count_work(Spans *spans, size_t frames)
{
    spans->untimed_work += (spans->performance->roster.alive + 1) * frames;
}

void spans_resume_timing(Spans *spans)
{
    spans->timed_from = stopwatch_seconds();
}

void spans_pause_timing(Spans *spans)
{
    record_time(spans);
}

unsigned spans_threads(const Spans *spans)
{
    return (unsigned)spans->helper_count + 1;
}

Spans *spans_create(Performance *performance)
{
    const PerformanceOptions *options = &performance->options;
    size_t threads = options->threads ? options->threads : DEFAULT_MOST_THREADS;
    if (!options->forces_threads)
        threads = smaller(threads, crew_processors());
    if (threads < 2 || options->is_live)
        return NULL;
    Spans *spans = memory_allocate(options->memory, sizeof *spans);
    if (!spans)
        return NULL;
    spans->world = performance->world;
    spans->engine = performance->engine;
    spans->performance = performance;
    spans->most_helpers = smaller(threads - 1, CREW_MOST_HELPERS);
    spans->governor = governor_start();
    spans->crew = crew_create(options->memory, help, spans);
    if (spans->crew)
        return spans;
    spans_destroy(spans);
    return NULL;
}

void spans_destroy(Spans *spans)
{
    if (!spans)
        return;
    Memory *memory = spans->world.memory;
    crew_destroy(spans->crew);
    for (size_t n = 0; n < CREW_MOST_HELPERS && spans->workspaces[n]; n++)
        workspace_destroy(spans->workspaces[n]);
    memory_release(memory, spans->plan.shares);
    memory_release(memory, spans->ports);
    memory_release(memory, spans);
}
