/* Lists a sound's length, loop and voices. */
#include "formats/jagex/describe.h"

#include <math.h>

#include "formats/jagex/reader.h"

static void describe_effects(Description *list, const JagexVoice *voice)
{
    const struct {
        const char *name;
        bool is_present;
    } effects[] = {
        {"vibrato", voice->vibrato.is_present}, {"tremolo", voice->tremolo.is_present},
        {"gate", voice->gate.is_present},       {"echo", jagex_has_echo(voice)},
        {"filter", jagex_has_filter(voice)},
    };
    for (size_t i = 0; i < COUNT_OF(effects); i++)
        if (effects[i].is_present)
            description_add_text(list, NULL, effects[i].name);
}

static void describe_voice(Description *record, const JagexVoice *voice)
{
    description_add_number(record, "voice", voice->number);
    description_add_text(record, "waveform", jagex_form_name(voice->pitch.form));
    description_add_number(record, "start_ms", voice->start_ms);
    description_add_number(record, "duration_ms", voice->duration_ms);
    description_add_number(record, "from_hz", voice->pitch.start);
    description_add_number(record, "to_hz", voice->pitch.end);
    description_add_number(record, "oscillators", (double)voice->oscillator_count);
    describe_effects(description_add_list(record, "effects"), voice);
}

bool jagex_describe(const TranslatorInput *input, Description *record)
{
    enum { MS_PER_SECOND = 1000 };
    const JagexSound *sound = jagex_read(input->arena, input->diagnostics, input->source);
    if (!sound)
        return false;
    double frames = jagex_frames(sound);
    description_add_text(record, "revision", sound->revision == JAGEX_REVISION_244 ? "244" : "377");
    description_add_number(record, "rate", JAGEX_RATE);
    description_add_number(record, "frames", frames);
    description_add_number(record, "seconds",
                           round(frames * MS_PER_SECOND / JAGEX_RATE) / MS_PER_SECOND);
    if (sound->loop_start_ms != 0 || sound->loop_end_ms != 0) {
        Description *loop = description_add_record(record, "loop");
        description_add_number(loop, "start_ms", sound->loop_start_ms);
        description_add_number(loop, "end_ms", sound->loop_end_ms);
        description_add_flag(loop, "valid", jagex_has_loop(sound));
    }
    Description *voices = description_add_list(record, "voices");
    for (size_t i = 0; i < sound->voice_count; i++)
        describe_voice(description_add_record(voices, NULL), &sound->voices[i]);
    return true;
}
