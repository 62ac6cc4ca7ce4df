/* The host's side of a performance. state.h tells where the rest is. */
#include "runtime/performance.h"

#include <math.h>
#include <string.h>

#include "runtime/dispatch.h"
#include "runtime/float_mode.h"
#include "runtime/lifetime.h"
#include "runtime/period.h"
#include "runtime/state.h"
#include "runtime/stopwatch.h"

static const Sample *find_sample(Performance *performance, const Site *site)
{
    const PerformanceHost *host = &performance->options.host;
    if (!host->find_sample || !site->text)
        return NULL;
    return host->find_sample(host->context, site->text, site->position);
}

static void print(Performance *performance, const char *text, size_t length)
{
    const PerformanceHost *host = &performance->options.host;
    if (host->print)
        host->print(host->context, text, length);
}

static const Scheduler SCHEDULER = {
    .start_instance = instances_start_child,
    .start_send = instances_start_send,
    .extend = lifetime_extend,
    .turn_off = lifetime_turn_off,
    .set_tempo = lifetime_set_tempo,
    .set_input_speed = input_set_speed,
    .find_sample = find_sample,
    .print = print,
};

static bool open_world(Performance *performance, const Module *module)
{
    const PerformanceOptions *options = &performance->options;
    World *world = &performance->world;
    if (!world_open(world, module, options->memory, options->diagnostics))
        return false;
    world->seed = options->seed;
    world->simd = options->simd;
    world->loop_limit = options->limits->work;
    world->scheduler = &SCHEDULER;
    world->performance = performance;
    if (options->synthesizer) {
        world->bank_context = options->synthesizer->context;
        world->sasbf = options->synthesizer->sasbf;
        world->sbsynth = options->synthesizer->sbsynth;
    }
    clock_set_tempo(&performance->clock, 0, (double)world->globals[GLOBAL_TEMPO],
                    world->control_rate);
    return true;
}

static bool open_parts(Performance *performance)
{
    size_t global_size = performance->world.module->global_size;
    performance->early_values = performance_allocate(performance, global_size, sizeof(float));
    if (!performance->early_values)
        return false;
    for (size_t n = 0; n < global_size; n++)
        performance->early_values[n] = NAN;
    performance->agenda = (Agenda){.next_cycle = NEVER, .next_change = NEVER, .last_change = NEVER};
    performance->midi.first_file_channel = ROUTING_NONE;
    performance->spans = spans_create(performance);
    return roster_open(performance) && dispatch_open(performance) && mixer_open(performance) &&
           input_open(performance) && recorder_open(performance);
}

/* NULL, or what went wrong. */
static const char *open_performance(Performance *performance, const Module *module)
{
    const char *out_of_memory = "out of memory before the first sample (--limit memory)";
    if (!open_world(performance, module))
        return out_of_memory;
    const char *reason = NULL;
    performance->engine = engine_create(&performance->world, performance->options.engine, &reason);
    if (!performance->engine)
        return reason;
    if (performance->options.is_live)
        engine_prepare(performance->engine);
    return open_parts(performance) ? NULL : out_of_memory;
}

Performance *performance_create(const Module *module, const PerformanceOptions *options)
{
    Performance *performance = memory_allocate(options->memory, sizeof *performance);
    if (!performance) {
        report_error(options->diagnostics, (Position){0}, "out of memory (--limit memory)");
        return NULL;
    }
    performance->options = *options;
    performance->routing = &module->routing;
    performance->rules = dialect_rules(module->routing.dialect);

    size_t errors = diagnostics_error_count(options->diagnostics);
    FloatMode mode = float_mode_enter();
    const char *problem = open_performance(performance, module);
    float_mode_restore(mode);
    if (!problem)
        return performance;
    if (diagnostics_error_count(options->diagnostics) == errors)
        report_error(options->diagnostics, (Position){0}, "%s", problem);
    performance_destroy(performance);
    return NULL;
}

void performance_destroy(Performance *performance)
{
    if (!performance)
        return;
    Memory *memory = performance->options.memory;
    spans_destroy(performance->spans);
    recorder_close(performance);
    mixer_close(performance);
    if (performance->engine)
        engine_destroy(performance->engine);
    input_close(performance);
    roster_close(performance);
    midi_close(performance);
    agenda_close(performance);
    dispatch_close(performance);
    world_close(&performance->world);
    memory_release(memory, performance->early_values);
    memory_release(memory, performance);
}

