/* Buses are cleared for each block, so an effect hears only what was sequenced before it. */
#include "runtime/mixer.h"

#include <string.h>

#include "runtime/state.h"

enum { BLOCK_BYTES = BLOCK_FRAMES * sizeof(float) };

bool mixer_open(Performance *performance)
{
    static const MixKernels *const KERNELS[SIMD_LEVELS] = SIMD_VARIANTS(mix_kernels);
    const Routing *routing = performance->routing;
    size_t most_ports = 1;
    size_t widest_input = 1;
    for (size_t index = 0; index < routing->instrument_count; index++) {
        const RoutedInstrument *routed = &routing->instruments[index];
        most_ports = routed->port_count > most_ports ? routed->port_count : most_ports;
        widest_input = routed->input_width > widest_input ? routed->input_width : widest_input;
    }
    Mixer *mixer = &performance->mixer;
    *mixer = (Mixer){
        .kernels = KERNELS[performance->world.simd],
        .workspace = workspace_create(performance->engine),
        .buses = performance_allocate(performance, routing->bus_channel_count, BLOCK_BYTES),
        .ports = performance_allocate(performance, most_ports, BLOCK_BYTES),
        .silence = performance_allocate(performance, widest_input, BLOCK_BYTES),
        .block_frames = BLOCK_FRAMES,
    };
    performance->outlet.kernels = mixer->kernels;
    performance->outlet.channels = routing->buses[routing->sound_bus].width;
    return mixer->workspace && mixer->buses && mixer->ports && mixer->silence;
}

void mixer_close(Performance *performance)
{
    Mixer *mixer = &performance->mixer;
    if (mixer->workspace)
        workspace_destroy(mixer->workspace);
    memory_release(performance->world.memory, mixer->buses);
    memory_release(performance->world.memory, mixer->ports);
    memory_release(performance->world.memory, mixer->silence);
    memory_release(performance->world.memory, performance->outlet.samples);
}

static float *bus_block(const Performance *performance, uint32_t bus)
{
    return performance->mixer.buses +
           (size_t)performance->routing->buses[bus].first_channel * BLOCK_FRAMES;
}

/* Each bus is one group. The input may bring groups of its own, and 0 for none (5.11.2). */
static void number_groups(const Performance *performance, const Send *send, float *groups)
{
    const Routing *routing = performance->routing;
    size_t width = routing->instruments[send->instrument].input_width;
    size_t channel = 0;
    float last_group = 0;
    for (size_t n = 0; n < send->bus_count; n++) {
        const float *own_groups =
            send->buses[n] == routing->input_bus ? performance->options.input_groups : NULL;
        float before = last_group;
        for (size_t c = 0; c < routing->buses[send->buses[n]].width && channel < width; c++) {
            float own = own_groups ? own_groups[c] : 1;
            groups[channel++] = own > 0 ? before + own : 0;
            last_group = before + own > last_group ? before + own : last_group;
        }
    }
}

static bool can_read_in_place(const Routing *routing, const Send *send)
{
    uint32_t first = routing->buses[send->buses[0]].first_channel;
    uint32_t width = 0;
    for (size_t n = 0; n < send->bus_count; n++) {
        const Bus *bus = &routing->buses[send->buses[n]];
        if (bus->first_channel != first + width)
            return false;
        width += bus->width;
    }
    return width >= routing->instruments[send->instrument].input_width;
}

void mixer_connect(Performance *performance, Instance *instance)
{
    const Send *send = instance->send;
    const RoutedInstrument *routed = &performance->routing->instruments[send->instrument];
    Voice *voice = &instance->voice;
    number_groups(performance, send, voice->frame + SLOT_FIRST_FIELD + routed->field_count);
    if (can_read_in_place(performance->routing, send)) {
        voice->input = bus_block(performance, send->buses[0]);
        return;
    }
    instance->gathered_input = voice_allocate(voice, (size_t)routed->input_width * BLOCK_BYTES);
    if (instance->gathered_input)
        voice->input = instance->gathered_input;
    else
        world_run_out_of_memory(&performance->world, (Position){0});
}

