/* reverb: Schroeder's, two allpasses into four parallel combs, wet only. With pairs of a frequency
 * and a time, each pair has its own combs behind a low-pass filter. Compiled once for each SIMD
 * level. */
#include "vm/opcodes/butterworth.h"
#include "vm/opcodes/delay_line.h"

enum { INPUT, FIRST_SETTING, DIFFUSERS = 2, COMBS = 4 };

static const double diffuser_seconds[DIFFUSERS] = {0.005, 0.0017};
static const double comb_seconds[COMBS] = {0.030, 0.0343, 0.0393, 0.045};
#define DIFFUSER_GAIN 0.7F
#define DECADES_OF_DECAY 3.0 /* 60 dB */

typedef struct Band {
    DelayLine combs[COMBS];
    float gains[COMBS];
    Butterworth low_pass;
} Band;

typedef struct Reverb {
    DelayLine diffusers[DIFFUSERS];
    Band *bands;
    size_t band_count; /* 0 if it could not be made */
    bool has_started, is_filtered;
} Reverb;

static bool make_line(DelayLine *line, const Call *call, double seconds)
{
    return delay_line_create(line, call, fmax(round(seconds * call_sampling_rate(call)), 1));
}

static bool make_band(Band *band, const Call *call, float decay_seconds)
{
    for (size_t n = 0; n < COMBS; n++) {
        band->gains[n] = decay_seconds > 0
                             ? (float)pow(10, -DECADES_OF_DECAY * comb_seconds[n] / decay_seconds)
                             : 0;
        if (!make_line(&band->combs[n], call, comb_seconds[n]))
            return false;
    }
    return true;
}

static OUT_OF_LINE void reverb_start(Reverb *reverb, const Call *call)
{
    reverb->has_started = true;
    for (size_t n = FIRST_SETTING; n < call->operand_count; n++)
        if (!call_expect_not_negative(call, "a frequency or time", call_value(call, n)))
            return;
    for (size_t n = 0; n < DIFFUSERS; n++)
        if (!make_line(&reverb->diffusers[n], call, diffuser_seconds[n]))
            return;
    size_t count = call->operand_count / 2;
    reverb->is_filtered = call->operand_count > FIRST_SETTING + 1;
    reverb->bands = call_allocate(call, (double)count, sizeof(Band));
    for (size_t n = 0; n < count; n++) {
        size_t at = FIRST_SETTING + 2 * n;
        if (!reverb->bands ||
            !make_band(&reverb->bands[n], call, call_value(call, at + reverb->is_filtered)))
            return;
        butterworth_tune(&reverb->bands[n].low_pass,
                         call_value(call, at) / call_sampling_rate(call));
    }
    reverb->band_count = count;
}

/* Both buffers are whole blocks. */
static ALWAYS_INLINE void run_line(DelayLine *line, Feedback feedback, float gain,
                                   const float *input, float *out, size_t frames)
{
    if (frames > 1 && line->length >= SIMD_WIDTH)
        delay_line_run_vectors(line, feedback, gain, (Signal){input, 1}, out, frames);
    else
        delay_line_run(line, feedback, gain, (Signal){input, 1}, out, frames);
}

static void run_combs(Band *band, const float *input, float *mean, size_t frames)
{
    float echoes[COMBS][BLOCK_FRAMES];
    for (size_t n = 0; n < COMBS; n++)
        run_line(&band->combs[n], FEEDBACK_COMB, band->gains[n], input, echoes[n], frames);
    for (size_t n = 0; n < frames; n++)
        mean[n] = ((echoes[0][n] + echoes[1][n]) + (echoes[2][n] + echoes[3][n])) / COMBS;
}

static inline void reverb_frames(const Call *call, size_t frames)
{
    Reverb *reverb = call->state;
    if (!reverb->has_started)
        reverb_start(reverb, call);
    if (reverb->band_count == 0) {
        call_fill(call, frames, 0);
        return;
    }

    float diffused[BLOCK_FRAMES];
    Signal input = call_signal(call, INPUT);
    floats_store(diffused + (frames - 1) / SIMD_WIDTH * SIMD_WIDTH, floats_splat(0));
    signal_copy(input, diffused, frames);
    for (size_t n = 0; n < DIFFUSERS; n++)
        run_line(&reverb->diffusers[n], FEEDBACK_ALLPASS, DIFFUSER_GAIN, diffused, diffused,
                 frames);
    if (!reverb->is_filtered) {
        run_combs(reverb->bands, diffused, call->out, frames);
        return;
    }
    call_fill(call, frames, 0);
    for (Band *band = reverb->bands; band < reverb->bands + reverb->band_count; band++) {
        float wet[BLOCK_FRAMES];
        run_combs(band, diffused, wet, frames);
        for (size_t n = 0; n < frames; n++)
            call->out[n] += butterworth_next(&band->low_pass, wet[n]);
    }
}

VECTOR_OPCODE(reverb, sizeof(Reverb));
