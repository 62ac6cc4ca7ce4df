/* iir and iirt: H = (b0 + b1 z^-1 + ...) / (1 + a1 z^-1 + ...), in transposed direct form II.
 * Double precision keeps filters of high order stable. */
#include <float.h>

#include "vm/opcodes/opcode.h"

enum { INPUT, FIRST_COEFFICIENT };
enum { TABLE_A = 1, TABLE_B, ORDER };
enum { SECOND_ORDER_TAPS = 3 };

typedef struct Tap {
    double a, b;
    double carried; /* to the tap before, from the last frame */
} Tap;

typedef struct Iir {
    Tap *taps; /* and one more, which carries 0 */
    size_t count, capacity;
} Iir;

static bool iir_resize(Iir *iir, const Call *call, size_t count)
{
    if (count > iir->capacity) {
        size_t capacity = count > 2 * iir->capacity ? count : 2 * iir->capacity;
        Tap *taps = call_allocate(call, (double)capacity + 1, sizeof(Tap));
        if (!taps)
            return false;
        if (iir->taps)
            memcpy(taps, iir->taps, iir->count * sizeof(Tap));
        iir->taps = taps;
        iir->capacity = capacity;
    }
    for (size_t k = count; k < iir->count; k++)
        iir->taps[k].carried = 0;
    iir->count = count;
    return true;
}

/* Returns whether it had to start again from silence. */
static ALWAYS_INLINE bool filter(Tap *taps, size_t count, Signal input, float *out, size_t frames)
{
    bool has_overflowed = false;
    for (size_t n = 0; n < frames; n++) {
        double x = signal_at(input, n);
        double y = taps[0].b * x + taps[1].carried;
        bool is_finite = fabs(y) <= FLT_MAX;
        out[n] = is_finite ? (float)y : 0;
        has_overflowed |= !is_finite;
#pragma GCC unroll 2
        for (size_t k = 1; k < count; k++)
            taps[k].carried = (taps[k].b * x + taps[k + 1].carried) - taps[k].a * y;
        if (!is_finite) {
#pragma GCC unroll 2
            for (size_t k = 1; k < count; k++)
                taps[k].carried = 0;
        }
    }
    return has_overflowed;
}

/* The commonest filter, in a copy that the compiler can keep in registers. */
static bool filter_second_order(Tap *taps, Signal input, float *out, size_t frames)
{
    Tap copy[SECOND_ORDER_TAPS + 1] = {taps[0], taps[1], taps[2]};
    bool has_overflowed = filter(copy, SECOND_ORDER_TAPS, input, out, frames);
    taps[1].carried = copy[1].carried;
    taps[2].carried = copy[2].carried;
    return has_overflowed;
}

static void iir_run(const Iir *iir, const Call *call, size_t frames)
{
    Signal input = call_signal(call, INPUT);
    if (iir->count == SECOND_ORDER_TAPS ? filter_second_order(iir->taps, input, call->out, frames)
                                        : filter(iir->taps, iir->count, input, call->out, frames))
        CALL_FAIL(call, "the output is not a finite number; the filter may be unstable");
}

/* The arguments are b0, a1, b1, a2, b2, ... */
static void iir_frames(const Call *call, size_t frames)
{
    Iir *iir = call->state;
    if (!iir_resize(iir, call, (call->operand_count + 1) / 2)) {
        call_fill(call, frames, 0);
        return;
    }
    for (size_t k = 0; k < iir->count; k++) {
        iir->taps[k].a = k > 0 ? call_value(call, FIRST_COEFFICIENT + 2 * k - 1) : 1;
        iir->taps[k].b = call_optional(call, FIRST_COEFFICIENT + 2 * k, 0);
    }
    iir_run(iir, call, frames);
}

OPCODE(iir, sizeof(Iir));

static void iirt_frames(const Call *call, size_t frames)
{
    Iir *iir = call->state;
    const Table *a = call_table(call, TABLE_A);
    const Table *b = call_table(call, TABLE_B);
    float order = call_optional(call, ORDER, INFINITY);
    size_t longest = a->length > b->length ? a->length : b->length;
    size_t taps = order < (float)longest ? (size_t)fmaxf(order, 1) : longest;
    if (!call_expect_positive(call, "the order", order) || !call_afford(call, (double)taps) ||
        !iir_resize(iir, call, taps)) {
        call_fill(call, frames, 0);
        return;
    }
    for (size_t k = 0; k < iir->count; k++) {
        iir->taps[k].a = k < a->length ? a->points[k] : 0;
        iir->taps[k].b = k < b->length ? b->points[k] : 0;
    }
    iir_run(iir, call, frames);
}

OPCODE(iirt, sizeof(Iir));
