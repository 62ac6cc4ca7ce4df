/* chorus and flange: the input plus a copy whose delay swings about a middle, by `depth` percent
 * of it, `rate` times a second. */
#include "vm/maths.h"
#include "vm/opcodes/ring.h"

enum { INPUT, RATE, DEPTH };

#define CHORUS_SECONDS 0.020
#define FLANGE_SECONDS 0.002
#define MIX_GAIN 0.7F
#define FULL_DEPTH 100.0F

typedef struct Sweep {
    Ring ring;
    double cosine, sine;           /* of the sweep's phase */
    double turn_cosine, turn_sine; /* of its step */
    float rate;                    /* that the step was made for */
} Sweep;

static void sweep_frames(const Call *call, size_t frames, double middle_seconds)
{
    Sweep *state = call->state;
    double middle = middle_seconds * call_sampling_rate(call);
    if (!state->ring.cells) {
        const double margin = 4;
        if (!ring_create(&state->ring, call, ceil(2 * middle) + margin)) {
            call_fill(call, frames, 0);
            return;
        }
        state->cosine = state->turn_cosine = 1;
    }
    float rate = call_value(call, RATE);
    if (rate != state->rate && (isfinite(rate) || call_reject(call, "the rate", "finite", rate))) {
        double angle = 2 * MATHS_PI * rate / call_sampling_rate(call);
        state->turn_cosine = cos(angle);
        state->turn_sine = sin(angle);
        state->rate = rate;
    }
    float depth = call_value(call, DEPTH);
    if (!(depth >= 0 && depth <= FULL_DEPTH)) {
        call_reject(call, "the depth", "from 0 to 100", depth);
        depth = depth > 0 ? FULL_DEPTH : 0;
    }

    Sweep sweep = *state;
    Signal input = call_signal(call, INPUT);
    double swing = middle * depth / FULL_DEPTH;
    for (size_t n = 0; n < frames; n++) {
        double cosine = sweep.cosine;
        sweep.cosine = cosine * sweep.turn_cosine - sweep.sine * sweep.turn_sine;
        sweep.sine = cosine * sweep.turn_sine + sweep.sine * sweep.turn_cosine;
        float dry = signal_at(input, n);
        ring_push(&sweep.ring, dry);
        call->out[n] = MIX_GAIN * (dry + ring_read(&sweep.ring, 1 + middle + swing * sweep.sine));
    }
    *state = sweep;
}

static void chorus_frames(const Call *call, size_t frames)
{
    sweep_frames(call, frames, CHORUS_SECONDS);
}

OPCODE(chorus, sizeof(Sweep));

static void flange_frames(const Call *call, size_t frames)
{
    sweep_frames(call, frames, FLANGE_SECONDS);
}

OPCODE(flange, sizeof(Sweep));
