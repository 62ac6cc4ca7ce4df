/* kline, aline, kexpon and aexpon. Compiled once for each SIMD level.
 *
 * The arguments are x1, dur1, x2, dur2, x3, ... A segment holds the frames up to and including its
 * end time; after the last one come zeros. Values are worked out in double precision, so a long
 * envelope neither drifts nor ends early. */
#include "vm/opcodes/opcode.h"

enum { FIRST_DURATION = 1, ARGUMENTS_A_SEGMENT = 2 };

#define ENDLESS INT64_MAX
#define LONGEST_TIME 0x1p60

/* Where an envelope is among its segments. Times are in frames. */
typedef struct Course {
    uint64_t frames_left; /* in this segment */
    uint32_t entered;     /* segments */
    double end;           /* of this segment, as the durations add up */
} Course;

typedef struct Segment {
    double from, to;
    double length;
    double lead; /* from its start to its first frame */
} Segment;

static inline double whole_part(double time)
{
    return (double)(int64_t)time;
}

/* Moves on to the next segment that has a frame. Returns false if there is none. */
static bool course_next(Course *course, const Call *call, double rate, Segment *segment)
{
    for (;;) {
        size_t at = FIRST_DURATION + (size_t)course->entered * ARGUMENTS_A_SEGMENT;
        if (at + 1 >= call->operand_count) {
            course->frames_left = ENDLESS;
            return false;
        }
        double start = snap_to_whole(course->end);
        double first = course->entered++ == 0 ? 0 : whole_part(start) + 1;
        float duration = call_value(call, at);
        if (call_expect_not_negative(call, "a duration", duration))
            course->end += duration * rate;
        if (course->end > LONGEST_TIME)
            course->end = LONGEST_TIME;
        double end = snap_to_whole(course->end);
        if (end >= first) {
            course->frames_left = (uint64_t)(int64_t)(end - first) + 1;
            *segment = (Segment){call_value(call, at - 1), call_value(call, at + 1), end - start,
                                 first - start};
            return true;
        }
    }
}

/* Takes as many of `frames` as this segment still has. */
static inline size_t course_take(Course *course, size_t frames)
{
    size_t taken = course->frames_left < frames ? (size_t)course->frames_left : frames;
    course->frames_left -= taken;
    return taken;
}

typedef struct Line {
    Course course;
    double start, slope, time; /* the next value is start + slope * time, in whole frames */
} Line;

static inline double line_value(const Line *line, double time)
{
    return line->start + line->slope * time;
}

static OUT_OF_LINE void line_turn(Line *line, const Call *call, double rate)
{
    Segment segment = {0};
    course_next(&line->course, call, rate, &segment);
    line->slope = segment.length > 0 ? (segment.to - segment.from) / segment.length : 0;
    line->start = segment.from + line->slope * segment.lead;
    line->time = 0;

    /* Rounding must not carry a fade to 0 below 0, where sqrt or tableread would fail. */
    double last = (double)(int64_t)(line->course.frames_left - 1);
    if ((line_value(line, last) - segment.to) * line->slope > 0) {
        if (last > 0)
            line->slope = (segment.to - line->start) / last * (1 - 0x1p-50);
        else
            line->start = segment.to;
    }
}

static inline float line_next(Line *line)
{
    double time = line->time;
    line->course.frames_left--;
    line->time = time + 1;
    return (float)line_value(line, time);
}

/* The frames from `time` on. Writes up to the end of the last vector. */
static ALWAYS_INLINE void line_draw(const Line *line, double time, float *out, size_t frames)
{
    double start = line->start;
    double slope = line->slope;
    if (slope == 0) {
        Floats level = floats_splat((float)line_value(line, time));
        for (size_t n = 0; n < frames; n += SIMD_WIDTH)
            floats_store(out + n, level);
        return;
    }
    Doubles times = time + doubles_ramp();
    Doubles later_times = times + SIMD_WIDTH / 2.0;
    for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
        doubles_store_floats(out + n, start + slope * times);
        doubles_store_floats(out + n + SIMD_HALF_WIDTH, start + slope * later_times);
        times += SIMD_WIDTH;
        later_times += SIMD_WIDTH;
    }
}

/* Writes nothing past the frames: the last vector overlaps the one before instead. */
static void line_draw_exactly(const Line *line, float *out, size_t frames)
{
    if (frames < SIMD_WIDTH) {
        for (size_t n = 0; n < frames; n++)
            out[n] = (float)line_value(line, line->time + (int32_t)n);
        return;
    }
    size_t last = frames - SIMD_WIDTH;
    line_draw(line, line->time, out, last);
    line_draw(line, line->time + (int32_t)last, out + last, SIMD_WIDTH);
}

