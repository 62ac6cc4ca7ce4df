/* Passes over all the events of a file, which are in the order of its tracks, not of time. */
#include "formats/midi/ending.h"

#include <stdlib.h>

#include "formats/midi/layout.h"
#include "support/list.h"
#include "support/midi_numbers.h"

typedef struct {
    double beat, tempo;
    size_t order;
} TempoChange;

static int compare_changes(const void *first, const void *second)
{
    const TempoChange *a = first;
    const TempoChange *b = second;
    if (a->beat != b->beat)
        return a->beat < b->beat ? -1 : 1;
    return a->order < b->order ? -1 : 1;
}

static double last_beat_of(const Event *events, size_t count)
{
    double beat = 0;
    for (size_t n = 0; n < count; n++)
        if (events[n].time > beat)
            beat = events[n].time;
    return beat;
}

double midi_seconds_of(Arena *arena, const Event *events, size_t count)
{
    Arena *scratch = arena_child(arena);
    LIST(TempoChange) changes = {0};
    for (size_t n = 0; n < count; n++)
        if (events[n].kind == EVENT_TEMPO)
            LIST_PUSH(scratch, &changes, (TempoChange){events[n].time, events[n].tempo, n});
    LIST_PUSH(scratch, &changes,
              (TempoChange){.beat = last_beat_of(events, count), .order = count});
    qsort(changes.items, changes.count, sizeof *changes.items, compare_changes);
    double minutes = 0;
    for (size_t n = 1; n < changes.count; n++)
        minutes += (changes.items[n].beat - changes.items[n - 1].beat) / changes.items[n - 1].tempo;
    arena_free(scratch);
    return minutes * SMF_SECONDS_PER_MINUTE;
}

void midi_release_what_is_held(Arena *arena, Score *score, size_t first)
{
    enum { PEDAL = MIDI_KEY_COUNT, HOLDS };
    uint32_t holders[MIDI_CHANNELS_PER_TRACK][HOLDS] = {0}; /* an extended channel, plus 1 */
    double since[MIDI_CHANNELS_PER_TRACK][HOLDS] = {0};
    for (const Event *event = score->items + first; event < score->items + score->count; event++) {
        const MidiEvent *midi = &event->midi;
        if (event->kind != EVENT_MIDI)
            continue;
        bool is_pedal = midi->command == MIDI_CONTROL_CHANGE && midi->data[0] == CONTROLLER_SUSTAIN;
        size_t channel = midi->channel % MIDI_CHANNELS_PER_TRACK;
        size_t hold = is_pedal ? PEDAL : midi->data[0];
        if ((is_pedal || midi->command <= MIDI_NOTE_ON) && event->time >= since[channel][hold]) {
            bool is_down = midi->command != MIDI_NOTE_OFF && midi->data[1] > 0;
            holders[channel][hold] = is_down ? midi->channel + 1 : 0;
            since[channel][hold] = event->time;
        }
    }
    Event end = {.kind = EVENT_MIDI,
                 .time = last_beat_of(score->items + first, score->count - first)};
    for (size_t channel = 0; channel < MIDI_CHANNELS_PER_TRACK; channel++) {
        for (size_t hold = 0; hold < HOLDS; hold++) {
            end.midi.channel = holders[channel][hold] - 1;
            end.midi.command = hold == PEDAL ? MIDI_CONTROL_CHANGE : MIDI_NOTE_OFF;
            end.midi.data[0] = hold == PEDAL ? CONTROLLER_SUSTAIN : (uint8_t)hold;
            if (holders[channel][hold] != 0)
                LIST_PUSH(arena, score, end);
        }
    }
}
