/* A decoder starts a note with the first control period at or after its time, which is too late
 * for a tick that falls within a period. So the score runs ahead of the sound, by enough to bring
 * each row between the tick before it and its own. A faster tempo in the first period gains that
 * lead, and the times in the score stay whole ticks. */
#include "formats/picotron/score.h"

#include <string.h>

#include "formats/picotron/effects.h"
#include "formats/picotron/tail.h"

enum {
    /* A lead of a period up to a tick would do; the middle leaves room for a decoder's rounding. */
    LEAD_SAMPLES = (PICOTRON_PERIOD_SAMPLES + PICOTRON_TICK_SAMPLES) / 2,
    /* The lead, and the fade of a last `stop`. */
    CLOSING_TICKS = 2,
    SECONDS_A_MINUTE = 60
};

typedef struct Channel {
    int instrument;
    unsigned speed;
    uint64_t release; /* the tick at which its last note is let go */
} Channel;

typedef struct Scribe {
    Arena *arena;
    Writer *writer;
    const PicotronBank *bank;
    PicotronNeeds *needs;
    size_t rows_left;
    bool has_retrig[PICOTRON_INSTRUMENT_NUMBERS];
    Channel channels[PICOTRON_CHANNELS];
} Scribe;

/* One row, or several in which a note only goes on. */
typedef struct Line {
    uint64_t start, ticks;
    PicotronRow row;
    PicotronEffect effect;
} Line;

static double beat_of_sample(double sample)
{
    return (sample + LEAD_SAMPLES) / PICOTRON_TICK_SAMPLES;
}

void picotron_write_score_head(Writer *writer)
{
    double minute = SECONDS_A_MINUTE * PICOTRON_SAMPLE_RATE;
    double first_tempo = beat_of_sample(PICOTRON_PERIOD_SAMPLES) * minute / PICOTRON_PERIOD_SAMPLES;
    writer_comment(writer, "A beat is a tick of 367 samples. The first tempo lasts one control "
                           "period, and puts the score just ahead of the sound.");
    writer_line(writer, "0 tempo %s", writer_time(writer, first_tempo));
    writer_line(writer, "1 tempo %s", writer_time(writer, minute / PICOTRON_TICK_SAMPLES));
    writer_line(writer, "0 clock -1");
    writer_line(writer, "0 dispatch -1");
    writer_blank(writer);
    writer_comment(writer, "A row is: tick, effect, ticks, channel, pitch (48 is middle C), "
                           "instrument, volume (64 is full), and the effect's fields. -1 is an "
                           "empty column. A note is held for as long as rows give a pitch.");
}

static void need(Scribe *scribe, const char *name)
{
    for (size_t i = 0; i < scribe->needs->row_instruments.count; i++)
        if (strcmp(scribe->needs->row_instruments.items[i], name) == 0)
            return;
    LIST_PUSH(scribe->arena, &scribe->needs->row_instruments, name);
}

static void write_event(Scribe *scribe, uint64_t start, const char *name, uint64_t ticks,
                        unsigned channel, const char *fields)
{
    need(scribe, name);
    writer_line(scribe->writer, "%-6llu %-9s %4llu  %u%s", (unsigned long long)start, name,
                (unsigned long long)ticks, channel, fields);
}

static void write_row(Scribe *scribe, unsigned channel, const Line *line)
{
    PicotronRow row = line->row;
    const PicotronEffect *effect = &line->effect;
    if (line->ticks == 0 || (row.pitch == PICOTRON_NONE && row.instrument == PICOTRON_NONE &&
                             row.volume == PICOTRON_NONE && !effect->name))
        return;
    const char *fields =
        arena_format(scribe->arena, " %3d %3d %3d%s%s", row.pitch, row.instrument, row.volume,
                     effect->name ? "  " : "",
                     writer_numbers(scribe->writer, effect->fields, effect->field_count));
    write_event(scribe, line->start, effect->name ? effect->name : "note", line->ticks, channel,
                fields);
    if (row.instrument != PICOTRON_NONE) {
        scribe->needs->instruments[row.instrument] = true;
        scribe->channels[channel].instrument = row.instrument;
    }
    if (row.pitch != PICOTRON_NONE)
        scribe->channels[channel].release = line->start + line->ticks;
}

static bool only_goes_on(const Scribe *scribe, const Line *line, const Line *next)
{
    PicotronRow row = line->row;
    int instrument = next->row.instrument;
    return line->ticks > 0 && !line->effect.name && !next->effect.name &&
           row.pitch != PICOTRON_NONE && next->row.pitch == row.pitch &&
           (next->row.volume == row.volume || next->row.volume == PICOTRON_NONE) &&
           (instrument == PICOTRON_NONE ||
            (instrument == row.instrument && !scribe->has_retrig[instrument]));
}

