/* oscil, koscil, aphasor and kphasor. Compiled once for each SIMD level. */
#include "support/number.h"
#include "vm/opcodes/cycle.h"

enum { TABLE, FREQUENCY, LOOPS };

typedef struct Oscillator {
    Phase phase;
    bool is_plain; /* started, endless and linear: nothing needs checking */
    bool counts_loops;
    uint32_t loops_left;

    /* As in the last block of a steady frequency. */
    Cycle cycle;
    uint64_t step;
    float frequency;
    bool is_binary;
} Oscillator;

/* A phase this little short of a whole cycle has only been rounded down, and counts as whole. */
#define PHASE_SLACK (PHASE_CYCLE >> 25)

/* Whether adding `travel` takes the phase out of its cycle, at either end. */
static inline bool leaves_cycle(const Phase *phase, uint64_t travel)
{
    return (phase->now + PHASE_SLACK) % PHASE_CYCLE + travel >= PHASE_CYCLE;
}

static OUT_OF_LINE void play_steady_binary(Oscillator *oscillator, float *out, size_t frames)
{
    cycle_play_steady(oscillator->cycle, true, &oscillator->phase, oscillator->step, out, frames);
}

static OUT_OF_LINE void play_steady_other(Oscillator *oscillator, float *out, size_t frames)
{
    cycle_play_steady(oscillator->cycle, false, &oscillator->phase, oscillator->step, out, frames);
}

/* The table and the step take long chains of loads and conversions to find. They are mostly the
 * same as last time, so the processor can start on the old ones while it checks. */
static ALWAYS_INLINE void play_steady(const Call *call, size_t frames, Cycle cycle, float frequency)
{
    Oscillator *oscillator = call->state;
    uintptr_t changes = ((uintptr_t)cycle.points ^ (uintptr_t)oscillator->cycle.points) |
                        (cycle.length ^ oscillator->cycle.length) |
                        (float_to_bits(frequency) ^ float_to_bits(oscillator->frequency));
    if (changes) {
        oscillator->cycle = cycle;
        oscillator->is_binary = cycle_is_binary(cycle);
        oscillator->frequency = frequency;
        oscillator->step = phase_step(&oscillator->phase, frequency);
    }
    if (oscillator->is_binary)
        play_steady_binary(oscillator, call->out, frames);
    else
        play_steady_other(oscillator, call->out, frames);
}

static OUT_OF_LINE void play_moving(const Call *call, size_t frames, Phase *phase, Cycle cycle,
                                    const float *frequencies)
{
    if (cycle_is_binary(cycle))
        cycle_play_moving(cycle, true, phase, frequencies, call->out, frames);
    else
        cycle_play_moving(cycle, false, phase, frequencies, call->out, frames);
}

static OUT_OF_LINE void play_partial(const Call *call, size_t frames, Phase *phase, Cycle cycle)
{
    cycle_play_exactly(cycle, phase, call_signal(call, FREQUENCY), call->out, frames);
}

static ALWAYS_INLINE void play_plainly(const Call *call, size_t frames, Signal frequency)
{
    Phase *phase = &((Oscillator *)call->state)->phase;
    Cycle cycle = cycle_of(call_table(call, TABLE));
    if (frames == 1)
        *call->out = cycle_next(cycle, phase, *frequency.samples);
    else if (call->is_partial)
        play_partial(call, frames, phase, cycle);
    else if (frequency.step)
        play_moving(call, frames, phase, cycle, frequency.samples);
    else
        play_steady(call, frames, cycle, *frequency.samples);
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
    Cycle cycle = cycle_of(table);
    return sinc ? cycle_next_finely(cycle, phase, frequency, sinc)
                : cycle_next(cycle, phase, frequency);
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

SIMD_DECLARE(LaneFunction, oscil_in_lanes);

/* Only the phases and the addresses are worked out a voice at a time. */
uint32_t SIMD_NAME(oscil_in_lanes)(const LaneCall *call, uint32_t active)
{
    static const float silence[2];
    const float *frequencies = call->rows + call->operands[FREQUENCY];
    const float *slots = call->rows + call->operands[TABLE];
    double frame_seconds = 1 / call->voices[0]->world->sampling_rate;
    uint64_t steps[BATCH_VOICES];
    int32_t tables[BATCH_VOICES];
    for (size_t lane = 0; lane < BATCH_VOICES; lane += SIMD_HALF_WIDTH) {
        Doubles sums = doubles_load_floats(frequencies + lane) * frame_seconds + PHASE_ROUNDER;
        Longs differences = (Longs)sums - bits_of_double(PHASE_ROUNDER);
        memcpy(steps + lane, &differences, sizeof differences);
    }
    for (size_t lane = 0; lane < BATCH_VOICES; lane += SIMD_WIDTH)
        words_store((uint32_t *)tables + lane, (Words)ints_from_floats(floats_load(slots + lane)));

    const float *places[BATCH_VOICES];
    uint32_t fractions[BATCH_VOICES] = {0};
    for (size_t lane = 0; lane < BATCH_VOICES; lane++)
        places[lane] = silence;
    uint32_t left = 0;
    for (uint32_t rest = active; rest; rest &= rest - 1) {
        unsigned lane = (unsigned)__builtin_ctz(rest);
        const Voice *voice = call->voices[lane];
        Oscillator *oscillator = (void *)(voice->states + call->state_offset);
        if (!oscillator->is_plain) {
            left |= 1U << lane;
            continue;
        }
        Cycle cycle = cycle_of(voice->tables[tables[lane]]);
        oscillator->phase.now += steps[lane];
        uint64_t position = cycle_position(cycle, oscillator->phase.now);
        places[lane] = cycle.points + (position >> POSITION_BITS);
        fractions[lane] = (uint32_t)position;
    }

    for (size_t lane = 0; lane < BATCH_VOICES; lane += SIMD_WIDTH) {
        Ints is_done = mask_from_bits((active & ~left) >> lane);
        Floats values =
            linear_read_places(places + lane, position_fractions(words_load(fractions + lane)));
        floats_store(call->out + lane,
                     floats_select(is_done, values, floats_load(call->out + lane)));
    }
    return left;
}

VECTOR_OPCODE(oscil, sizeof(Oscillator), .in_lanes = SIMD_VARIANTS(oscil_in_lanes));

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
    for (size_t n = 0; n < whole; n += SIMD_WIDTH)
        floats_store(out + n, position_fractions(words_load(words + n) + PHASOR_ROUNDING));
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
