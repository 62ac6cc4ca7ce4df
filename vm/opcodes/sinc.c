/* The filter is tabulated for SINC_ROWS fractions, and interpolated linearly between them. */
#include "vm/opcodes/sinc.h"

#include <math.h>

#include "vm/kaiser.h"

enum { SINC_ROWS = 256, LANES = 8 };
#define KAISER_BETA 8.0
#define MAX_SPEED 4.0

struct SincTable {
    /* rows[r][t] weighs tap t for the fraction r / SINC_ROWS. */
    float rows[SINC_ROWS + 1][SINC_TAPS];
};

SincTable *sinc_table_create(Memory *memory)
{
    SincTable *sinc = memory_allocate(memory, sizeof *sinc);
    if (!sinc)
        return NULL;
    double scaled_peak = scaled_bessel(KAISER_BETA);
    sinc->rows[0][SINC_TAPS_BEFORE] = sinc->rows[SINC_ROWS][SINC_TAPS_BEFORE + 1] = 1;
    for (int row = 1; row <= SINC_ROWS / 2; row++) {
        double weights[SINC_TAPS];
        double sum = 0;
        for (int tap = 0; tap < SINC_TAPS; tap++) {
            double distance = tap - SINC_TAPS_BEFORE - (double)row / SINC_ROWS;
            weights[tap] = (tap % 2 ? -1 : 1) / distance * /* a multiple of the sinc */
                           kaiser_window(2 * distance / SINC_TAPS, KAISER_BETA, scaled_peak);
            sum += weights[tap];
        }
        for (int tap = 0; tap < SINC_TAPS; tap++)
            sinc->rows[row][tap] = sinc->rows[SINC_ROWS - row][SINC_TAPS - 1 - tap] =
                (float)(weights[tap] / sum);
    }
    return sinc;
}

float sinc_filter(const SincTable *sinc, const float taps[SINC_TAPS], float fraction)
{
    float scaled = fraction * SINC_ROWS;
    int row = (int)scaled;
    float between = scaled - (float)row;
    const float *lower = sinc->rows[row];
    const float *upper = sinc->rows[row + 1];

    /* Separate sums, so that the compiler may use vectors without changing any result. */
    float sums[LANES] = {0};
    for (size_t tap = 0; tap < SINC_TAPS; tap += LANES) {
        for (size_t lane = 0; lane < LANES; lane++) {
            size_t at = tap + lane;
            sums[lane] += taps[at] * (lower[at] + between * (upper[at] - lower[at]));
        }
    }
    float total = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        total += sums[lane];
    return total;
}

static float waveform_at(const Waveform *waveform, int64_t index)
{
    bool is_before = index < waveform->first;
    if (!is_before && index < waveform->end)
        return waveform->points[index];
    switch (is_before ? waveform->before : waveform->after) {
    case BEYOND_SILENCE:
        return 0;
    case BEYOND_HOLD:
        return waveform->points[is_before ? waveform->first : waveform->end - 1];
    default:
        break;
    }
    int64_t period = waveform->period;
    if (is_before)
        return waveform
            ->points[waveform->first + period - 1 - (waveform->first - 1 - index) % period];
    return waveform->points[waveform->end - period + (index - waveform->end) % period];
}

static bool is_one_cycle(const Waveform *waveform)
{
    return waveform->before == BEYOND_REPEAT && waveform->after == BEYOND_REPEAT &&
           waveform->period == waveform->end - waveform->first;
}

/* Spares a short table a division for each tap. */
static void copy_round_cycle(const Waveform *waveform, int64_t first, float taps[SINC_TAPS])
{
    const float *points = waveform->points + waveform->first;
    int64_t at = (first - waveform->first) % waveform->period;
    at += at < 0 ? waveform->period : 0;
    for (int tap = 0; tap < SINC_TAPS; tap++) {
        taps[tap] = points[at];
        at = at + 1 == waveform->period ? 0 : at + 1;
    }
}

float sinc_read(const SincTable *sinc, const Waveform *waveform, int64_t index, float fraction)
{
    if (fraction == 0)
        return waveform_at(waveform, index);
    int64_t first = index - SINC_TAPS_BEFORE;
    if (first >= waveform->first && first + SINC_TAPS <= waveform->end)
        return sinc_filter(sinc, waveform->points + first, fraction);

    float taps[SINC_TAPS];
    if (is_one_cycle(waveform))
        copy_round_cycle(waveform, first, taps);
    else
        for (int tap = 0; tap < SINC_TAPS; tap++)
            taps[tap] = waveform_at(waveform, first + tap);
    return sinc_filter(sinc, taps, fraction);
}

/* The filter's response at a distance from 0 to below SINC_TAPS / 2. */
static double response_at(const SincTable *sinc, double distance)
{
    double scaled = distance * SINC_ROWS;
    unsigned fine = (unsigned)scaled;
    unsigned row = fine % SINC_ROWS;
    unsigned tap = SINC_TAPS_BEFORE - fine / SINC_ROWS;
    double lower = sinc->rows[row][tap];
    return lower + (scaled - fine) * (sinc->rows[row + 1][tap] - lower);
}

float sinc_read_at_speed(const SincTable *sinc, const Waveform *waveform, int64_t index,
                         float fraction, double speed)
{
    if (!(speed > 1))
        return sinc_read(sinc, waveform, index, fraction);
    double scale = 1 / fmin(speed, MAX_SPEED);
    const double half_width = SINC_TAPS / 2.0;
    int reach = (int)(half_width / scale) + 1;
    double sum = 0;
    for (int offset = -reach; offset <= reach; offset++) {
        double distance = fabs(offset - (double)fraction) * scale;
        if (distance < half_width)
            sum += response_at(sinc, distance) * waveform_at(waveform, index + offset);
    }
    return (float)(sum * scale);
}

float table_interpolate(const Table *table, const SincTable *sinc, double position, Beyond beyond)
{
    int64_t index = (int64_t)position;
    float fraction = (float)(position - (double)index);
    if (fraction == 1) {
        index++;
        fraction = 0;
    }
    Waveform waveform = waveform_of(table->points, table->length, beyond);
    if (sinc)
        return sinc_read(sinc, &waveform, index, fraction);
    float left = waveform_at(&waveform, index);
    return left + fraction * (waveform_at(&waveform, index + 1) - left);
}
