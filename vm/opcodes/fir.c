/* fir and firt: y[n] = b0 x[n] + b1 x[n-1] + ..., added in that order. Compiled once for each SIMD
 * level. */
#include "vm/opcodes/opcode.h"

enum { INPUT, COEFFICIENTS, ORDER, GROUP = 4 /* vectors whose sums overlap in time */ };

/* Past inputs lie in order before `next`. When the buffer is full they move to its start. */
typedef struct Fir {
    float *inputs;
    float *coefficients; /* fir's, gathered from its arguments */
    size_t kept, next, capacity;
} Fir;

/* A table of coefficients may be replaced by a longer one. */
static OUT_OF_LINE bool fir_grow(Fir *fir, const Call *call, size_t taps)
{
    size_t kept = taps > 2 * fir->kept ? taps : 2 * fir->kept;
    size_t capacity = 2 * (kept + BLOCK_FRAMES);
    float *inputs = call_allocate(call, (double)capacity + GROUP * SIMD_MAX_WIDTH + (double)kept,
                                  sizeof(float));
    if (!inputs)
        return false;
    if (fir->inputs)
        memcpy(inputs + kept - fir->kept, fir->inputs + fir->next - fir->kept,
               fir->kept * sizeof(float));
    *fir = (Fir){inputs, inputs + capacity + GROUP * SIMD_MAX_WIDTH, kept, kept, capacity};
    return true;
}

/* Appends the call's input, and returns where it starts. */
static const float *fir_take_input(Fir *fir, const Call *call, size_t frames)
{
    if (fir->next + frames > fir->capacity) {
        memmove(fir->inputs, fir->inputs + fir->next - fir->kept, fir->kept * sizeof(float));
        fir->next = fir->kept;
    }
    float *newest = fir->inputs + fir->next;
    signal_copy(call_signal(call, INPUT), newest, frames);
    fir->next += frames;
    return newest;
}

static ALWAYS_INLINE void convolve_vectors(const float *inputs, const float *coefficients,
                                           size_t taps, float *out, size_t vectors)
{
    Floats sums[GROUP] = {{0}};
    for (size_t tap = 0; tap < taps; tap++) {
#pragma GCC unroll 4
        for (size_t v = 0; v < vectors; v++)
            sums[v] += coefficients[tap] * floats_load(inputs - tap + v * SIMD_WIDTH);
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < vectors; v++)
        floats_store(out + v * SIMD_WIDTH, sums[v]);
}

static void convolve(const Call *call, size_t frames, const float *coefficients, size_t taps)
{
    const float *inputs = fir_take_input(call->state, call, frames);
    float *out = call->out;
    size_t whole = call_vector_frames(call, frames);
    size_t n = 0;
    for (; n + GROUP * SIMD_WIDTH <= whole; n += GROUP * SIMD_WIDTH)
        convolve_vectors(inputs + n, coefficients, taps, out + n, GROUP);
    for (; n < whole; n += SIMD_WIDTH)
        convolve_vectors(inputs + n, coefficients, taps, out + n, 1);
    for (; n < frames; n++) {
        float sum = 0;
        for (size_t tap = 0; tap < taps; tap++)
            sum += coefficients[tap] * *(inputs + n - tap);
        out[n] = sum;
    }
}

static inline void fir_frames(const Call *call, size_t frames)
{
    Fir *fir = call->state;
    size_t taps = call->operand_count - COEFFICIENTS;
    if (taps > fir->kept && !fir_grow(fir, call, taps)) {
        call_fill(call, frames, 0);
        return;
    }
    for (size_t tap = 0; tap < taps; tap++)
        fir->coefficients[tap] = call_value(call, COEFFICIENTS + tap);
    convolve(call, frames, fir->coefficients, taps);
}

VECTOR_OPCODE(fir, sizeof(Fir));

static inline void firt_frames(const Call *call, size_t frames)
{
    Fir *fir = call->state;
    const Table *table = call_table(call, COEFFICIENTS);
    float order = call_optional(call, ORDER, INFINITY);
    size_t taps = order < (float)table->length ? (size_t)fmaxf(order, 1) : table->length;
    if (!call_expect_positive(call, "the order", order) || !call_afford(call, (double)taps) ||
        (table->length > fir->kept && !fir_grow(fir, call, table->length))) {
        call_fill(call, frames, 0);
        return;
    }
    convolve(call, frames, table->points, taps);
}

VECTOR_OPCODE(firt, sizeof(Fir));