static OUT_OF_LINE void line_by_segments(const Call *call, size_t frames, double rate)
{
    Line *line = call->state;
    for (size_t n = 0; n < frames;) {
        if (line->course.frames_left == 0)
            line_turn(line, call, rate);
        size_t run = course_take(&line->course, frames - n);
        line_draw_exactly(line, call->out + n, run);
        line->time += (int32_t)run;
        n += run;
    }
}

static inline void kline_frames(const Call *call, size_t frames)
{
    Line *line = call->state;
    if (line->course.frames_left == 0)
        line_by_segments(call, frames, call_control_rate(call));
    else
        *call->out = line_next(line);
}

VECTOR_OPCODE(kline, sizeof(Line));

static inline void aline_frames(const Call *call, size_t frames)
{
    Line *line = call->state;
    if (line->course.frames_left < frames || (call->is_partial && frames > 1)) {
        line_by_segments(call, frames, call_sampling_rate(call));
    } else if (frames == 1) {
        *call->out = line_next(line);
    } else {
        double time = line->time;
        line->time += (int32_t)frames;
        line->course.frames_left -= frames;
        line_draw(line, time, call->out, frames);
    }
}

VECTOR_OPCODE(aline, sizeof(Line));

/* An exponential segment: each frame is the last one times a ratio. */
typedef struct Curve {
    Course course;
    double value, ratio;
} Curve;

static OUT_OF_LINE void curve_turn(Curve *curve, const Call *call, double rate)
{
    Segment segment;
    curve->value = 0;
    curve->ratio = 1;
    if (!course_next(&curve->course, call, rate, &segment))
        return;
    if (!(segment.from * segment.to > 0)) {
        call_reject(call, "a value", "other than 0 and of the same sign as the rest",
                    (float)(segment.from == 0 ? segment.from : segment.to));
        return;
    }
    double growth = log(segment.to / segment.from);
    curve->value = segment.from;
    if (segment.lead > 0)
        curve->value *= exp(growth * segment.lead / segment.length);
    if (segment.length >= 1)
        curve->ratio = exp(growth / segment.length);
}

static inline void kexpon_frames(const Call *call, size_t frames)
{
    (void)frames;
    Curve *curve = call->state;
    if (curve->course.frames_left == 0)
        curve_turn(curve, call, call_control_rate(call));
    curve->course.frames_left--;
    *call->out = (float)curve->value;
    curve->value *= curve->ratio;
}

VECTOR_OPCODE(kexpon, sizeof(Curve));

/* At audio rate the product is carried only once a stride, and spread by a table of powers. */
enum { STRIDE = 8 };

typedef struct AudioCurve {
    Curve strides;
    uint32_t offset; /* within the stride */
    double powers[STRIDE];
} AudioCurve;

static void audio_curve_turn(AudioCurve *curve, const Call *call)
{
    curve_turn(&curve->strides, call, call_sampling_rate(call));
    double power = 1;
    for (size_t n = 0; n < STRIDE; n++) {
        curve->powers[n] = power;
        power *= curve->strides.ratio;
    }
    curve->strides.ratio = power;
    curve->offset = 0;
}

static inline void audio_curve_run(AudioCurve *curve, float *out, size_t frames)
{
    double value = curve->strides.value;
    uint32_t offset = curve->offset;
    for (size_t n = 0; n < frames;) {
        if (offset == 0 && n + STRIDE <= frames) {
            for (size_t lane = 0; lane < STRIDE; lane += SIMD_HALF_WIDTH) {
                Doubles powers;
                memcpy(&powers, curve->powers + lane, sizeof powers);
                doubles_store_floats(out + n + lane, value * powers);
            }
            n += STRIDE;
        } else {
            out[n++] = (float)(value * curve->powers[offset]);
            offset = (offset + 1) % STRIDE;
        }
        if (offset == 0)
            value *= curve->strides.ratio;
    }
    curve->strides.value = value;
    curve->offset = offset;
}

static inline void aexpon_frames(const Call *call, size_t frames)
{
    AudioCurve *curve = call->state;
    Course *course = &curve->strides.course;
    for (size_t n = 0; n < frames;) {
        if (course->frames_left == 0)
            audio_curve_turn(curve, call);
        size_t run = course_take(course, frames - n);
        audio_curve_run(curve, call->out + n, run);
        n += run;
    }
}

VECTOR_OPCODE(aexpon, sizeof(AudioCurve));
