/* Translates an sfg file: an instrument for each sound, one more that lets MIDI notes start them,
 * and a score that plays them one after the other. */
#include "formats/sfg/translator.h"

#include <string.h>

#include "formats/sfg/describe.h"
#include "formats/sfg/instrument.h"
#include "formats/sfg/reader.h"
#include "formats/sfg/words.h"
#include "formats/translation/library.h"
#include "support/buffer.h"

enum { PERIOD = 126, CONTROL_RATE = SFG_RATE / PERIOD, MIDI_PROGRAMS = 128, IDS_SHOWN = 8 };

typedef struct Kit {
    const TranslatorInput *input;
    SfgSounds sounds;
    const char **instruments; /* the name of each sound's */
    size_t note_count;        /* of the sounds whose ID is a MIDI note */
} Kit;

static void report_unknown_id(const Kit *kit, const char *select)
{
    const TranslatorInput *input = kit->input;
    Buffer ids = {.arena = input->arena};
    for (size_t i = 0; i < kit->sounds.count && i < IDS_SHOWN && kit->sounds.items[i].id; i++)
        buffer_format(&ids, "%s%s", i > 0 ? ", " : "it has ", kit->sounds.items[i].id);
    if (kit->sounds.count > IDS_SHOWN)
        buffer_format(&ids, " and %zu more", kit->sounds.count - IDS_SHOWN);
    report_error(input->diagnostics, position_whole(input->source), "there is no sound '%s'; %s",
                 select, ids.size > 0 ? buffer_text(&ids) : "its one sound has no ID");
}

static bool select_sound(Kit *kit, const char *select)
{
    const char *id = select;
    int64_t number = 0;
    if (sfg_word_integer((SfgWord){.text = select, .length = (int)strlen(select)}, &number))
        id = arena_format(kit->input->arena, "%lld", (long long)number);
    for (size_t i = 0; i < kit->sounds.count; i++) {
        if (kit->sounds.items[i].id && strcmp(kit->sounds.items[i].id, id) == 0) {
            kit->sounds = (SfgSounds){&kit->sounds.items[i], 1, 1};
            return true;
        }
    }
    report_unknown_id(kit, select);
    return false;
}

static void name_instruments(Kit *kit)
{
    Arena *arena = kit->input->arena;
    Names *names = names_new(arena);
    kit->instruments = ARENA_ARRAY(arena, const char *, kit->sounds.count);
    for (size_t i = 0; i < kit->sounds.count; i++) {
        const SfgSound *sound = &kit->sounds.items[i];
        kit->instruments[i] =
            names_claim(names, arena_format(arena, "sound %s", sound->id ? sound->id : ""));
        kit->note_count += sfg_note(sound) > 0;
    }
}

/* A drum sounds to its end however short its note is, so each gets an instance of its own. */
static void write_midi_instrument(Writer *writer, const Kit *kit)
{
    Buffer presets = {.arena = kit->input->arena};
    for (unsigned program = 0; program < MIDI_PROGRAMS; program++)
        buffer_format(&presets, " %u", program);
    bool is_single = kit->sounds.count == 1;
    writer_comment(writer, is_single ? "Any MIDI note plays the sound."
                                     : "A MIDI note plays the sound whose ID is its number.");
    writer_open(writer, "instr kit(note, velocity) preset%s", buffer_text(&presets));
    for (size_t i = 0; i < kit->sounds.count; i++) {
        unsigned note = sfg_note(&kit->sounds.items[i]);
        if (is_single) {
            writer_line(writer, "instr %s(0, -1, velocity);", kit->instruments[i]);
        } else if (note > 0) {
            writer_line(writer, "if (note == %u) { instr %s(0, -1, velocity); }", note,
                        kit->instruments[i]);
        }
    }
    writer_line(writer, "turnoff;");
    writer_close(writer);
}

