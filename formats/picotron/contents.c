/* Goes through every bank of an input. A damaged one among several is only warned of. */
#include "formats/picotron/contents.h"

#include <math.h>
#include <string.h>

#include "formats/picotron/selection.h"
#include "formats/picotron/song.h"

static const double HUNDREDTHS = 100;

static void add_length(Description *record, const PicotronSong *song)
{
    description_add_number(record, "seconds",
                           round(picotron_seconds(song->ticks) * HUNDREDTHS) / HUNDREDTHS);
    description_add_flag(record, "loops", song->loops);
}

static void describe_songs(Arena *arena, const PicotronBank *bank, Description *record)
{
    Description *list = description_add_list(record, "songs");
    unsigned first_patterns[PICOTRON_PATTERNS];
    size_t count = picotron_find_songs(arena, bank, first_patterns);
    for (size_t i = 0; i < count; i++) {
        PicotronSong song = picotron_song(arena, bank, first_patterns[i], picotron_single_pass());
        Description *item = description_add_record(list, NULL);
        description_add_number(item, "pattern", first_patterns[i]);
        description_add_number(item, "last_pattern", LIST_LAST(&song.passages).number);
        add_length(item, &song);
    }
}

/* Also marks the instruments that the tracks name. */
static void describe_tracks(Arena *arena, const PicotronBank *bank, Description *record,
                            bool is_used[PICOTRON_INSTRUMENT_NUMBERS])
{
    Description *list = description_add_list(record, "tracks");
    for (unsigned number = 0; number < PICOTRON_TRACKS; number++) {
        if (!bank->track_has_notes[number])
            continue;
        PicotronTrack track = picotron_track(bank, number);
        unsigned notes = 0;
        for (unsigned index = 0; index < track.length; index++) {
            PicotronRow row = picotron_row(bank, &track, index);
            notes += row.pitch != PICOTRON_NONE;
            if (row.instrument != PICOTRON_NONE)
                is_used[row.instrument] = true;
        }
        PicotronSong song = picotron_track_song(arena, bank, number, picotron_single_pass());
        Description *item = description_add_record(list, NULL);
        description_add_number(item, "track", number);
        description_add_number(item, "rows", track.length);
        description_add_number(item, "notes", notes);
        description_add_number(item, "speed", track.speed);
        add_length(item, &song);
    }
}

/* The tracker fills every slot with the same plain instrument, so those without a name, a note or
 * a second node are left out. */
static void describe_instruments(const PicotronBank *bank, Description *record,
                                 const bool is_used[PICOTRON_INSTRUMENT_NUMBERS])
{
    Description *list = description_add_list(record, "instruments");
    for (unsigned number = 0; number < PICOTRON_INSTRUMENTS; number++) {
        PicotronInstrument instrument = picotron_instrument(bank, number);
        unsigned nodes = 0;
        for (unsigned index = 1; index < PICOTRON_NODES; index++)
            nodes += instrument.nodes[index].kind != PICOTRON_UNUSED;
        if (nodes > 1 || (nodes == 1 && (is_used[number] || *instrument.name))) {
            Description *item = description_add_record(list, NULL);
            description_add_number(item, "instrument", number);
            description_add_text(item, "name", instrument.name);
            description_add_number(item, "nodes", nodes);
            description_add_flag(item, "used", is_used[number]);
        }
    }
}

static bool has_notes(const PicotronBank *bank)
{
    return memchr(bank->track_has_notes, true, sizeof bank->track_has_notes) != NULL;
}

bool picotron_describe(const TranslatorInput *input, Description *record)
{
    PicotronMembers members;
    if (!picotron_list_members(input, &members))
        return false;
    Description *list = members.items[0].path ? description_add_list(record, "members") : NULL;
    for (size_t i = 0; i < members.count; i++) {
        Description *item = list ? description_add_record(list, NULL) : record;
        if (list)
            description_add_text(item, "member", members.items[i].path);
        Arena *scratch = arena_child(input->arena);
        PicotronBank bank;
        if (picotron_open_bank(input, scratch, &members.items[i], members.count == 1, &bank)) {
            bool is_used[PICOTRON_INSTRUMENT_NUMBERS] = {false};
            description_add_flag(item, "has_notes", has_notes(&bank));
            describe_songs(scratch, &bank, item);
            describe_tracks(scratch, &bank, item, is_used);
            describe_instruments(&bank, item, is_used);
        } else if (members.count == 1) {
            return false;
        } else {
            description_add_flag(item, "damaged", true);
        }
        arena_free(scratch);
    }
    return true;
}

/* "sfx/1.sfx:track:3" is named "sfx-1-track-3". */
static void add_sound(Arena *arena, TranslatorSounds *sounds, const char *member,
                      PicotronTarget target, unsigned number)
{
    const char *stem =
        member ? arena_substring(arena, member, strlen(member) - strlen(".sfx")) : NULL;
    char *name = arena_string(arena, picotron_selector(arena, stem, target, number));
    for (char *at = name; *at; at++) {
        bool is_letter = (*at >= 'a' && *at <= 'z') || (*at >= 'A' && *at <= 'Z');
        if (!is_letter && !(*at >= '0' && *at <= '9') && *at != '_')
            *at = '-';
    }
    for (size_t i = 0; i < sounds->count; i++)
        if (strcmp(sounds->items[i].name, name) == 0)
            name = arena_format(arena, "%s.%zu", name, sounds->count);
    LIST_PUSH(arena, sounds,
              (TranslatorSound){picotron_selector(arena, member, target, number), name});
}

static void list_bank_sounds(Arena *arena, const char *member, const PicotronBank *bank,
                             TranslatorSounds *sounds)
{
    unsigned first_patterns[PICOTRON_PATTERNS];
    size_t count = picotron_find_songs(arena, bank, first_patterns);
    for (size_t i = 0; i < count; i++)
        add_sound(arena, sounds, member, PICOTRON_PATTERN, first_patterns[i]);
    bool is_in_pattern[PICOTRON_TRACKS] = {false};
    for (unsigned number = 0; number < PICOTRON_PATTERNS; number++) {
        PicotronPattern pattern = picotron_pattern(bank, number);
        for (unsigned channel = 0; channel < PICOTRON_CHANNELS; channel++)
            if (pattern.tracks[channel] != PICOTRON_NONE)
                is_in_pattern[pattern.tracks[channel]] = true;
    }
    for (unsigned number = 0; number < PICOTRON_TRACKS; number++)
        if (bank->track_has_notes[number] && !is_in_pattern[number])
            add_sound(arena, sounds, member, PICOTRON_TRACK, number);
}

bool picotron_list_sounds(const TranslatorInput *input, TranslatorSounds *sounds)
{
    PicotronMembers members;
    if (!picotron_list_members(input, &members))
        return false;
    for (size_t i = 0; i < members.count; i++) {
        Arena *scratch = arena_child(input->arena);
        PicotronBank bank;
        if (picotron_open_bank(input, scratch, &members.items[i], members.count == 1, &bank))
            list_bank_sounds(input->arena, members.items[i].path, &bank, sounds);
        else if (members.count == 1)
            return false;
        arena_free(scratch);
    }
    if (sounds->count == 0)
        report_error(input->diagnostics, position_whole(input->source), "it has no notes");
    return sounds->count > 0;
}
