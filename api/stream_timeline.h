/* When the events of a score will act, by its tempo lines and the scheduler's own clock. That
 * gives the time stamps of a stream, and beats for events that have only a stamp. */
#ifndef SAOL_API_STREAM_TIMELINE_H
#define SAOL_API_STREAM_TIMELINE_H

#include "support/list.h"
#include "support/score.h"

typedef struct Moment {
    const Event *event;
    uint64_t cycle;
    double beats;       /* at the start of that control period */
    double early_beats; /* half a period sooner, where rounding cannot move the event to another */
} Moment;

typedef LIST(Moment) Timeline;

/* In the order in which they act. */
Timeline timeline_of(Arena *arena, const Score *score, uint32_t control_rate);

#endif
