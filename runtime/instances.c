/* Instances are made, run and destroyed here (5.3.3.3.2 to 5.3.3.3.5, 5.4.6.6.7). A dead one waits
 * among its instrument's spares, so a warm performance allocates nothing for a note. */
#include "runtime/instances.h"

#include <math.h>
#include <string.h>

#include "runtime/lifetime.h"
#include "runtime/state.h"
#include "vm/table_calls.h"

enum { FIRST_CAPACITY = 16 };

/* The arguments of INSTR and SEND. */
enum { INSTR_INSTRUMENT, INSTR_DELAY, INSTR_DURATION, INSTR_FIRST_FIELD };
enum { SEND_INDEX, SEND_FIRST_FIELD };

bool roster_open(Performance *performance)
{
    Roster *roster = &performance->roster;
    size_t count = performance->routing->instrument_count;
    roster->next_release = NEVER;
    roster->live_words = count / LIVE_WORD_BITS + 1;
    roster->live = performance_allocate(performance, roster->live_words, sizeof(uint64_t));
    roster->sections = performance_allocate(performance, count, sizeof(Section));
    if (!roster->live || !roster->sections)
        return false;
    for (size_t index = 0; index < count; index++) {
        Section *section = &roster->sections[index];
        section->instrument = &performance->world.module->instruments[index];
        section->routed = &performance->routing->instruments[index];
        section->next_release = NEVER;
        if (!names_put(&roster->instruments, performance->world.memory, section->routed->name,
                       section))
            return false;
    }
    return true;
}

void roster_close(Performance *performance)
{
    Roster *roster = &performance->roster;
    Memory *memory = performance->world.memory;
    size_t count = roster->sections ? performance->routing->instrument_count : 0;
    for (size_t index = 0; index < count; index++) {
        Section *section = &roster->sections[index];
        for (size_t n = 0; n < section->count; n++)
            voice_destroy(section->voices[n]);
        for (Instance *spare = section->spare, *next = NULL; spare; spare = next) {
            next = spare->next;
            voice_destroy(&spare->voice);
        }
    }
    pool_return(performance->world.pool, roster->arrays);
    memory_release(memory, roster->sections);
    memory_release(memory, roster->live);
    memory_release(memory, roster->instruments.entries);
    memory_release(memory, roster->labels.entries);
}

Instance *roster_walk(const Roster *roster, RosterWalk *walk)
{
    for (Section *section = NULL; (section = roster_live_from(roster, walk->section));) {
        walk->section = section->instrument->index;
        if (walk->voice < section->count)
            return instance_of(section->voices[walk->voice++]);
        *walk = (RosterWalk){.section = walk->section + 1};
    }
    return NULL;
}

static bool attach_label(Performance *performance, Instance *instance, const char *label)
{
    Names *labels = &performance->roster.labels;
    Instance *first = names_find(labels, label);
    if (!names_put(labels, performance->world.memory, label, instance))
        return false;
    memcpy(instance->label, label, strnlen(label, NAME_KEY_LENGTH));
    instance->next = first;
    if (first)
        first->previous = instance;
    return true;
}

static void detach_label(Roster *roster, Instance *instance)
{
    if (instance->next)
        instance->next->previous = instance->previous;
    if (instance->previous)
        instance->previous->next = instance->next;
    else if (instance->next)
        names_replace(&roster->labels, instance->label, instance->next);
    else
        names_remove(&roster->labels, instance->label);
}

/* The old array is kept, since an engine may be reading it while an opcode starts a note. */
static bool make_room(Performance *performance, Section *section)
{
    if (section->count < section->capacity)
        return true;
    size_t capacity = section->capacity ? 2 * section->capacity : FIRST_CAPACITY;
    Pool *pool = performance->world.pool;
    Voice **voices = pool_borrow(pool, &performance->roster.arrays, capacity * sizeof(Voice *));
    uint64_t *releases =
        pool_borrow(pool, &performance->roster.arrays, capacity * sizeof *releases);
    if (!voices || !releases)
        return false;
    for (size_t n = 0; n < section->count; n++) {
        voices[n] = section->voices[n];
        releases[n] = section->releases[n];
    }
    section->voices = voices;
    section->releases = releases;
    section->capacity = capacity;
    return true;
}

