/* Line and exponential segments and port, against 5.5.7 and 5.5.9.1. */
#include "tests/opcodes/rig.h"

enum { FRAMES = 1200 };

/* The standard's procedure, for arguments x1, dur1, x2, ... */
static double envelope(const float *arguments, size_t count, double seconds, bool is_exponential)
{
    for (size_t n = 1; n < count; n += 2) {
        double left = arguments[n - 1];
        double right = arguments[n + 1];
        double share = seconds / arguments[n];
        if (share <= 1)
            return is_exponential ? left * pow(right / left, share) : left + (right - left) * share;
        seconds -= arguments[n];
    }
    return 0;
}

static const float *play_segments(CoreOpcode opcode, const float *arguments, size_t count,
                                  size_t results)
{
    Trial trial = {.opcode = opcode, .count = results};
    for (size_t n = 0; n < count; n++)
        trial.arguments[n] = N(arguments[n]);
    return play_cleanly(trial);
}

TEST(envelopes_follow_their_segments_however_short)
{
    static const float audio[] = {0.1F, 0.01003F, 2, 0, 0.5F, 0.00001F, 0.7F, 0.02107F, 0.01F};
    static const float control[] = {-3, 0.1003F, -0.2F, 0.001F, -1, 0.2107F, -2};
    CHECK_FORMULA(play_segments(CORE_ALINE, audio, 9, FRAMES), FRAMES, 3e-7,
                  envelope(audio, 9, n / RATE, false));
    CHECK_FORMULA(play_segments(CORE_AEXPON, audio, 9, FRAMES), FRAMES, 3e-7,
                  envelope(audio, 9, n / RATE, true));
    CHECK_FORMULA(play_segments(CORE_KLINE, control, 7, 60), 60, 3e-7,
                  envelope(control, 7, n / CONTROL_RATE, false));
    CHECK_FORMULA(play_segments(CORE_KEXPON, control, 7, 60), 60, 3e-7,
                  envelope(control, 7, n / CONTROL_RATE, true));
}

TEST(an_envelope_gives_its_end_value_at_a_time_that_no_float_holds)
{
    /* 0.7 is a little less as a float, and 0.1 a little more. */
    CHECK_LIST(PLAY(KLINE, 115, N(0), N(0.7), N(112)) + 111, 0, 111, 112, 0, 0);
    CHECK_LIST(PLAY(KLINE, 19, N(0), N(0.1), N(16)) + 15, 0, 15, 16, 0, 0);
    CHECK_LIST(PLAY(KEXPON, 114, N(1), N(0.7), N(5)) + 112, 0, 5, 0);
}

TEST(a_fade_never_passes_zero)
{
    for (int frames = 3; frames < 60; frames++) {
        const float *fade = PLAY(ALINE, 64, N(0.1 * frames), N((double)frames / RATE), N(0));
        CHECK(moments_of(fade, 64).least >= 0);
        CHECK_NEAR(fade[frames], 0, 1e-14);
    }
}

TEST(a_long_envelope_does_not_drift)
{
    enum { LONG = 4 * RATE };
    CHECK_FORMULA(PLAY(ALINE, LONG + 2, N(0), N(4), N(1)), LONG + 2, 6e-8,
                  n <= LONG ? n / LONG : 0);
    CHECK_FORMULA(PLAY(AEXPON, LONG + 2, N(1), N(4), N(0.5)), LONG + 2, 6e-8,
                  n <= LONG ? exp2(-n / LONG) : 0);
}

TEST(bad_segments_are_reported)
{
    Outcome skipped = play_trial(TRIAL(KLINE, 4, N(1), N(-1), N(4), N(2.0 / CONTROL_RATE), N(6)));
    CHECK_CONTAINS(skipped.messages, "kline: a duration must be at least 0, but is -1");
    CHECK_LIST(skipped.values, 0, 1, 5, 6, 0);
    CHECK_REPORTS("aexpon: a value must be other than 0", AEXPON, N(1), N(1), N(0));
    CHECK_REPORTS("same sign as the rest, but is -2", KEXPON, N(1), N(1), N(-2));
}

TEST(port_halves_the_distance_in_each_half_time)
{
    const float *control = FLOATS(8, 8, -8, -8, -8, 2, 2);
    CHECK_LIST(PLAY(PORT, 7, K(control), N(1.0 / CONTROL_RATE)), 1e-6, 8, 8, 0, -4, -6, -2, 0);
    CHECK_LIST(PLAY(PORT, 7, K(control), N(0)), 0, 8, 8, -8, -8, -8, 2, 2);
}
