/* MIDI files and sample banks as inputs. */
#include "api/kinds.h"
#include "formats/midi/midi.h"
#include "formats/soundfont/soundfont.h"

static bool recognise_midi(Arena *scratch, const uint8_t *bytes, size_t size)
{
    (void)scratch;
    return midi_recognise(bytes, size);
}

static bool load_midi(SaolPiece *piece, Input *input)
{
    MidiSummary *summary = input->contents = ARENA_NEW(piece->arena, MidiSummary);
    MidiOptions options = {piece->midi_tracks, !piece->has_orchestra};
    bool succeeded =
        midi_read(piece->arena, piece->diagnostics, input->source, options, &piece->score, summary);
    piece->midi_tracks += summary->track_count;
    piece->has_midi = true;
    return succeeded;
}

static bool describe_midi(SaolPiece *piece, const Input *input, Description *record)
{
    (void)piece;
    const MidiSummary *summary = input->contents;
    if (summary->title)
        description_add_text(record, "title", summary->title);
    description_add_number(record, "format", summary->format);
    description_add_number(record, "tracks", summary->track_count);
    description_add_number(record, "ticks_per_beat", summary->ticks_per_beat);
    description_add_number(record, "notes", (double)summary->note_count);
    description_add_number(record, "seconds", summary->seconds);
    return true;
}

const InputKind midi_kind = {
    .name = "midi",
    .title = "Standard MIDI File",
    .extensions = (const char *const[]){".mid", ".midi", ".rmi", ".kar", ".smf", NULL},
    .recognise = recognise_midi,
    .load = load_midi,
    .describe = describe_midi,
};

static bool recognise_bank(Arena *scratch, const uint8_t *bytes, size_t size)
{
    (void)scratch;
    return soundfont_recognise(bytes, size);
}

static bool load_bank(SaolPiece *piece, Input *input)
{
    /* A bitstream can carry what we cannot play. */
    if (piece->is_exported && soundfont_is_dls(input->source->bytes, input->source->size))
        return true;
    Bank *bank = input->contents = soundfont_read(piece->arena, piece->diagnostics, input->source);
    if (bank)
        LIST_PUSH(piece->arena, &piece->banks, bank);
    return bank != NULL;
}

static bool describe_bank(SaolPiece *piece, const Input *input, Description *record)
{
    const Bank *bank = input->contents;
    description_add_text(record, "name", bank->name);
    description_add_text(
        record, "version",
        arena_format(piece->arena, "%d.%02d", bank->major_version, bank->minor_version));
    description_add_number(record, "instruments", (double)bank->instrument_count);
    description_add_number(record, "samples", (double)bank->sample_count);
    description_add_number(record, "sample_points", (double)bank->point_count);
    Description *presets = description_add_list(record, "presets");
    for (size_t i = 0; i < bank->preset_count; i++) {
        Description *preset = description_add_record(presets, NULL);
        description_add_number(preset, "bank", bank->presets[i].bank);
        description_add_number(preset, "program", bank->presets[i].program);
        description_add_text(preset, "name", bank->presets[i].name);
    }
    return true;
}

const InputKind bank_kind = {
    .name = "bank",
    .title = "sample bank",
    .extensions = (const char *const[]){".sf2", ".sasbf", ".dls", NULL},
    .recognise = recognise_bank,
    .load = load_bank,
    .describe = describe_bank,
};
