/* Decisions are made after each lap, which is long enough to time and short enough to waste. */
#include "runtime/governor.h"

#include <math.h>

static const double LAP = 0.0004;
static const double FIRST_SOLO = 0.004; /* a short sound never starts a thread */
static const double TEAM_STINT = 0.1;
static const double SHORTEST_REST = 0.002; /* caches must be warm again for a fair timing */
static const double LONGEST_REST = 0.5;
static const double REST_FOR_LOSS = 20;

/* The team starts with time to wake up in, and may save up enough to survive being preempted. */
static const double HEAD_START = 0.0003;
static const double GREATEST_LEAD = 0.01;

/* A gain smaller than this is not worth a second processor. */
static const double REQUIRED_PACE = 0.95;

Governor governor_start(void)
{
    return (Governor){
        .stint_left = FIRST_SOLO, .rest = SHORTEST_REST, .last_solo_cost = (double)INFINITY};
}

static void go_solo(Governor *governor, double seconds)
{
    governor->uses_team = false;
    governor->stint_left = seconds;
    governor->last_solo_cost = (double)INFINITY;
}

/* The better of the last two laps counts, since either may have been interrupted. */
static void finish_solo_lap(Governor *governor)
{
    double cost = governor->lap_seconds / governor->lap_work;
    bool has_two_laps = isfinite(governor->last_solo_cost);
    governor->solo_cost = fmin(cost, governor->last_solo_cost);
    governor->last_solo_cost = cost;
    if (governor->stint_left <= 0 && has_two_laps) {
        governor->uses_team = true;
        governor->stint_left = fmax(TEAM_STINT, REST_FOR_LOSS * 2 * governor->lap_seconds);
        governor->lead = HEAD_START;
    }
}

static void finish_team_lap(Governor *governor)
{
    double saved = governor->solo_cost * governor->lap_work * REQUIRED_PACE - governor->lap_seconds;
    governor->lead = fmin(governor->lead + saved, GREATEST_LEAD);
    if (governor->lead < 0) {
        go_solo(governor,
                fmin(fmax(governor->rest, -governor->lead * REST_FOR_LOSS), LONGEST_REST));
        governor->rest = fmin(2 * governor->rest, LONGEST_REST);
    } else if (governor->stint_left <= 0) {
        go_solo(governor, SHORTEST_REST);
        governor->rest = SHORTEST_REST;
    }
}

void governor_record(Governor *governor, double seconds, double work)
{
    governor->lap_seconds += seconds;
    governor->lap_work += work;
    if (governor->lap_seconds < LAP || governor->lap_work <= 0)
        return;
    governor->stint_left -= governor->lap_seconds;
    if (governor->uses_team)
        finish_team_lap(governor);
    else
        finish_solo_lap(governor);
    governor->lap_seconds = 0;
    governor->lap_work = 0;
}
