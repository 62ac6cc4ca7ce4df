/* A recording is one port after another, each as long as the note and its padding. */
#include "runtime/session.h"

#include <string.h>

#include "runtime/state.h"

bool session_open(Performance *performance, Session *session, Instance *const *cues, size_t count)
{
    Section *section = &performance->roster.sections[cues[0]->voice.instrument->index];
    session->section = section;
    session->world = performance->world;
    session->world.errors = performance->recorder.errors;
    session->frames_done = 0;
    for (session->count = 0; session->count < count; session->count++) {
        const Instance *cue = cues[session->count];
        Instance *stand_in = section_take_spare(performance, section);
        if (!stand_in)
            return false;
        Voice *voice = &stand_in->voice;
        memcpy(voice->frame, cue->voice.frame, section_first_values(section) * sizeof(float));
        voice->frame[SLOT_RELEASED] = 0;
        voice->world = &session->world;
        voice->first_cycle = session->world.cycle;
        voice->serial = cue->voice.serial;
        voice->midi = cue->voice.midi;
        voice->input = cue->voice.input;
        session->stand_ins[session->count] = voice;
        session->takes[session->count] =
            (Take){cue->recording, cue->recording_stride - RECORDING_PADDING};
        engine_run_init(performance->engine, voice);
    }
    return true;
}

static void dismiss(Session *session, size_t index)
{
    Voice *voice = session->stand_ins[index];
    voice->world = &session->world.performance->world;
    section_keep_spare(session->section, instance_of(voice));
    session->count--;
    session->stand_ins[index] = session->stand_ins[session->count];
    session->takes[index] = session->takes[session->count];
}

void session_close(Session *session)
{
    while (session->count > 0)
        dismiss(session, session->count - 1);
}

static void record_block(Performance *performance, Session *session, size_t frames,
                         bool starts_period)
{
    size_t port_count = session->section->routed->port_count;
    Batch batch = {.voices = session->stand_ins,
                   .voice_count = session->count,
                   .frames = frames,
                   .starts_period = starts_period,
                   .ports = performance->recorder.ports,
                   .voice_stride = port_count * BLOCK_FRAMES};
    engine_run_audio(performance->engine, performance->mixer.workspace, &batch);
    size_t done = session->frames_done;
    session->frames_done += frames;
    for (size_t n = session->count; n-- > 0;) {
        Take take = session->takes[n];
        size_t kept = take.frames - done < frames ? take.frames - done : frames;
        performance->mixer.kernels->save_ports(
            take.recording + done, take.frames + RECORDING_PADDING,
            batch.ports + n * batch.voice_stride, port_count, kept);
        if (take.frames <= session->frames_done)
            dismiss(session, n);
    }
}

void session_record_period(Performance *performance, Session *session)
{
    size_t period_frames = session->world.period_frames;
    for (size_t n = 0; n < session->count; n++) {
        Voice *voice = session->stand_ins[n];
        if (session->takes[n].frames == session->frames_done + period_frames)
            voice->frame[SLOT_RELEASED] = 1;
        if (voice->instrument->has_control_pass)
            engine_run_control(performance->engine, voice);
    }
    for (size_t frame = 0; frame < period_frames; frame += BLOCK_FRAMES) {
        record_block(performance, session, block_length(BLOCK_FRAMES, period_frames, frame),
                     frame == 0);
    }
    session->world.cycle++;
}

void session_record_all(Performance *performance, Session *session)
{
    size_t longest = 0;
    for (size_t n = 0; n < session->count; n++)
        longest = session->takes[n].frames > longest ? session->takes[n].frames : longest;
    for (size_t frame = 0; frame < longest; frame += BLOCK_FRAMES)
        record_block(performance, session, block_length(BLOCK_FRAMES, longest, frame), frame == 0);
}

static void replay_period(Performance *performance, Voice *voice, size_t frames)
{
    engine_run_control(performance->engine, voice);
    for (size_t frame = 0; frame < frames; frame += BLOCK_FRAMES) {
        Batch batch = {.voices = &voice,
                       .voice_count = 1,
                       .frames = block_length(BLOCK_FRAMES, frames, frame),
                       .starts_period = frame == 0,
                       .ports = performance->recorder.ports};
        engine_run_audio(performance->engine, performance->mixer.workspace, &batch);
    }
}

void session_catch_up(Performance *performance, Instance *instance)
{
    Voice *voice = &instance->voice;
    uint64_t now = performance->world.cycle;
    World past = performance->world;
    past.cycle = (uint64_t)instance->start;
    voice->world = &past;
    voice->frame[SLOT_RELEASED] = 0;
    engine_run_init(performance->engine, voice);
    for (past.cycle = voice->first_cycle; past.cycle < now; past.cycle++)
        replay_period(performance, voice, past.period_frames);

    voice->world = &performance->world;
    voice->frame[SLOT_RELEASED] = instance->is_released ? 1 : 0;
    if (voice->first_cycle <= now && voice->instrument->index < performance->roster.first_joinable)
        replay_period(performance, voice, performance->frame_in_period);
}