static const char *write_instruments(const Kit *kit, bool takes_midi)
{
    Writer *writer = writer_new_orchestra(kit->input->arena);
    if (takes_midi)
        write_midi_instrument(writer, kit);
    for (size_t i = 0; i < kit->sounds.count; i++) {
        const SfgSound *sound = &kit->sounds.items[i];
        writer_blank(writer);
        writer_comment(writer, "%s%s lasts %u ms.", sound->id ? "Sound " : "The sound",
                       sound->id ? sound->id : "", sound->duration_ms);
        sfg_write_instrument(kit->input->arena, kit->input->diagnostics, writer, sound,
                             kit->instruments[i]);
    }
    return writer_text(writer);
}

static const char *write_orchestra(const Kit *kit, bool takes_midi)
{
    const char *instruments = write_instruments(kit, takes_midi);
    Library *library = library_new(kit->input->arena);
    library_add_embedded(library, "formats/sfg/");

    Writer *writer = writer_new_orchestra(kit->input->arena);
    writer_comment(writer, "Translated from the sfg file %s.",
                   source_file_name(kit->input->arena, kit->input->source));
    writer_comment(writer, "An envelope's table is a value, then milliseconds,value for each leg. "
                           "A sound ends by itself, so its note needs no duration.");
    writer_blank(writer);
    writer_open(writer, "global");
    writer_line(writer, "srate %d;", SFG_RATE);
    writer_line(writer, "krate %d;", CONTROL_RATE);
    writer_line(writer, "outchannels 1;");
    if (takes_midi) {
        Buffer order = {.arena = kit->input->arena};
        for (size_t i = 0; i < kit->sounds.count; i++)
            buffer_format(&order, ", %s", kit->instruments[i]);
        writer_comment(writer, "So that a sound starts in the control period of its MIDI note.");
        writer_line(writer, "sequence(kit%s);", buffer_text(&order));
    }
    writer_close(writer);
    writer_blank(writer);
    writer_lines(writer, instruments);
    library_write_used(library, writer, instruments);
    return writer_text(writer);
}

/* Each sound starts in the control period after the one before has ended. */
static void write_notes(Writer *writer, const Kit *kit, Translation *translation)
{
    uint64_t period = 0;
    for (size_t i = 0; i < kit->sounds.count; i++) {
        writer_line(writer, "%s %s -1", writer_period_time(writer, period, CONTROL_RATE),
                    kit->instruments[i]);
        translation->frames = period * PERIOD + sfg_frames(&kit->sounds.items[i]);
        period = (translation->frames + PERIOD - 1) / PERIOD;
    }
    translation->has_exact_length = true;
}

static void write_score(const Kit *kit, const TranslationOptions *options, Translation *translation)
{
    Writer *writer = writer_new_score(kit->input->arena);
    if (!translation_is_played(options)) {
        write_notes(writer, kit, translation);
        uint64_t periods = (translation->frames + PERIOD - 1) / PERIOD;
        writer_line(writer, "%s end",
                    options->duration >= 0 ? writer_time(writer, options->duration)
                                           : writer_period_time(writer, periods, CONTROL_RATE));
    }
    translation->score = writer_text(writer);
}

static bool sfg_translate(const TranslatorInput *input, const TranslationOptions *options,
                          Translation *translation)
{
    Kit kit = {.input = input};
    if (!sfg_read(input->arena, input->diagnostics, input->source, &kit.sounds) ||
        (options->select && !select_sound(&kit, options->select)))
        return false;
    name_instruments(&kit);
    bool is_kit = kit.sounds.count > 1 && kit.note_count > 0;
    if (options->has_midi && kit.sounds.count > 1 && !is_kit) {
        report_error(input->diagnostics, position_whole(input->source),
                     "MIDI cannot play this file, as no sound's ID is a note from 1 to 127; "
                     "pick one sound with --select");
        return false;
    }
    translation->orchestra = write_orchestra(&kit, is_kit || options->has_midi);
    write_score(&kit, options, translation);
    return true;
}

static const char *const EXTENSIONS[] = {".sfg", NULL};

const Translator sfg_translator = {
    .name = "sfg",
    .title = "sfg sound effects",
    .extensions = EXTENSIONS,
    .takes = TRANSLATOR_TAKES_SELECT,
    .recognise = sfg_recognise,
    .translate = sfg_translate,
    .describe = sfg_describe,
    .list_sounds = sfg_list_sounds,
};
