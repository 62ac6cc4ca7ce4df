/* The phase of an oscillator, as a fixed-point number of cycles. Integer sums are exact in any
 * order, so a block can be worked out side by side and still match a frame at a time. */
#ifndef SAOL_VM_OPCODES_PHASE_H
#define SAOL_VM_OPCODES_PHASE_H

#include "vm/opcodes/opcode.h"

/* The low PHASE_BITS bits are the fraction of a cycle; what is above them does not count. */
enum { PHASE_BITS = 44, PHASE_WORD_SHIFT = PHASE_BITS - 32 };
#define PHASE_CYCLE (UINT64_C(1) << PHASE_BITS)

/* Adding this to a number of cycles within MAX_CYCLES_A_FRAME leaves it, rounded, in the low bits
 * of the sum. Any other number, a NaN too, leaves bits that are harmless. */
#define PHASE_ROUNDER 0x1.8p8
#define MAX_CYCLES_A_FRAME 128.0

typedef struct Phase {
    uint64_t now;
    double frame_seconds; /* 0 until it has started */
} Phase;

/* A vector's worth of frames, as the even ones and the odd ones. */
typedef struct LongFrames {
    Longs even, odd;
} LongFrames;

static inline uint64_t bits_of_double(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* In two's complement. */
static inline uint64_t phase_step(const Phase *phase, float frequency)
{
    return bits_of_double(frequency * phase->frame_seconds + PHASE_ROUNDER) -
           bits_of_double(PHASE_ROUNDER);
}

/* Every frame advances before it reads, so this starts one step before 0. */
static inline void phase_start(Phase *phase, double rate, float first_frequency)
{
    phase->frame_seconds = 1 / rate;
    phase->now = 0 - phase_step(phase, first_frequency);
}

static inline bool phase_has_started(const Phase *phase)
{
    return bits_of_double(phase->frame_seconds) != 0;
}

/* Gives the new phase in units of 2^-32 cycles. */
static inline uint32_t phase_advance(Phase *phase, float frequency)
{
    phase->now += phase_step(phase, frequency);
    return (uint32_t)(phase->now >> PHASE_WORD_SHIFT);
}

#define LOW_HALF UINT64_C(0xffffffff)

/* The products of the low halves of `a` and of `b`. */
static inline Longs longs_multiply_halves(Longs a, Longs b)
{
#if defined(SIMD_BUILD_AVX512)
    return (Longs)_mm512_mul_epu32((__m512i)a, (__m512i)b);
#elif defined(SIMD_BUILD_AVX2)
    return (Longs)_mm256_mul_epu32((__m256i)a, (__m256i)b);
#elif defined(__SSE2__)
    return (Longs)_mm_mul_epu32((__m128i)a, (__m128i)b);
#else
    return (a & LOW_HALF) * (b & LOW_HALF);
#endif
}

/* Bits `shift` to `shift` + 31 of every frame, in the order of the frames. `shift` is at most 32.
 */
static inline Words long_frames_words(LongFrames frames, unsigned shift)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    frames = (LongFrames){frames.odd, frames.even};
#endif
    Longs low = frames.even >> shift;
    Longs high = frames.odd << (32 - shift);
#if defined(SIMD_BUILD_AVX2)
    return (Words)_mm256_blend_epi32((__m256i)low, (__m256i)high, 0xaa);
#else
    return (Words)((low & LOW_HALF) | (high & ~LOW_HALF));
#endif
}

/* first, first + step, first + 2 step, ... */
static inline LongFrames long_frames_ramp(uint64_t first, uint64_t step)
{
    static const uint64_t even_numbers[SIMD_MAX_WIDTH / 2] = {0, 2, 4, 6, 8, 10, 12, 14};
    Longs counts;
    memcpy(&counts, even_numbers, sizeof counts);
    Longs steps = step + (Longs){0};
    Longs even = first + longs_multiply_halves(steps, counts) +
                 (longs_multiply_halves(steps >> 32, counts) << 32);
    return (LongFrames){even, even + steps};
}

