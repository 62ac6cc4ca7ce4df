/* grain and fof: overlapping grains, each a stretch of a wave under an envelope. They differ in
 * when a grain starts. Grains are always interpolated linearly, and added oldest first. Compiled
 * once for each SIMD level. */
#include "vm/opcodes/cycle.h"

enum { FIRST_CAPACITY = 8, MAX_GRAINS = 4096 };

#define LONGEST_LIFE 0x1p30

/* An envelope's phase does not wrap, so its word has a bit to spare at the top. It is rounded up,
 * so that a frame exactly on a point does not read the point before. */
enum { ENVELOPE_WORD_SHIFT = 31 };
#define ENVELOPE_SPAN (UINT64_C(1) << (ENVELOPE_WORD_SHIFT + 31))

/* Both tables are read by phase, which stays valid if a table is replaced. */
typedef struct Grain {
    uint64_t phase, step; /* round a part of the wave */
    uint64_t envelope_phase, envelope_step;
    uint64_t frames_left;
    uint32_t first, length; /* that part */
    float amplitude;
} Grain;

typedef struct Cloud {
    Grain *grains;
    size_t count, capacity;
} Cloud;

/* What a cloud is playing in this call. */
typedef struct Voicing {
    const Table *wave, *envelope;
    bool interpolates_envelope;
} Voicing;

static void cloud_add(Cloud *cloud, const Call *call, Grain grain)
{
    if (grain.frames_left == 0)
        return;
    if (cloud->count == MAX_GRAINS) {
        CALL_FAIL(call, "more than %d grains overlap, so some are left out", MAX_GRAINS);
        return;
    }
    if (cloud->count == cloud->capacity) {
        size_t capacity = cloud->capacity ? 2 * cloud->capacity : FIRST_CAPACITY;
        Grain *grains = call_allocate(call, (double)capacity, sizeof(Grain));
        if (!grains)
            return;
        if (cloud->grains)
            memcpy(grains, cloud->grains, cloud->count * sizeof(Grain));
        cloud->grains = grains;
        cloud->capacity = capacity;
    }
    cloud->grains[cloud->count++] = grain;
}

/* The fraction of a cycle, as a phase; 0 for what is not finite. */
static uint64_t phase_of(double cycles)
{
    double fraction = cycles - floor(cycles);
    return fraction >= 0 ? (uint64_t)(int64_t)(fraction * (double)PHASE_CYCLE + 0.5) : 0;
}

/* Gives the grain its envelope. In its first frame it is `age` frames old, and it sounds until it
 * is older than `life`. */
static void grain_set_life(Grain *grain, double age, double life)
{
    life = fmin(life, LONGEST_LIFE);
    if (!(age <= life && life > 0))
        return;
    grain->frames_left = (uint64_t)(life - age) + 1;
    grain->envelope_step = (uint64_t)ceil((double)ENVELOPE_SPAN / fmax(life, 1));
    grain->envelope_phase =
        (uint64_t)((double)ENVELOPE_SPAN * age / life) + (UINT64_C(1) << ENVELOPE_WORD_SHIFT);
}

static inline float envelope_read(const Voicing *voicing, uint64_t phase)
{
    const Table *envelope = voicing->envelope;
    uint64_t position = (phase >> ENVELOPE_WORD_SHIFT) * (2 * envelope->length);
    uint64_t last = (uint64_t)(envelope->length - 1) << POSITION_BITS;
    position = position < last ? position : last;
    return linear_read(envelope->points,
                       voicing->interpolates_envelope ? position : position & ~LOW_HALF);
}

