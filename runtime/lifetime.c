/* Ends are kept in fractional cycles, so that many small extensions add up as they should. The
 * earliest release of each instrument is noted, and a period with none looks at no instance. */
#include "runtime/lifetime.h"

#include <math.h>

#include "runtime/state.h"

static Section *section_of(Performance *performance, const Instance *instance)
{
    return &performance->roster.sections[instance->voice.instrument->index];
}

static void expect_release(Roster *roster, Section *section, uint64_t cycle)
{
    if (cycle < section->next_release)
        section->next_release = cycle;
    if (cycle < roster->next_release)
        roster->next_release = cycle;
}

static void set_end(Performance *performance, Instance *instance, double end)
{
    Section *section = section_of(performance, instance);
    instance->end = end;
    instance->release_cycle = cycle_at(end);
    section->releases_are_stale = true;
    expect_release(&performance->roster, section, instance->release_cycle);
}

static double now_in_cycles(const Performance *performance)
{
    return (double)performance->world.cycle;
}

static void show_length(const Performance *performance, Instance *instance, double added_cycles)
{
    if (!performance->rules->dur_follows_changes)
        return;
    float *dur = &instance->voice.frame[SLOT_DUR];
    double control_rate = performance->world.control_rate;
    if (instance->has_duration)
        instance->seconds += added_cycles / control_rate;
    else
        instance->seconds = (instance->end - instance->start) / control_rate;
    instance->has_duration = true;
    *dur = (float)instance->seconds;
}

void lifetime_plan(const Performance *performance, Instance *instance, uint64_t cycle,
                   double duration)
{
    double control_rate = performance->world.control_rate;
    instance->start = (double)cycle;
    instance->has_duration = duration != ENDLESS;
    if (instance->has_duration) {
        double cycles = duration > 0 ? duration / performance->clock.beats_per_cycle : 0;
        instance->seconds = cycles / control_rate;
        instance->end = instance->scored_end = instance->start + forgive_rounding(cycles);
    } else {
        instance->seconds = ENDLESS;
        instance->end = (double)INFINITY;
    }
    instance->release_cycle = cycle_at(instance->end);
    instance->voice.frame[SLOT_TIME] = (float)(instance->start / control_rate);
    instance->voice.frame[SLOT_DUR] = (float)instance->seconds;
}

void lifetime_begin(Performance *performance, Instance *instance, double duration)
{
    lifetime_plan(performance, instance, performance->world.cycle, duration);
    expect_release(&performance->roster, section_of(performance, instance),
                   instance->release_cycle);
    ending_promise(performance, instance);
}

void lifetime_turn_off(Performance *performance, Voice *voice)
{
    Instance *instance = instance_of(voice);
    instance->scored_end = 0;
    set_end(performance, instance, now_in_cycles(performance) + 1);
}

void lifetime_extend(Performance *performance, Voice *voice, float seconds)
{
    Instance *instance = instance_of(voice);
    double now = now_in_cycles(performance);
    double exact_cycles = (double)seconds * performance->world.control_rate;
    double cycles = forgive_rounding(exact_cycles);
    set_end(performance, instance, (isinf(instance->end) ? now : instance->end) + cycles);
    show_length(performance, instance, exact_cycles);
    if (instance->is_released)
        instance->extension += cycles;
    else if (cycles < 0 && instance->end < now)
        lifetime_turn_off(performance, voice);
    if (!instance->has_extended)
        ending_promise(performance, instance);
    instance->has_extended = true;
}

void lifetime_set_tempo(Performance *performance, float tempo)
{
    World *world = &performance->world;
    if (tempo == world->globals[GLOBAL_TEMPO])
        return;
    recorder_interrupt(performance);
    double stretch = (double)world->globals[GLOBAL_TEMPO] / (double)tempo;
    world->globals[GLOBAL_TEMPO] = tempo;
    clock_set_tempo(&performance->clock, world->cycle, (double)tempo, world->control_rate);
    agenda_update(performance);

    RosterWalk walk = {0};
    for (Instance *instance = NULL; (instance = roster_walk(&performance->roster, &walk));) {
        double remaining = instance->scored_end - now_in_cycles(performance);
        if (remaining <= 0)
            continue;
        double added = remaining * (stretch - 1);
        bool is_promised = instance->promised_end >= instance->release_cycle;
        instance->scored_end += added;
        set_end(performance, instance, instance->end + added);
        show_length(performance, instance, added);
        if (is_promised)
            ending_promise(performance, instance);
    }
}

void lifetime_end_by(Performance *performance, Instance *instance, uint64_t cycle)
{
    if (instance->end <= (double)cycle)
        return;
    if (instance->is_recorded)
        recorder_interrupt(performance);
    instance->scored_end = 0;
    set_end(performance, instance, (double)cycle);
}

void lifetime_release(Performance *performance, Instance *instance)
{
    instance->is_released = instance->was_released = true;
    instance->voice.frame[SLOT_RELEASED] = 1;
    section_of(performance, instance)->has_released = true;
    performance->roster.needs_sweep = true;
}

static void release_due_in(Performance *performance, Section *section)
{
    uint64_t now = performance->world.cycle;
    uint64_t *releases = section->releases;
    size_t running = section->running;
    for (size_t n = 0; section->releases_are_stale && n < section->count; n++)
        releases[n] = instance_of(section->voices[n])->release_cycle;
    section->releases_are_stale = false;

    uint64_t next = running < section->count ? now + 1 : NEVER;
    for (size_t n = 0; n < running; n++)
        if (releases[n] <= now)
            lifetime_release(performance, instance_of(section->voices[n]));
        else
            next = releases[n] < next ? releases[n] : next;
    section->next_release = next;
}

void lifetime_release_due(Performance *performance)
{
    Roster *roster = &performance->roster;
    if (roster->next_release > performance->world.cycle)
        return;
    roster->next_release = NEVER;
    for (Section *section = roster_first(roster); section; section = roster_next(roster, section)) {
        if (section->next_release <= performance->world.cycle)
            release_due_in(performance, section);
        expect_release(roster, section, section->next_release);
    }
}

bool lifetime_reprieve(Performance *performance, Instance *instance)
{
    /* The standard asks for more than a period, yet relies on extend(1 / k_rate) itself. */
    const double one_period = 1 - 1e-6;
    Voice *voice = &instance->voice;
    if (instance->is_doomed || (instance->extension < one_period && !voice->is_ringing))
        return false;
    instance->is_released = false;
    instance->extension = 0;
    voice->is_ringing = false;
    voice->frame[SLOT_RELEASED] = 0;
    set_end(performance, instance, instance->end);
    return true;
}
