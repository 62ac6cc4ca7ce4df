/* buzz: the sum of r^j cos((first + j) t) over `terms` partials. Compiled once for each SIMD level.
 *
 * With z = exp(i t) that is the real part of z^first (1 - (r z)^terms) / (1 - r z), whose cost does
 * not grow with the number of partials. Each 1 - R exp(i a) is worked out from the half angle, as
 * (1 - R) + 2 R sin^2(a/2) - 2 i R sin(a/2) cos(a/2), so that nothing cancels where R is near 1. */
#include "vm/maths.h"
#include "vm/opcodes/phase.h"

enum { FREQUENCY, HARMONICS, LOWEST, ROLLOFF };

#define MAX_HARMONIC 0x1p20

/* The sum, rearranged so that its ratio is from 0 to 1. */
typedef struct Series {
    uint32_t first, terms;
    uint32_t direction; /* 1, or -1 if it runs down from the top partial */
    uint32_t half_turn; /* added to the angle between partials, if they alternate in sign */
    float ratio, ratio_complement; /* r and 1 - r */
    float power, power_complement; /* r^terms and 1 - r^terms */
    float scale;
} Series;

typedef struct Buzz {
    Phase phase;
    Series series;
    float terms, first, rolloff; /* that it was made for */
} Buzz;

static Series series_of(double terms, double first, double rolloff, bool is_normalised)
{
    bool grows = fabs(rolloff) > 1;
    double ratio = grows ? 1 / fabs(rolloff) : fabs(rolloff);
    double power = pow(ratio, terms);
    double scale = grows ? pow(fabs(rolloff), terms - 1) : 1;
    if (is_normalised)
        scale = ratio == 1 ? 1 / terms : (1 - ratio) / (1 - power);
    if (grows && rolloff < 0 && fmod(terms, 2) == 0)
        scale = -scale;
    return (Series){.first = (uint32_t)(grows ? first + terms - 1 : first),
                    .terms = (uint32_t)terms,
                    .direction = grows ? UINT32_MAX : 1,
                    .half_turn = rolloff < 0 ? UINT32_C(1) << 31 : 0,
                    .ratio = (float)ratio,
                    .ratio_complement = (float)(1 - ratio),
                    .power = (float)power,
                    .power_complement = (float)(1 - power),
                    .scale = (float)scale};
}

typedef struct Complexes {
    Floats real, imaginary;
} Complexes;

/* Taylor's series, in the angle's square. They reach a float's precision within pi / 2. */
static const double sine_terms[] = {1,           -1.0 / 6,     1.0 / 120,
                                    -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800};
static const double cosine_terms[] = {1,           -1.0 / 2,       1.0 / 24,       -1.0 / 720,
                                      1.0 / 40320, -1.0 / 3628800, 1.0 / 479001600};

static ALWAYS_INLINE Floats polynomial(const double *terms, size_t count, Floats x)
{
    Floats sum = floats_splat((float)terms[count - 1]);
#pragma GCC unroll 8
    for (size_t n = count - 1; n > 0; n--)
        sum = sum * x + (float)terms[n - 1];
    return sum;
}

/* 1 - radius exp(i angle), the angle being in units of 2^-32 cycles. */
static ALWAYS_INLINE Complexes one_minus_phasor(Words angle, float radius, float complement)
{
    Floats half = floats_from_ints((Ints)angle) * (float)(MATHS_PI * 0x1p-32);
    Floats sine = half * polynomial(sine_terms, COUNT_OF(sine_terms), half * half);
    Floats cosine = polynomial(cosine_terms, COUNT_OF(cosine_terms), half * half);
    Floats chord = 2 * radius * sine;
    return (Complexes){complement + chord * sine, -chord * cosine};
}