static ALWAYS_INLINE Floats envelope_read_vector(Cycle envelope, bool interpolates,
                                                 LongFrames phases)
{
    Longs lengths = 2 * envelope.length + (Longs){0};
    LongFrames positions = {longs_multiply_halves(phases.even >> ENVELOPE_WORD_SHIFT, lengths),
                            longs_multiply_halves(phases.odd >> ENVELOPE_WORD_SHIFT, lengths)};
    Words indices = long_frames_words(positions, POSITION_BITS);
    Words is_inside = (Words)((Ints)indices < (int32_t)envelope.length - 1);
    Words fractions = long_frames_words(positions, 0) & is_inside & (interpolates ? UINT32_MAX : 0);
    return linear_read_lanes(
        envelope.points, indices_of((indices & is_inside) | ((envelope.length - 1) & ~is_inside)),
        position_fractions(fractions));
}

/* Adds the grain to `out`. Returns false once it is over. */
static bool grain_play(Grain *state, const Voicing *voicing, float *out, size_t frames)
{
    Grain grain = *state;
    Cycle wave = cycle_of(voicing->wave);
    if (grain.first + grain.length <= wave.length)
        wave = (Cycle){wave.points + grain.first, grain.length};
    frames = grain.frames_left < frames ? (size_t)grain.frames_left : frames;

    Cycle envelope = cycle_of(voicing->envelope);
    bool interpolates = voicing->interpolates_envelope;
    LongFrames phases = long_frames_ramp(grain.phase, grain.step);
    LongFrames envelope_phases = long_frames_ramp(grain.envelope_phase, grain.envelope_step);
    size_t n = 0;
    for (; n + SIMD_WIDTH <= frames; n += SIMD_WIDTH) {
        Floats sound =
            grain.amplitude * linear_read_vector(wave.points, cycle_positions(wave, phases));
        floats_store(out + n,
                     floats_load(out + n) +
                         sound * envelope_read_vector(envelope, interpolates, envelope_phases));
        phases = long_frames_add(phases, SIMD_WIDTH * grain.step);
        envelope_phases = long_frames_add(envelope_phases, SIMD_WIDTH * grain.envelope_step);
    }
    for (; n < frames; n++) {
        float sound = grain.amplitude * cycle_read(wave, grain.phase + n * grain.step);
        out[n] += sound * envelope_read(voicing, grain.envelope_phase + n * grain.envelope_step);
    }
    state->phase += frames * grain.step;
    state->envelope_phase += frames * grain.envelope_step;
    state->frames_left -= frames;
    return state->frames_left > 0;
}

static void cloud_play(Cloud *cloud, const Voicing *voicing, float *out, size_t frames)
{
    size_t kept = 0;
    for (size_t n = 0; n < cloud->count; n++)
        if (grain_play(&cloud->grains[n], voicing, out, frames))
            cloud->grains[kept++] = cloud->grains[n];
    cloud->count = kept;
}

enum { WAVE, ENVELOPE, DENSITY, FREQUENCY, AMPLITUDE, DURATION, OFFSET, START_PHASE };

typedef struct Granulator {
    Cloud cloud;
    double clock, countdown; /* in frames */
} Granulator;

/* A plain table is a cycle, one with a sampling rate a sound, one with a pitch too an instrument.
 */
static Grain grain_of(const Call *call, const Table *wave)
{
    double rate = call_sampling_rate(call);
    double frequency = call_value(call, FREQUENCY);
    double start = call_value(call, START_PHASE) * (double)wave->length;
    double speed = wave->sampling_rate / rate; /* in points a frame */
    Grain grain = {.length = wave->length, .amplitude = call_value(call, AMPLITUDE)};
    grain_set_life(&grain, 1, snap_to_whole(call_value(call, DURATION) * rate));
    if (wave->sampling_rate == 0) {
        speed = frequency / rate * wave->length;
    } else if (wave->base_frequency == 0) {
        grain.frames_left = (uint64_t)fmin((double)grain.frames_left,
                                           ceil(snap_to_whole((wave->length - start) / speed)));
    } else {
        double end = wave->loop_end > 0 ? round(wave->loop_end) : wave->length - 1;
        speed *= frequency / wave->base_frequency;
        if (round(wave->loop_start) < end) {
            grain.first = (uint32_t)round(wave->loop_start);
            grain.length = (uint32_t)end - grain.first;
        }
    }
    grain.phase = phase_of((start - grain.first) / grain.length);
    grain.step = phase_of(speed / grain.length);
    return grain;
}

