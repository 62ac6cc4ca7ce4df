/* Reads a table as one cycle of a wave, at the phases of an oscillator. */
#ifndef SAOL_VM_OPCODES_CYCLE_H
#define SAOL_VM_OPCODES_CYCLE_H

#include "vm/opcodes/linear.h"
#include "vm/opcodes/sinc.h"

typedef struct Cycle {
    const float *points; /* points[length] may be read too */
    uint32_t length;
} Cycle;

static inline Cycle cycle_of(const Table *table)
{
    return (Cycle){table->points, table->length};
}

static inline uint64_t cycle_position(Cycle cycle, uint64_t phase)
{
    return (phase >> PHASE_WORD_SHIFT & LOW_HALF) * cycle.length;
}

static inline LongFrames cycle_positions(Cycle cycle, LongFrames phases)
{
    Longs lengths = cycle.length + (Longs){0};
    return (LongFrames){longs_multiply_halves(phases.even >> PHASE_WORD_SHIFT, lengths),
                        longs_multiply_halves(phases.odd >> PHASE_WORD_SHIFT, lengths)};
}

static inline float cycle_read(Cycle cycle, uint64_t phase)
{
    return linear_read(cycle.points, cycle_position(cycle, phase));
}

static inline float cycle_next(Cycle cycle, Phase *phase, float frequency)
{
    phase_advance(phase, frequency);
    return cycle_read(cycle, phase->now);
}

static inline float cycle_next_finely(Cycle cycle, Phase *phase, float frequency,
                                      const SincTable *sinc)
{
    phase_advance(phase, frequency);
    uint64_t position = cycle_position(cycle, phase->now);
    Waveform waveform = waveform_of(cycle.points, cycle.length, BEYOND_REPEAT);
    return sinc_read(sinc, &waveform, (int64_t)(position >> POSITION_BITS),
                     position_fraction(position));
}

/* Then a phase's top bits are the index and the next ones the fraction, with no multiplication. */
static inline bool cycle_is_binary(Cycle cycle)
{
    return (cycle.length & (cycle.length - 1)) == 0 && cycle.length >> FRACTION_DROPPED_BITS != 0;
}

static inline unsigned binary_index_bits(Cycle cycle)
{
    return (unsigned)__builtin_ctz(cycle.length);
}

static inline Floats binary_fractions(Cycle cycle, Words phase_words)
{
    Words below_index = phase_words & UINT32_MAX >> binary_index_bits(cycle);
    return floats_from_ints((Ints)below_index) * ((float)(int32_t)cycle.length * 0x1p-32F);
}

/* The phases are followed a second time in general registers, at their very top. That is cheaper
 * than moving the indices out of a vector. */
static ALWAYS_INLINE void play_binary_steady(Cycle cycle, uint64_t first, uint64_t step, float *out,
                                             size_t frames)
{
    const unsigned to_top = 64 - PHASE_BITS;
    unsigned to_index = 64 - binary_index_bits(cycle);
    uint64_t even = first << to_top;
    uint64_t odd = (first + step) << to_top;
    uint64_t two_steps = 2 * step << to_top;
    LongFrames phases = long_frames_ramp(first, step);
    for (const float *end = out + frames; out < end; out += SIMD_WIDTH) {
        Indices indices;
#pragma GCC unroll 8
        for (size_t lane = 0; lane < SIMD_WIDTH; lane += 2) {
            indices.of[lane] = even >> to_index;
            indices.of[lane + 1] = odd >> to_index;
            even += two_steps;
            odd += two_steps;
            __asm__("" : "+r"(even), "+r"(odd)); /* or GCC keeps a register for each lane */
        }
        Floats fractions = binary_fractions(cycle, long_frames_words(phases, PHASE_WORD_SHIFT));
        floats_store(out, linear_read_lanes(cycle.points, indices, fractions));
        phases = long_frames_add(phases, SIMD_WIDTH * step);
    }
}

/* Writes up to the end of the last vector. */
static ALWAYS_INLINE void cycle_play_steady(Cycle cycle, bool is_binary, Phase *phase,
                                            uint64_t step, float *out, size_t frames)
{
    uint64_t first = phase->now + step;
    phase->now += frames * step;
    if (is_binary) {
        play_binary_steady(cycle, first, step, out, frames);
        return;
    }
    LongFrames phases = long_frames_ramp(first, step);
    for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
        floats_store(out + n, linear_read_vector(cycle.points, cycle_positions(cycle, phases)));
        phases = long_frames_add(phases, SIMD_WIDTH * step);
    }
}

/* Where a vector of frames reads: for a binary cycle, `fractions` holds the whole phase. */
typedef struct Lookup {
    Words indices, fractions;
} Lookup;

static ALWAYS_INLINE Lookup lookup_of(Cycle cycle, bool is_binary, LongFrames phases)
{
    if (is_binary) {
        Words words = long_frames_words(phases, PHASE_WORD_SHIFT);
        return (Lookup){words >> (POSITION_BITS - binary_index_bits(cycle)), words};
    }
    LongFrames positions = cycle_positions(cycle, phases);
    return (Lookup){long_frames_words(positions, POSITION_BITS), long_frames_words(positions, 0)};
}

/* Reads and writes up to the end of the last vector. It takes two passes, as the processor cannot
 * overlap enough turns of one loop with so long a chain. */
static ALWAYS_INLINE void cycle_play_moving(Cycle cycle, bool is_binary, Phase *phase,
                                            const float *frequencies, float *out, size_t frames)
{
    Lookup lookups[BLOCK_FRAMES / SIMD_WIDTH];
    Longs before = phase->now + (Longs){0};
    double frame_seconds = phase->frame_seconds;
    size_t vectors = 0;
    for (; vectors < frames / SIMD_WIDTH; vectors++) {
        Floats vector = floats_load(frequencies + vectors * SIMD_WIDTH);
        lookups[vectors] =
            lookup_of(cycle, is_binary, phases_advance(&before, vector, frame_seconds));
    }
    if (frames % SIMD_WIDTH) {
        Floats last =
            floats_first(floats_load(frequencies + vectors * SIMD_WIDTH), frames % SIMD_WIDTH);
        lookups[vectors++] =
            lookup_of(cycle, is_binary, phases_advance(&before, last, frame_seconds));
    }
    phase->now = before[0];

    for (size_t n = 0; n < vectors; n++) {
        Floats fractions = is_binary ? binary_fractions(cycle, lookups[n].fractions)
                                     : position_fractions(lookups[n].fractions);
        floats_store(out + n * SIMD_WIDTH,
                     linear_read_lanes(cycle.points, indices_of(lookups[n].indices), fractions));
    }
}

/* Touches nothing past the frames. */
static inline void cycle_play_exactly(Cycle cycle, Phase *phase, Signal frequency, float *out,
                                      size_t frames)
{
    size_t whole = frames / SIMD_WIDTH * SIMD_WIDTH;
    if (whole > 0 && frequency.step)
        cycle_play_moving(cycle, false, phase, frequency.samples, out, whole);
    else if (whole > 0)
        cycle_play_steady(cycle, false, phase, phase_step(phase, *frequency.samples), out, whole);
    for (size_t n = whole; n < frames; n++)
        out[n] = cycle_next(cycle, phase, signal_at(frequency, n));
}

#endif
