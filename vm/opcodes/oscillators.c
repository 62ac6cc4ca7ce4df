/* oscil, koscil, aphasor and kphasor. Compiled once for each SIMD level. */
#include "vm/opcodes/linear.h"
#include "vm/opcodes/sinc.h"

enum { TABLE, FREQUENCY, LOOPS };

typedef struct Oscillator {
    Phase phase;
    bool is_plain; /* started, endless and linear: nothing needs checking */
    bool counts_loops;
    uint32_t loops_left;
} Oscillator;

/* A phase this little short of a whole cycle has only been rounded down, and counts as whole. */
#define PHASE_SLACK (PHASE_CYCLE >> 25)

static inline uint64_t position_of(uint32_t phase_word, const Table *table)
{
    return (uint64_t)phase_word * table->length;
}

/* Whether adding `travel` takes the phase out of its cycle, at either end. */
static inline bool leaves_cycle(const Phase *phase, uint64_t travel)
{
    return (phase->now + PHASE_SLACK) % PHASE_CYCLE + travel >= PHASE_CYCLE;
}

/* `shift` is the table's length as a power of two, or 0 to multiply by the length instead. */
static ALWAYS_INLINE void put_phases(Lookups *lookups, size_t n, LongFrames phases, uint32_t length,
                                     unsigned shift)
{
    if (shift) {
        Words words = long_frames_words(phases, PHASE_WORD_SHIFT);
        lookups_put(lookups, n, words >> words_splat(POSITION_BITS - shift),
                    words << words_splat(shift));
        return;
    }
    Longs lengths = length + (Longs){0};
    lookups_put_positions(
        lookups, n,
        (LongFrames){longs_multiply_halves(phases.even >> PHASE_WORD_SHIFT, lengths),
                     longs_multiply_halves(phases.odd >> PHASE_WORD_SHIFT, lengths)});
}

static inline unsigned shift_of(uint32_t length)
{
    return length & (length - 1) ? 0 : (unsigned)__builtin_ctz(length);
}

static ALWAYS_INLINE void put_steady(Lookups *lookups, size_t frames, uint64_t before,
                                     uint64_t step, uint32_t length, unsigned shift)
{
    LongFrames phases = long_frames_ramp(before + step, step);
    for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
        put_phases(lookups, n, phases, length, shift);
        phases = long_frames_add(phases, SIMD_WIDTH * step);
    }
}

static OUT_OF_LINE void play_steady(const Call *call, size_t frames)
{
    Phase *phase = &((Oscillator *)call->state)->phase;
    const Table *table = call_table(call, TABLE);
    uint64_t step = phase_step(phase, *call_signal(call, FREQUENCY).samples);
    uint64_t before = phase->now;
    phase->now = before + frames * step;

    size_t whole = call_vector_frames(call, frames);
    unsigned shift = shift_of(table->length);
    Lookups lookups;
    if (shift)
        put_steady(&lookups, whole, before, step, table->length, shift);
    else
        put_steady(&lookups, whole, before, step, table->length, 0);
    lookups_read(&lookups, table->points, call->out, whole);
    for (size_t n = whole; n < frames; n++) {
        uint32_t word = (uint32_t)((before + (n + 1) * step) >> PHASE_WORD_SHIFT);
        call->out[n] = linear_read(table->points, position_of(word, table));
    }
}

static ALWAYS_INLINE void put_moving(Lookups *lookups, size_t frames, Phase *phase,
                                     const float *frequencies, uint32_t length, unsigned shift)
{
    Longs before = phase->now + (Longs){0};
    double frame_seconds = phase->frame_seconds;
    for (size_t n = 0; n < frames; n += SIMD_WIDTH)
        put_phases(lookups, n, phases_advance(&before, floats_load(frequencies + n), frame_seconds),
                   length, shift);
    phase->now = before[0];
}

static OUT_OF_LINE void play_moving(const Call *call, size_t frames)
{
    Phase *phase = &((Oscillator *)call->state)->phase;
    const Table *table = call_table(call, TABLE);
    const float *frequencies = call_signal(call, FREQUENCY).samples;

    size_t whole = frames / SIMD_WIDTH * SIMD_WIDTH;
    unsigned shift = shift_of(table->length);
    Lookups lookups;
    if (shift)
        put_moving(&lookups, whole, phase, frequencies, table->length, shift);
    else
        put_moving(&lookups, whole, phase, frequencies, table->length, 0);
    lookups_read(&lookups, table->points, call->out, whole);
    for (size_t n = whole; n < frames; n++)
        call->out[n] =
            linear_read(table->points, position_of(phase_advance(phase, frequencies[n]), table));
}

static ALWAYS_INLINE void play_plainly(const Call *call, size_t frames, Signal frequency)
{
    if (frames == 1) {
        Oscillator *oscillator = call->state;
        const Table *table = call_table(call, TABLE);
        uint32_t word = phase_advance(&oscillator->phase, *frequency.samples);
        *call->out = linear_read(table->points, position_of(word, table));
    } else if (frequency.step == 0) {
        play_steady(call, frames);
    } else {
        play_moving(call, frames);
    }
}

