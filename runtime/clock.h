/* Score time. Beats are worked out from the cycle of the last tempo change, never accumulated.
 *
 * Times come as 32-bit floats, which miss most decimals: 0.1 s at 100 Hz is a shade past cycle 10.
 * So a time within a float's rounding error of a cycle counts as on it. */
#ifndef SAOL_RUNTIME_CLOCK_H
#define SAOL_RUNTIME_CLOCK_H

#include <math.h>
#include <stdint.h>

#define NEVER UINT64_MAX

enum { SECONDS_PER_MINUTE = 60 };

typedef struct {
    uint64_t anchor_cycle;
    double anchor_beats;
    double beats_per_cycle;
} Clock;

static inline double clock_beats(const Clock *clock, uint64_t cycle)
{
    return clock->anchor_beats + (double)(cycle - clock->anchor_cycle) * clock->beats_per_cycle;
}

static inline void clock_set_tempo(Clock *clock, uint64_t cycle, double tempo, double control_rate)
{
    *clock = (Clock){cycle, clock_beats(clock, cycle), tempo / SECONDS_PER_MINUTE / control_rate};
}

/* The first cycle at or after a fractional one. */
static inline uint64_t cycle_at(double cycles)
{
    const double double_error = 1e-6;
    const double far_future = 0x1p62;
    if (!(cycles < far_future))
        return NEVER;
    double lowered = cycles - double_error;
    if (lowered <= 0)
        return 0;
    int64_t whole = (int64_t)lowered;
    return (uint64_t)whole + ((double)whole < lowered);
}

/* The cycle in which an event is due. */
static inline uint64_t clock_cycle_of(const Clock *clock, double beats)
{
    const double float_error = 0x1.01p-24;
    const double half_cycle = 0.5;
    double cycles = (beats - clock->anchor_beats) / clock->beats_per_cycle;
    double slack = beats * float_error / clock->beats_per_cycle;
    return cycle_at((double)clock->anchor_cycle + cycles -
                    (slack < half_cycle ? slack : half_cycle));
}

/* A length in cycles that came from float arithmetic, with the benefit of the doubt. */
static inline double forgive_rounding(double cycles)
{
    const double arithmetic_error = 0x1p-22;
    double slack = fabs(cycles) * arithmetic_error;
    double whole = rint(cycles);
    return fabs(cycles - whole) <= slack ? whole : cycles - slack;
}

#endif
