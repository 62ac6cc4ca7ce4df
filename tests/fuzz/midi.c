/* libFuzzer entry: reads a MIDI file, and checks that what it wrote back can be read again. */
#include <stdlib.h>

#include "formats/midi/midi.h"

enum { MEMORY_LIMIT = 1 << 28, TICKS_PER_BEAT = 96 };

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const uint8_t *bytes;
    size_t size;
} Trial;

static bool read_bytes(const Trial *trial, const uint8_t *bytes, size_t size, Score *score)
{
    MidiSummary summary;
    return midi_read(trial->arena, trial->diagnostics,
                     source_binary(trial->arena, "fuzz", bytes, size),
                     (MidiOptions){.is_general_midi = size % 2 == 0}, score, &summary);
}

static void run(void *context)
{
    const Trial *trial = context;
    Score score = {0};
    Buffer copy = {.arena = trial->arena};
    if (read_bytes(trial, trial->bytes, trial->size, &score) &&
        midi_write(&copy, &score, TICKS_PER_BEAT) &&
        !read_bytes(trial, copy.bytes, copy.size, &score))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Memory memory;
    memory_init(&memory, MEMORY_LIMIT);
    Trial trial = {arena_create(&memory), diagnostics_create(), bytes, size};
    if (trial.arena && trial.diagnostics)
        arena_try(trial.arena, run, &trial);
    diagnostics_destroy(trial.diagnostics);
    arena_free(trial.arena);
    return 0;
}
