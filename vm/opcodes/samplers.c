/* loscil and doscil, which play recorded sounds. Compiled once for each SIMD level.
 *
 * They count in points, with POSITION_BITS bits after the point. Both texts of the standard add
 * their step to a phase from 0 to 1 instead, which would play a table in one frame. */
#include "vm/opcodes/linear.h"
#include "vm/opcodes/sinc.h"

enum { TABLE, FREQUENCY, BASE_FREQUENCY, LOOP_START, LOOP_END };

/* No step is longer, so that a block of them cannot overflow a position. */
#define MAX_POINTS_A_FRAME 0x1p18

enum { END_SLACK = 1 << (POSITION_BITS - 10) };

typedef struct Sampler {
    int64_t position; /* of the last frame */
    bool has_started;
    bool has_reached_loop, has_looped; /* loscil */
    bool has_ended;                    /* doscil */
} Sampler;

typedef struct Loop {
    int64_t start, end;    /* as positions */
    double points_a_cycle; /* the step for each Hz of frequency */
} Loop;

static inline int64_t step_of(double points)
{
    const double rounder = 0x1.8p20; /* leaves POSITION_BITS bits after the point */
    if (!(fabs(points) <= MAX_POINTS_A_FRAME))
        return 0;
    return (int64_t)(bits_of_double(points + rounder) - bits_of_double(rounder));
}

/* Plays the frames after `position`, which must all lie within the table. */
static void play_straight(const Call *call, size_t frames, int64_t position, int64_t step)
{
    const Table *table = call_table(call, TABLE);
    size_t whole = call_vector_frames(call, frames);
    int64_t last = position + (int64_t)whole * step;
    if (whole > frames && (last < 0 || last >> POSITION_BITS > table->length))
        whole -= SIMD_WIDTH;

    const float *points = table->points;
    float *out = call->out;
    LongFrames positions = long_frames_ramp((uint64_t)(position + step), (uint64_t)step);
    for (size_t n = 0; n < whole; n += SIMD_WIDTH) {
        floats_store(out + n, linear_read_vector(points, positions));
        positions = long_frames_add(positions, (uint64_t)step * SIMD_WIDTH);
    }
    for (size_t n = whole; n < frames; n++)
        call->out[n] = linear_read(table->points, (uint64_t)(position + (int64_t)(n + 1) * step));
}

static float read_finely(const SincTable *sinc, const Waveform *waveform, int64_t position,
                         int64_t step)
{
    return sinc_read_at_speed(sinc, waveform, position >> POSITION_BITS,
                              position_fraction((uint64_t)position),
                              fabs((double)step) / POSITION_UNIT);
}

/* A table's loop and pitch may change from one control period to the next. */
static bool find_loop(const Call *call, const Table *table, Loop *loop)
{
    float base = call_optional(call, BASE_FREQUENCY, table->base_frequency);
    double start =
        call->operand_count > LOOP_START ? call_value(call, LOOP_START) : table->loop_start;
    double end = table->loop_end > 0 ? table->loop_end : table->length - 1;
    if (call->operand_count > LOOP_END)
        end = call_value(call, LOOP_END);
    if (!call_expect_positive(call, "the base frequency", base) ||
        !call_expect_not_negative(call, "the loop's start", (float)start))
        return false;
    if (end > table->length)
        end = table->length;
    if (!(start < end) || (int64_t)(start + 0.5) == (int64_t)(end + 0.5))
        return call_reject(call, "the loop's start", "before its end and within the table",
                           (float)start);

    loop->start = (int64_t)(start + 0.5) << POSITION_BITS;
    loop->end = (int64_t)(end + 0.5) << POSITION_BITS;
    loop->points_a_cycle = table->sampling_rate / (base * call_sampling_rate(call));
    return true;
}

static inline void move_in_loop(Sampler *sampler, const Loop *loop, int64_t step)
{
    int64_t position = sampler->position + step;
    int64_t length = loop->end - loop->start;
    if (position > loop->end) {
        position -= ((position - loop->end - 1) / length + 1) * length;
        sampler->has_looped = true;
    } else if (position < loop->start && sampler->has_reached_loop && step < 0) {
        position += ((loop->start - position - 1) / length + 1) * length;
        sampler->has_looped = true;
    } else if (position < 0) {
        position = 0;
    }
    sampler->has_reached_loop = position >= loop->start;
    sampler->position = position;
}

