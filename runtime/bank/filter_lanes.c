/* A filter has to wait for its previous sample, so each lane of a vector takes another layer. */
#include "runtime/bank/filter_lanes.h"

#define QUAD ((size_t)4)
#define QUAD_APART (QUAD * STEP_FRAMES)

typedef struct {
    Floats band_loss, coupling, low_gain;
} CoefficientLanes;

typedef struct {
    CoefficientLanes now, slope;
    Floats band, low;
} FilterLanes;

static inline Floats lanes_step(FilterLanes *lanes, Floats in)
{
    lanes->now.band_loss += lanes->slope.band_loss;
    lanes->now.coupling += lanes->slope.coupling;
    lanes->now.low_gain += lanes->slope.low_gain;

    Floats error = in - lanes->low;
    Floats band = lanes->band;
    Floats low = lanes->low;
    lanes->band = (band - lanes->now.band_loss * band) + lanes->now.coupling * error;
    lanes->low = (low + lanes->now.coupling * band) + lanes->now.low_gain * error;
    return (low + lanes->low) * 0.5F;
}

/* Four frames each of layers 0, 4, 8 and 12, as far as the vector reaches. */
static inline Floats quads_load(const float *from)
{
#if SIMD_WIDTH == 16
    __m512 quads = _mm512_castps128_ps512(_mm_loadu_ps(from));
    quads = _mm512_insertf32x4(quads, _mm_loadu_ps(from + QUAD_APART), 1);
    quads = _mm512_insertf32x4(quads, _mm_loadu_ps(from + 2 * QUAD_APART), 2);
    return _mm512_insertf32x4(quads, _mm_loadu_ps(from + 3 * QUAD_APART), 3);
#elif SIMD_WIDTH == 8
    return _mm256_loadu2_m128(from + QUAD_APART, from);
#else
    return floats_load(from);
#endif
}

static inline void quads_store(float *to, Floats quads)
{
#if SIMD_WIDTH == 16
    _mm_storeu_ps(to, _mm512_castps512_ps128(quads));
    _mm_storeu_ps(to + QUAD_APART, _mm512_extractf32x4_ps(quads, 1));
    _mm_storeu_ps(to + 2 * QUAD_APART, _mm512_extractf32x4_ps(quads, 2));
    _mm_storeu_ps(to + 3 * QUAD_APART, _mm512_extractf32x4_ps(quads, 3));
#elif SIMD_WIDTH == 8
    _mm256_storeu2_m128(to + QUAD_APART, to, quads);
#else
    floats_store(to, quads);
#endif
}

/* Within each quad, elements i and i + 1 of the two vectors by turns. */
#if SIMD_WIDTH == 16
#define ZIP(a, b, i) \
    __builtin_shufflevector(a, b, ZIPPED(i), ZIPPED((i) + 4), ZIPPED((i) + 8), ZIPPED((i) + 12))
#elif SIMD_WIDTH == 8
#define ZIP(a, b, i) __builtin_shufflevector(a, b, ZIPPED(i), ZIPPED((i) + 4))
#else
#define ZIP(a, b, i) ((Floats){(a)[i], (b)[i], (a)[(i) + 1], (b)[(i) + 1]})
#endif
#define ZIPPED(i) i, (i) + SIMD_WIDTH, (i) + 1, (i) + 1 + SIMD_WIDTH

/* Turns four frames of each layer into each frame of four layers, and back. */
static inline void transpose(Floats *a, Floats *b, Floats *c, Floats *d)
{
    Floats ac_low = ZIP(*a, *c, 0);
    Floats ac_high = ZIP(*a, *c, 2);
    Floats bd_low = ZIP(*b, *d, 0);
    Floats bd_high = ZIP(*b, *d, 2);
    *a = ZIP(ac_low, bd_low, 0);
    *b = ZIP(ac_low, bd_low, 2);
    *c = ZIP(ac_high, bd_high, 0);
    *d = ZIP(ac_high, bd_high, 2);
}

static void lanes_run(FilterLanes *state, float (*signals)[STEP_FRAMES], size_t frames)
{
    FilterLanes lanes = *state;
    size_t n = 0;
    for (; n + QUAD <= frames; n += QUAD) {
        Floats a = quads_load(signals[0] + n);
        Floats b = quads_load(signals[1] + n);
        Floats c = quads_load(signals[2] + n);
        Floats d = quads_load(signals[3] + n);
        transpose(&a, &b, &c, &d);
        a = lanes_step(&lanes, a);
        b = lanes_step(&lanes, b);
        c = lanes_step(&lanes, c);
        d = lanes_step(&lanes, d);
        transpose(&a, &b, &c, &d);
        quads_store(signals[0] + n, a);
        quads_store(signals[1] + n, b);
        quads_store(signals[2] + n, c);
        quads_store(signals[3] + n, d);
    }
    for (; n < frames; n++) {
        Floats in = {0};
        for (size_t lane = 0; lane < SIMD_WIDTH; lane++)
            in[lane] = signals[lane][n];
        Floats out = lanes_step(&lanes, in);
        for (size_t lane = 0; lane < SIMD_WIDTH; lane++)
            signals[lane][n] = out[lane];
    }
    *state = lanes;
}

static void lane_load(FilterLanes *lanes, size_t lane, const Filter *filter, float per_frame)
{
    lanes->now.band_loss[lane] = filter->now.band_loss;
    lanes->now.coupling[lane] = filter->now.coupling;
    lanes->now.low_gain[lane] = filter->now.low_gain;
    lanes->slope.band_loss[lane] = (filter->aim.band_loss - filter->now.band_loss) * per_frame;
    lanes->slope.coupling[lane] = (filter->aim.coupling - filter->now.coupling) * per_frame;
    lanes->slope.low_gain[lane] = (filter->aim.low_gain - filter->now.low_gain) * per_frame;
    lanes->band[lane] = filter->band;
    lanes->low[lane] = filter->low;
}

void SIMD_NAME(filter_layers)(Layer *const *layers, float (*signals)[STEP_FRAMES], size_t count,
                              size_t frames)
{
    FilterLanes lanes = {0};
    for (size_t lane = 0; lane < count; lane++) {
        Filter *filter = &layers[lane]->filter;
        if (!filter->has_run) {
            /* It may join a sound in full flow, and must not click. */
            filter->has_run = true;
            filter->now = filter->aim;
            filter->low = signals[lane][0];
        }
        lane_load(&lanes, lane, filter, 1.0F / (float)frames);
    }
    for (size_t lane = count; lane < SIMD_WIDTH; lane++)
        memset(signals[lane], 0, sizeof signals[lane]);
    lanes_run(&lanes, signals, frames);
    for (size_t lane = 0; lane < count; lane++) {
        Filter *filter = &layers[lane]->filter;
        filter->now = filter->aim;
        filter->band = lanes.band[lane];
        filter->low = lanes.low[lane];
    }
}
