/* Follows a song from pattern to pattern, as Picotron's music player does. */
#include "formats/picotron/song.h"

PicotronExtent picotron_single_pass(void)
{
    return (PicotronExtent){.passes = 1, .most_ticks = UINT64_MAX, .most_passages = SIZE_MAX};
}

double picotron_seconds(uint64_t ticks)
{
    return (double)ticks * PICOTRON_TICK_SAMPLES / PICOTRON_SAMPLE_RATE;
}

/* The first track that does not loop sets the length. Without one the pattern never ends, and its
 * longest track is given its passes. */
static uint64_t pattern_ticks(const PicotronBank *bank, const PicotronPattern *pattern,
                              uint32_t passes, bool *is_endless)
{
    uint64_t longest = 0;
    *is_endless = false;
    for (unsigned channel = 0; channel < PICOTRON_CHANNELS; channel++) {
        if (pattern->tracks[channel] == PICOTRON_NONE)
            continue;
        PicotronTrack track = picotron_track(bank, (unsigned)pattern->tracks[channel]);
        if (!track.loops)
            return (uint64_t)track.length * track.speed;
        uint64_t rows = track.loop_start + (uint64_t)passes * (track.length - track.loop_start);
        longest = rows * track.speed > longest ? rows * track.speed : longest;
    }
    *is_endless = true;
    return passes > 0 ? longest : UINT64_MAX;
}

/* False if nothing can follow it. */
static bool add_passage(Arena *arena, const PicotronBank *bank, PicotronSong *song,
                        PicotronPassage passage, PicotronExtent extent)
{
    bool is_endless = false;
    uint64_t room = extent.most_ticks - song->ticks;
    passage.start = song->ticks;
    passage.ticks = pattern_ticks(bank, &passage.pattern, extent.passes, &is_endless);
    passage.ticks = passage.ticks < room ? passage.ticks : room;
    passage.pattern.stops = passage.pattern.stops && !is_endless;
    LIST_PUSH(arena, &song->passages, passage);
    song->ticks += passage.ticks;
    song->loops |= is_endless;
    song->is_too_long = song->passages.count > extent.most_passages;
    return !is_endless && !passage.pattern.stops && passage.ticks < room && !song->is_too_long;
}

static unsigned loop_target(const PicotronBank *bank, unsigned number)
{
    while (number > 0 && !picotron_pattern(bank, number).starts_loop)
        number--;
    return number;
}

/* The tracker enables tracks in patterns that nobody has written in. */
static void drop_silent_ending(const PicotronBank *bank, PicotronSong *song)
{
    while (song->passages.count > 0) {
        const PicotronPassage *last = &LIST_LAST(&song->passages);
        if (last->pattern.stops || picotron_pattern_has_notes(bank, (unsigned)last->number))
            return;
        song->ticks = last->start;
        song->passages.count--;
    }
}

PicotronSong picotron_song(Arena *arena, const PicotronBank *bank, unsigned first_pattern,
                           PicotronExtent extent)
{
    PicotronSong song = {0};
    uint32_t passes = 0;
    for (unsigned number = first_pattern; number < PICOTRON_PATTERNS;) {
        PicotronPassage passage = {(int)number, picotron_pattern(bank, number), 0, 0};
        if (passage.pattern.is_empty || !add_passage(arena, bank, &song, passage, extent))
            break;
        song.loops |= passage.pattern.ends_loop;
        if (passage.pattern.ends_loop && ++passes == extent.passes)
            break;
        number = passage.pattern.ends_loop ? loop_target(bank, number) : number + 1;
    }
    if (!song.loops)
        drop_silent_ending(bank, &song);
    return song;
}

static bool is_blank(PicotronRow row)
{
    return row.pitch == PICOTRON_NONE && row.instrument == PICOTRON_NONE &&
           row.volume == PICOTRON_NONE && row.effect == 0;
}

PicotronSong picotron_track_song(Arena *arena, const PicotronBank *bank, unsigned track,
                                 PicotronExtent extent)
{
    PicotronPassage passage = {.number = PICOTRON_NONE};
    for (unsigned channel = 0; channel < PICOTRON_CHANNELS; channel++)
        passage.pattern.tracks[channel] = channel == 0 ? (int)track : PICOTRON_NONE;
    /* A sound effect seldom fills its track. */
    PicotronTrack rows = picotron_track(bank, track);
    if (!rows.loops) {
        unsigned length = rows.length;
        while (length > 1 && is_blank(picotron_row(bank, &rows, length - 1)))
            length--;
        uint64_t ticks = (uint64_t)length * rows.speed;
        extent.most_ticks = ticks < extent.most_ticks ? ticks : extent.most_ticks;
    }
    PicotronSong song = {0};
    add_passage(arena, bank, &song, passage, extent);
    return song;
}

size_t picotron_find_songs(Arena *arena, const PicotronBank *bank,
                           unsigned first_patterns[PICOTRON_PATTERNS])
{
    bool is_reached[PICOTRON_PATTERNS] = {false};
    size_t count = 0;
    Arena *scratch = arena_child(arena);
    for (unsigned number = 0; number < PICOTRON_PATTERNS; number++) {
        if (is_reached[number] || !picotron_pattern_has_notes(bank, number))
            continue;
        first_patterns[count++] = number;
        PicotronSong song = picotron_song(scratch, bank, number, picotron_single_pass());
        for (size_t i = 0; i < song.passages.count; i++)
            is_reached[song.passages.items[i].number] = true;
    }
    arena_free(scratch);
    return count;
}