static Waveform looped_waveform(const Sampler *sampler, const Table *table, const Loop *loop)
{
    bool is_inside = sampler->has_looped && sampler->has_reached_loop;
    return (Waveform){.points = table->points,
                      .first = is_inside ? loop->start >> POSITION_BITS : 0,
                      .end = loop->end >> POSITION_BITS,
                      .before = is_inside ? BEYOND_REPEAT : BEYOND_SILENCE,
                      .after = BEYOND_REPEAT,
                      .period = (loop->end - loop->start) >> POSITION_BITS};
}

static bool stays_straight(const Sampler *sampler, const Loop *loop, int64_t travel)
{
    int64_t lowest = sampler->has_reached_loop ? loop->start : 0;
    int64_t last = sampler->position + travel;
    return sampler->position <= loop->end && last <= loop->end && last >= lowest &&
           (travel >= 0 || sampler->has_reached_loop || sampler->position < loop->start);
}

static void play_loop(const Call *call, size_t frames, bool starts_at_loop)
{
    Sampler *state = call->state;
    const Table *table = call_table(call, TABLE);
    const SincTable *sinc = call->voice->world->sinc;
    Signal frequency = call_signal(call, FREQUENCY);
    Loop loop = {0};
    if (!find_loop(call, table, &loop)) {
        call_fill(call, frames, 0);
        return;
    }

    int64_t step = step_of(*frequency.samples * loop.points_a_cycle);
    if (!state->has_started) {
        state->position = (starts_at_loop ? loop.start : 0) - step;
        state->has_started = true;
    } else if (frames > 1 && frequency.step == 0 && !sinc &&
               stays_straight(state, &loop, (int64_t)frames * step)) {
        play_straight(call, frames, state->position, step);
        move_in_loop(state, &loop, (int64_t)frames * step);
        return;
    }

    Sampler sampler = *state;
    float *out = call->out;
    for (size_t n = 0; n < frames; n++) {
        if (frequency.step)
            step = step_of(frequency.samples[n] * loop.points_a_cycle);
        move_in_loop(&sampler, &loop, step);
        if (sinc) {
            Waveform waveform = looped_waveform(&sampler, table, &loop);
            out[n] = read_finely(sinc, &waveform, sampler.position, step);
        } else {
            out[n] = linear_read(table->points, (uint64_t)sampler.position);
        }
    }
    *state = sampler;
}

static inline void loscil_frames(const Call *call, size_t frames)
{
    play_loop(call, frames, false);
}

VECTOR_OPCODE(loscil, sizeof(Sampler));

static inline void loscil_draft_frames(const Call *call, size_t frames)
{
    play_loop(call, frames, true);
}

VECTOR_OPCODE(loscil_draft, sizeof(Sampler));

static inline void doscil_frames(const Call *call, size_t frames)
{
    Sampler *sampler = call->state;
    if (sampler->has_ended) {
        call_fill(call, frames, 0);
        return;
    }
    const Table *table = call_table(call, TABLE);
    const SincTable *sinc = call->voice->world->sinc;
    int64_t end = (int64_t)table->length << POSITION_BITS;
    int64_t step = step_of(table->sampling_rate / call_sampling_rate(call));
    int64_t position = sampler->has_started ? sampler->position : -step;
    sampler->has_started = true;
    sampler->position = position + (int64_t)frames * step;

    /* A step that was rounded down must not bring one frame too many. */
    end -= END_SLACK;
    sampler->has_ended = sampler->position >= end;
    if (frames > 1 && !sinc && !sampler->has_ended) {
        play_straight(call, frames, position, step);
        return;
    }
    Waveform waveform = waveform_of(table->points, table->length, BEYOND_SILENCE);
    for (size_t n = 0; n < frames; n++) {
        position += step;
        if (position >= end)
            call->out[n] = 0;
        else if (sinc)
            call->out[n] = read_finely(sinc, &waveform, position, step);
        else
            call->out[n] = linear_read(table->points, (uint64_t)position);
    }
}

VECTOR_OPCODE(doscil, sizeof(Sampler));
