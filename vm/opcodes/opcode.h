/* What the core opcodes share: the way to define one, to report a run-time error, and to turn
 * seconds into frames. An opcode that cannot go on after an error gives zeros. */
#ifndef SAOL_VM_OPCODES_OPCODE_H
#define SAOL_VM_OPCODES_OPCODE_H

#include <math.h>

#include "support/attributes.h"
#include "support/number.h"
#include "vm/call.h"
#include "vm/opcodes/implementations.h"
#include "vm/simd.h"
#include "vm/world.h"

/* Keeps a rare or bulky path out of its caller, whose common path then needs no stack frame. */
#define OUT_OF_LINE __attribute__((noinline))
#define ALWAYS_INLINE inline __attribute__((always_inline))

/* Defines the opcode whose work is done by the function `name`_frames. Any further arguments
 * initialise other members of CoreImplementation. */
#define OPCODE(name, state_size, ...)        \
    const CoreImplementation core_##name = { \
        .state_bytes = (state_size), .run = {name##_frames}, __VA_ARGS__}

/* The same in a source that is compiled once for each SIMD level. */
#define VECTOR_OPCODE(name, state_size, ...)                                               \
    SIMD_DECLARE(CallFunction, name##_run);                                                \
    void SIMD_NAME(name##_run)(const Call *call, size_t frames)                            \
    {                                                                                      \
        name##_frames(call, frames);                                                       \
    }                                                                                      \
    VECTOR_OPCODE_ROW(name, .state_bytes = (state_size), .run = SIMD_VARIANTS(name##_run), \
                      __VA_ARGS__)

#if defined(SIMD_BUILD_AVX2) || defined(SIMD_BUILD_AVX512)
#define VECTOR_OPCODE_ROW(name, ...) struct Unused
#else
#define VECTOR_OPCODE_ROW(name, ...) const CoreImplementation core_##name = {__VA_ARGS__}
#endif

/* No buffer is longer, so that a sum of a few lengths fits a uint32_t. */
#define MAX_BUFFER_FRAMES 0x1p29

/* Reports "opcode: ...". */
#define CALL_FAIL(call, format, ...)                                \
    world_report((call)->voice->world, (call)->site, "%s: " format, \
                 core_opcode_info((call)->site->opcode)->name, ##__VA_ARGS__)

/* Reports "opcode: `what` must be `wanted`, but is `value`". Returns false. */
bool call_reject(const Call *call, const char *what, const char *wanted, float value);

/* These report the argument if it is not so. A NaN never is. */
static inline bool call_expect_positive(const Call *call, const char *what, float value)
{
    return value > 0 || call_reject(call, what, "above 0", value);
}

static inline bool call_expect_not_negative(const Call *call, const char *what, float value)
{
    return value >= 0 || call_reject(call, what, "at least 0", value);
}

/* For an opcode whose cost grows with a table or a buffer. If so many steps for each frame are past
 * the limit on work, this stops the piece and gives false. */
bool call_afford(const Call *call, double steps);

/* Zeroed memory that lasts as long as the voice; or NULL, which stops the piece. */
void *call_allocate(const Call *call, double count, size_t item_size);

/* A table argument that is ready to be written; or NULL, which stops the piece. */
Table *call_writable_table(const Call *call, size_t argument);

/* Reports a table argument that has fewer than `needed` points. */
bool call_expect_points(const Call *call, const char *what, const Table *table, size_t needed);

void call_fill(const Call *call, size_t frames, float value);

static inline double call_sampling_rate(const Call *call)
{
    return call->voice->world->sampling_rate;
}

static inline double call_control_rate(const Call *call)
{
    return call->voice->world->control_rate;
}

/* A float holds 0.01 only nearly, yet at 48000 Hz it means 480 frames and not 479.99999. So a
 * count within a float's rounding of a whole number is that number. */
static inline double snap_to_whole(double count)
{
    const double rounder = 0x1.8p52;
    const double tolerance = 0x1.8p-23;
    double whole = (count + rounder) - rounder;
    return fabs(count - whole) <= fabs(count) * tolerance ? whole : count;
}

/* floor(seconds * SR) */
static inline double call_whole_frames(const Call *call, float seconds)
{
    return floor(snap_to_whole(seconds * call_sampling_rate(call)));
}

/* How many frames to do in whole vectors. Where the call allows it they run past its end, so that
 * none is left to be done singly. */
static inline size_t call_vector_frames(const Call *call, size_t frames)
{
    size_t spare = call->is_partial || frames == 1 ? 0 : SIMD_WIDTH - 1;
    return (frames + spare) / SIMD_WIDTH * SIMD_WIDTH;
}

/* The same signal from frame n on. */
static inline Signal signal_from(Signal signal, size_t n)
{
    return (Signal){signal.samples + n * signal.step, signal.step};
}

static inline void signal_copy(Signal signal, float *to, size_t frames)
{
    if (signal.step && frames > 1) {
        memcpy(to, signal.samples, frames * sizeof(float));
        return;
    }
    float value = *signal.samples;
    for (size_t n = 0; n < frames; n++)
        to[n] = value;
}

static inline Floats signal_load(Signal signal, size_t n)
{
    return signal.step ? floats_load(signal.samples + n) : floats_splat(*signal.samples);
}

#endif
