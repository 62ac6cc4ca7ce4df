/* The events that are due are ranked by kind, and notes also by instrument, then acted on. */
#include "runtime/dispatch.h"

#include <string.h>

#include "runtime/lifetime.h"
#include "runtime/state.h"
#include "vm/table_calls.h"
#include "vm/table_store.h"

/* A note's rank is RANK_NOTE plus a fraction for its instrument. */
enum { RANK_END, RANK_NEW_TABLE, RANK_NOTE, RANK_CONTROL, RANK_TABLE, RANK_MIDI, RANK_TEMPO };

/* The names by which a host sets what a scene would (5.11.3, 5.11.4). */
static const NamedVariable SCENE_VARIABLES[] = {
    {"params", RATE_K, GLOBAL_PARAMS, GLOBAL_FIRST_VARIABLE - GLOBAL_PARAMS},
    {"position", RATE_K, GLOBAL_POSITION, 3},
    {"direction", RATE_K, GLOBAL_DIRECTION, 3},
    {"listenerPosition", RATE_K, GLOBAL_LISTENER_POSITION, 3},
    {"listenerDirection", RATE_K, GLOBAL_LISTENER_DIRECTION, 3},
    {"minFront", RATE_K, GLOBAL_MIN_FRONT, 1},
    {"maxFront", RATE_K, GLOBAL_MAX_FRONT, 1},
    {"minBack", RATE_K, GLOBAL_MIN_BACK, 1},
    {"maxBack", RATE_K, GLOBAL_MAX_BACK, 1},
};

static bool learn_variables(Performance *performance, const NamedVariable *variables, size_t count)
{
    for (size_t n = 0; n < count; n++)
        if (!names_put(&performance->variables, performance->world.memory, variables[n].name,
                       (void *)&variables[n]))
            return false;
    return true;
}

bool dispatch_open(Performance *performance)
{
    World *world = &performance->world;
    const Module *module = world->module;
    for (uint32_t index = 0; index < module->table_count; index++)
        if (!names_put(&performance->tables, world->memory, module->table_names[index],
                       table_store_global(world->tables, index)))
            return false;
    return learn_variables(performance, SCENE_VARIABLES, COUNT_OF(SCENE_VARIABLES)) &&
           learn_variables(performance, module->globals, module->global_count);
}

void dispatch_close(Performance *performance)
{
    for (size_t place = 0; place < performance->tables.capacity; place++) {
        GlobalTable *global = performance->tables.entries[place].value;
        if (global)
            table_release(&global->table);
    }
    pool_return(performance->world.pool, performance->own_tables);
    memory_release(performance->world.memory, performance->tables.entries);
    memory_release(performance->world.memory, performance->variables.entries);
}

static void play_note(Performance *performance, const QueueEntry *entry)
{
    const NoteEvent *note = &entry->event->note;
    bool is_child = entry->owned && entry->owned->section;
    NoteRequest request = {
        .section = agenda_section_of(performance, entry),
        .duration = (double)note->duration,
        .fields = note->fields,
        .field_count = note->field_count,
        .label = note->label && note->label[0] ? note->label : NULL,
        .lineage = is_child ? entry->owned->lineage : (Lineage){.key = NO_KEY},
        .position = entry->event->position,
    };
    instances_start_note(performance, &request);
}

static void fill(float *values, const NamedVariable *variable, float value)
{
    for (uint32_t n = 0; n < variable->width; n++)
        values[variable->offset + n] = value;
}

static void apply_control(Performance *performance, const ControlEvent *control)
{
    if (!control->label) {
        const NamedVariable *variable = names_find(&performance->variables, control->variable);
        if (variable)
            fill(performance->world.globals, variable, control->value);
        return;
    }
    Instance *instance = names_find(&performance->roster.labels, control->label);
    for (; instance; instance = instance->next) {
        const Instrument *instrument = instance->voice.instrument;
        for (size_t n = 0; n < instrument->control_count; n++)
            if (strncmp(instrument->controls[n].name, control->variable, NAME_KEY_LENGTH) == 0)
                fill(instance->voice.frame, &instrument->controls[n], control->value);
    }
}

static const Table *defined_table(const Performance *performance, const char *name)
{
    const GlobalTable *global = names_find(&performance->tables, name);
    return global && global->is_defined ? &global->table : NULL;
}

/* A table that no instrument imports may still be a part of a later `concat`. */
static GlobalTable *find_or_add_table(Performance *performance, const char *name)
{
    World *world = &performance->world;
    GlobalTable *global = names_find(&performance->tables, name);
    if (global)
        return global;
    global = pool_borrow(world->pool, &performance->own_tables, sizeof *global);
    if (!global || !names_put(&performance->tables, world->memory, name, global))
        return NULL;
    *global = (GlobalTable){.table = table_blank(), .index = ROUTING_NONE};
    return global;
}

static void tell_importers(Performance *performance, const GlobalTable *global,
                           void (*tell)(Voice *voice, uint32_t global))
{
    if (global->index == ROUTING_NONE)
        return;
    RosterWalk walk = {0};
    for (Instance *instance = NULL; (instance = roster_walk(&performance->roster, &walk));)
        tell(&instance->voice, global->index);
}

static bool find_parts(Performance *performance, const Event *event, const Table **parts)
{
    for (size_t n = 0; n < event->table.table_count; n++) {
        parts[n] = defined_table(performance, event->table.tables[n]);
        if (!parts[n]) {
            world_report_at(&performance->world, event->position,
                            "concat: there is no table called '%s'", event->table.tables[n]);
            return false;
        }
    }
    return true;
}