static bool write_track(Scribe *scribe, const PicotronPassage *passage, unsigned channel)
{
    unsigned number = (unsigned)passage->pattern.tracks[channel];
    PicotronTrack track = picotron_track(scribe->bank, number);
    uint64_t ticks = track.loops ? passage->ticks : (uint64_t)track.length * track.speed;
    ticks = ticks < passage->ticks ? ticks : passage->ticks;
    uint64_t row_count = (ticks + track.speed - 1) / track.speed;
    if (row_count > scribe->rows_left)
        return false;
    scribe->rows_left -= row_count;
    scribe->channels[channel].speed = track.speed;
    writer_comment(scribe->writer, "Track %u", number);
    write_event(scribe, passage->start, "track", ticks, channel,
                arena_format(scribe->arena, " %3u", track.speed));
    Line line = {0};
    unsigned row = 0;
    for (uint64_t tick = 0; tick < ticks; tick += track.speed) {
        Line next = {passage->start + tick, ticks - tick < track.speed ? ticks - tick : track.speed,
                     picotron_row(scribe->bank, &track, row),
                     picotron_effect(scribe->bank, &track, row)};
        if (only_goes_on(scribe, &line, &next)) {
            line.ticks += next.ticks;
        } else {
            write_row(scribe, channel, &line);
            line = next;
        }
        row = row + 1 < track.length ? row + 1 : track.loop_start;
    }
    write_row(scribe, channel, &line);
    return true;
}

static void stop_channel(Scribe *scribe, unsigned channel, uint64_t tick)
{
    if (scribe->channels[channel].instrument != PICOTRON_NONE) {
        write_event(scribe, tick, "stop", 1, channel, "");
        scribe->channels[channel].instrument = PICOTRON_NONE;
    }
}

static bool write_passage(Scribe *scribe, const PicotronPassage *passage)
{
    const PicotronPattern *pattern = &passage->pattern;
    writer_blank(scribe->writer);
    if (passage->number != PICOTRON_NONE) {
        writer_comment(scribe->writer, "Pattern %d, at %.2f s%s%s%s", passage->number,
                       picotron_seconds(passage->start), pattern->starts_loop ? "; loop start" : "",
                       pattern->ends_loop ? "; loop end" : "", pattern->stops ? "; stop" : "");
    }
    for (unsigned channel = 0; channel < PICOTRON_CHANNELS; channel++) {
        if (pattern->tracks[channel] == PICOTRON_NONE)
            continue;
        if (!write_track(scribe, passage, channel))
            return false;
        if (pattern->stops)
            stop_channel(scribe, channel, passage->start + passage->ticks);
    }
    return true;
}

/* Lets the last notes ring out, and stops those that never would. Gives the score's last beat. */
static uint64_t write_ending(Scribe *scribe, uint64_t end)
{
    bool still_sounds[PICOTRON_CHANNELS] = {false};
    for (unsigned number = 0; number < PICOTRON_CHANNELS; number++) {
        const Channel *channel = &scribe->channels[number];
        if (channel->instrument != PICOTRON_NONE) {
            PicotronInstrument instrument =
                picotron_instrument(scribe->bank, (unsigned)channel->instrument);
            PicotronTail tail = picotron_tail(&instrument, channel->speed);
            end = channel->release + tail.ticks > end ? channel->release + tail.ticks : end;
            still_sounds[number] = tail.is_cut_short;
        }
    }
    for (unsigned number = 0; number < PICOTRON_CHANNELS; number++)
        if (still_sounds[number])
            stop_channel(scribe, number, end);
    return end + CLOSING_TICKS;
}

bool picotron_write_song(Arena *arena, Writer *writer, const PicotronBank *bank,
                         const PicotronSong *song, double duration, size_t most_rows,
                         PicotronNeeds *needs)
{
    Scribe scribe = {arena, writer, bank, needs, .rows_left = most_rows};
    for (unsigned number = 0; number < PICOTRON_INSTRUMENT_NUMBERS; number++)
        scribe.has_retrig[number] = picotron_instrument(bank, number).has_retrig;
    for (unsigned channel = 0; channel < PICOTRON_CHANNELS; channel++)
        scribe.channels[channel].instrument = PICOTRON_NONE;
    for (size_t i = 0; i < song->passages.count; i++)
        if (!write_passage(&scribe, &song->passages.items[i]))
            return false;
    writer_blank(writer);
    double end = duration >= 0 ? beat_of_sample(duration * PICOTRON_SAMPLE_RATE)
                               : (double)write_ending(&scribe, song->ticks);
    writer_line(writer, "%s end", writer_time(writer, end));
    return true;
}
