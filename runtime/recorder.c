/* Chooses what to record, and mixes recordings with the voices that are played as usual. */
#include "runtime/recorder.h"

#include "runtime/forecast.h"
#include "runtime/state.h"
#include "support/number.h"

enum {
    SHORT_PERIOD_FRAMES = 32,
    SHORT_NOTE_SAMPLES = 1 << 13,
    FEW_VOICES = 4,
    LEAST_LANE_GAIN = 2, /* the time that notes fill, over that of the longest */
    MOST_RECORDED_BYTES = 18 << 20,
    LEAST_BUDGET_RATIO = 16, /* recordings never crowd out what the piece needs */
    LONGEST_NOTE_CYCLES = MOST_RECORDED_BYTES
};

static bool keeps_to_itself(const Section *section)
{
    const Instrument *instrument = section->instrument;
    return instrument->has_audio_pass && section->routed->port_count > 0 &&
           instrument->init_is_isolated && instrument->control_is_private &&
           instrument->control_is_isolated && instrument->control_count == 0;
}

bool recorder_open(Performance *performance)
{
    Recorder *recorder = &performance->recorder;
    size_t count = performance->routing->instrument_count;
    size_t most_ports = 0;
    recorder->is_stopped =
        performance->options.is_live || performance->options.engine == ENGINE_REFERENCE ||
        performance->world.memory->limit / LEAST_BUDGET_RATIO < MOST_RECORDED_BYTES;

    /* Catching up needs every instrument to stand at the same frame, so no a-pass may cause it. */
    for (size_t index = 0; index < count; index++)
        recorder->is_stopped |= !performance->world.module->instruments[index].audio_is_private;
    for (size_t index = 0; index < count && !recorder->is_stopped; index++) {
        Section *section = &performance->roster.sections[index];
        const Instrument *instrument = section->instrument;
        section->may_be_recorded =
            keeps_to_itself(section) && (instrument->ignores_periods || instrument->runs_in_lanes);
        if (section->may_be_recorded && section->routed->port_count > most_ports)
            most_ports = section->routed->port_count;
    }
    if (most_ports == 0)
        return true;
    recorder->errors =
        error_log_create(performance->world.memory, performance->world.module->site_count, NULL);
    recorder->ports =
        performance_allocate(performance, most_ports * BATCH_VOICES, BLOCK_FRAMES * sizeof(float));
    return recorder->errors && recorder->ports;
}

static Section *section_of(Performance *performance, const Instance *instance)
{
    return &performance->roster.sections[instance->voice.instrument->index];
}

static size_t recording_bytes(const Section *section, uint64_t frames)
{
    return (size_t)frames * section->routed->port_count * sizeof(float);
}

static void drop_cue(Performance *performance, Instance *cue)
{
    performance->recorder.cues--;
    performance->recorder.bytes -=
        recording_bytes(section_of(performance, cue), cue->recording_stride);
    cue->recording_stride = 0;
}

void recorder_forget(Performance *performance, Instance *instance)
{
    drop_cue(performance, instance);
    section_of(performance, instance)->recorded--;
    instance->is_recorded = false;
}

static void play_as_usual(Performance *performance, Instance *instance)
{
    recorder_forget(performance, instance);
    voice_retire(&instance->voice); /* it holds nothing but its recording */
    session_catch_up(performance, instance);
}

static void drop_plans(Performance *performance)
{
    Recorder *recorder = &performance->recorder;
    while (recorder->sessions) {
        Session *session = recorder->sessions;
        recorder->sessions = session->next;
        session_close(session);
        pool_return(performance->world.pool, session->loan);
    }
    for (size_t index = 0; recorder->cues > 0 && index < performance->routing->instrument_count;
         index++) {
        Section *section = &performance->roster.sections[index];
        while (section->foreseen) {
            Instance *cue = section->foreseen;
            section->foreseen = cue->next_cue;
            drop_cue(performance, cue);
            section_keep_spare(section, cue);
        }
    }
    recorder->claimed = NULL;
}

void recorder_interrupt(Performance *performance)
{
    if (performance->recorder.cues == 0)
        return;
    performance->recorder.is_stopped = true;
    drop_plans(performance);
    RosterWalk walk = {0};
    for (Instance *instance = NULL; (instance = roster_walk(&performance->roster, &walk));)
        if (instance->is_recorded)
            play_as_usual(performance, instance);
}

void recorder_close(Performance *performance)
{
    drop_plans(performance);
    memory_release(performance->world.memory, performance->recorder.errors);
    memory_release(performance->world.memory, performance->recorder.ports);
}

