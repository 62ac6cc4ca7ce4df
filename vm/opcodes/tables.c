/* The opcodes that read and set a table's properties, and tableread where it is band-limited. */
#include "vm/opcodes/opcode.h"
#include "vm/opcodes/sinc.h"

enum { TABLE, VALUE };

#define PROPERTY_READER(name, member)                                    \
    static void name##_frames(const Call *call, size_t frames)           \
    {                                                                    \
        call_fill(call, frames, (float)call_table(call, TABLE)->member); \
    }                                                                    \
    OPCODE(name, 0)

PROPERTY_READER(ftlen, length);
PROPERTY_READER(ftloop, loop_start);
PROPERTY_READER(ftloopend, loop_end);
PROPERTY_READER(ftsr, sampling_rate);
PROPERTY_READER(ftbasecps, base_frequency);

static bool expect_within_table(const Call *call, const char *what, float position)
{
    return (position >= 0 && (double)position <= call_table(call, TABLE)->length) ||
           call_reject(call, what, "from 0 to the table's length", position);
}

static bool expect_frequency(const Call *call, const char *what, float hertz)
{
    return (hertz > 0 && isfinite(hertz)) || call_reject(call, what, "above 0 and finite", hertz);
}

#define PROPERTY_SETTER(name, member, expect, what)            \
    static void name##_frames(const Call *call, size_t frames) \
    {                                                          \
        float value = call_value(call, VALUE);                 \
        if (expect(call, what, value))                         \
            call_table(call, TABLE)->member = value;           \
        call_fill(call, frames, value);                        \
    }                                                          \
    OPCODE(name, 0)

PROPERTY_SETTER(ftsetloop, loop_start, expect_within_table, "the loop's start");
PROPERTY_SETTER(ftsetend, loop_end, expect_within_table, "the loop's end");
PROPERTY_SETTER(ftsetbase, base_frequency, expect_frequency, "the base frequency");
PROPERTY_SETTER(ftsetsr, sampling_rate, expect_frequency, "the sampling rate");

static void tableread_frames(const Call *call, size_t frames)
{
    const Table *table = call_table(call, TABLE);
    Signal indices = call_signal(call, VALUE);
    for (size_t n = 0; n < frames; n++) {
        float index = signal_at(indices, n);
        call->out[n] =
            expect_within_table(call, "the index", index)
                ? table_interpolate(table, call->voice->world->sinc, index, BEYOND_REPEAT)
                : 0;
    }
}

OPCODE(tableread, 0);