void section_keep_spare(Section *section, Instance *instance)
{
    voice_retire(&instance->voice);
    instance->next = section->spare;
    section->spare = instance;
}

Instance *section_take_spare(Performance *performance, Section *section)
{
    Instance *instance = section->spare;
    if (!instance)
        return instance_of(
            voice_create(&performance->world, section->instrument, sizeof *instance));
    section->spare = instance->next;
    voice_renew(&instance->voice);
    memset((unsigned char *)instance + sizeof(Voice), 0, sizeof *instance - sizeof(Voice));
    return instance;
}

static bool is_within_limits(Performance *performance, const NoteRequest *request)
{
    World *world = &performance->world;
    const Limits *limits = performance->options.limits;
    const char *name = request->section->routed->name;
    if (performance->roster.alive >= limits->instances) {
        world_abort_at(world, request->position,
                       "a note of '%s' is one more than the %zu that may be alive at once "
                       "(--limit instances)",
                       name, limits->instances);
    } else if (performance->roster.depth >= limits->nesting) {
        world_abort_at(world, request->position,
                       "'%s' is started by a chain of %zu notes, each in the i-pass of the last "
                       "(--limit nesting)",
                       name, limits->nesting);
    }
    return !world_is_aborted(world);
}

static void move_voices(Section *section, size_t to, size_t from, size_t count)
{
    if (count == 0 || to == from)
        return;
    memmove(&section->voices[to], &section->voices[from], count * sizeof(Voice *));
    memmove(&section->releases[to], &section->releases[from], count * sizeof(uint64_t));
}

static void enrol(Roster *roster, Section *section, Instance *instance, bool joins_now)
{
    size_t index = section->instrument->index;
    size_t place = joins_now ? section->running++ : section->count;
    move_voices(section, place + 1, place, section->count - place);
    section->voices[place] = &instance->voice;
    section->releases[place] = instance->release_cycle;
    section->count++;
    roster->live[index / LIVE_WORD_BITS] |= UINT64_C(1) << (index % LIVE_WORD_BITS);
    roster->needs_sweep |= !joins_now;
    roster->sharing_has_changed |= section->instrument->uses_shared_table_at_audio_rate;
    roster->notes_alive++;
    if (++roster->alive > roster->most_alive)
        roster->most_alive = roster->alive;
}

/* All that comes before the i-pass. NULL if the performance has been stopped. */
static Instance *instantiate(Performance *performance, const NoteRequest *request, bool joins_now)
{
    World *world = &performance->world;
    Section *section = request->section;
    if (!is_within_limits(performance, request))
        return NULL;
    Instance *instance =
        make_room(performance, section) ? section_take_spare(performance, section) : NULL;
    if (!instance) {
        world_run_out_of_memory(world, request->position);
        return NULL;
    }

    Voice *voice = &instance->voice;
    voice->serial = performance->roster.started++;
    voice->first_cycle = world->cycle + !joins_now;
    voice->input = performance->mixer.silence;

    for (size_t n = 0; n < request->field_count && n < section->routed->field_count; n++)
        voice->frame[SLOT_FIRST_FIELD + n] = request->fields[n];
    instance->lineage = request->lineage;
    midi_attach(performance, instance);
    lifetime_begin(performance, instance, request->duration);
    enrol(&performance->roster, section, instance, joins_now);
    if (request->label && !attach_label(performance, instance, request->label))
        world_run_out_of_memory(world, request->position);
    return instance;
}

