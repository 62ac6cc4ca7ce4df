/* All k-passes of a period come before its first a-pass, which the standard allows. */
#include "runtime/period.h"

#include <math.h>

#include "runtime/dispatch.h"
#include "runtime/state.h"
#include "support/number.h"

enum { MOST_QUIET_PERIODS = 1 << 16 };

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

size_t period_count_quiet(const Performance *performance)
{
    const Roster *roster = &performance->roster;
    if (roster->needs_sweep || roster->notes_alive == 0 || performance->midi.flashing ||
        performance->midi.has_sustained_notes)
        return 1;
    uint64_t now = performance->world.cycle;
    const uint64_t limits[] = {performance->agenda.next_cycle, roster->next_release,
                               ending_earliest_cut(performance)};
    uint64_t end = now + MOST_QUIET_PERIODS;
    for (size_t n = 0; n < COUNT_OF(limits); n++)
        end = limits[n] < end ? limits[n] : end;
    return end > now ? (size_t)(end - now) : 1;
}

static bool all_ignore_periods(const Roster *roster)
{
    for (Section *section = roster_first(roster); section; section = roster_next(roster, section))
        if (!section->instrument->ignores_periods || !section->instrument->audio_is_private)
            return false;
    return true;
}

size_t period_count_joined(const Performance *performance, size_t wanted)
{
    uint32_t period_frames = performance->world.period_frames;
    const Synthesizer *synthesizer = performance->options.synthesizer;
    uint32_t block_frames = (uint32_t)performance->mixer.block_frames;
    if (2 * period_frames > block_frames || !all_ignore_periods(&performance->roster) ||
        performance->recorder.cues > 0 || (synthesizer && synthesizer->render) ||
        input_is_open(&performance->input))
        return 1;
    size_t needed = wanted < block_frames ? ((uint32_t)wanted - 1) / period_frames + 1 : SIZE_MAX;
    size_t fitting = block_frames / period_frames;
    return smaller(smaller(needed, fitting), period_count_quiet(performance));
}

void period_finish_block(Performance *performance, size_t frames)
{
    mixer_finish_block(performance, frames);
    if (performance->spans)
        spans_count_work(performance->spans, frames);
    uint32_t period_frames = performance->world.period_frames;
    if (performance->frame_in_period < period_frames)
        return;
    if (performance->frame_in_period > period_frames) {
        performance->world.cycle += performance->frame_in_period / period_frames - 1;
        (void)ending_has_come(performance); /* it has not, but it keeps its own records */
    }
    instances_sweep(performance);
    if (performance->midi.flashing)
        midi_finish_period(&performance->midi);
    performance->frame_in_period = 0;
    performance->world.cycle++;
    performance->stage = STAGE_BETWEEN_PERIODS;
}

static void run_block(Performance *performance, size_t wanted)
{
    const Roster *roster = &performance->roster;
    size_t length = period_count_joined(performance, wanted) * performance->world.period_frames;
    size_t frames =
        block_length(performance->mixer.block_frames, length, performance->frame_in_period);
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
        run_block(performance, wanted);
}
