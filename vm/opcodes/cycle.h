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

static ALWAYS_INLINE Floats cycle_read_vector(Cycle cycle, bool is_binary, LongFrames phases)
{
    if (!is_binary)
        return linear_read_vector(cycle.points, cycle_positions(cycle, phases));
    unsigned index_bits = (unsigned)__builtin_ctz(cycle.length);
    Words words = long_frames_words(phases, PHASE_WORD_SHIFT);
    Floats fractions = floats_from_ints((Ints)(words & UINT32_MAX >> index_bits)) *
                       ((float)(int32_t)cycle.length * 0x1p-32F);
    return linear_read_lanes(cycle.points, words >> (POSITION_BITS - index_bits), fractions);
}

/* These two do all the frames in vectors, so they read and write up to the end of the last. */
static ALWAYS_INLINE void cycle_play_steady(Cycle cycle, bool is_binary, Phase *phase,
                                            float frequency, float *out, size_t frames)
{
    uint64_t step = phase_step(phase, frequency);
    LongFrames phases = long_frames_ramp(phase->now + step, step);
    phase->now += frames * step;
    for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
        floats_store(out + n, cycle_read_vector(cycle, is_binary, phases));
        phases = long_frames_add(phases, SIMD_WIDTH * step);
    }
}

static ALWAYS_INLINE void cycle_play_moving(Cycle cycle, bool is_binary, Phase *phase,
                                            const float *frequencies, float *out, size_t frames)
{
    Longs before = phase->now + (Longs){0};
    double frame_seconds = phase->frame_seconds;
    size_t n = 0;
    for (; n + SIMD_WIDTH <= frames; n += SIMD_WIDTH) {
        LongFrames phases = phases_advance(&before, floats_load(frequencies + n), frame_seconds);
        floats_store(out + n, cycle_read_vector(cycle, is_binary, phases));
    }
    if (n < frames) {
        Floats last = floats_first(floats_load(frequencies + n), frames - n);
        floats_store(out + n, cycle_read_vector(cycle, is_binary,
                                                phases_advance(&before, last, frame_seconds)));
    }
    phase->now = before[0];
}

/* Touches nothing past the frames. */
static inline void cycle_play_exactly(Cycle cycle, Phase *phase, Signal frequency, float *out,
                                      size_t frames)
{
    size_t whole = frames / SIMD_WIDTH * SIMD_WIDTH;
    if (whole > 0 && frequency.step)
        cycle_play_moving(cycle, false, phase, frequency.samples, out, whole);
    else if (whole > 0)
        cycle_play_steady(cycle, false, phase, *frequency.samples, out, whole);
    for (size_t n = whole; n < frames; n++)
        out[n] = cycle_next(cycle, phase, signal_at(frequency, n));
}

#endif
