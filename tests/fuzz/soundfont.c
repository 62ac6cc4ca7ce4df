/* libFuzzer entry: reads a bank and plays some notes of it, which must be finite. */
#include "formats/soundfont/soundfont.h"

#include <math.h>
#include <stdlib.h>

#include "runtime/bank/bank_synthesizer.h"
#include "tests/fuzz/trial.h"

enum { SAMPLING_RATE = 4000, PRESETS_TRIED = 4, BLOCKS = 3 };

static void play(const Synthesizer *synthesizer, MidiCommand command, uint8_t first, uint8_t second)
{
    MidiEvent event = {.command = (uint8_t)command, .data = {first, second}};
    synthesizer->take_midi(synthesizer->context, &event, NULL, NULL);
    for (int n = 0; n < BLOCKS; n++) {
        float block[SYNTHESIZER_CHANNELS * BLOCK_FRAMES];
        synthesizer->render(synthesizer->context, block, BLOCK_FRAMES);
        if (!isfinite(block[BLOCK_FRAMES - 1]))
            abort();
    }
}

static void run_trial(void *context)
{
    const Trial *trial = context;
    const Bank *bank =
        soundfont_read(trial->arena, trial->diagnostics,
                       source_binary(trial->arena, "fuzz", trial->bytes, trial->size));
    if (!bank)
        return;
    SynthesizerSetup setup = {PROFILE_BANK, &bank, 1, SAMPLING_RATE, simd_best_level()};
    Synthesizer *synthesizer = bank_synthesizer_create(arena_memory(trial->arena), &setup);
    for (size_t n = 0; synthesizer && n < bank->preset_count && n < PRESETS_TRIED; n++) {
        play(synthesizer, MIDI_PROGRAM_CHANGE, (uint8_t)bank->presets[n].program, 0);
        play(synthesizer, MIDI_NOTE_ON, 60, 100);
        play(synthesizer, MIDI_NOTE_ON, 127, 1);
        play(synthesizer, MIDI_PITCH_WHEEL, 0, 0);
        play(synthesizer, MIDI_NOTE_OFF, 60, 0);
    }
    bank_synthesizer_destroy(synthesizer);
}