static void oscillator_start(const Call *call, double rate, float frequency)
{
    Oscillator *oscillator = call->state;
    phase_start(&oscillator->phase, rate, frequency);
    if (call->operand_count > LOOPS) {
        float loops = roundf(call_value(call, LOOPS));
        oscillator->counts_loops = loops != -1;
        if (loops > 0) {
            /* The step up to phase 0 is no loop. */
            oscillator->loops_left =
                (uint32_t)fmin(loops, INT32_MAX) +
                leaves_cycle(&oscillator->phase, phase_step(&oscillator->phase, frequency));
        } else if (oscillator->counts_loops) {
            call_reject(call, "the number of loops", "above 0, or -1", loops);
        }
    }
    oscillator->is_plain = !oscillator->counts_loops && !call->voice->world->sinc;
}

static float next_checked(Oscillator *oscillator, const Table *table, const SincTable *sinc,
                          float frequency)
{
    Phase *phase = &oscillator->phase;
    if (oscillator->counts_loops) {
        if (oscillator->loops_left > 0 && leaves_cycle(phase, phase_step(phase, frequency)))
            oscillator->loops_left--;
        if (oscillator->loops_left == 0)
            return 0;
    }
    uint64_t position = position_of(phase_advance(phase, frequency), table);
    if (!sinc)
        return linear_read(table->points, position);
    Waveform cycle = waveform_of(table->points, table->length, BEYOND_REPEAT);
    return sinc_read(sinc, &cycle, (int64_t)(position >> POSITION_BITS),
                     position_fraction(position));
}

static bool stays_in_cycle(const Phase *phase, Signal frequency, size_t frames)
{
    uint64_t step = phase_step(phase, *frequency.samples);
    return frequency.step == 0 && !leaves_cycle(phase, step) && !leaves_cycle(phase, step * frames);
}

static OUT_OF_LINE void play_checked(const Call *call, size_t frames, Signal frequency, double rate)
{
    Oscillator *oscillator = call->state;
    const SincTable *sinc = call->voice->world->sinc;
    if (!phase_has_started(&oscillator->phase))
        oscillator_start(call, rate, *frequency.samples);

    if (oscillator->counts_loops && oscillator->loops_left == 0) {
        call_fill(call, frames, 0);
    } else if (oscillator->is_plain ||
               (!sinc && stays_in_cycle(&oscillator->phase, frequency, frames))) {
        play_plainly(call, frames, frequency);
    } else {
        const Table *table = call_table(call, TABLE);
        for (size_t n = 0; n < frames; n++)
            call->out[n] = next_checked(oscillator, table, sinc, signal_at(frequency, n));
    }
}

static inline void oscil_frames(const Call *call, size_t frames)
{
    if (((Oscillator *)call->state)->is_plain)
        play_plainly(call, frames, call_signal(call, FREQUENCY));
    else
        play_checked(call, frames, call_signal(call, FREQUENCY), call_sampling_rate(call));
}

VECTOR_OPCODE(oscil, sizeof(Oscillator));

/* A control rate is low enough for an ordinary frequency to overflow a step. This drops all whole
 * cycles but one, which is enough to count as a loop. */
static inline float control_frequency(const Call *call, size_t argument)
{
    float frequency = call_value(call, argument);
    float rate = (float)call_control_rate(call);
    if (fabsf(frequency) >= (float)MAX_CYCLES_A_FRAME * rate)
        return fmodf(frequency, rate) + copysignf(rate, frequency);
    return frequency;
}

static inline void koscil_frames(const Call *call, size_t frames)
{
    (void)frames;
    float frequency = control_frequency(call, FREQUENCY);
    if (((Oscillator *)call->state)->is_plain)
        play_plainly(call, 1, (Signal){&frequency, 0});
    else
        play_checked(call, 1, (Signal){&frequency, 0}, call_control_rate(call));
}

VECTOR_OPCODE(koscil, sizeof(Oscillator));

/* A phasor rounds to 24 bits before it wraps, so that it never gives 1. */
enum { PHASOR_ROUNDING = PHASE_SLACK >> PHASE_WORD_SHIFT };

static inline float phasor_value(uint32_t word)
{
    return position_fraction(word + PHASOR_ROUNDING);
}

static OUT_OF_LINE void phasor_block(const Call *call, size_t frames)
{
    uint32_t words[BLOCK_FRAMES];
    Phase *phase = call->state;
    Signal frequency = call_signal(call, 0);
    phase_advance_block(phase, frequency, words, frames);

    float *out = call->out;
    size_t whole =
        frequency.step ? frames / SIMD_WIDTH * SIMD_WIDTH : call_vector_frames(call, frames);
    for (size_t n = 0; n < whole; n += SIMD_WIDTH) {
        Words rounded = (words_load(words + n) + PHASOR_ROUNDING) >> FRACTION_DROPPED_BITS;
        floats_store(out + n, floats_from_ints((Ints)rounded) * FRACTION_SCALE);
    }
    for (size_t n = whole; n < frames; n++)
        out[n] = phasor_value(words[n]);
}

static inline void aphasor_frames(const Call *call, size_t frames)
{
    Phase *phase = call->state;
    float frequency = *call_signal(call, 0).samples;
    if (!phase_has_started(phase))
        phase_start(phase, call_sampling_rate(call), frequency);
    if (frames == 1)
        *call->out = phasor_value(phase_advance(phase, frequency));
    else
        phasor_block(call, frames);
}

VECTOR_OPCODE(aphasor, sizeof(Phase));

static inline void kphasor_frames(const Call *call, size_t frames)
{
    (void)frames;
    Phase *phase = call->state;
    float frequency = control_frequency(call, 0);
    if (!phase_has_started(phase))
        phase_start(phase, call_control_rate(call), frequency);
    *call->out = phasor_value(phase_advance(phase, frequency));
}

VECTOR_OPCODE(kphasor, sizeof(Phase));
