/* Drives the synthesizer as the scheduler does. */
#include "tests/bank/rig.h"

#include <math.h>
#include <string.h>

static void destroy(void *synthesizer)
{
    bank_synthesizer_destroy(synthesizer);
}

Synthesizer *rig_of_banks(const Bank *const *banks, size_t count)
{
    const Bank *const *kept = arena_copy(test_arena(), banks, count * sizeof(const Bank *));
    SynthesizerSetup setup = {PROFILE_BANK, kept, count, RATE, simd_best_level()};
    Synthesizer *rig = bank_synthesizer_create(arena_memory(test_arena()), &setup);
    REQUIRE(rig != NULL);
    arena_defer(test_arena(), destroy, rig);
    for (unsigned channel = 0; channel < MIDI_CHANNELS_PER_TRACK; channel++)
        send_message(rig, channel, MIDI_CONTROL_CHANGE, CONTROLLER_VOLUME, 127);
    return rig;
}

Synthesizer *rig_of(const Builder *builder)
{
    const Bank *bank = builder_bank(builder);
    return rig_of_banks(&bank, 1);
}

Synthesizer *rig_playing(int sample, const Setting *settings, size_t count)
{
    Builder builder = builder_make();
    builder_program(&builder, 0, 0, sample, settings, count);
    Synthesizer *rig = rig_of(&builder);
    key_on(rig, 69, 127);
    return rig;
}

void send_message(Synthesizer *rig, unsigned channel, MidiCommand command, int first, int second)
{
    MidiEvent event = {channel, (uint8_t)command, {(uint8_t)first, (uint8_t)second}, false};
    rig->take_midi(rig->context, &event, NULL, NULL);
}

void key_on(Synthesizer *rig, int key, int velocity)
{
    send_message(rig, 0, MIDI_NOTE_ON, key, velocity);
}

void key_off(Synthesizer *rig, int key)
{
    send_message(rig, 0, MIDI_NOTE_OFF, key, 0);
}

void control(Synthesizer *rig, int number, int value)
{
    send_message(rig, 0, MIDI_CONTROL_CHANGE, number, value);
}

Take record(Synthesizer *rig, double seconds)
{
    enum { PERIOD = 63 };
    size_t frames = (size_t)lround(seconds * RATE);
    float *all = ARENA_ARRAY(test_arena(), float, frames *SYNTHESIZER_CHANNELS);
    for (size_t done = 0; done < frames; done += PERIOD) {
        float block[SYNTHESIZER_CHANNELS * BLOCK_FRAMES];
        size_t run = frames - done < PERIOD ? frames - done : PERIOD;
        rig->render(rig->context, block, run);
        for (size_t c = 0; c < SYNTHESIZER_CHANNELS; c++)
            memcpy(all + c * frames + done, block + c * BLOCK_FRAMES, run * sizeof(float));
    }
    return (Take){all, all + frames, all + 2 * frames, all + 3 * frames, frames};
}

double settled_level(Synthesizer *rig)
{
    Take take = record(rig, 0.02);
    return take.left[take.frames - 1] / FULL;
}

double decibels(double ratio)
{
    return 20 * log10(fabs(ratio) + 1e-12);
}

double level_at(Take take, double seconds)
{
    return decibels(take.left[(size_t)(seconds * RATE)] / FULL);
}

double peak_level(Take take, double from_seconds)
{
    float peak = 0;
    for (size_t n = (size_t)(from_seconds * RATE); n < take.frames; n++)
        peak = fmaxf(peak, fabsf(take.left[n]));
    return decibels(peak / FULL);
}

double pitch_between(Take take, double from_seconds, double to_seconds)
{
    double first = 0;
    double last = 0;
    int cycles = -1;
    for (size_t n = (size_t)(from_seconds * RATE); n + 1 < (size_t)(to_seconds * RATE); n++) {
        if (take.left[n] < 0 && take.left[n + 1] >= 0) {
            last = (double)n + take.left[n] / (take.left[n] - take.left[n + 1]);
            if (++cycles == 0)
                first = last;
        }
    }
    REQUIRE(cycles > 0);
    return 1200 * log2(cycles * (double)RATE / (last - first) / 441);
}

int timecents(double seconds)
{
    return (int)lround(1200 * log2(seconds));
}

int cents_of_hertz(double hertz)
{
    return (int)lround(1200 * log2(hertz / 8.176));
}