static bool is_as_foreseen(const Section *section, const Instance *real, const Instance *cue)
{
    for (size_t n = 0; n < section_first_values(section); n++)
        if (float_to_bits(real->voice.frame[n]) != float_to_bits(cue->voice.frame[n]))
            return false;
    return real->voice.serial == cue->voice.serial && real->voice.midi == cue->voice.midi &&
           real->voice.first_cycle == cue->voice.first_cycle &&
           real->release_cycle == cue->release_cycle;
}

static bool adopt_recording(Performance *performance, Section *section, Instance *instance)
{
    Instance *cue = section->foreseen;
    if (!is_as_foreseen(section, instance, cue)) {
        recorder_interrupt(performance);
        return false;
    }
    section->foreseen = cue->next_cue;
    instance->recording = cue->recording;
    instance->recording_stride = cue->recording_stride;
    instance->voice.loan = cue->voice.loan;
    cue->voice.loan = (PoolLoan){0};
    section_keep_spare(section, cue);
    return true;
}

static bool is_short(const Section *section, const Instance *instance)
{
    return section->instrument->ignores_periods &&
           instance->voice.world->period_frames <= SHORT_PERIOD_FRAMES &&
           note_frames(instance) * section->routed->port_count <= SHORT_NOTE_SAMPLES;
}

static bool has_bounded_length(const Instance *instance)
{
    return instance->release_cycle < instance->voice.first_cycle + LONGEST_NOTE_CYCLES;
}

static bool is_worth_claiming(const Performance *performance, const Section *section,
                              const Instance *instance)
{
    const Agenda *agenda = &performance->agenda;
    uint64_t now = performance->world.cycle;
    if (performance->stage != STAGE_IN_PERIOD || agenda->last_change == now ||
        instance->release_cycle >= agenda->next_change ||
        instance->voice.first_cycle >= agenda->next_change || !has_bounded_length(instance))
        return false;
    return is_short(section, instance) ||
           (section->instrument->runs_in_lanes && now >= section->next_forecast &&
            agenda->notes.count > 0 && section->count - section->recorded <= FEW_VOICES);
}

bool recorder_claims(Performance *performance, Instance *instance)
{
    Recorder *recorder = &performance->recorder;
    Section *section = section_of(performance, instance);
    if (!section->may_be_recorded || recorder->is_stopped)
        return false;
    if (section->foreseen) {
        if (!adopt_recording(performance, section, instance))
            return false;
    } else if (is_worth_claiming(performance, section, instance)) {
        *(recorder->claimed ? &recorder->last_claimed->next_cue : &recorder->claimed) = instance;
        recorder->last_claimed = instance;
        recorder->cues++;
    } else {
        return false;
    }
    instance->is_recorded = true;
    section->recorded++;
    return true;
}

/* How many of the notes, from the first, the budget has room for. */
static size_t count_affordable(Performance *performance, Instance *const *cues, size_t count)
{
    uint64_t bytes = performance->recorder.bytes;
    for (size_t n = 0; n < count; n++) {
        if (!has_bounded_length(cues[n]))
            return n;
        bytes += note_frames(cues[n]) * section_of(performance, cues[n])->routed->port_count *
                 sizeof(float);
        if (bytes > MOST_RECORDED_BYTES)
            return n;
    }
    return count;
}

/* Long recordings come in all sizes, and would pile up in the pool. */
static bool allocate_recordings(Performance *performance, Instance *const *cues, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        Instance *cue = cues[n];
        const Section *section = section_of(performance, cue);
        size_t stride = (size_t)note_frames(cue) + RECORDING_PADDING;
        size_t bytes = recording_bytes(section, stride);
        cue->recording = (is_short(section, cue) ? pool_borrow_as_is : pool_borrow_once)(
            performance->world.pool, &cue->voice.loan, bytes);
        if (!cue->recording)
            return false;
        cue->recording_stride = stride;
        performance->recorder.bytes += bytes;
        performance->recorder.notes_recorded++;
    }
    return true;
}

static bool record_at_once(Performance *performance, Instance *const *cues, size_t count)
{
    if (!allocate_recordings(performance, cues, count))
        return false;
    Session session;
    bool is_open = session_open(performance, &session, cues, count);
    if (is_open)
        session_record_all(performance, &session);
    session_close(&session);
    return is_open;
}

/* Played as usual, notes take as long as any of them sounds; in lanes, as long as the longest. */
static bool lanes_would_pay(Instance *const *cues, size_t count)
{
    uint64_t sounding = 0;
    uint64_t covered = 0;
    uint64_t longest = 0;
    for (size_t n = 0; n < count; n++) {
        uint64_t frames = note_frames(cues[n]);
        uint64_t start = cues[n]->voice.first_cycle * cues[n]->voice.world->period_frames;
        if (start + frames > covered) {
            sounding += start + frames - (start > covered ? start : covered);
            covered = start + frames;
        }
        longest = frames > longest ? frames : longest;
    }
    return count > 0 && sounding >= LEAST_LANE_GAIN * longest;
}