bool performance_add_score(Performance *performance, const Score *score)
{
    bool is_sound = true;
    FloatMode mode = float_mode_enter();
    for (size_t n = 0; n < score->count && !world_is_aborted(&performance->world); n++)
        is_sound &= agenda_add_borrowed(performance, &score->items[n]);
    float_mode_restore(mode);
    return is_sound;
}

bool performance_add_event(Performance *performance, const Event *event)
{
    FloatMode mode = float_mode_enter();
    bool is_added = agenda_add_copy(performance, event);
    float_mode_restore(mode);
    return is_added;
}

/* A note and its release may both come before the next period, as when a key is tapped. */
static void shorten_untimed_notes(Performance *performance, const char *label)
{
    const Queue *queue = &performance->agenda.by_seconds;
    for (size_t n = 0; n < queue->count; n++) {
        Event *event = queue->entries[n].owned ? &queue->entries[n].owned->event : NULL;
        if (event && event->kind == EVENT_NOTE && event->time_kind == TIME_NONE &&
            event->note.label && strncmp(event->note.label, label, NAME_KEY_LENGTH) == 0)
            event->note.duration = 0;
    }
}

void performance_release(Performance *performance, const char *label)
{
    shorten_untimed_notes(performance, label);
    FloatMode mode = float_mode_enter();
    Instance *instance = names_find(&performance->roster.labels, label);
    for (; instance; instance = instance->next)
        if (!instance->was_released)
            lifetime_end_by(performance, instance, next_cycle(performance));
    float_mode_restore(mode);
}

const NamedVariable *performance_find_variable(const Performance *performance, const char *name)
{
    return names_find(&performance->variables, name);
}

void performance_set_variable(Performance *performance, const NamedVariable *variable,
                              const float *values, size_t count)
{
    FloatMode mode = float_mode_enter();
    recorder_interrupt(performance);
    float_mode_restore(mode);
    for (size_t n = 0; n < count && n < variable->width; n++) {
        performance->world.globals[variable->offset + n] = values[n];
        performance->early_values[variable->offset + n] = values[n];
    }
}

const float *performance_get_variable(const Performance *performance, const NamedVariable *variable)
{
    return performance->world.globals + variable->offset;
}

void performance_set_ending(Performance *performance, Ending ending)
{
    performance->options.ending = ending;
}

/* The share of real time that rendering takes, averaged over about a quarter of a second. */
static void measure_load(Performance *performance, double busy_seconds, size_t frames)
{
    const double memory_seconds = 0.25;
    double seconds = (double)frames / performance->world.sampling_rate;
    float *load = &performance->world.globals[GLOBAL_CPULOAD];
    double average = ((double)*load * memory_seconds + busy_seconds) / (memory_seconds + seconds);
    *load = (float)fmin(average, 1);
}

size_t performance_render(Performance *performance, float *samples, size_t frames)
{
    Outlet *outlet = &performance->outlet;
    FloatMode mode = float_mode_enter();
    double started = performance->options.is_live ? stopwatch_seconds() : 0;
    if (performance->spans)
        spans_resume_timing(performance->spans);
    size_t done = outlet_take(outlet, samples, frames);
    while (done < frames && performance->stage != STAGE_ENDED) {
        period_advance(performance, frames - done);
        done += outlet_take(outlet, samples + done * outlet->channels, frames - done);
    }
    if (performance->spans)
        spans_pause_timing(performance->spans);
    if (performance->options.is_live)
        measure_load(performance, stopwatch_seconds() - started, done);
    float_mode_restore(mode);
    return done;
}

bool performance_has_ended(const Performance *performance)
{
    return performance->stage == STAGE_ENDED && outlet_ready_frames(&performance->outlet) == 0;
}

bool performance_has_failed(const Performance *performance)
{
    return world_is_aborted(&performance->world);
}

double performance_expected_seconds(const Performance *performance)
{
    return agenda_expected_seconds(performance);
}

PerformanceStatistics performance_statistics(const Performance *performance)
{
    const World *world = &performance->world;
    return (PerformanceStatistics){
        .frames = performance->outlet.frames_taken,
        .clipped_samples = performance->outlet.clipped_samples,
        .peak = performance->outlet.peak,
        .instances_started = performance->roster.started,
        .instances_recorded = performance->recorder.notes_recorded,
        .instances_alive = performance->roster.alive,
        .most_instances_alive = performance->roster.most_alive,
        .run_time_errors = error_log_count(world->errors),
        .threads = performance->spans ? spans_threads(performance->spans) : 1,
        .beats = clock_beats(&performance->clock, world->cycle),
        .tempo = (double)world->globals[GLOBAL_TEMPO],
        .engine = engine_statistics(performance->engine),
    };
}
