/* Score events wait by their time in beats, so a change of tempo moves them all without touching
 * one. Stamped and untimed events wait in a queue of their own, by seconds. */
#include "runtime/agenda.h"

#include <math.h>
#include <string.h>

#include "runtime/state.h"

static void close_queue(Performance *performance, Queue *queue)
{
    for (size_t n = 0; n < queue->count; n++)
        agenda_give_back(performance, &queue->entries[n]);
    memory_release(performance->world.memory, queue->entries);
}

void agenda_close(Performance *performance)
{
    close_queue(performance, &performance->agenda.notes);
    close_queue(performance, &performance->agenda.changes);
    close_queue(performance, &performance->agenda.by_seconds);
    close_queue(performance, &performance->agenda.due);
}

void agenda_give_back(Performance *performance, const QueueEntry *entry)
{
    if (entry->owned)
        pool_return(performance->world.pool, entry->owned->loan);
}

static uint64_t cycle_of(const Performance *performance, TimeKind kind, double time)
{
    Clock wall_clock = {.beats_per_cycle = 1 / performance->world.control_rate};
    return clock_cycle_of(kind == TIME_BEATS ? &performance->clock : &wall_clock, time);
}

static uint64_t first_cycle_in(const Performance *performance, const Queue *queue, TimeKind kind)
{
    return queue->count > 0 ? cycle_of(performance, kind, queue->entries[0].key) : NEVER;
}

void agenda_update(Performance *performance)
{
    Agenda *agenda = &performance->agenda;
    uint64_t note = first_cycle_in(performance, &agenda->notes, TIME_BEATS);
    uint64_t change = first_cycle_in(performance, &agenda->changes, TIME_BEATS);
    uint64_t by_seconds = first_cycle_in(performance, &agenda->by_seconds, TIME_SECONDS);
    agenda->next_change = change < by_seconds ? change : by_seconds;
    agenda->next_cycle = note < agenda->next_change ? note : agenda->next_change;
}

bool agenda_take_due(Performance *performance, QueueEntry *entry)
{
    Agenda *agenda = &performance->agenda;
    uint64_t now = performance->world.cycle;
    if (agenda->next_cycle > now)
        return false;
    if (first_cycle_in(performance, &agenda->notes, TIME_BEATS) <= now)
        *entry = queue_pop(&agenda->notes);
    else if (first_cycle_in(performance, &agenda->changes, TIME_BEATS) <= now)
        *entry = queue_pop(&agenda->changes);
    else
        *entry = queue_pop(&agenda->by_seconds);
    agenda->ends -= entry->event->kind == EVENT_END;
    agenda->children -= entry->owned && entry->owned->section;
    agenda_update(performance);
    return true;
}

Section *agenda_section_of(const Performance *performance, const QueueEntry *entry)
{
    if (entry->owned && entry->owned->section)
        return entry->owned->section;
    return names_find(&performance->roster.instruments, entry->event->note.instrument);
}

static bool enqueue(Performance *performance, const Event *event, OwnedEvent *owned)
{
    World *world = &performance->world;
    Agenda *agenda = &performance->agenda;
    size_t limit = performance->options.limits->events;
    if (agenda_count(agenda) >= limit) {
        world_abort_at(world, event->position, "more than %zu events are pending (--limit events)",
                       limit);
        return false;
    }
    Queue *by_beats = event->kind == EVENT_NOTE ? &agenda->notes : &agenda->changes;
    Queue *queue = event->time_kind == TIME_BEATS ? by_beats : &agenda->by_seconds;
    double key = event->time_kind == TIME_NONE
                     ? (double)next_cycle(performance) / world->control_rate
                     : event->time;
    if (!queue_push(queue, world->memory, key, event, owned)) {
        world_run_out_of_memory(world, event->position);
        return false;
    }
    agenda->ends += event->kind == EVENT_END;
    if (queue->entries[0].event == event)
        agenda_update(performance);
    return true;
}

