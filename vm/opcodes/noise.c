/* The noise generators (5.5.8). Compiled once for each SIMD level.
 *
 * Each state has a stream of its own, keyed by the seed, the instance and the call. 5.5.8.1 allows
 * that, as the streams are hashes and not parts of one congruential sequence. */
#include "vm/maths.h"
#include "vm/opcodes/opcode.h"
#include "vm/random.h"

typedef struct Noise {
    uint64_t key; /* 0 until it has started */
    uint32_t drawn;
} Noise;

static OUT_OF_LINE void noise_start(Noise *noise, const Call *call)
{
    uint64_t key = random_key(call->voice->world->seed, 0);
    key = random_key(random_key(key, call->voice->serial), call->site->identity);
    noise->key = random_key(key, call->state_index) | 1;
}

/* Gives the stream as it stands, and moves it on by `frames` numbers. */
static inline Noise noise_take(const Call *call, size_t frames)
{
    Noise *noise = call->state;
    if (!noise->key)
        noise_start(noise, call);
    Noise taken = *noise;
    noise->drawn += (uint32_t)frames;
    return taken;
}

static inline float unit_at(Noise noise, size_t n)
{
    return random_unit(noise.key, noise.drawn + (uint32_t)n);
}

static inline Floats units_at(Noise noise, size_t n)
{
    return random_units(noise.key, (Words)ints_ramp() + (noise.drawn + (uint32_t)n));
}

static inline void arand_frames(const Call *call, size_t frames)
{
    Noise noise = noise_take(call, frames);
    Signal bound = call_signal(call, 0);
    float *out = call->out;
    size_t whole = call_vector_frames(call, frames);
    for (size_t n = 0; n < whole; n += SIMD_WIDTH)
        floats_store(out + n, signal_load(bound, n) * (2 * units_at(noise, n) - 1));
    for (size_t n = whole; n < frames; n++)
        out[n] = signal_at(bound, n) * (2 * unit_at(noise, n) - 1);
}

VECTOR_OPCODE(arand, sizeof(Noise));

/* The density rises from 0 at p1 to its peak at p2, as that of a uniform number's root does. */
static inline void alinrand_frames(const Call *call, size_t frames)
{
    Noise noise = noise_take(call, frames);
    Signal rare = call_signal(call, 0);
    Signal common = call_signal(call, 1);
    float *out = call->out;
    size_t whole = call_vector_frames(call, frames);
    for (size_t n = 0; n < whole; n += SIMD_WIDTH) {
        Floats from = signal_load(rare, n);
        floats_store(out + n,
                     from + (signal_load(common, n) - from) * floats_sqrt(units_at(noise, n)));
    }
    for (size_t n = whole; n < frames; n++) {
        float from = signal_at(rare, n);
        out[n] = from + (signal_at(common, n) - from) * sqrtf(unit_at(noise, n));
    }
}

VECTOR_OPCODE(alinrand, sizeof(Noise));

/* function(scale * u) for the next uniform numbers u. */
static void draw_through(const Call *call, Noise noise, MathsFunction function, float scale,
                         float values[BLOCK_FRAMES], size_t frames)
{
    if (frames == 1) {
        values[0] = maths_info(function)->scalar(scale * unit_at(noise, 0), 0);
        return;
    }
    size_t padded = (frames + SIMD_MAX_WIDTH - 1) / SIMD_MAX_WIDTH * SIMD_MAX_WIDTH;
    for (size_t n = 0; n < padded; n += SIMD_WIDTH)
        floats_store(values + n, scale * units_at(noise, n));
    maths_block(function, call->voice->world->simd)(values, NULL, values, padded);
}

static inline void aexprand_frames(const Call *call, size_t frames)
{
    float logarithms[BLOCK_FRAMES];
    draw_through(call, noise_take(call, frames), MATHS_LOG, 1, logarithms, frames);
    Signal means = call_signal(call, 0);
    for (size_t n = 0; n < frames; n++) {
        float mean = signal_at(means, n);
        call->out[n] = call_expect_positive(call, "the mean", mean) ? -mean * logarithms[n] : 0;
    }
}

VECTOR_OPCODE(aexprand, sizeof(Noise));

/* Box and Muller: mean + sqrt(-2 variance log u) cos(2 pi v). */
static inline void agaussrand_frames(const Call *call, size_t frames)
{
    Noise radii = noise_take(call, frames);
    Noise angles = {random_key(radii.key, 0), radii.drawn};
    float logarithms[BLOCK_FRAMES];
    float cosines[BLOCK_FRAMES];
    draw_through(call, radii, MATHS_LOG, 1, logarithms, frames);
    draw_through(call, angles, MATHS_COS, (float)(2 * MATHS_PI), cosines, frames);

    Signal means = call_signal(call, 0);
    Signal variances = call_signal(call, 1);
    for (size_t n = 0; n < frames; n++) {
        float variance = signal_at(variances, n);
        if (!call_expect_positive(call, "the variance", variance))
            variance = 0;
        call->out[n] = signal_at(means, n) + sqrtf(-2 * variance * logarithms[n]) * cosines[n];
    }
}

VECTOR_OPCODE(agaussrand, sizeof(Noise));

typedef struct Poisson {
    Noise noise;
    uint64_t wait; /* frames until the next 1; 0 before the first draw */
} Poisson;

static uint64_t draw_wait(const Call *call, double mean_frames)
{
    const double longest_wait = 0x1p62;
    double wait = -mean_frames * log((double)unit_at(noise_take(call, 1), 0));
    return (uint64_t)fmin(wait, longest_wait) + 1;
}

static void poisson_frames(const Call *call, size_t frames, double rate)
{
    Poisson *poisson = call->state;
    Signal means = call_signal(call, 0);
    for (size_t n = 0; n < frames; n++) {
        float mean = signal_at(means, n);
        call->out[n] = 0;
        if (!call_expect_positive(call, "the mean time", mean))
            continue;
        if (poisson->wait > 1) {
            poisson->wait--;
            continue;
        }
        call->out[n] = (float)poisson->wait;
        poisson->wait = draw_wait(call, mean * rate);
    }
}

static inline void kpoissonrand_frames(const Call *call, size_t frames)
{
    poisson_frames(call, frames, call_control_rate(call));
}

VECTOR_OPCODE(kpoissonrand, sizeof(Poisson));

static inline void apoissonrand_frames(const Call *call, size_t frames)
{
    poisson_frames(call, frames, call_sampling_rate(call));
}

VECTOR_OPCODE(apoissonrand, sizeof(Poisson));
