/* The rules are told in ending.h. */
#include "runtime/ending.h"

#include "runtime/state.h"

/* An effect is over after this much silence, and as much again as its delay lines could hold. */
enum { QUIET_SECONDS = 4 };

static const uint32_t UNCOUNTED_GENERATION = UINT32_MAX;

/* Nobody waits a week. A time further off than that is a way to write "never", or a mistake. */
static bool is_in_sight(const Performance *performance, uint64_t cycle)
{
    const uint64_t week = UINT64_C(7) * 24 * 60 * 60;
    return cycle <= performance->world.cycle + week * performance->routing->control_rate;
}

static void push_horizon(Performance *performance, uint64_t cycle)
{
    if (cycle > performance->horizon.cycle && is_in_sight(performance, cycle))
        performance->horizon.cycle = cycle;
}

void ending_note_activity(Performance *performance)
{
    push_horizon(performance, performance->world.cycle);
}

void ending_promise_start(Performance *performance, const Lineage *lineage, uint64_t cycle)
{
    if (lineage->generation != UNCOUNTED_GENERATION)
        push_horizon(performance, cycle);
}

void ending_promise(Performance *performance, Instance *instance)
{
    bool is_endless = !is_in_sight(performance, instance->release_cycle);
    instance->promised_end = is_endless ? performance->world.cycle : instance->release_cycle;
    ending_promise_start(performance, &instance->lineage, instance->promised_end);
}

uint32_t ending_child_generation(const Performance *performance, const Instance *parent)
{
    bool is_counted = parent->lineage.generation < performance->routing->instrument_count &&
                      performance->world.cycle <= parent->promised_end;
    return is_counted ? parent->lineage.generation + 1 : UNCOUNTED_GENERATION;
}

/* With no note alive, whatever lives is an effect or `startup`. */
static bool background_starts_notes(const Roster *roster)
{
    for (Section *section = roster_first(roster); section; section = roster_next(roster, section))
        if (section->instrument->starts_instances)
            return true;
    return false;
}

static bool is_busy(const Performance *performance)
{
    const Synthesizer *synthesizer = performance->options.synthesizer;
    return performance->roster.notes_alive > 0 || performance->options.ending == ENDING_NEVER ||
           agenda_count(&performance->agenda) > 0 ||
           background_starts_notes(&performance->roster) ||
           (synthesizer && synthesizer->is_sounding &&
            synthesizer->is_sounding(synthesizer->context));
}

static bool tails_have_died(const Performance *performance)
{
    uint64_t rate = performance->routing->sampling_rate;
    uint64_t silence = outlet_withheld_frames(&performance->outlet);
    if (silence >= ENDLESS_SECONDS * rate)
        return true;
    uint64_t needed = QUIET_SECONDS * rate;
    RosterWalk walk = {0};
    for (Instance *effect = NULL; (effect = roster_walk(&performance->roster, &walk));) {
        if (!effect->voice.instrument->has_audio_pass)
            continue;
        if (silence < needed)
            return false;
        needed += pool_loan_bytes(effect->voice.loan) / sizeof(float);
        if (silence < needed)
            return false;
    }
    return true;
}

uint64_t ending_earliest_cut(const Performance *performance)
{
    const Agenda *agenda = &performance->agenda;
    bool awaits_note =
        agenda->notes.count > agenda->children && is_in_sight(performance, agenda->next_cycle);
    if (performance->options.ending == ENDING_NEVER || awaits_note ||
        is_in_sight(performance, agenda->next_change))
        return NEVER;
    return performance->horizon.cycle +
           (uint64_t)ENDLESS_SECONDS * performance->routing->control_rate;
}

static void warn_of_cut(Performance *performance)
{
    const Roster *roster = &performance->roster;
    const Agenda *agenda = &performance->agenda;
    double seconds = (double)performance->world.cycle / performance->world.control_rate;
    if (agenda->ends > 0 ||
        (agenda_count(agenda) > 0 && !is_in_sight(performance, agenda->next_cycle))) {
        report_warning(performance->options.diagnostics, (Position){0},
                       "the next event is more than a week away, so the piece is cut at %.1f s; "
                       "use --duration to play on",
                       seconds);
        return;
    }
    const char *cause = performance->horizon.is_busy ? "keeps playing" : "does not die away";
    const char *name = "the sound";
    const char *quote = "";
    for (Section *section = roster_first(roster); section; section = roster_next(roster, section)) {
        bool is_note = !instance_of(section->voices[section->count - 1])->is_background;
        if (is_note) {
            name = section->routed->name;
            quote = "'";
        }
    }
    report_warning(performance->options.diagnostics, (Position){0},
                   "the score has no end and %s%s%s %s, so the piece is cut at %.1f s; add an "
                   "'end' line or use --duration",
                   quote, name, quote, cause, seconds);
}

bool ending_has_come(Performance *performance)
{
    performance->horizon.is_busy = is_busy(performance);
    if (input_is_open(&performance->input) || performance->options.ending == ENDING_NEVER) {
        ending_note_activity(performance);
        return false;
    }
    if (!performance->horizon.is_busy && tails_have_died(performance))
        return true;
    if (performance->world.cycle < ending_earliest_cut(performance))
        return false;
    bool is_silent = outlet_withheld_frames(&performance->outlet) >=
                     (size_t)QUIET_SECONDS * performance->routing->sampling_rate;
    if (!is_silent)
        warn_of_cut(performance);
    return true;
}
