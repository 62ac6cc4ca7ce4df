/* Between the audio and control rates: decimate, downsamp, sblock and upsamp. */
#include "vm/opcodes/ring.h"

enum { INPUT, TABLE };

static void decimate_feed(const Call *call, size_t frames)
{
    *(float *)call->state = signal_at(call_signal(call, INPUT), frames - 1);
}

static void decimate_frames(const Call *call, size_t frames)
{
    call_fill(call, frames, *(const float *)call->state);
}

OPCODE(decimate, sizeof(float), .feed = decimate_feed);

/* The last control period's worth of input; or NULL, after a report. */
static Ring *last_period(const Call *call)
{
    Ring *ring = call->state;
    return ring->cells || ring_create(ring, call, call->voice->world->period_frames) ? ring : NULL;
}

static void period_feed(const Call *call, size_t frames)
{
    Ring *ring = last_period(call);
    if (ring)
        ring_push_signal(ring, call_signal(call, INPUT), frames);
}

static void downsamp_frames(const Call *call, size_t frames)
{
    const Ring *ring = last_period(call);
    const Table *window = call->operand_count > TABLE ? call_table(call, TABLE) : NULL;
    if (!ring || (window && !call_expect_points(call, "the window", window, ring->size))) {
        call_fill(call, frames, 0);
        return;
    }
    double sum = 0;
    for (uint32_t n = 0; n < ring->size; n++)
        sum += (double)*ring_cell(ring, ring->size - 1 - n) * (window ? window->points[n] : 1);
    call_fill(call, frames, (float)(window ? sum : sum / ring->size));
}

OPCODE(downsamp, sizeof(Ring), .feed = period_feed);

static void sblock_frames(const Call *call, size_t frames)
{
    call_fill(call, frames, 0);
    const Ring *ring = last_period(call);
    if (!ring || !call_expect_points(call, "the table", call_table(call, TABLE), ring->size))
        return;
    Table *table = call_writable_table(call, TABLE);
    if (!table)
        return;
    for (uint32_t n = 0; n < ring->size; n++)
        table->points[n] = *ring_cell(ring, ring->size - 1 - n);
    table_close_cycle(table);
}

OPCODE(sblock, sizeof(Ring), .feed = period_feed);

/* Once a control period, the window times the input is added to what is still to come. */
typedef struct Upsampler {
    float *pending;
    size_t length, next;
    uint64_t periods; /* World.cycle + 1, when it last added */
} Upsampler;

static bool upsampler_add(Upsampler *upsampler, const Call *call, const Table *window)
{
    size_t period = call->voice->world->period_frames;
    size_t needed = window->length > period ? window->length : period;
    size_t kept = upsampler->pending ? upsampler->length - period : 0;
    const float *rest = upsampler->pending ? upsampler->pending + period : NULL;
    if (!upsampler->pending || needed > upsampler->length) {
        float *longer = call_allocate(call, (double)needed, sizeof(float));
        if (!longer)
            return false;
        upsampler->pending = longer;
        upsampler->length = needed;
    }
    float *pending = upsampler->pending;
    if (rest)
        memmove(pending, rest, kept * sizeof(float));
    memset(pending + kept, 0, (upsampler->length - kept) * sizeof(float));
    float input = call_value(call, INPUT);
    for (size_t n = 0; n < window->length; n++)
        pending[n] += input * window->points[n];
    upsampler->next = 0;
    upsampler->periods = call->voice->world->cycle + 1;
    return true;
}

static void upsamp_frames(const Call *call, size_t frames)
{
    if (call->operand_count <= TABLE) {
        call_fill(call, frames, call_value(call, INPUT));
        return;
    }
    Upsampler *upsampler = call->state;
    call_fill(call, frames, 0);
    if (upsampler->periods != call->voice->world->cycle + 1 &&
        !upsampler_add(upsampler, call, call_table(call, TABLE)))
        return;
    size_t ready = smaller(frames, upsampler->length - upsampler->next);
    memcpy(call->out, upsampler->pending + upsampler->next, ready * sizeof(float));
    upsampler->next += ready;
    if (ready < frames)
        CALL_FAIL(call, "one control period has more calls than the window has points");
}

OPCODE(upsamp, sizeof(Upsampler));