/* Adds foreseen notes to those in `cues`, and gives the new count; 0 if lanes would not pay. */
static size_t add_foreseen(Performance *performance, Instance **cues, size_t count)
{
    Section *section = section_of(performance, cues[0]);
    size_t offered = count;
    if (!section->foreseen)
        offered += forecast_notes(performance, cues[0], cues + count, BATCH_VOICES - count);
    size_t taken = count_affordable(performance, cues, offered);
    if (taken <= count || !lanes_would_pay(cues, taken)) {
        section->next_forecast = cues[offered / 2]->voice.first_cycle;
        taken = 0;
    }
    for (size_t n = offered; n-- > count;) {
        if (n >= taken) {
            section_keep_spare(section, cues[n]);
            continue;
        }
        cues[n]->next_cue = section->foreseen;
        section->foreseen = cues[n];
        performance->recorder.cues++;
    }
    return taken;
}

static bool start_session(Performance *performance, Instance *const *cues, size_t count)
{
    PoolLoan loan = {0};
    Session *session = pool_borrow(performance->world.pool, &loan, sizeof *session);
    if (!session)
        return false;
    session->loan = loan;
    session->next = performance->recorder.sessions;
    performance->recorder.sessions = session;
    return allocate_recordings(performance, cues, count) &&
           session_open(performance, session, cues, count);
}

/* Deals with the first claimed notes that can go together. False if memory has run out. */
static bool record_next_claims(Performance *performance)
{
    Recorder *recorder = &performance->recorder;
    Section *section = section_of(performance, recorder->claimed);
    bool are_short = is_short(section, recorder->claimed);
    Instance *cues[BATCH_VOICES];
    size_t count = 0;
    do {
        cues[count++] = recorder->claimed;
        recorder->claimed = recorder->claimed->next_cue;
    } while (recorder->claimed && count < BATCH_VOICES &&
             recorder->claimed->voice.instrument == section->instrument &&
             is_short(section, recorder->claimed) == are_short);

    if (are_short && count_affordable(performance, cues, count) == count)
        return record_at_once(performance, cues, count);
    size_t in_lanes = are_short ? 0 : add_foreseen(performance, cues, count);
    if (in_lanes > 0)
        return start_session(performance, cues, in_lanes);
    for (size_t n = 0; n < count; n++)
        play_as_usual(performance, cues[n]);
    return true;
}

void recorder_advance(Performance *performance)
{
    Recorder *recorder = &performance->recorder;
    bool is_well = true;
    while (is_well && recorder->claimed)
        is_well = record_next_claims(performance);
    for (Session **link = &recorder->sessions; is_well && *link;) {
        Session *session = *link;
        session_record_period(performance, session);
        if (session->count > 0) {
            link = &session->next;
        } else {
            *link = session->next;
            pool_return(performance->world.pool, session->loan);
        }
    }

    /* An error must be told at its own time, if that ever comes: the real instance will see to it.
     */
    if (!is_well || error_log_count(recorder->errors) > 0)
        recorder_interrupt(performance);
}

void recorder_run_audio(Performance *performance, const Batch *batch)
{
    const World *world = &performance->world;
    size_t port_count = section_of(performance, instance_of(batch->voices[0]))->routed->port_count;
    Voice *played[BATCH_VOICES];
    Batch rest = *batch;
    rest.voices = played;
    rest.voice_count = 0;
    rest.ports = performance->recorder.ports;
    rest.voice_stride = port_count * BLOCK_FRAMES;

    VoicePorts sources[BATCH_VOICES];
    for (size_t n = 0; n < batch->voice_count; n++) {
        const Instance *instance = instance_of(batch->voices[n]);
        if (instance->is_recorded) {
            size_t frame =
                (size_t)(world->cycle - instance->voice.first_cycle) * world->period_frames +
                performance->frame_in_period;
            sources[n] = (VoicePorts){instance->recording + frame, instance->recording_stride};
        } else {
            sources[n] =
                (VoicePorts){rest.ports + rest.voice_count * rest.voice_stride, BLOCK_FRAMES};
            played[rest.voice_count++] = batch->voices[n];
        }
    }
    if (rest.voice_count == batch->voice_count) {
        engine_run_audio(performance->engine, performance->mixer.workspace, batch);
        return;
    }
    if (rest.voice_count > 0)
        engine_run_audio(performance->engine, performance->mixer.workspace, &rest);
    performance->mixer.kernels->sum_voices(batch->ports, port_count, sources, batch->voice_count,
                                           batch->frames);
}
