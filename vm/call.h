/* How a core opcode is written: one function that computes `frames` results.
 *
 * Only an a-rate call is ever asked for more than one frame, and never for more than BLOCK_FRAMES.
 * The results must not depend on how the frames are cut into calls. Arguments are not copied; the
 * function fetches those that it needs. Its state starts as zeros, so it sets itself up from its
 * i-rate arguments at the first call. Results never overlap arguments. When `frames` is more than
 * 1, a function may read arguments and write results up to the next multiple of 16 frames, unless
 * the call `is_partial`; nothing is aligned.
 *
 * Statements are calls too. Their arguments, where [n] is a number that codegen supplies:
 *   INSTR         [instrument], delay, duration, fields...
 *   SEND          [send], fields...
 *   EXTEND        seconds
 *   TURNOFF
 *   IMPORT_TABLE  table, [global table], [1 if it is exported too]
 *   BUILD_TABLE   table, [global table to become, or -1], [generator], size, arguments...
 * The table arguments of concat are table operands. A string argument counts as the number 0, and
 * its text is Site.text.
 */
#ifndef SAOL_VM_CALL_H
#define SAOL_VM_CALL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/core_opcodes.h"
#include "support/source.h"
#include "vm/simd.h"
#include "vm/voice.h"

/* A place in the orchestra where something can go wrong. */
typedef struct {
    Position position;
    uint32_t index;    /* one for each position in the module, however often it is inlined */
    uint64_t identity; /* a hash of the path of calls that leads here; seeds noise */
    const char *name;  /* of the opcode, array or table */
    const char *text;  /* its string argument, or NULL */
    CoreOpcode opcode;
} Site;

/* Marks an operand that is a block of samples in Call.blocks, not one value in Call.frame. */
#define OPERAND_IS_BLOCK UINT32_C(0x80000000)

typedef struct {
    void *state;
    float *out; /* result r, frame n is out[r * out_stride + n] */
    const float *frame;
    const float *blocks;
    const uint32_t *operands;
    Voice *voice;
    const Site *site;
    uint32_t operand_count;
    uint32_t out_stride;
    uint32_t state_index; /* which state of an oparray; seeds noise */
    bool is_partial;      /* the frames that follow in `out` are not this call's to write */
} Call;

typedef void CallFunction(const Call *call, size_t frames);

/* One frame of a call that is no oparray's, by the voices of a batch. Argument n is a row of
 * BATCH_VOICES values at rows + operands[n]. */
typedef struct {
    Voice *const *voices;
    const float *rows;
    const uint32_t *operands;
    float *out;
    size_t state_offset; /* in Voice.states */
} LaneCall;

/* `active` has a bit for each voice that makes the call. Gives those that it has left to `run`. */
typedef uint32_t LaneFunction(const LaneCall *call, uint32_t active);

typedef struct {
    size_t state_bytes;

    /* One for each SimdLevel; a NULL entry means the level below. */
    CallFunction *run[SIMD_LEVELS];

    /* All or none: a quicker way for an opcode that often sits in a feedback loop. */
    LaneFunction *in_lanes[SIMD_LEVELS];

    /* A specialop stores its first argument here, in every a-pass, and gives no result. Its `run`
     * is the k-pass: only that may write tables, and there the first argument means nothing. */
    CallFunction *feed;

    /* An opcode whose next `latency` results do not depend on its first argument (a delay) can
     * give them with `peek`, which changes nothing that `run` would not. `run` follows, for the
     * same frames. This lets feedback through it go a block at a time. Both may come before the
     * first `run`, and neither may look at the first argument. */
    size_t (*latency)(const Call *call);
    CallFunction *peek[SIMD_LEVELS];
} CoreImplementation;

/* NULL for the opcodes that codegen expands into instructions. */
const CoreImplementation *core_implementation(CoreOpcode opcode);

/* An a-rate or polymorphic argument. A step of 0 says that it is steady throughout the call. */
typedef struct {
    const float *samples;
    size_t step;
} Signal;

static inline Signal call_signal(const Call *call, size_t argument)
{
    uint32_t operand = call->operands[argument];
    if (operand & OPERAND_IS_BLOCK)
        return (Signal){call->blocks + (operand & ~OPERAND_IS_BLOCK), 1};
    return (Signal){call->frame + operand, 0};
}

static inline float signal_at(Signal signal, size_t n)
{
    return signal.samples[n * signal.step];
}

/* An i-rate or k-rate argument, or any argument of a call that is not a-rate. */
static inline float call_value(const Call *call, size_t argument)
{
    return call->frame[call->operands[argument]];
}

static inline float call_optional(const Call *call, size_t argument, float otherwise)
{
    return argument < call->operand_count ? call_value(call, argument) : otherwise;
}

/* Where a table argument is in Voice.tables. The table may be another one at every call. */
static inline uint32_t call_table_slot(const Call *call, size_t argument)
{
    return (uint32_t)(int32_t)call_value(call, argument);
}

static inline Table *call_table(const Call *call, size_t argument)
{
    return call->voice->tables[call_table_slot(call, argument)];
}

#endif
