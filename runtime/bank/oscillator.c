/* Cuts a sample's path into straight runs for the interpolator.
 *
 * The position is that of the first tap, and goes back only once that has passed the loop's end.
 * So the taps never look behind the loop's start, and a sample is read in place, never copied. */
#include "runtime/bank/oscillator.h"

#include <string.h>

#include "runtime/bank/units.h"

enum { COARSE_POINTS = 32768, LOOP_MODE_MASK = 3, LOOP_ALWAYS = 1, LOOP_UNTIL_RELEASE = 3 };

#define NO_PATCH INT64_MIN
#define ONE_POINT 4294967296.0
#define FASTEST 4096.0

static int64_t moved(uint32_t point, double fine, double coarse, int64_t lowest, int64_t highest)
{
    return (int64_t)clamped(point + fine + coarse * COARSE_POINTS, (double)lowest, (double)highest);
}

void oscillator_start(Oscillator *oscillator, const Bank *bank, const BankSample *sample,
                      const float *values)
{
    int64_t start = moved(sample->start, values[BANK_START_OFFSET],
                          values[BANK_START_COARSE_OFFSET], sample->start, sample->end);
    int64_t end = moved(sample->end, values[BANK_END_OFFSET], values[BANK_END_COARSE_OFFSET], start,
                        sample->end);
    int64_t loop_start = moved(sample->loop_start, values[BANK_LOOP_START_OFFSET],
                               values[BANK_LOOP_START_COARSE_OFFSET], sample->start, sample->end);
    int64_t loop_end = moved(sample->loop_end, values[BANK_LOOP_END_OFFSET],
                             values[BANK_LOOP_END_COARSE_OFFSET], sample->start, sample->end);
    int mode = (int)values[BANK_LOOP_MODE] & LOOP_MODE_MASK;
    *oscillator = (Oscillator){
        .points = bank->points,
        .start = sample->start,
        .end = end,
        .loop_start = loop_start,
        .loop_end = loop_end,
        .is_looping = (mode == LOOP_ALWAYS || mode == LOOP_UNTIL_RELEASE) && loop_end > loop_start,
        .leaves_loop_at_release = mode == LOOP_UNTIL_RELEASE,
        .first_tap = start - INTERPOLATOR_LEAD,
        .patch_start = NO_PATCH,
    };
}

void oscillator_release(Oscillator *oscillator)
{
    if (oscillator->leaves_loop_at_release) {
        oscillator->is_looping = false;
        oscillator->patch_start = NO_PATCH;
    }
}

bool oscillator_has_ended(const Oscillator *oscillator)
{
    return !oscillator->is_looping && oscillator->first_tap >= oscillator->end;
}

/* The first point that does not follow on in memory. */
static int64_t edge_of(const Oscillator *oscillator)
{
    return oscillator->is_looping ? oscillator->loop_end : oscillator->end;
}

static int64_t wrapped(const Oscillator *oscillator, int64_t point)
{
    if (!oscillator->is_looping || point < oscillator->loop_end)
        return point;
    int64_t length = oscillator->loop_end - oscillator->loop_start;
    int64_t excess = point - oscillator->loop_end;
    return oscillator->loop_start + (excess < length ? excess : excess % length);
}

static void fill_patch(Oscillator *oscillator, int64_t patch_start)
{
    oscillator->patch_start = patch_start;
    memset(oscillator->patch, 0, sizeof oscillator->patch);
    for (int64_t n = 0; n < PATCH_POINTS; n++) {
        int64_t point = wrapped(oscillator, patch_start + n);
        if (point >= oscillator->start && point < edge_of(oscillator))
            memcpy(oscillator->patch + n * POINT_BYTES, oscillator->points + point * POINT_BYTES,
                   POINT_BYTES);
    }
}

/* Gives the points from the first tap on, and for how many places of that tap they hold. */
static const unsigned char *straight_run(Oscillator *oscillator, int64_t *places)
{
    int64_t tap = oscillator->first_tap;
    int64_t last_whole = edge_of(oscillator) - INTERPOLATOR_TAPS;
    if (tap >= oscillator->start && tap <= last_whole) {
        *places = last_whole - tap + 1;
        return oscillator->points + tap * POINT_BYTES;
    }
    int64_t patch_start = tap > last_whole ? last_whole : tap;
    if (oscillator->patch_start != patch_start)
        fill_patch(oscillator, patch_start);
    *places = patch_start + PATCH_POINTS - INTERPOLATOR_TAPS - tap;
    return oscillator->patch + (tap - patch_start) * POINT_BYTES;
}

void oscillator_run(Oscillator *oscillator, const Interpolator *interpolator, double speed,
                    float *out, size_t frames)
{
    Place stride = (Place)(int64_t)(clamped(speed, 1 / ONE_POINT, FASTEST) * ONE_POINT);
    while (frames > 0 && !oscillator_has_ended(oscillator)) {
        oscillator->first_tap = wrapped(oscillator, oscillator->first_tap);
        int64_t places;
        const unsigned char *points = straight_run(oscillator, &places);
        Place room = ((Place)places << PLACE_FRACTION_BITS) - oscillator->fraction;
        size_t run = (frames - 1) * stride < room ? frames : (size_t)((room - 1) / stride) + 1;
        interpolator_read(interpolator, points, oscillator->fraction, stride, out, run);

        Place moved_by = oscillator->fraction + run * stride;
        oscillator->first_tap += (int64_t)(moved_by >> PLACE_FRACTION_BITS);
        oscillator->fraction = (uint32_t)moved_by;
        out += run;
        frames -= run;
    }
    if (frames > 0)
        memset(out, 0, frames * sizeof *out);
}