static bool is_well_formed_midi(const MidiEvent *midi)
{
    const unsigned channel_bits = 0x0F;
    return midi->command >= MIDI_NOTE_OFF && midi->command <= MIDI_PITCH_WHEEL &&
           (midi->command & channel_bits) == 0 && midi->data[0] < MIDI_CONTROLLERS &&
           midi->data[1] < MIDI_CONTROLLERS;
}

/* NULL if nothing is. */
static const char *what_is_wrong(const Event *event)
{
    if (event->time_kind != TIME_NONE && !isfinite(event->time))
        return "the time of an event must be a finite number";
    if (event->kind == EVENT_NOTE && !isfinite(event->note.duration))
        return "the duration of a note must be a finite number";
    if (event->kind == EVENT_TEMPO && !(isnormal(event->tempo) && event->tempo > 0))
        return "a tempo must be a finite number above 0";
    if (event->kind == EVENT_MIDI && !is_well_formed_midi(&event->midi))
        return "this is not a MIDI channel message";
    return NULL;
}

static bool admit(Performance *performance, const Event *event)
{
    Diagnostics *diagnostics = performance->options.diagnostics;
    const char *problem = what_is_wrong(event);
    if (problem) {
        report_error(diagnostics, event->position, "%s", problem);
        return false;
    }
    if (event->kind == EVENT_NOTE &&
        !names_find(&performance->roster.instruments, event->note.instrument)) {
        report_error(diagnostics, event->position, "the orchestra has no instrument called '%s'",
                     event->note.instrument);
        return false;
    }
    return event->kind != EVENT_MIDI || midi_expect(performance, &event->midi);
}

static bool is_too_late(const Performance *performance, const Event *event)
{
    return event->drop_if_late && event->time_kind != TIME_NONE &&
           cycle_of(performance, event->time_kind, event->time) < next_cycle(performance);
}

bool agenda_add_borrowed(Performance *performance, const Event *event)
{
    return admit(performance, event) &&
           (is_too_late(performance, event) || enqueue(performance, event, NULL));
}

/* Copies into an event's loan, and remembers whether anything failed. */
typedef struct {
    Pool *pool;
    PoolLoan loan;
    bool has_failed;
} Copier;

static void *copy_bytes(Copier *copier, const void *bytes, size_t size)
{
    if (!bytes)
        return NULL;
    void *copy = pool_borrow(copier->pool, &copier->loan, size);
    if (copy)
        memcpy(copy, bytes, size);
    copier->has_failed |= !copy;
    return copy;
}

static const char *copy_text(Copier *copier, const char *text)
{
    return text ? copy_bytes(copier, text, strlen(text) + 1) : NULL;
}

static void copy_table_parts(Copier *copier, TableEvent *table)
{
    const char **names = copy_bytes(copier, table->tables, table->table_count * sizeof(char *));
    for (size_t n = 0; names && n < table->table_count; n++)
        names[n] = copy_text(copier, names[n]);
    table->tables = names;
    table->name = copy_text(copier, table->name);
    table->sample_name = copy_text(copier, table->sample_name);
    table->numbers = copy_bytes(copier, table->numbers, table->number_count * sizeof(float));
}

static void copy_parts(Copier *copier, Event *event)
{
    if (event->kind == EVENT_NOTE) {
        NoteEvent *note = &event->note;
        note->label = copy_text(copier, note->label);
        note->instrument = copy_text(copier, note->instrument);
        note->fields = copy_bytes(copier, note->fields, note->field_count * sizeof(float));
    } else if (event->kind == EVENT_CONTROL) {
        event->control.label = copy_text(copier, event->control.label);
        event->control.variable = copy_text(copier, event->control.variable);
    } else if (event->kind == EVENT_TABLE) {
        copy_table_parts(copier, &event->table);
    }
}

static bool enqueue_owned(Performance *performance, OwnedEvent *owned, const Copier *copier,
                          Position position)
{
    if (!owned || copier->has_failed) {
        world_run_out_of_memory(&performance->world, position);
    } else {
        owned->loan = copier->loan;
        if (enqueue(performance, &owned->event, owned))
            return true;
    }
    pool_return(copier->pool, copier->loan);
    return false;
}

