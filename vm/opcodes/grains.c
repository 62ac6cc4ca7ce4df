/* grain and fof: overlapping grains, each a stretch of a wave under an envelope. They differ in
 * when a grain starts. Grains are always interpolated linearly, and added oldest first. */
#include "vm/opcodes/opcode.h"

enum { FIRST_CAPACITY = 8, MAX_GRAINS = 4096 };

/* Places in the wave are fractions of its length, so they stay valid if the table is replaced. */
typedef struct Grain {
    double place, step;
    double loop_start, loop_length; /* a length of 0 plays the wave once */
    double age, life;               /* in frames */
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

/* `position` is from 0 to the table's length. */
static inline float read_between(const Table *table, double position)
{
    int32_t index = (int32_t)position;
    const float *left = table->points + index;
    return left[0] + (float)(position - index) * (left[1] - left[0]);
}

static inline float envelope_at(const Voicing *voicing, double position)
{
    const Table *envelope = voicing->envelope;
    if (!(position < envelope->length - 1))
        return envelope->points[envelope->length - 1];
    return voicing->interpolates_envelope ? read_between(envelope, position)
                                          : envelope->points[(int32_t)position];
}

static inline void grain_move(Grain *grain)
{
    grain->place += grain->step;
    double within = grain->place - grain->loop_start;
    if (grain->loop_length > 0 && (within < 0 || within >= grain->loop_length))
        grain->place -= floor(within / grain->loop_length) * grain->loop_length;
}

/* Adds the grain to `out`. Returns false once it is over. */
static bool grain_play(Grain *state, const Voicing *voicing, float *out, size_t frames)
{
    Grain grain = *state;
    double envelope_scale = voicing->envelope->length / grain.life;
    double wave_length = voicing->wave->length;
    for (size_t n = 0; n < frames; n++) {
        if (++grain.age > grain.life)
            return false;
        if (grain.place >= 0 && grain.place <= 1)
            out[n] += grain.amplitude * read_between(voicing->wave, grain.place * wave_length) *
                      envelope_at(voicing, grain.age * envelope_scale);
        grain_move(&grain);
    }
    *state = grain;
    return true;
}

static void cloud_play(Cloud *cloud, const Voicing *voicing, float *out, size_t frames)
{
    size_t kept = 0;
    for (size_t n = 0; n < cloud->count; n++) {
        if (grain_play(&cloud->grains[n], voicing, out, frames))
            cloud->grains[kept++] = cloud->grains[n];
    }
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
    double natural_step = wave->sampling_rate / rate / wave->length;
    Grain grain = {.place = call_value(call, START_PHASE),
                   .life = snap_to_whole(call_value(call, DURATION) * rate),
                   .amplitude = call_value(call, AMPLITUDE)};
    if (wave->sampling_rate == 0) {
        grain.step = frequency / rate;
        grain.loop_length = 1;
    } else if (wave->base_frequency == 0) {
        grain.step = natural_step;
    } else {
        double end = wave->loop_end > 0 ? wave->loop_end : wave->length - 1;
        grain.step = natural_step * frequency / wave->base_frequency;
        grain.loop_start = wave->loop_start / wave->length;
        grain.loop_length = fmax(end - wave->loop_start, 0) / wave->length;
    }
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
static void grain_frames(const Call *call, size_t frames)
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

OPCODE(grain, sizeof(Granulator));

enum { FUNDAMENTAL, FORMANT, FOF_WAVE, FOF_ENVELOPE, FOF_DURATION };

typedef struct Fof {
    Cloud cloud;
    double phase;    /* of the fundamental */
    double lateness; /* in frames, of the next frame after the start of a cycle; -1 if none began */
} Fof;

static void fof_advance(Fof *fof, double cycles)
{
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
static void fof_frames(const Call *call, size_t frames)
{
    Fof *fof = call->state;
    Voicing voicing = {call_table(call, FOF_WAVE), call_table(call, FOF_ENVELOPE), true};
    Signal fundamental = call_signal(call, FUNDAMENTAL);
    double rate = call_sampling_rate(call);
    float duration = call_value(call, FOF_DURATION);
    bool can_start = call_expect_not_negative(call, "the duration", duration);
    size_t played = 0;
    call_fill(call, frames, 0);
    for (size_t n = 0; can_start && n < frames; n++) {
        if (fof->lateness >= 0) {
            double step = signal_at(call_signal(call, FORMANT), n) / rate;
            double place = fof->lateness * step;
            cloud_play(&fof->cloud, &voicing, call->out + played, n - played);
            played = n;
            cloud_add(&fof->cloud, call,
                      (Grain){.place = place - floor(place),
                              .step = step,
                              .loop_length = 1,
                              .age = fof->lateness - 1,
                              .life = duration * rate,
                              .amplitude = 1});
        }
        fof_advance(fof, fmin(fabsf(signal_at(fundamental, n)) / rate, 1));
    }
    cloud_play(&fof->cloud, &voicing, call->out + played, frames - played);
}

OPCODE(fof, sizeof(Fof));