static void gather_input(const Performance *performance, const Instance *instance, size_t frames)
{
    const Routing *routing = performance->routing;
    const Send *send = instance->send;
    size_t width = routing->instruments[send->instrument].input_width;
    size_t channel = 0;
    for (size_t n = 0; n < send->bus_count; n++) {
        const float *block = bus_block(performance, send->buses[n]);
        for (size_t c = 0; c < routing->buses[send->buses[n]].width && channel < width; c++) {
            memcpy(instance->gathered_input + channel++ * BLOCK_FRAMES, block + c * BLOCK_FRAMES,
                   frames * sizeof(float));
        }
    }
}

static bool share_a_table(const Instrument *a, const Instrument *b)
{
    for (size_t i = 0; i < a->shared_table_count; i++) {
        for (size_t j = 0; j < b->shared_table_count; j++)
            if (a->shared_tables[i] == b->shared_tables[j])
                return true;
    }
    return false;
}

static bool is_overheard(const Roster *roster, const Section *writer)
{
    for (Section *other = roster_first(roster); other; other = roster_next(roster, other))
        if (other == writer ? other->count > 1
                            : other->instrument->uses_shared_table_at_audio_rate &&
                                  share_a_table(writer->instrument, other->instrument))
            return true;
    return false;
}

void mixer_choose_block(Performance *performance)
{
    Roster *roster = &performance->roster;
    if (!roster->sharing_has_changed)
        return;
    roster->sharing_has_changed = false;
    performance->mixer.block_frames = BLOCK_FRAMES;
    for (Section *section = roster_first(roster); section; section = roster_next(roster, section))
        if (section->instrument->writes_shared_table_at_audio_rate && is_overheard(roster, section))
            performance->mixer.block_frames = 1;
}

void mixer_begin_block(Performance *performance, size_t frames)
{
    const Routing *routing = performance->routing;
    const Synthesizer *synthesizer = performance->options.synthesizer;
    performance->mixer.kernels->clear(performance->mixer.buses, routing->bus_channel_count, frames);
    float *input = bus_block(performance, routing->input_bus);
    performance->input.block_frames = 0;
    if (synthesizer && synthesizer->render &&
        routing->buses[routing->input_bus].width == SYNTHESIZER_CHANNELS)
        synthesizer->render(synthesizer->context, input, frames);
    else if (input_is_open(&performance->input))
        input_read_block(&performance->input, input, frames);
}

void mixer_run_section(Performance *performance, const Section *section, size_t frames)
{
    const Mixer *mixer = &performance->mixer;
    for (size_t n = 0, sends = section->sends; sends > 0 && n < section->running; n++) {
        const Instance *instance = instance_of(section->voices[n]);
        if (instance->gathered_input)
            gather_input(performance, instance, frames);
        sends -= instance->send != NULL;
    }
    const size_t size = BATCH_VOICES;
    Batch batch = {.frames = frames,
                   .starts_period = performance->frame_in_period == 0,
                   .ports = mixer->ports};
    for (size_t first = 0; first < section->running; first += size) {
        batch.voices = section->voices + first;
        batch.voice_count = section->running - first < size ? section->running - first : size;
        if (section->recorded > 0)
            recorder_run_audio(performance, &batch);
        else
            engine_run_audio(performance->engine, mixer->workspace, &batch);
        mixer->kernels->add_ports(mixer->buses, mixer->ports, section->routed, frames);
    }
}

void mixer_finish_block(Performance *performance, size_t frames)
{
    size_t certain = performance->horizon.is_busy ? frames : performance->input.block_frames;
    if (!outlet_add(&performance->outlet, performance->world.memory,
                    bus_block(performance, performance->routing->sound_bus), frames, certain))
        world_run_out_of_memory(&performance->world, (Position){0});
    performance->frame_in_period += (uint32_t)frames;
}
