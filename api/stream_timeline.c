/* Merges the events that wait for a beat with those that wait for a second. */
#include "api/stream_timeline.h"

#include <stdlib.h>

#include "runtime/clock.h"

enum { DEFAULT_TEMPO = 60 };

typedef struct Waiting {
    LIST(const Event *) events;
    size_t next;
} Waiting;

static int compare_times(const void *first, const void *second)
{
    const Event *a = *(const Event *const *)first, *b = *(const Event *const *)second;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return a < b ? -1 : 1;
}

static Waiting waiting_for(Arena *arena, const Score *score, TimeKind kind)
{
    Waiting waiting = {0};
    for (size_t i = 0; i < score->count; i++)
        if (score->items[i].time_kind == kind)
            LIST_PUSH(arena, &waiting.events, &score->items[i]);
    if (waiting.events.count)
        qsort((void *)waiting.events.items, waiting.events.count, sizeof(const Event *),
              compare_times);
    return waiting;
}

static bool is_over(const Waiting *waiting)
{
    return waiting->next == waiting->events.count;
}

static uint64_t next_cycle(const Waiting *waiting, const Clock *clock)
{
    return is_over(waiting) ? NEVER
                            : clock_cycle_of(clock, waiting->events.items[waiting->next]->time);
}

Timeline timeline_of(Arena *arena, const Score *score, uint32_t control_rate)
{
    const Clock wall_clock = {.beats_per_cycle = 1.0 / control_rate};
    Waiting by_beats = waiting_for(arena, score, TIME_BEATS);
    Waiting by_seconds = waiting_for(arena, score, TIME_SECONDS);
    Timeline timeline = {0};
    Clock clock = {0};
    clock_set_tempo(&clock, 0, DEFAULT_TEMPO, control_rate);

    /* What is due in a period is decided before a tempo line of that period acts. */
    for (Clock next_clock = clock; !is_over(&by_beats) || !is_over(&by_seconds);
         clock = next_clock) {
        uint64_t cycle = next_cycle(&by_beats, &clock),
                 stamped = next_cycle(&by_seconds, &wall_clock);
        cycle = stamped < cycle ? stamped : cycle;
        cycle = cycle < clock.anchor_cycle ? clock.anchor_cycle : cycle;
        double beats = clock_beats(&clock, cycle);
        for (;;) {
            bool has_beat = !is_over(&by_beats) && next_cycle(&by_beats, &clock) <= cycle;
            Waiting *waiting = has_beat ? &by_beats : &by_seconds;
            if (!has_beat && (is_over(waiting) || next_cycle(waiting, &wall_clock) > cycle))
                break;
            const Event *event = waiting->events.items[waiting->next++];
            LIST_PUSH(arena, &timeline,
                      (Moment){event, cycle, beats, fmax(0, beats - clock.beats_per_cycle / 2)});
            if (event->kind == EVENT_TEMPO)
                clock_set_tempo(&next_clock, cycle, (double)event->tempo, control_rate);
        }
    }
    return timeline;
}
