/* compressor: a noise gate and a soft-knee compressor with look-ahead, as the first corrigendum
 * defines them. Levels are in dB, with 90 for an amplitude of 1. */
#include "vm/maths.h"
#include "vm/opcodes/ring.h"

enum { INPUT, CONTROL, FLOOR, THRESHOLD, LOW_KNEE, HIGH_KNEE, RATIO, ATTACK, RELEASE, LOOK_AHEAD };

typedef struct Compressor {
    Ring inputs, levels; /* the look-ahead, and this frame */
    double envelope, change;
} Compressor;

typedef struct Settings {
    double floor, threshold, low_knee, high_knee;
    double slope;           /* dB of gain for each dB above the knee */
    double attack, release; /* in frames */
} Settings;

static bool read_settings(const Call *call, Settings *settings)
{
    for (size_t n = THRESHOLD; n <= HIGH_KNEE; n++) {
        if (!(call_value(call, n) >= call_value(call, n - 1))) {
            CALL_FAIL(call, "nfloor, thresh, loknee and hiknee must not decrease");
            return false;
        }
    }
    if (!call_expect_positive(call, "the ratio", call_value(call, RATIO)))
        return false;
    for (size_t n = ATTACK; n <= LOOK_AHEAD; n++)
        if (!call_expect_not_negative(call, "a time", call_value(call, n)))
            return false;
    double rate = call_sampling_rate(call);
    *settings = (Settings){.floor = call_value(call, FLOOR),
                           .threshold = call_value(call, THRESHOLD),
                           .low_knee = call_value(call, LOW_KNEE),
                           .high_knee = call_value(call, HIGH_KNEE),
                           .slope = 1.0 / call_value(call, RATIO) - 1,
                           .attack = fmax(call_value(call, ATTACK) * rate, 1),
                           .release = fmax(call_value(call, RELEASE) * rate, 1)};
    return true;
}

static void follow(Compressor *compressor, const Settings *settings, double coming, double now)
{
    double look_ahead = compressor->levels.size - 1;
    if (now > compressor->envelope)
        compressor->change = (now - compressor->envelope) / settings->attack;
    else if (coming < now && coming > settings->floor && coming > compressor->change * look_ahead)
        compressor->change = (coming - now) / settings->release;
    else
        compressor->change = 0;
    compressor->envelope = fmax(compressor->envelope + compressor->change, settings->floor);
}

/* The gate opens in a straight line; the knee is a parabola in dB. */
static double gain_at(const Settings *settings, double envelope)
{
    if (envelope < settings->threshold)
        return (envelope - settings->floor) / (settings->threshold - settings->floor);
    double over = envelope - settings->low_knee;
    if (over <= 0)
        return 1;
    double knee = settings->high_knee - settings->low_knee;
    double decibels = settings->slope * (over < knee ? over * over / (2 * knee) : over - knee / 2);
    return exp2(decibels * (MATHS_LOG2_OF_10 / 20));
}

static bool compressor_start(Compressor *compressor, const Call *call)
{
    double size = call_whole_frames(call, call_value(call, LOOK_AHEAD)) + 1;
    return (compressor->inputs.cells || ring_create(&compressor->inputs, call, size)) &&
           ring_create(&compressor->levels, call, compressor->inputs.size);
}

static void compressor_frames(const Call *call, size_t frames)
{
    Compressor *compressor = call->state;
    Settings settings;
    if (!read_settings(call, &settings) ||
        (!compressor->levels.cells && !compressor_start(compressor, call))) {
        call_fill(call, frames, 0);
        return;
    }
    Signal input = call_signal(call, INPUT);
    Signal control = call_signal(call, CONTROL);
    MathsScalar *decibels_of = maths_info(MATHS_DBAMP)->scalar;
    uint32_t look_ahead = compressor->levels.size - 1;
    for (size_t n = 0; n < frames; n++) {
        float coming = decibels_of(fabsf(signal_at(control, n)), 0);
        ring_push(&compressor->inputs, signal_at(input, n));
        ring_push(&compressor->levels, coming);
        follow(compressor, &settings, coming, *ring_cell(&compressor->levels, look_ahead));
        call->out[n] = (float)(gain_at(&settings, compressor->envelope) *
                               *ring_cell(&compressor->inputs, look_ahead));
    }
}

OPCODE(compressor, sizeof(Compressor));