static ALWAYS_INLINE Floats series_sum(const Series *series, Words phases)
{
    Words between = phases * series->direction + series->half_turn;
    Complexes top =
        one_minus_phasor(between * series->terms, series->power, series->power_complement);
    Complexes bottom = one_minus_phasor(between, series->ratio, series->ratio_complement);
    Complexes lead = one_minus_phasor(phases * series->first, 1, 0);

    Floats norm = bottom.real * bottom.real + bottom.imaginary * bottom.imaginary;
    Floats real = top.real * bottom.real + top.imaginary * bottom.imaginary;
    Floats imaginary = top.imaginary * bottom.real - top.real * bottom.imaginary;
    Ints all_in_phase = norm == 0;
    real = floats_select(all_in_phase, floats_splat((float)series->terms), real);
    norm = floats_select(all_in_phase, floats_splat(1), norm);
    return series->scale * ((real * (1 - lead.real) + imaginary * lead.imaginary) / norm);
}

static void play(Buzz *buzz, Signal frequency, float *out, size_t frames)
{
    if (frames == 1) {
        *out = series_sum(&buzz->series,
                          words_splat(phase_advance(&buzz->phase, *frequency.samples)))[0];
        return;
    }
    uint32_t phases[BLOCK_FRAMES];
    float sums[BLOCK_FRAMES];
    words_store(phases + (frames - 1) / SIMD_WIDTH * SIMD_WIDTH, words_splat(0));
    phase_advance_block(&buzz->phase, frequency, phases, frames);
    for (size_t n = 0; n < frames; n += SIMD_WIDTH)
        floats_store(sums + n, series_sum(&buzz->series, words_load(phases + n)));
    memcpy(out, sums, frames * sizeof(float));
}

/* `harmonics` + 1 partials, or else all those up to the Nyquist frequency. */
static float count_terms(float harmonics, float first, float frequency, float nyquist)
{
    float terms = harmonics > 0 ? harmonics + 1 : nyquist / fabsf(frequency) - first + 1;
    return terms >= 1 ? (float)(int32_t)(terms < MAX_HARMONIC ? terms : MAX_HARMONIC) : 0;
}

static void run(const Call *call, size_t frames, bool is_final)
{
    Buzz *buzz = call->state;
    Signal frequency = call_signal(call, FREQUENCY);
    float harmonics = call_value(call, HARMONICS);
    float lowest = call_value(call, LOWEST);
    float rolloff = call_value(call, ROLLOFF);
    if (!phase_has_started(&buzz->phase))
        phase_start(&buzz->phase, call_sampling_rate(call), *frequency.samples);
    if (!call_expect_not_negative(call, "the lowest harmonic", lowest))
        lowest = 0;
    float first = (float)(int32_t)(lowest < MAX_HARMONIC ? lowest : MAX_HARMONIC) + (float)is_final;
    float nyquist = (float)call_sampling_rate(call) / 2;

    /* A moving frequency may change the number of partials within the call. */
    for (size_t n = 0, end = 0; n < frames; n = end) {
        float terms = count_terms(harmonics, first, signal_at(frequency, n), nyquist);
        end = harmonics > 0 || frequency.step == 0 ? frames : n + 1;
        while (end < frames &&
               count_terms(harmonics, first, frequency.samples[end], nyquist) == terms)
            end++;
        if (terms != buzz->terms || first != buzz->first || rolloff != buzz->rolloff) {
            Series series = terms > 0 ? series_of(terms, first, rolloff, is_final) : (Series){0};
            *buzz = (Buzz){buzz->phase, series, terms, first, rolloff};
        }
        play(buzz, signal_from(frequency, n), call->out + n, end - n);
    }
}

/* Harmonic 0 is the fundamental, and the peak is 1. */
static inline void buzz_frames(const Call *call, size_t frames)
{
    run(call, frames, true);
}

VECTOR_OPCODE(buzz, sizeof(Buzz));

/* The draft's formula makes harmonic 0 a constant, and scales nothing. */
static inline void buzz_draft_frames(const Call *call, size_t frames)
{
    run(call, frames, false);
}

VECTOR_OPCODE(buzz_draft, sizeof(Buzz));