static bool generate_table(Performance *performance, const Event *event, const Table **parts,
                           Table *table)
{
    const uint64_t line_stride = UINT64_C(0xC2B2AE3D27D4EB4F);
    World *world = &performance->world;
    const TableEvent *line = &event->table;
    GeneratorRequest request = {
        .generator = dialect_in(performance->routing->dialect, IN_DRAFT)
                         ? generator_in_draft(line->generator)
                         : line->generator,
        .numbers = line->numbers,
        .number_count = line->number_count,
        .tables = parts,
        .table_count = line->table_count,
        .sample = line->sample,
        .sampling_rate = (float)world->sampling_rate,
        .seed = world->seed ^ (++performance->table_lines * line_stride),
    };
    if (request.generator == GENERATOR_SAMPLE && !request.sample) {
        world_report_at(world, event->position, "there is no sample called '%s'",
                        line->sample_name ? line->sample_name : "");
        return false;
    }
    char message[GENERATOR_MESSAGE_SIZE];
    if (table_generate(table, world->memory, &request, message))
        return true;
    if (message[0])
        world_report_at(world, event->position, "%s", message);
    else
        world_run_out_of_memory(world, event->position);
    return false;
}

static void define_table(Performance *performance, const Event *event)
{
    World *world = &performance->world;
    PoolLoan loan = {0};
    const Table **parts =
        pool_borrow(world->pool, &loan, event->table.table_count * sizeof(Table *));
    GlobalTable *global = find_or_add_table(performance, event->table.name);
    Table table = table_blank();
    if (!parts || !global) {
        world_run_out_of_memory(world, event->position);
    } else if (find_parts(performance, event, parts) &&
               generate_table(performance, event, parts, &table)) {
        table_release(&global->table);
        global->table = table;
        global->is_defined = true;
        tell_importers(performance, global, voice_follow_table);
    }
    pool_return(world->pool, loan);
}

static void destroy_table(Performance *performance, const char *name)
{
    GlobalTable *global = names_find(&performance->tables, name);
    if (!global || !global->is_defined)
        return;
    tell_importers(performance, global, voice_keep_table);
    table_release(&global->table);
    global->is_defined = false;
}

typedef struct {
    bool has_late_line, has_destruction;
} TableLines;

/* By the standard a note could not import a table of the same time, yet scores rely on it. So a
 * new table is made ahead of the notes, unless it might depend on an earlier line. */
static int rank_table_line(const Performance *performance, const TableEvent *line, TableLines *seen)
{
    seen->has_destruction |= line->destroys;
    bool is_early = !seen->has_destruction && !defined_table(performance, line->name) &&
                    !(line->generator == GENERATOR_CONCAT && seen->has_late_line);
    seen->has_late_line |= !is_early;
    return is_early ? RANK_NEW_TABLE : RANK_TABLE;
}

static double rank_of(const Performance *performance, const QueueEntry *entry, TableLines *seen)
{
    switch (entry->event->kind) {
    case EVENT_NOTE:
        return RANK_NOTE + (double)agenda_section_of(performance, entry)->instrument->index /
                               (double)performance->routing->instrument_count;
    case EVENT_CONTROL:
        return RANK_CONTROL;
    case EVENT_TABLE:
        return rank_table_line(performance, &entry->event->table, seen);
    case EVENT_MIDI:
        return RANK_MIDI;
    case EVENT_TEMPO:
        return RANK_TEMPO;
    default:
        return RANK_END;
    }
}

static void collect_due_events(Performance *performance)
{
    TableLines seen = {0};
    QueueEntry entry;
    while (agenda_take_due(performance, &entry)) {
        if (!entry.owned || !entry.owned->section)
            ending_note_activity(performance);
        if (entry.event->kind != EVENT_NOTE && entry.event->kind != EVENT_END) {
            performance->agenda.last_change = performance->world.cycle;
            recorder_interrupt(performance);
        }
        if (!queue_push(&performance->agenda.due, performance->world.memory,
                        rank_of(performance, &entry, &seen), entry.event, entry.owned)) {
            world_run_out_of_memory(&performance->world, entry.event->position);
            agenda_give_back(performance, &entry);
        }
    }
}

static void act(Performance *performance, const QueueEntry *entry)
{
    const Event *event = entry->event;
    if (event->kind == EVENT_NOTE)
        play_note(performance, entry);
    else if (event->kind == EVENT_CONTROL)
        apply_control(performance, &event->control);
    else if (event->kind == EVENT_TABLE && event->table.destroys)
        destroy_table(performance, event->table.name);
    else if (event->kind == EVENT_TABLE)
        define_table(performance, event);
    else if (event->kind == EVENT_MIDI)
        midi_dispatch(performance, event);
    else if (performance->agenda.due.count == 0) /* of several tempos, only the latest */
        lifetime_set_tempo(performance, event->tempo);
}

bool dispatch_events(Performance *performance)
{
    Queue *due = &performance->agenda.due;
    if (performance->agenda.next_cycle <= performance->world.cycle)
        collect_due_events(performance);
    if (due->count > 0 && due->entries[0].event->kind == EVENT_END)
        return false;
    while (due->count > 0) {
        QueueEntry entry = queue_pop(due);
        act(performance, &entry);
        agenda_give_back(performance, &entry);
    }

    /* The standard releases notes before it reads the other lines, but they cannot tell: none
     * moves an end that has come. Here, this also catches the notes that MIDI has just ended. */
    midi_watch_pedals(performance);
    lifetime_release_due(performance);
    return true;
}
