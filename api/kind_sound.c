/* A sound file as an input: a sample for the tables that name it. */
#include "api/kinds.h"
#include "formats/sound/sample_file.h"
#include "formats/sound/sound_reader.h"

static bool recognise_sound(Arena *scratch, const uint8_t *bytes, size_t size)
{
    (void)scratch;
    return sound_recognise(bytes, size);
}

static bool load_sound(SaolPiece *piece, Input *input)
{
    input->contents = recording_read(piece->arena, piece->diagnostics, input->source);
    return input->contents != NULL;
}

static bool describe_sound(SaolPiece *piece, const Input *input, Description *record)
{
    (void)piece;
    const Recording *recording = input->contents;
    const Sample *sample = &recording->sample;
    description_add_number(record, "sampling_rate", sample->sampling_rate);
    description_add_number(record, "channels", recording->channels);
    description_add_number(record, "frames", (double)sample->length);
    if (sample->base_frequency > 0)
        description_add_number(record, "base_frequency", sample->base_frequency);
    if (sample->has_loop) {
        description_add_number(record, "loop_start", sample->loop_start);
        description_add_number(record, "loop_end", sample->loop_end);
    }
    return true;
}

const InputKind sound_kind = {
    .name = "sound",
    .title = "sound file",
    .extensions = (const char *const[]){".wav", ".aif", ".aiff", ".aifc", ".flac", ".ogg", ".au",
                                        ".caf", ".w64", ".mp3", NULL},
    .recognise = recognise_sound,
    .load = load_sound,
    .describe = describe_sound,
};
