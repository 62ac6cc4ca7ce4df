/* pluck: an oscillator over a buffer that is smoothed now and then (5.5.7.7). */
#include "vm/opcodes/linear.h"
#include "vm/opcodes/sinc.h"

enum { FREQUENCY, LENGTH, INITIAL, ATTENUATION, PERIOD };

/* Smoothing takes the mean of a point and this many on each side. */
enum { REACH = 2, SMOOTHED_POINTS = 2 * REACH + 1 };

typedef struct Pluck {
    Phase phase;
    float *points, *spare; /* each continues round the cycle for REACH points at both ends */
    uint32_t length;
    uint32_t since_smoothing;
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

static void pluck_frames(const Call *call, size_t frames)
{
    Pluck *pluck = call->state;
    if (!pluck->points && !pluck_start(pluck, call)) {
        call_fill(call, frames, 0);
        return;
    }
    const SincTable *sinc = call->voice->world->sinc;
    Signal frequency = call_signal(call, FREQUENCY);
    float period = call_value(call, PERIOD);
    for (size_t n = 0; n < frames; n++) {
        if (period > 0 && (float)pluck->since_smoothing >= period) {
            smooth(pluck, call_value(call, ATTENUATION));
            pluck->since_smoothing = 0;
        }
        pluck->since_smoothing++;
        uint64_t position =
            (uint64_t)phase_advance(&pluck->phase, signal_at(frequency, n)) * pluck->length;
        if (sinc) {
            Waveform cycle = waveform_of(pluck->points, pluck->length, BEYOND_REPEAT);
            call->out[n] = sinc_read(sinc, &cycle, (int64_t)(position >> POSITION_BITS),
                                     position_fraction(position));
        } else {
            call->out[n] = linear_read(pluck->points, position);
        }
    }
}

OPCODE(pluck, sizeof(Pluck));
