/* pluck: an oscillator over a buffer that is smoothed now and then (5.5.7.7). Compiled once for
 * each SIMD level. */
#include "vm/opcodes/cycle.h"

enum { FREQUENCY, LENGTH, INITIAL, ATTENUATION, PERIOD };

/* Smoothing takes the mean of a point and this many on each side. */
enum { REACH = 2, SMOOTHED_POINTS = 2 * REACH + 1 };

typedef struct Pluck {
    Phase phase;
    float *points, *spare; /* each continues round the cycle for REACH points at both ends */
    uint32_t length;
    uint64_t since_smoothing; /* frames */
} Pluck;

static void close_cycle(float *points, uint32_t length)
{
    for (ptrdiff_t n = 0; n < REACH; n++) {
        points[length + n] = points[n];
        points[-1 - n] = points[length - 1 - n];
    }
}

static bool pluck_start(Pluck *pluck, const Call *call)
{
    float length = roundf(call_value(call, LENGTH));
    if (!call_expect_positive(call, "the buffer's length", length))
        return false;
    float *memory = call_allocate(call, 2 * ((double)length + 2 * REACH), sizeof(float));
    if (!memory)
        return false;
    pluck->length = (uint32_t)length;
    pluck->points = memory + REACH;
    pluck->spare = pluck->points + pluck->length + 2 * REACH;
    const Table *initial = call_table(call, INITIAL);
    for (uint32_t n = 0; n < pluck->length; n++)
        pluck->points[n] = initial->points[n % initial->length];
    close_cycle(pluck->points, pluck->length);
    phase_start(&pluck->phase, call_sampling_rate(call), *call_signal(call, FREQUENCY).samples);
    return true;
}

static void smooth(Pluck *pluck, float attenuation)
{
    const float *restrict old = pluck->points - REACH;
    float *restrict smoothed = pluck->spare;
    float scale = attenuation / SMOOTHED_POINTS;
    for (size_t n = 0; n < pluck->length; n++)
        smoothed[n] = scale * (old[n] + old[n + 1] + old[n + 2] + old[n + 3] + old[n + 4]);
    pluck->spare = pluck->points;
    pluck->points = smoothed;
    close_cycle(smoothed, pluck->length);
}

static void play(Pluck *pluck, const SincTable *sinc, Signal frequency, float *out, size_t frames)
{
    Cycle cycle = {pluck->points, pluck->length};
    if (!sinc) {
        cycle_play_exactly(cycle, &pluck->phase, frequency, out, frames);
        return;
    }
    for (size_t n = 0; n < frames; n++)
        out[n] = cycle_next_finely(cycle, &pluck->phase, signal_at(frequency, n), sinc);
}

/* The standard smooths when its count equals the period, so never if that is 0 or less. */
static uint64_t smoothing_period(float frames)
{
    if (!(frames > 0 && frames < 0x1p62F))
        return UINT64_MAX;
    int64_t whole = (int64_t)frames;
    return (uint64_t)whole + ((float)whole < frames);
}

static inline void pluck_frames(const Call *call, size_t frames)
{
    Pluck *pluck = call->state;
    if (!pluck->points && !pluck_start(pluck, call)) {
        call_fill(call, frames, 0);
        return;
    }
    Signal frequency = call_signal(call, FREQUENCY);
    uint64_t period = smoothing_period(call_value(call, PERIOD));
    for (size_t n = 0; n < frames;) {
        if (pluck->since_smoothing >= period) {
            if (call_afford(call, pluck->length / (double)period))
                smooth(pluck, call_value(call, ATTENUATION));
            pluck->since_smoothing = 0;
        }
        uint64_t until_smoothing = period - pluck->since_smoothing;
        size_t run = until_smoothing < frames - n ? (size_t)until_smoothing : frames - n;
        play(pluck, call->voice->world->sinc, signal_from(frequency, n), call->out + n, run);
        pluck->since_smoothing += run;
        n += run;
    }
}

VECTOR_OPCODE(pluck, sizeof(Pluck));
