/* All k-passes of a period come before its first a-pass, which the standard allows. */
#include "runtime/period.h"

#include <math.h>

#include "runtime/dispatch.h"
#include "runtime/state.h"

static uint64_t expected_cycles(const Performance *performance)
{
    double seconds = performance->options.duration > 0 ? performance->options.duration
                                                       : agenda_expected_seconds(performance);
    return cycle_at(seconds * performance->world.control_rate);
}

static void start_up(Performance *performance)
{
    World *world = &performance->world;
    performance->stage = STAGE_BETWEEN_PERIODS;
    world->expected_cycles = expected_cycles(performance);
    if (!midi_start(performance))
        return;
    instances_run_startup(performance);
    for (size_t n = 0; n < world->module->global_size; n++)
        if (!isnan(performance->early_values[n]))
            world->globals[n] = performance->early_values[n];
    instances_run_setup(performance);
}

void period_run_control(Performance *performance)
{
    instances_run_control(performance);
    if (performance->recorder.cues > 0)
        recorder_advance(performance);
}

/* False if the performance is over instead. */
static bool open_period(Performance *performance)
{
    if (world_is_aborted(&performance->world) || ending_has_come(performance))
        return false;
    engine_between_periods(performance->engine);
    performance->stage = STAGE_IN_PERIOD;
    if (!dispatch_events(performance))
        return false;
    period_run_control(performance);
    mixer_choose_block(performance);

    /* Whatever went past a limit is not worth a whole period of a-passes. */
    return !world_is_aborted(&performance->world);
}

void period_finish_block(Performance *performance, size_t frames)
{
    mixer_finish_block(performance, frames);
    if (performance->frame_in_period < performance->world.period_frames)
        return;
    instances_sweep(performance);
    if (performance->midi.flashing)
        midi_finish_period(&performance->midi);
    performance->frame_in_period = 0;
    performance->world.cycle++;
    performance->stage = STAGE_BETWEEN_PERIODS;
}

static void run_block(Performance *performance)
{
    const Roster *roster = &performance->roster;
    size_t frames = block_length(performance->mixer.block_frames, performance->world.period_frames,
                                 performance->frame_in_period);
    mixer_begin_block(performance, frames);
    for (Section *section = roster_first(roster); section; section = roster_next(roster, section))
        if (section->instrument->has_audio_pass)
            mixer_run_section(performance, section, frames);
    period_finish_block(performance, frames);
}

void period_advance(Performance *performance, size_t wanted)
{
    if (performance->stage == STAGE_NOT_STARTED)
        start_up(performance);
    bool plays_on = performance->stage == STAGE_BETWEEN_PERIODS
                        ? open_period(performance)
                        : !world_is_aborted(&performance->world);
    if (!plays_on)
        performance->stage = STAGE_ENDED;
    else if (!performance->spans || !spans_render(performance->spans, wanted))
        run_block(performance);
}
