/* Translates what is selected: a song or a track with its score, or an instrument to be played. */
#include "formats/picotron/translator.h"

#include <math.h>

#include "formats/picotron/contents.h"
#include "formats/picotron/orchestra.h"
#include "formats/picotron/pod.h"
#include "formats/picotron/selection.h"
#include "formats/picotron/tail.h"

/* The note with which an instrument is tried: middle C, held for a second. */
enum { TRIAL_SECONDS = 1, TRIAL_KEY = 60, TRIAL_VELOCITY = 100, TRIAL_CLOSING_TICKS = 4 };

/* A score time is a float in a bitstream, which counts whole ticks this far: 38 hours. */
static const uint64_t LONGEST_SONG_TICKS = (uint64_t)1 << 24;

static const char *const EXTENSIONS[] = {".sfx", ".p64", ".p64.png", ".p64.rom", NULL};

static bool recognise(Arena *scratch, const uint8_t *bytes, size_t size)
{
    (void)scratch;
    return picotron_is_bank_file(bytes, size) || picotron_is_cartridge(bytes, size);
}

static void join(const TranslatorInput *input, const PicotronSelection *selection,
                 const PicotronOrchestra *orchestra, const Writer *score, Translation *translation)
{
    Arena *arena = input->arena;
    Writer *heading = writer_new_orchestra(arena);
    writer_comment(
        heading, "Translated from Picotron: %s, %s", source_file_name(input->arena, input->source),
        picotron_selector(arena, selection->member, selection->target, selection->number));
    translation->orchestra = arena_format(arena, "%s\n%s", writer_text(heading), orchestra->text);
    translation->score =
        arena_format(arena, "%s\n%s%s", writer_text(heading),
                     orchestra->fills_tables ? "0 wavetables 0\n" : "", writer_text(score));
}

static void translate_instrument(const TranslatorInput *input, const TranslationOptions *options,
                                 const PicotronSelection *selection, Translation *translation)
{
    PicotronOrchestra orchestra =
        picotron_keyboard_orchestra(input, &selection->bank, selection->number);
    Writer *score = writer_new_score(input->arena);
    if (!translation_is_played(options)) {
        PicotronInstrument instrument = picotron_instrument(&selection->bank, selection->number);
        PicotronTail tail = picotron_tail(&instrument, PICOTRON_DEFAULT_SPEED);
        double held = options->release >= 0 ? options->release : TRIAL_SECONDS;
        double end = held + picotron_seconds(tail.ticks + TRIAL_CLOSING_TICKS);
        writer_line(score, "0 %s %s %d %d", orchestra.first_voice, writer_time(score, held),
                    TRIAL_KEY, TRIAL_VELOCITY);
        writer_line(score, "%s end",
                    writer_time(score, options->duration >= 0 ? options->duration : end));
    }
    join(input, selection, &orchestra, score, translation);
}

/* A duration alone fills the time, as Picotron would. */
static PicotronExtent extent_of(const TranslatorInput *input, const TranslationOptions *options)
{
    PicotronExtent extent = {.passes = options->loops > 1 ? (uint32_t)options->loops : 1,
                             .most_ticks = LONGEST_SONG_TICKS,
                             .most_passages = input->limits->events};
    if (options->duration >= 0) {
        double ticks = floor(options->duration / picotron_seconds(1)) + 1;
        extent.most_ticks = (uint64_t)fmin(ticks, (double)LONGEST_SONG_TICKS);
        extent.passes = options->loops < 0 ? 0 : extent.passes;
    }
    return extent;
}

static bool translate_song(const TranslatorInput *input, const TranslationOptions *options,
                           const PicotronSelection *selection, Translation *translation)
{
    Arena *arena = input->arena;
    const PicotronBank *bank = &selection->bank;
    Position whole = position_whole(input->source);
    PicotronExtent extent = extent_of(input, options);
    PicotronSong song = selection->target == PICOTRON_TRACK
                            ? picotron_track_song(arena, bank, selection->number, extent)
                            : picotron_song(arena, bank, selection->number, extent);
    if (song.ticks == LONGEST_SONG_TICKS) {
        report_error(input->diagnostics, whole, "the song would last more than 38 hours");
        return false;
    }
    PicotronNeeds needs = {0};
    Writer *score = writer_new_score(arena);
    picotron_write_score_head(score);
    if (song.is_too_long || !picotron_write_song(arena, score, bank, &song, options->duration,
                                                 input->limits->events, &needs)) {
        report_error(input->diagnostics, whole,
                     "the song has more than %zu rows; shorten it or raise --limit events",
                     input->limits->events);
        return false;
    }
    PicotronOrchestra orchestra = picotron_song_orchestra(input, bank, &needs);
    if (!orchestra.first_voice)
        report_warning(input->diagnostics, whole, "no note has an instrument with an oscillator");
    join(input, selection, &orchestra, score, translation);
    return true;
}

static bool translate(const TranslatorInput *input, const TranslationOptions *options,
                      Translation *translation)
{
    PicotronSelection selection;
    if (translation_is_played(options) && !options->select) {
        report_error(input->diagnostics, position_whole(input->source),
                     "choose the instrument that plays the notes, with --select instrument:N");
        return false;
    }
    if (!picotron_select(input, options->select, &selection))
        return false;
    if (selection.target == PICOTRON_INSTRUMENT) {
        translate_instrument(input, options, &selection, translation);
        return true;
    }
    if (translation_is_played(options)) {
        report_error(input->diagnostics, position_whole(input->source),
                     "a song has its own notes; to play others, use --select instrument:N");
        return false;
    }
    if (options->release >= 0) {
        report_warning(input->diagnostics, position_whole(input->source),
                       "--release has an effect only with --select instrument:N");
    }
    return translate_song(input, options, &selection, translation);
}

const Translator picotron_translator = {
    .name = "picotron",
    .title = "Picotron sound bank or cartridge",
    .extensions = EXTENSIONS,
    .member_extension = ".sfx",
    .takes = TRANSLATOR_TAKES_SELECT | TRANSLATOR_TAKES_LOOPS | TRANSLATOR_TAKES_RELEASE,
    .recognise = recognise,
    .translate = translate,
    .describe = picotron_describe,
    .list_sounds = picotron_list_sounds,
};