static bool grain_arguments_hold(const Call *call)
{
    float phase = call_value(call, START_PHASE);
    return call_expect_positive(call, "the density", call_value(call, DENSITY)) &&
           call_expect_not_negative(call, "the duration", call_value(call, DURATION)) &&
           call_expect_not_negative(call, "the time", call_value(call, OFFSET)) &&
           ((phase >= 0 && phase <= 1) || call_reject(call, "the phase", "from 0 to 1", phase));
}

/* A clock ticks `density` times a second, and a grain starts `time` after each tick. */
static inline void grain_frames(const Call *call, size_t frames)
{
    Granulator *granulator = call->state;
    Voicing voicing = {call_table(call, WAVE), call_table(call, ENVELOPE), false};
    size_t played = 0;
    call_fill(call, frames, 0);
    if (grain_arguments_hold(call)) {
        double period = snap_to_whole(call_sampling_rate(call) / call_value(call, DENSITY));
        double offset = snap_to_whole(call_sampling_rate(call) * call_value(call, OFFSET));
        for (size_t n = 0; n < frames; n++) {
            if (++granulator->clock >= period) {
                granulator->clock = 0;
                if (offset < period)
                    granulator->countdown = fmax(offset, 1);
            }
            if (granulator->countdown > 0 && --granulator->countdown <= 0) {
                cloud_play(&granulator->cloud, &voicing, call->out + played, n - played);
                played = n;
                cloud_add(&granulator->cloud, call, grain_of(call, voicing.wave));
            }
        }
    }
    cloud_play(&granulator->cloud, &voicing, call->out + played, frames - played);
}

VECTOR_OPCODE(grain, sizeof(Granulator));

enum { FUNDAMENTAL, FORMANT, FOF_WAVE, FOF_ENVELOPE, FOF_DURATION };

typedef struct Fof {
    Cloud cloud;
    double phase;    /* of the fundamental */
    double lateness; /* in frames, of the next frame after the start of a cycle; -1 if none began */
} Fof;

static void fof_advance(Fof *fof, double cycles)
{
    cycles = cycles < 1 ? cycles : 1;
    fof->phase += cycles;
    fof->lateness = -1;
    if (fof->phase >= 1) {
        fof->phase -= 1;
        fof->lateness = fof->phase / cycles;
    }
}

/* Rodet's formant wave functions: each cycle of the fundamental starts a grain at the formant's
 * frequency. A cycle begins between two frames, and its grain starts that much under way; without
 * that, the pitch would jitter. */
static inline void fof_frames(const Call *call, size_t frames)
{
    Fof *fof = call->state;
    Voicing voicing = {call_table(call, FOF_WAVE), call_table(call, FOF_ENVELOPE), true};
    Signal fundamental = call_signal(call, FUNDAMENTAL);
    double rate = call_sampling_rate(call);
    double frame_seconds = 1 / rate;
    float duration = call_value(call, FOF_DURATION);
    bool can_start = call_expect_not_negative(call, "the duration", duration);
    size_t played = 0;
    call_fill(call, frames, 0);
    for (size_t n = 0; can_start && n < frames; n++) {
        if (fof->lateness >= 0) {
            double step = signal_at(call_signal(call, FORMANT), n) / rate;
            Grain grain = {.phase = phase_of(fof->lateness * step),
                           .step = phase_of(step),
                           .length = voicing.wave->length,
                           .amplitude = 1};
            grain_set_life(&grain, fof->lateness, duration * rate);
            cloud_play(&fof->cloud, &voicing, call->out + played, n - played);
            played = n;
            cloud_add(&fof->cloud, call, grain);
        }
        fof_advance(fof, fabsf(signal_at(fundamental, n)) * frame_seconds);
    }
    cloud_play(&fof->cloud, &voicing, call->out + played, frames - played);
}

VECTOR_OPCODE(fof, sizeof(Fof));
