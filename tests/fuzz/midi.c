/* libFuzzer entry: reads a MIDI file, checks that what it wrote back can be read again, and plays
 * it. */
#include "formats/midi/midi.h"

#include "tests/fuzz/band.h"
#include "tests/fuzz/trial.h"

enum { TICKS_PER_BEAT = 96 };

static bool read_bytes(const Trial *trial, const uint8_t *bytes, size_t size, Score *score)
{
    MidiSummary summary;
    return midi_read(trial->arena, trial->diagnostics,
                     source_binary(trial->arena, "fuzz", bytes, size),
                     (MidiOptions){.is_general_midi = size % 2 == 0}, score, &summary);
}

static void run_trial(void *context)
{
    const Trial *trial = context;
    Score score = {0};
    Buffer copy = {.arena = trial->arena};
    if (!read_bytes(trial, trial->bytes, trial->size, &score))
        return;
    if (midi_write(&copy, &score, TICKS_PER_BEAT) &&
        !read_bytes(trial, copy.bytes, copy.size, &score))
        abort();
    fuzz_play(fuzz_band("midi", trial->bytes, trial->size));
}
