/* The interpolator's weights, and its inner loop. */
#include "runtime/bank/interpolator.h"

#include <math.h>

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include "runtime/bank/units.h"

enum { PHASES = 1 << INTERPOLATOR_PHASE_BITS, FULL_SCALE = 32768, BESSEL_TERMS = 20 };

#define KAISER_BETA 10.0
#define SUM_TO_SAMPLE (-1.0F / ((float)FULL_SCALE * (float)FULL_SCALE))

/* A Kaiser window lowered to end at 0, for x from -1 to 1: I0(beta * sqrt(1 - x^2)) - 1. */
static double window(double x)
{
    double quarter_square = KAISER_BETA * KAISER_BETA * (1 - x * x) / 4;
    double term = 1;
    double sum = 0;
    for (int k = 1; k <= BESSEL_TERMS; k++) {
        term *= quarter_square / (k * k);
        sum += term;
    }
    return sum;
}

static void make_phase(int16_t *weights, double fraction)
{
    double sine = sine_of_half_turns(fraction < 0.5 ? fraction : 1 - fraction);
    double exact[INTERPOLATOR_TAPS];
    double sum = 0;
    for (int tap = 0; tap < INTERPOLATOR_TAPS; tap++) {
        double distance = fraction + INTERPOLATOR_LEAD - tap;
        double sign = (tap + INTERPOLATOR_LEAD) % 2 == 0 ? 1 : -1;
        double sinc = distance == 0 ? 1 : sign * sine / (UNITS_PI * distance);
        exact[tap] = sinc * window(2 * distance / INTERPOLATOR_TAPS);
        sum += exact[tap];
    }
    for (int tap = 0; tap < INTERPOLATOR_TAPS; tap++)
        weights[tap] = (int16_t)floor(0.5 - FULL_SCALE * exact[tap] / sum);
}

void interpolator_init(Interpolator *interpolator)
{
    for (int phase = 0; phase < PHASES; phase++)
        make_phase(interpolator->weights[phase], (double)phase / PHASES);
}

static inline const int16_t *weights_at(const Interpolator *interpolator, Place place)
{
    return interpolator
        ->weights[(uint32_t)place >> (PLACE_FRACTION_BITS - INTERPOLATOR_PHASE_BITS)];
}

static inline const unsigned char *taps_at(const unsigned char *points, Place place)
{
    return points + (place >> PLACE_FRACTION_BITS) * POINT_BYTES;
}

/* The weights' magnitudes add up to less than 2, so no sum overflows. */
#if defined(__SSE2__)

static inline __m128i paired_products(const Interpolator *interpolator, const unsigned char *points,
                                      Place place)
{
    const void *taps = taps_at(points, place);
    const void *weights = weights_at(interpolator, place);
    return _mm_madd_epi16(_mm_loadu_si128(taps), _mm_load_si128(weights));
}

/* a0 + a2, b0 + b2, a1 + a3, b1 + b3 */
static inline __m128i fold(__m128i a, __m128i b)
{
    return _mm_add_epi32(_mm_unpacklo_epi32(a, b), _mm_unpackhi_epi32(a, b));
}

static inline __m128 totals(__m128i a, __m128i b, __m128i c, __m128i d)
{
    __m128i ab = fold(a, b);
    __m128i cd = fold(c, d);
    __m128i sums = _mm_add_epi32(_mm_unpacklo_epi64(ab, cd), _mm_unpackhi_epi64(ab, cd));
    return _mm_mul_ps(_mm_cvtepi32_ps(sums), _mm_set1_ps(SUM_TO_SAMPLE));
}

void interpolator_read(const Interpolator *interpolator, const unsigned char *points, Place place,
                       Place stride, float *out, size_t frames)
{
    size_t n = 0;
    for (; n + 4 <= frames; n += 4, place += 4 * stride) {
        __m128i a = paired_products(interpolator, points, place);
        __m128i b = paired_products(interpolator, points, place + stride);
        __m128i c = paired_products(interpolator, points, place + 2 * stride);
        __m128i d = paired_products(interpolator, points, place + 3 * stride);
        _mm_storeu_ps(out + n, totals(a, b, c, d));
    }
    for (; n < frames; n++, place += stride) {
        __m128i a = paired_products(interpolator, points, place);
        _mm_store_ss(out + n, totals(a, a, a, a));
    }
}

#else

void interpolator_read(const Interpolator *interpolator, const unsigned char *points, Place place,
                       Place stride, float *out, size_t frames)
{
    for (size_t n = 0; n < frames; n++, place += stride) {
        const unsigned char *taps = taps_at(points, place);
        const int16_t *weights = weights_at(interpolator, place);
        int32_t sum = 0;
        for (size_t tap = 0; tap < INTERPOLATOR_TAPS; tap++) {
            const unsigned char *point = taps + tap * POINT_BYTES;
            sum += (int16_t)(point[0] | point[1] << 8) * weights[tap];
        }
        out[n] = (float)sum * SUM_TO_SAMPLE;
    }
}

#endif
