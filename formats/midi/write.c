/* Writes score events as a Standard MIDI File. */
#include <math.h>
#include <stdlib.h>

#include "formats/midi/layout.h"
#include "formats/midi/midi.h"
#include "support/list.h"
#include "support/midi_numbers.h"

enum {
    FORMAT_OF_PARALLEL_TRACKS = 1,
    LONGEST_DELTA = 0x0FFFFFFF,
    LONGEST_BEAT = 0xFFFFFF, /* microseconds */
    META_TEXT = 0x01
};

#define LAST_TICK 0x1p40

typedef struct {
    uint32_t track;
    uint64_t tick;
    const Event *event;
} Entry;

typedef LIST(Entry) Entries;

static int compare_entries(const void *first, const void *second)
{
    const Entry *a = first;
    const Entry *b = second;
    if (a->track != b->track)
        return a->track < b->track ? -1 : 1;
    if (a->tick != b->tick)
        return a->tick < b->tick ? -1 : 1;
    return a->event < b->event ? -1 : 1;
}

static bool list_entries(Arena *arena, const Score *score, unsigned ticks_per_beat,
                         Entries *entries)
{
    for (size_t n = 0; n < score->count; n++) {
        const Event *event = &score->items[n];
        if (event->kind != EVENT_MIDI && event->kind != EVENT_TEMPO)
            continue;
        uint32_t track =
            event->kind == EVENT_MIDI ? event->midi.channel / MIDI_CHANNELS_PER_TRACK : 0;
        double tick = round(event->time * ticks_per_beat);
        if (track >= UINT16_MAX || !(tick >= 0 && tick < LAST_TICK))
            return false;
        LIST_PUSH(arena, entries, (Entry){track, (uint64_t)tick, event});
    }
    if (entries->count > 0)
        qsort(entries->items, entries->count, sizeof *entries->items, compare_entries);
    return true;
}

static void write_quantity(Buffer *out, uint32_t quantity)
{
    for (unsigned place = SMF_QUANTITY_BYTES - 1; place > 0; place--) {
        uint32_t high = quantity >> (place * MIDI_DATA_BITS);
        if (high > 0)
            buffer_append_byte(out, (uint8_t)(high | SMF_HIGH_BIT));
    }
    buffer_append_byte(out, quantity & MIDI_DATA_MAX);
}

static void write_meta_head(Buffer *out, uint8_t type, uint8_t length)
{
    buffer_append(out, (const uint8_t[]){SMF_META, type, length}, 3);
}

/* An empty text bridges a gap that one quantity cannot. */
static void write_delta(Buffer *out, uint64_t ticks)
{
    for (; ticks > LONGEST_DELTA; ticks -= LONGEST_DELTA) {
        write_quantity(out, LONGEST_DELTA);
        write_meta_head(out, META_TEXT, 0);
    }
    write_quantity(out, (uint32_t)ticks);
}

static bool write_event(Buffer *out, const Event *event)
{
    if (event->kind == EVENT_MIDI) {
        const MidiEvent *midi = &event->midi;
        buffer_append_byte(out, (uint8_t)(midi->command | (midi->channel & SMF_CHANNEL_MASK)));
        buffer_append(out, midi->data, midi_data_length(midi->command));
        return true;
    }
    double microseconds = round(SMF_MICROSECONDS_PER_MINUTE / event->tempo);
    if (!(microseconds >= 1 && microseconds <= LONGEST_BEAT))
        return false;
    write_meta_head(out, SMF_META_TEMPO, SMF_TEMPO_BYTES);
    buffer_append_be(out, (uint64_t)microseconds, SMF_TEMPO_BYTES);
    return true;
}

static bool write_tracks(Buffer *out, Arena *scratch, const Entries *entries, uint32_t track_count)
{
    Buffer body = {.arena = scratch};
    size_t next = 0;
    for (uint32_t track = 0; track < track_count; track++) {
        buffer_truncate(&body, 0);
        for (uint64_t tick = 0; next < entries->count && entries->items[next].track == track;) {
            const Entry *entry = &entries->items[next++];
            write_delta(&body, entry->tick - tick);
            tick = entry->tick;
            if (!write_event(&body, entry->event))
                return false;
        }
        write_delta(&body, 0);
        write_meta_head(&body, SMF_META_END_OF_TRACK, 0);
        buffer_append_text(out, "MTrk");
        buffer_append_be(out, body.size, sizeof(uint32_t));
        buffer_append(out, body.bytes, body.size);
    }
    return true;
}

bool midi_write(Buffer *out, const Score *score, unsigned ticks_per_beat)
{
    Arena *scratch = arena_child(out->arena);
    Entries entries = {0};
    bool fits = ticks_per_beat > 0 && ticks_per_beat <= MIDI_MOST_TICKS_PER_BEAT &&
                list_entries(scratch, score, ticks_per_beat, &entries);
    if (fits) {
        uint32_t track_count = entries.count > 0 ? LIST_LAST(&entries).track + 1 : 1;
        buffer_append_text(out, "MThd");
        buffer_append_be(out, SMF_HEADER_BYTES, sizeof(uint32_t));
        buffer_append_be(out, FORMAT_OF_PARALLEL_TRACKS, sizeof(uint16_t));
        buffer_append_be(out, track_count, sizeof(uint16_t));
        buffer_append_be(out, ticks_per_beat, sizeof(uint16_t));
        fits = write_tracks(out, scratch, &entries, track_count);
    }
    arena_free(scratch);
    return fits;
}
