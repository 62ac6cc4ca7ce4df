/* delay, comb and allpass. Compiled once for each SIMD level. */
#include "vm/opcodes/delay_line.h"

enum { INPUT, TIME, GAIN };

typedef struct Delay {
    DelayLine line; /* has no cells if the delay is 0 frames long, or could not be made */
    bool has_started, passes_through;
} Delay;

static OUT_OF_LINE void delay_start(Delay *delay, const Call *call, bool has_feedback)
{
    delay->has_started = true;
    float time = call_value(call, TIME);
    if (!(has_feedback ? call_expect_positive(call, "the time", time)
                       : call_expect_not_negative(call, "the time", time)))
        return;
    double length = call_whole_frames(call, time);
    delay->passes_through = length == 0 && !has_feedback;
    if (!delay->passes_through)
        delay_line_create(&delay->line, call, fmax(length, 1));
}

static OUT_OF_LINE void run_any_call(const Call *call, size_t frames, Feedback feedback, float gain)
{
    Delay *delay = call->state;
    if (!delay->has_started)
        delay_start(delay, call, feedback != FEEDBACK_NONE);
    Signal input = call_signal(call, INPUT);
    if (delay->line.cells) {
        delay_line_run(&delay->line, feedback, gain, input, call->out, frames);
        return;
    }
    for (size_t n = 0; n < frames; n++)
        call->out[n] = delay->passes_through ? signal_at(input, n) : 0;
}

/* A line that has not been made has the length 0. */
static ALWAYS_INLINE void run(const Call *call, size_t frames, Feedback feedback)
{
    DelayLine *line = &((Delay *)call->state)->line;
    float gain = feedback == FEEDBACK_NONE ? 0 : call_value(call, GAIN);
    Signal input = call_signal(call, INPUT);
    if (frames == 1 && line->length > 0)
        delay_line_run_frame(line, feedback, gain, *input.samples, call->out);
    else if (line->length >= SIMD_WIDTH && input.step && !call->is_partial)
        delay_line_run_vectors(line, feedback, gain, (Signal){input.samples, 1}, call->out, frames);
    else
        run_any_call(call, frames, feedback, gain);
}

static inline size_t line_latency(const Call *call)
{
    Delay *delay = call->state;
    if (!delay->has_started)
        delay_start(delay, call, call->operand_count > GAIN);
    if (delay->line.cells)
        return delay->line.length;
    return delay->passes_through ? 0 : BLOCK_FRAMES;
}

SIMD_DECLARE(CallFunction, line_peek);

void SIMD_NAME(line_peek)(const Call *call, size_t frames)
{
    const Delay *delay = call->state;
    if (line_latency(call) == 0 || !delay->line.cells) {
        call_fill(call, frames, 0);
        return;
    }
    const float *delayed = delay_line_delayed(&delay->line);
    float *out = call->out;
    size_t n = 0;
    for (; n + SIMD_WIDTH <= frames; n += SIMD_WIDTH)
        floats_store(out + n, floats_load(delayed + n));
    for (; n < frames; n++)
        out[n] = delayed[n];
}

static inline void delay_frames(const Call *call, size_t frames)
{
    run(call, frames, FEEDBACK_NONE);
}

VECTOR_OPCODE(delay, sizeof(Delay), .latency = line_latency, .peek = SIMD_VARIANTS(line_peek));

static inline void comb_frames(const Call *call, size_t frames)
{
    run(call, frames, FEEDBACK_COMB);
}

VECTOR_OPCODE(comb, sizeof(Delay), .latency = line_latency, .peek = SIMD_VARIANTS(line_peek));

static inline void allpass_frames(const Call *call, size_t frames)
{
    run(call, frames, FEEDBACK_ALLPASS);
}

VECTOR_OPCODE(allpass, sizeof(Delay));

static inline void allpass_draft_frames(const Call *call, size_t frames)
{
    run(call, frames, FEEDBACK_DRAFT_ALLPASS);
}

VECTOR_OPCODE(allpass_draft, sizeof(Delay));