static inline LongFrames long_frames_add(LongFrames frames, uint64_t amount)
{
    return (LongFrames){frames.even + amount, frames.odd + amount};
}

#if SIMD_WIDTH == 4
#define EVEN_LANES 0, 2
#define ODD_LANES 1, 3
#define LAST_LONG 1, 1
#elif SIMD_WIDTH == 8
#define EVEN_LANES 0, 2, 4, 6
#define ODD_LANES 1, 3, 5, 7
#define LAST_LONG 3, 3, 3, 3
#else
#define EVEN_LANES 0, 2, 4, 6, 8, 10, 12, 14
#define ODD_LANES 1, 3, 5, 7, 9, 11, 13, 15
#define LAST_LONG 7, 7, 7, 7, 7, 7, 7, 7
#endif

/* Each lane plus all the lanes before it. */
static inline Longs longs_running_sums(Longs lanes)
{
    const Longs zeros = {0};
#if SIMD_WIDTH == 4
    return lanes + __builtin_shufflevector(zeros, lanes, 0, 2);
#elif SIMD_WIDTH == 8
    lanes += __builtin_shufflevector(zeros, lanes, 0, 4, 2, 6);
    return lanes +
           (__builtin_shufflevector(lanes, lanes, 1, 1, 1, 1) & ~(Longs){UINT64_MAX, UINT64_MAX});
#else
    lanes += __builtin_shufflevector(zeros, lanes, 7, 8, 9, 10, 11, 12, 13, 14);
    lanes += __builtin_shufflevector(zeros, lanes, 6, 7, 8, 9, 10, 11, 12, 13);
    return lanes + __builtin_shufflevector(zeros, lanes, 4, 5, 6, 7, 8, 9, 10, 11);
#endif
}

/* The phases of a vector of frames that have these frequencies. Every lane of `*before` holds the
 * phase before them, and is left holding their last. */
static inline LongFrames phases_advance(Longs *before, Floats frequencies, double frame_seconds)
{
    HalfFloats halves[2];
    memcpy(halves, &frequencies, sizeof halves);
    Doubles even = doubles_from_floats(__builtin_shufflevector(halves[0], halves[1], EVEN_LANES));
    Doubles odd = doubles_from_floats(__builtin_shufflevector(halves[0], halves[1], ODD_LANES));
    Longs odd_steps = (Longs)(odd * frame_seconds + PHASE_ROUNDER);
    Longs sums = longs_running_sums((Longs)(even * frame_seconds + PHASE_ROUNDER) + odd_steps);
    Longs after_odd = *before + sums;
    *before += __builtin_shufflevector(sums, sums, LAST_LONG);
    return (LongFrames){after_odd - odd_steps, after_odd};
}

/* The first `count` lanes, and then zeros. */
static inline Floats floats_first(Floats vector, size_t count)
{
    return (Floats)((Ints)vector & (ints_ramp() < (int32_t)count));
}

/* Advances by `frames` frames, and writes their phases as phase_advance gives them. Reads no
 * frequency past the last, but may write up to the end of a vector. */
static inline void phase_advance_block(Phase *phase, Signal frequency, uint32_t *words,
                                       size_t frames)
{
    if (frequency.step == 0) {
        uint64_t step = phase_step(phase, *frequency.samples);
        LongFrames phases = long_frames_ramp(phase->now + step, step);
        phase->now += frames * step;
        for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
            words_store(words + n, long_frames_words(phases, PHASE_WORD_SHIFT));
            phases = long_frames_add(phases, SIMD_WIDTH * step);
        }
        return;
    }
    Longs before = phase->now + (Longs){0};
    double frame_seconds = phase->frame_seconds;
    size_t n = 0;
    for (; n + SIMD_WIDTH <= frames; n += SIMD_WIDTH) {
        LongFrames phases =
            phases_advance(&before, floats_load(frequency.samples + n), frame_seconds);
        words_store(words + n, long_frames_words(phases, PHASE_WORD_SHIFT));
    }
    phase->now = before[0];
    for (; n < frames; n++)
        words[n] = phase_advance(phase, frequency.samples[n]);
}

#endif
