/* A delay line of fixed length in which the next block can always be read and written in one
 * piece, with no test for the end of the buffer.
 *
 * The cells form a ring of `lap`, and are followed by a second copy of its first BLOCK_FRAMES. The
 * writer runs on through that copy; then it is moved, with what it wrote there, to the start. */
#ifndef SAOL_VM_OPCODES_DELAY_LINE_H
#define SAOL_VM_OPCODES_DELAY_LINE_H

#include "vm/opcodes/opcode.h"

typedef struct DelayLine {
    float *cells; /* NULL until it is made */
    uint32_t length, lap;
    uint32_t write;
} DelayLine;

/* Returns false after a report if memory is short. */
static inline bool delay_line_create(DelayLine *line, const Call *call, double length)
{
    /* The ring has room for a vector's overrun, and is never so short that moving costs much. */
    double lap = fmax(ceil(length / SIMD_MAX_WIDTH + 1) * SIMD_MAX_WIDTH, 4 * BLOCK_FRAMES);
    float *cells = call_allocate(call, lap + 2 * BLOCK_FRAMES, sizeof(float));
    if (cells)
        *line = (DelayLine){cells, (uint32_t)length, (uint32_t)lap, BLOCK_FRAMES};
    return cells != NULL;
}

/* The values stored `length` frames before the coming ones. */
static inline const float *delay_line_delayed(const DelayLine *line)
{
    uint32_t lap = line->write < line->length ? line->lap : 0;
    return line->cells + (line->write + lap - line->length);
}

static inline float *delay_line_incoming(const DelayLine *line)
{
    return line->cells + line->write;
}

static OUT_OF_LINE __attribute__((unused)) void delay_line_start_lap(DelayLine *line)
{
    line->write -= line->lap;
    memcpy(line->cells, line->cells + line->lap, line->write * sizeof(float));
}

static inline void delay_line_advance(DelayLine *line, size_t frames)
{
    line->write += (uint32_t)frames;
    if (line->write >= line->lap + BLOCK_FRAMES)
        delay_line_start_lap(line);
}

/* With x the input and d the delayed value: */
typedef enum Feedback {
    FEEDBACK_NONE,         /* stores x, gives d */
    FEEDBACK_COMB,         /* stores x + g d, gives d */
    FEEDBACK_ALLPASS,      /* gives y = d - g x, stores x + g y */
    FEEDBACK_DRAFT_ALLPASS /* gives d - g x, stores x + g d */
} Feedback;

/* One body for a frame and for a vector of them. */
#define FEEDBACK_FUNCTION(name, Type)                                                         \
    static ALWAYS_INLINE Type name(Feedback feedback, float gain, Type input, Type delayed,   \
                                   Type stored[1])                                            \
    {                                                                                         \
        bool is_allpass = feedback == FEEDBACK_ALLPASS || feedback == FEEDBACK_DRAFT_ALLPASS; \
        Type output = is_allpass ? delayed - gain * input : delayed;                          \
        Type fed_back = feedback == FEEDBACK_ALLPASS ? output : delayed;                      \
        *stored = feedback == FEEDBACK_NONE ? input : input + gain * fed_back;                \
        return output;                                                                        \
    }

FEEDBACK_FUNCTION(feedback_frame, float)
FEEDBACK_FUNCTION(feedback_vector, Floats)

/* Needs a length of at least SIMD_WIDTH. Reads and writes up to the end of the last vector. `out`
 * may be the input. */
static ALWAYS_INLINE void delay_line_run_vectors(DelayLine *line, Feedback feedback, float gain,
                                                 Signal input, float *out, size_t frames)
{
    const float *delayed = delay_line_delayed(line);
    float *incoming = delay_line_incoming(line);
    for (size_t n = 0; n < frames; n += SIMD_WIDTH) {
        Floats stored;
        floats_store(out + n, feedback_vector(feedback, gain, signal_load(input, n),
                                              floats_load(delayed + n), &stored));
        floats_store(incoming + n, stored);
    }
    delay_line_advance(line, frames);
}

/* Needs a length of at least 1. */
static ALWAYS_INLINE void delay_line_run_frame(DelayLine *line, Feedback feedback, float gain,
                                               float input, float *out)
{
    *out =
        feedback_frame(feedback, gain, input, *delay_line_delayed(line), delay_line_incoming(line));
    delay_line_advance(line, 1);
}

/* Needs a length of at least 1, and touches nothing past the frames. */
static ALWAYS_INLINE void delay_line_run(DelayLine *line, Feedback feedback, float gain,
                                         Signal input, float *out, size_t frames)
{
    size_t whole = line->length < SIMD_WIDTH ? 0 : frames / SIMD_WIDTH * SIMD_WIDTH;
    if (whole > 0)
        delay_line_run_vectors(line, feedback, gain, input, out, whole);
    for (size_t n = whole; n < frames; n++)
        delay_line_run_frame(line, feedback, gain, signal_at(input, n), out + n);
}

#endif