bool agenda_add_copy(Performance *performance, const Event *event)
{
    if (!admit(performance, event))
        return false;
    if (is_too_late(performance, event))
        return true;
    Copier copier = {.pool = performance->world.pool};
    OwnedEvent *owned = copy_bytes(&copier, &(OwnedEvent){.event = *event}, sizeof *owned);
    if (owned)
        copy_parts(&copier, &owned->event);
    return enqueue_owned(performance, owned, &copier, event->position);
}

void agenda_add_child(Performance *performance, const NoteRequest *request, double cycles,
                      const Call *call, size_t first_field)
{
    const Clock *clock = &performance->clock;
    uint64_t now = performance->world.cycle;
    size_t field_count = call->operand_count - first_field;
    Copier copier = {.pool = performance->world.pool};
    OwnedEvent *owned =
        pool_borrow(copier.pool, &copier.loan, sizeof *owned + field_count * sizeof(float));
    if (owned) {
        float *fields = (float *)(owned + 1);
        for (size_t n = 0; n < field_count; n++)
            fields[n] = call_value(call, first_field + n);
        owned->section = request->section;
        owned->lineage = request->lineage;
        owned->event = (Event){
            .kind = EVENT_NOTE,
            .time = clock_beats(clock, now) + cycles * clock->beats_per_cycle,
            .position = request->position,
            .note = {.duration = (float)request->duration,
                     .fields = fields,
                     .field_count = field_count},
        };
    }
    if (enqueue_owned(performance, owned, &copier, request->position)) {
        performance->agenda.children++;
        ending_promise_start(performance, &request->lineage, cycle_at((double)now + cycles));
    }
}

/* The first `end` in a queue, or else the end of its last event. */
static double last_time_in(const Queue *queue, bool *is_end)
{
    double first_end = (double)INFINITY;
    double last = 0;
    for (size_t n = 0; n < queue->count; n++) {
        const Event *event = queue->entries[n].event;
        double time = queue->entries[n].key;
        if (event->kind == EVENT_END)
            first_end = fmin(first_end, time);
        last = fmax(last, event->kind == EVENT_NOTE ? time + (double)event->note.duration : time);
        last = fmax(last, time);
    }
    *is_end = isfinite(first_end);
    return *is_end ? first_end : last;
}

static double seconds_at_beat(const Performance *performance, double beats)
{
    const World *world = &performance->world;
    const Queue *events = &performance->agenda.changes;
    Queue tempos = {0};
    for (size_t n = 0; n < events->count; n++) {
        const QueueEntry *entry = &events->entries[n];
        if (entry->event->kind == EVENT_TEMPO && entry->key < beats &&
            !queue_push(&tempos, world->memory, entry->key, entry->event, NULL))
            break;
    }
    Clock clock = performance->clock;
    while (tempos.count > 0) {
        QueueEntry entry = queue_pop(&tempos);
        uint64_t cycle = clock_cycle_of(&clock, entry.key);
        if (cycle != NEVER) {
            clock_set_tempo(&clock, cycle > clock.anchor_cycle ? cycle : clock.anchor_cycle,
                            (double)entry.event->tempo, world->control_rate);
        }
    }
    memory_release(world->memory, tempos.entries);
    return (double)clock_cycle_of(&clock, beats) / world->control_rate;
}

double agenda_expected_seconds(const Performance *performance)
{
    bool ends_by_beats = false;
    bool ends_by_seconds = false;
    double last_note = last_time_in(&performance->agenda.notes, &ends_by_beats);
    double last_change = last_time_in(&performance->agenda.changes, &ends_by_beats);
    double by_beats =
        seconds_at_beat(performance, ends_by_beats ? last_change : fmax(last_note, last_change));
    double by_seconds = last_time_in(&performance->agenda.by_seconds, &ends_by_seconds);
    if (ends_by_beats != ends_by_seconds)
        return ends_by_beats ? by_beats : by_seconds;
    return ends_by_beats ? fmin(by_beats, by_seconds) : fmax(by_beats, by_seconds);
}