static void run_init(Performance *performance, Instance *instance)
{
    performance->roster.depth++;
    engine_run_init(performance->engine, &instance->voice);
    performance->roster.depth--;
}

void instances_start_note(Performance *performance, const NoteRequest *request)
{
    Instance *instance = instantiate(performance, request, true);
    if (instance && !recorder_claims(performance, instance))
        run_init(performance, instance);
}

void instances_start_midi_note(Performance *performance, const NoteRequest *request)
{
    Instance *instance = instantiate(performance, request, true);
    if (!instance)
        return;
    instance->is_midi_note = true;
    instance->key_state = KEY_DOWN;
    run_init(performance, instance);
}

static void take_fields(Instance *instance, const Call *call, size_t first_field)
{
    for (size_t argument = first_field; argument < call->operand_count; argument++)
        instance->voice.frame[SLOT_FIRST_FIELD + argument - first_field] =
            call_value(call, argument);
}

/* The standard does not order an instrument against itself. Its children go with it, as in sfront.
 */
static bool joins_this_period(const Performance *performance, const Instance *parent, size_t index)
{
    if (performance->stage != STAGE_IN_PERIOD)
        return true;
    bool parent_has_joined = parent->voice.first_cycle <= performance->world.cycle;
    return index >= performance->roster.first_joinable &&
           index >= parent->voice.instrument->index + !parent_has_joined;
}

void instances_start_child(Performance *performance, const Call *call)
{
    Roster *roster = &performance->roster;
    const Instance *parent = instance_of(call->voice);
    size_t index = (size_t)call_value(call, INSTR_INSTRUMENT);
    double delay = (double)call_value(call, INSTR_DELAY);
    NoteRequest request = {.section = &roster->sections[index],
                           .duration = (double)call_value(call, INSTR_DURATION),
                           .lineage = parent->lineage,
                           .position = call->site->position};
    if (!isfinite(delay) || !isfinite(request.duration)) {
        world_report(&performance->world, call->site,
                     "the delay or the duration of '%s' is not a finite number",
                     request.section->routed->name);
        return;
    }
    request.lineage.touch = parent->voice.frame[SLOT_MIDI_TOUCH];
    request.lineage.generation = ending_child_generation(performance, parent);

    double cycles = delay > 0 ? forgive_rounding(delay / performance->clock.beats_per_cycle) : 0;
    if (cycles >= 1) {
        agenda_add_child(performance, &request, cycles, call, INSTR_FIRST_FIELD);
        return;
    }
    bool joins_now = joins_this_period(performance, parent, index);
    Instance *child = instantiate(performance, &request, joins_now);
    if (!child)
        return;
    take_fields(child, call, INSTR_FIRST_FIELD);
    if (!recorder_claims(performance, child))
        run_init(performance, child);

    /* The step that releases notes may be past, and this one may be due at once. */
    if (joins_now && roster->has_begun_passes && child->release_cycle <= performance->world.cycle)
        lifetime_release(performance, child);
}

static Instance *instantiate_background(Performance *performance, size_t index, Position position)
{
    NoteRequest request = {.section = &performance->roster.sections[index],
                           .duration = ENDLESS,
                           .lineage = {.key = NO_KEY},
                           .position = position};
    Instance *instance = instantiate(performance, &request, true);
    if (instance) {
        instance->is_background = true;
        performance->roster.notes_alive--;
    }
    return instance;
}

void instances_start_send(Performance *performance, const Call *call)
{
    const Send *send = &performance->routing->sends[(size_t)call_value(call, SEND_INDEX)];
    Instance *instance =
        instantiate_background(performance, send->instrument, call->site->position);
    if (!instance)
        return;
    instance->send = send;
    performance->roster.sections[send->instrument].sends++;
    take_fields(instance, call, SEND_FIRST_FIELD);
    mixer_connect(performance, instance);
    run_init(performance, instance);
}

