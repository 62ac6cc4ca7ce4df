/* fracdelay: a delay line with cells 0..N, on which each call does one of five things (5.5.13.3).
 */
#include "vm/opcodes/ring.h"
#include "vm/opcodes/sinc.h"

enum { METHOD, TIME, VALUE };
typedef enum { NO_METHOD, INITIALISE, TAP, SET, ADD, SHIFT } Method;

/* The ring has one cell past N, for a tap between N and the line's exact length. */
enum { SPARE_CELLS = 2 };

typedef struct FractionalDelay {
    Ring ring;
    uint32_t capacity; /* of the ring's memory, which serves again if the line is made anew */
    float seconds;
} FractionalDelay;

static OUT_OF_LINE void initialise(FractionalDelay *line, const Call *call, float seconds)
{
    if (!call_expect_not_negative(call, "the length", seconds))
        return;
    double size = call_whole_frames(call, seconds) + SPARE_CELLS;
    if (line->ring.cells && !call_afford(call, size))
        return;
    if (line->ring.cells && size <= line->capacity) {
        memset(line->ring.cells, 0, (size_t)size * sizeof(float));
    } else {
        if (!ring_create(&line->ring, call, fmax(size, 2.0 * line->capacity)))
            return;
        line->capacity = line->ring.size;
    }
    line->ring.size = (uint32_t)size;
    line->ring.next = 0;
    line->seconds = seconds;
}

static OUT_OF_LINE float tap_finely(const Ring *ring, const SincTable *sinc, double age)
{
    int32_t whole = (int32_t)age;
    float fraction = (float)(age - whole);
    if (fraction == 0 || fraction == 1)
        return ring_read(ring, age);
    float taps[SINC_TAPS];
    for (int32_t tap = 0; tap < SINC_TAPS; tap++) {
        int32_t at = whole - SINC_TAPS_BEFORE + tap;
        taps[tap] = at >= 0 && (uint32_t)at < ring->size ? *ring_cell(ring, (uint32_t)at) : 0;
    }
    return sinc_filter(sinc, taps, fraction);
}

static ALWAYS_INLINE float use_cell(FractionalDelay *line, const Call *call, Method method,
                                    size_t n)
{
    float seconds = signal_at(call_signal(call, TIME), n);
    if (!(seconds >= 0 && seconds <= line->seconds)) {
        call_reject(call, "the position", "from 0 to the line's length", seconds);
        return 0;
    }
    const World *world = call->voice->world;
    double age = snap_to_whole(seconds * world->sampling_rate);
    if (method == TAP)
        return world->sinc ? tap_finely(&line->ring, world->sinc, age)
                           : ring_read(&line->ring, age);

    float *cell = ring_cell(&line->ring, (uint32_t)age);
    float value = signal_at(call_signal(call, VALUE), n);
    *cell = method == ADD ? *cell + value : value;
    return method == ADD ? *cell : 0;
}

static const uint32_t arguments_of[] = {
    [INITIALISE] = 2, [TAP] = 2, [SET] = 3, [ADD] = 3, [SHIFT] = 1};

static OUT_OF_LINE void refuse(const Call *call, size_t frames, float method)
{
    if (!(method >= INITIALISE && method <= SHIFT))
        call_reject(call, "the method", "from 1 to 5", method);
    else if (call->operand_count < arguments_of[(int)method])
        CALL_FAIL(call, "method %d takes %u arguments", (int)method,
                  (unsigned)arguments_of[(int)method]);
    else
        CALL_FAIL(
            call,
            "method %d needs a line, which method 1 makes; calls share one only through an oparray",
            (int)method);
    call_fill(call, frames, 0);
}

static ALWAYS_INLINE float perform(FractionalDelay *line, const Call *call, Method method, size_t n)
{
    if (method == SHIFT) {
        ring_push(&line->ring, 0);
        return *ring_cell(&line->ring, line->ring.size - 1);
    }
    if (method != INITIALISE)
        return use_cell(line, call, method, n);
    initialise(line, call, signal_at(call_signal(call, TIME), n));
    return 0;
}

static OUT_OF_LINE void perform_block(const Call *call, size_t frames, Method method)
{
    for (size_t n = 0; n < frames; n++)
        call->out[n] = perform(call->state, call, method, n);
}

/* The calls on one line take turns frame by frame, so a single frame is the usual case. */
static void fracdelay_frames(const Call *call, size_t frames)
{
    FractionalDelay *line = call->state;
    float given = call_value(call, METHOD);
    Method method = given >= INITIALISE && given <= SHIFT ? (Method)(int)given : NO_METHOD;
    if (method == NO_METHOD || call->operand_count < arguments_of[method] ||
        (!line->ring.cells && method != INITIALISE))
        refuse(call, frames, given);
    else if (frames == 1)
        *call->out = perform(line, call, method, 0);
    else
        perform_block(call, frames, method);
}

OPCODE(fracdelay, sizeof(FractionalDelay));
