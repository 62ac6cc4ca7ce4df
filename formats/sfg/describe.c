/* Lists each sound's ID, length and voices. */
#include "formats/sfg/describe.h"

#include "formats/sfg/binary.h"
#include "formats/sfg/reader.h"

static void describe_sound(Description *record, const SfgSound *sound)
{
    if (sound->id)
        description_add_text(record, "id", sound->id);
    description_add_number(record, "duration_ms", sound->duration_ms);
    description_add_number(record, "frames", sfg_frames(sound));
    description_add_number(record, "master", (double)sound->master / SFG_ONE_8_8);
    Description *voices = description_add_list(record, "voices");
    for (size_t i = 0; i < sound->voices.count; i++)
        description_add_text(voices, NULL, sfg_shape_name(sfg_shape(&sound->voices.items[i])));
}

bool sfg_describe(const TranslatorInput *input, Description *record)
{
    SfgSounds sounds;
    if (!sfg_read(input->arena, input->diagnostics, input->source, &sounds))
        return false;
    bool is_binary = sfg_is_binary(input->source->bytes, input->source->size);
    description_add_text(record, "form", is_binary ? "binary" : "text");
    description_add_number(record, "rate", SFG_RATE);
    Description *list = description_add_list(record, "sounds");
    for (size_t i = 0; i < sounds.count; i++)
        describe_sound(description_add_record(list, NULL), &sounds.items[i]);
    return true;
}

bool sfg_list_sounds(const TranslatorInput *input, TranslatorSounds *listed)
{
    SfgSounds sounds;
    if (!sfg_read(input->arena, input->diagnostics, input->source, &sounds))
        return false;
    for (size_t i = 0; i < sounds.count && sounds.items[i].id; i++) {
        const char *id = sounds.items[i].id;
        LIST_PUSH(input->arena, listed, (TranslatorSound){.select = id, .name = id});
    }
    return true;
}
