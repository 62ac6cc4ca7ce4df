/* Level control and rate conversion, against 5.5.11 and 5.5.12. A specialop's result describes the
 * periods before its own. */
#include "tests/opcodes/rig.h"

enum { PERIODS = 30, FRAMES = PERIODS * PERIOD };

static double rms_before(const float *x, double end, int length)
{
    double energy = 0;
    for (int k = 1; k <= length; k++)
        energy += pow(at(x, end - k), 2);
    return sqrt(energy / length);
}

TEST(rms_measures_a_sliding_window)
{
    static const int lengths[] = {1, 77, 257, 600, 2049};
    const float *x = white_noise(FRAMES);
    CHECK_FORMULA(PLAY(RMS, PERIODS, A(x)), PERIODS, 1e-7, rms_before(x, n * PERIOD, PERIOD));
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        CHECK_FORMULA(PLAY(RMS, PERIODS, A(x), N((lengths[i] + 0.5) / RATE)), PERIODS, 1e-7,
                      rms_before(x, n * PERIOD, lengths[i]));
    CHECK_REPORTS("rms: the length must be above 0", RMS, N(1), N(0));
}

TEST(gain_and_balance_scale_by_the_block_before)
{
    const float *x = white_noise(FRAMES);
    const float *reference = TABULATE(FRAMES, n / FRAMES * sin(n));
    CHECK_FORMULA(PLAY(GAIN, FRAMES, A(x), N(0.25)), FRAMES, 2e-7,
                  at(x, n) * (n < PERIOD ? 1 : 0.25 / rms_before(x, n - fmod(n, PERIOD), PERIOD)));
    CHECK_FORMULA(PLAY(BALANCE, FRAMES, A(x), A(reference), N(70.9 / RATE)), FRAMES, 3e-7,
                  at(x, n) * (n < 70 ? 1
                                     : rms_before(reference, n - fmod(n, 70), 70) /
                                           rms_before(x, n - fmod(n, 70), 70)));
    CHECK_LIST(PLAY(GAIN, 6, A(FLOATS(4, 4, 0, 0, 4, 4)), N(1), N(2.0 / RATE)), 0, 4, 4, 0, 0, 1,
               1);
}

TEST(compress_and_pcompress_look_up_a_curve)
{
    Table curve = TABLE_OF(8, 4, 2, 1);
    CHECK_LIST(PLAY(COMPRESS, 6, A(FLOATS(-3, -1, -0.75F, 0, 1, 3)), T(curve)), 0, 8, 8, 6, 2, 1,
               1);
    CHECK_LIST(PLAY_FINELY(COMPRESS, 3, A(FLOATS(-1, 0, 1)), T(curve)), 0, 8, 2, 1);
    CHECK_LIST(PLAY(PCOMPRESS, 5, A(FLOATS(0.25F, -0.25F, 3, 3, 1)), T(curve), N(2.0 / RATE)), 0,
               0.25F, -0.25F, 12, 12, 1);
}

/* The gain in dB at which a steady level settles, with the gate from 20 to 40 and the knee from 60
 * to 70. */
static double settled_gain(double level)
{
    double amplitude = pow(10, (level - 90) / 20);
    const float *out = PLAY(COMPRESSOR, 1500, N(1), N(amplitude), N(20), N(40), N(60), N(70), N(4),
                            N(0.002), N(0.01), N(0.001));
    return 20 * log10((double)out[1499]);
}

TEST(compressor_gates_passes_bends_and_compresses)
{
    CHECK(isinf(settled_gain(10)));
    CHECK(settled_gain(25) < settled_gain(35) && settled_gain(35) < -1);
    CHECK_NEAR(settled_gain(50), 0, 1e-6);
    CHECK_NEAR(settled_gain(64), -0.75 * 16 / 20, 1e-4);
    CHECK_NEAR(settled_gain(80), -0.75 * 15, 1e-4);
    CHECK_NEAR(settled_gain(90), -0.75 * 25, 1e-4);
    CHECK_REPORTS("must not decrease", COMPRESSOR, N(1), N(1), N(0), N(50), N(40), N(60), N(2),
                  N(1), N(1), N(0));
    CHECK_REPORTS("ratio must be above 0", COMPRESSOR, N(1), N(1), N(0), N(0), N(0), N(0), N(0),
                  N(1), N(1), N(0));
}

TEST(compressor_looks_ahead_attacks_and_releases)
{
    /* With the knee at 0 dB and a ratio of 2, the gain in dB is minus half the envelope. */
    enum { LOOK = 32, DROP = 1000, COUNT = 1040 };
    const float *control = TABULATE(COUNT, n < DROP ? 1 : 0.1);
    const float *out = PLAY(COMPRESSOR, COUNT, N(1), A(control), N(0), N(0), N(0), N(0), N(2),
                            N(20.0 / RATE), N(64.0 / RATE), N((double)LOOK / RATE));
    const float *envelope = TABULATE(COUNT, -40 * log10(at(out, n)));
    CHECK_FORMULA(out, LOOK, 0, 0);
    CHECK_FORMULA(envelope + LOOK, 200, 1e-4, 90 * (1 - pow(0.95, n + 1)));
    /* Release needs the envelope to have reached the delayed level, which an instant attack does.
     */
    out = PLAY(COMPRESSOR, COUNT, N(1), A(control), N(0), N(0), N(0), N(0), N(2), N(0),
               N(64.0 / RATE), N((double)LOOK / RATE));
    CHECK_NEAR(-40 * log10(at(out, DROP)), 90 - 20.0 / 64, 1e-4);
}

TEST(decimate_downsamp_and_sblock_describe_the_last_period)
{
    const float *ramp = TABULATE(3 * PERIOD, n);
    CHECK_LIST(PLAY(DECIMATE, 3, A(ramp)), 0, 0, PERIOD - 1, 2 * PERIOD - 1);
    CHECK_LIST(PLAY(DOWNSAMP, 3, A(ramp)), 0, 0, 99.5F, 299.5F);
    Table window = table_of(TABULATE(PERIOD + 5, n == 3 ? 2 : n >= PERIOD), PERIOD + 5);
    CHECK_LIST(PLAY(DOWNSAMP, 3, A(ramp), T(window)), 0, 0, 6, 406);
    CHECK_FORMULA(play_trial(TRIAL(SBLOCK, 3, A(ramp), T(window))).tables[1].points, PERIOD + 6, 0,
                  n < PERIOD       ? PERIOD + n
                  : n < PERIOD + 5 ? 1
                                   : PERIOD);
    CHECK_REPORTS("window needs 200 points, but has 1", DOWNSAMP, N(1), T(TABLE_OF(1)));
    CHECK_REPORTS("table needs 200 points, but has 1", SBLOCK, N(1), T(TABLE_OF(1)));
}

TEST(upsamp_overlaps_its_window)
{
    const float *control = FLOATS(1, 2, 3, 4, 5);
    Table triangle = table_of(TABULATE(2 * PERIOD, 1 - fabs(n / PERIOD - 1)), 2 * PERIOD);
    CHECK_FORMULA(PLAY(UPSAMP, 5 * PERIOD, K(control)), 5 * PERIOD, 0, at(control, n / PERIOD));
    CHECK_FORMULA(PLAY(UPSAMP, 5 * PERIOD, K(control), T(triangle)), 5 * PERIOD, 1e-6, n / PERIOD);
    CHECK_FORMULA(PLAY(UPSAMP, 5 * PERIOD, K(control), T(TABLE_OF(1))), 5 * PERIOD, 0,
                  fmod(n, PERIOD) == 0 ? at(control, n / PERIOD) : 0);
}