void instances_run_startup(Performance *performance)
{
    if (performance->routing->startup == ROUTING_NONE)
        return;
    Instance *instance =
        instantiate_background(performance, performance->routing->startup, (Position){0});
    if (instance)
        run_init(performance, instance);
}

void instances_run_setup(Performance *performance)
{
    World *world = &performance->world;
    size_t early_instances = performance->roster.alive;
    Instance *setup = instance_of(voice_create(world, world->module->setup, sizeof *setup));
    if (!setup) {
        world_run_out_of_memory(world, (Position){0});
        return;
    }
    setup->voice.serial = NEVER;
    setup->voice.midi = performance->midi.master->values;
    setup->voice.input = performance->mixer.silence;
    setup->voice.frame[SLOT_DUR] = ENDLESS;
    run_init(performance, setup);
    voice_destroy(&setup->voice);

    /* `startup`, and what it started, imported tables that did not exist yet. */
    RosterWalk walk = {0};
    for (Instance *instance = NULL; (instance = roster_walk(&performance->roster, &walk));) {
        if (instance->voice.serial >= early_instances)
            continue;
        for (uint32_t table = 0; table < world->module->table_count; table++)
            voice_follow_table(&instance->voice, table);
    }
}

void instances_run_control(Performance *performance)
{
    Roster *roster = &performance->roster;
    roster->has_begun_passes = true;
    for (Section *section = roster_first(roster); section; section = roster_next(roster, section)) {
        if (!section->instrument->has_control_pass || section->is_shared_out)
            continue;
        roster->first_joinable = section->instrument->index;

        /* A pass may start notes of its own instrument, which then run in this loop. */
        for (size_t n = 0; n < section->running; n++)
            if (section->recorded == 0 || !instance_of(section->voices[n])->is_recorded)
                engine_run_control(performance->engine, section->voices[n]);
    }
    roster->first_joinable = performance->routing->instrument_count;
}

static void destroy(Performance *performance, Section *section, Instance *instance)
{
    Roster *roster = &performance->roster;
    if (instance->is_recorded)
        recorder_forget(performance, instance);
    if (instance->label[0])
        detach_label(roster, instance);
    roster->alive--;
    roster->notes_alive -= !instance->is_background;
    roster->sharing_has_changed |= section->instrument->uses_shared_table_at_audio_rate;
    section->sends -= instance->send != NULL;
    section_keep_spare(section, instance);
}

/* Keeps the order of the survivors: it fixes the order in which their sound is summed. */
static void remove_the_dead(Performance *performance, Section *section)
{
    uint64_t last_suspect = section->releases_are_stale ? NEVER : performance->world.cycle;
    const uint64_t *releases = section->releases;
    size_t count = section->count;
    size_t kept = 0;
    size_t unmoved = 0; /* the first survivor that is not yet among the kept */
    for (size_t n = 0; n < count; n++) {
        if (releases[n] > last_suspect)
            continue;
        Instance *instance = instance_of(section->voices[n]);
        if (!instance->is_released || lifetime_reprieve(performance, instance))
            continue;
        destroy(performance, section, instance);
        move_voices(section, kept, unmoved, n - unmoved);
        kept += n - unmoved;
        unmoved = n + 1;
    }
    move_voices(section, kept, unmoved, count - unmoved);
    section->count = kept + count - unmoved;
    section->has_released = false;
}

void instances_sweep(Performance *performance)
{
    Roster *roster = &performance->roster;
    roster->has_begun_passes = false;
    roster->first_joinable = 0;
    if (!roster->needs_sweep)
        return;
    roster->needs_sweep = false;
    for (Section *section = roster_first(roster); section; section = roster_next(roster, section)) {
        size_t index = section->instrument->index;
        if (section->has_released)
            remove_the_dead(performance, section);
        section->running = section->count;
        if (section->count == 0)
            roster->live[index / LIVE_WORD_BITS] &= ~(UINT64_C(1) << (index % LIVE_WORD_BITS));
    }
}
