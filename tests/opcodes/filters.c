/* Delays, filters and effects, against their difference equations and responses. */
#include "tests/opcodes/rig.h"

enum { FRAMES = 3000 };

/* y[n] = b0 x[n] + bd x[n - d] + ad y[n - d] */
static float *one_echo(const float *x, size_t count, double d, double b0, double bd, double ad)
{
    float *y = new_floats(count);
    for (size_t n = 0; n < count; n++)
        y[n] = (float)(b0 * x[n] + bd * at(x, (double)n - d) + ad * at(y, (double)n - d));
    return y;
}

TEST(delays_of_every_length_follow_their_transfer_functions)
{
    static const double lengths[] = {1, 3, 4, 7, 8, 9, 16, 17, 127, 128, 129, 496, 497, 640, 1111};
    const float *x = white_noise(FRAMES);
    const double g = 0.75;
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        double d = lengths[i];
        Argument time = N((d + 0.6) / RATE);
        const float *comb = one_echo(x, FRAMES, d, 0, 1, g);
        const float *allpass = one_echo(x, FRAMES, d, -g, 1, g);
        CHECK_FORMULA(PLAY(DELAY, FRAMES, A(x), time), FRAMES, 0, at(x, n - d));
        CHECK_FORMULA(PLAY(COMB, FRAMES, A(x), time, N(g)), FRAMES, 2e-6, at(comb, n));
        CHECK_FORMULA(PLAY(ALLPASS, FRAMES, A(x), time, N(g)), FRAMES, 2e-6, at(allpass, n));
        CHECK_FORMULA(PLAY(ALLPASS_DRAFT, FRAMES, A(x), time, N(g)), FRAMES, 2e-6,
                      at(comb, n) - g * at(x, n));
    }
}

TEST(a_delay_of_a_whole_number_of_frames_is_not_one_short)
{
    for (int frames = 0; frames < 100; frames++)
        CHECK_FORMULA(PLAY(DELAY, 101, N(1), N((float)frames / RATE)), 101, 0, n >= frames);
}

TEST(bad_delays_are_reported)
{
    CHECK_REPORTS("delay: the time must be at least 0, but is -1", DELAY, N(1), N(-1));
    CHECK_REPORTS("comb: the time must be above 0", COMB, N(1), N(0), N(0.5));
    CHECK_REPORTS("out of memory", ALLPASS, N(1), N(1e9), N(0.5));
}

static double convolution(const float *x, double n, const float *b, size_t taps)
{
    double sum = 0;
    for (size_t k = 0; k < taps; k++)
        sum += b[k] * at(x, n - (double)k);
    return sum;
}

TEST(fir_and_firt_convolve)
{
    const float *x = white_noise(FRAMES);
    const float *b = white_noise(150);
    const float *orders = TABULATE(FRAMES / PERIOD, 1 + fmod(n * 47, 200));
    CHECK_FORMULA(PLAY(FIR, FRAMES, A(x), N(b[0]), N(b[1]), N(b[2])), FRAMES, 5e-7,
                  convolution(x, n, b, 3));
    CHECK_FORMULA(PLAY(FIRT, FRAMES, A(x), T(table_of(b, 150))), FRAMES, 2e-5,
                  convolution(x, n, b, 150));
    CHECK_FORMULA(PLAY(FIRT, FRAMES, A(x), T(table_of(b, 150)), K(orders)), FRAMES, 2e-5,
                  convolution(x, n, b, (size_t)fmin(at(orders, n / PERIOD), 150)));
    CHECK_REPORTS("order must be above 0", FIRT, N(1), T(TABLE_OF(1)), N(0));
}

TEST(iir_and_iirt_ring_as_their_poles_say)
{
    /* 1 / (1 - 2 r cos w z^-1 + r^2 z^-2) has the response r^n sin((n + 1) w) / sin w. */
    const double r = 0.875;
    const double w = acos(0.5);
    const float *x = impulse(300);
    const float *ring = TABULATE(300, pow(r, n) * sin((n + 1) * w) / sin(w));
    Table a = TABLE_OF(99, (float)-r, (float)(r * r));
    CHECK_FORMULA(PLAY(IIR, 300, A(x), N(2), N(-r), N(3), N(r * r)), 300, 1e-6,
                  2 * at(ring, n) + 3 * at(ring, n - 1));
    CHECK_FORMULA(PLAY(IIRT, 300, A(x), T(a), T(TABLE_OF(2, 3))), 300, 1e-6,
                  2 * at(ring, n) + 3 * at(ring, n - 1));
    CHECK_FORMULA(PLAY(IIRT, 300, A(x), T(a), T(TABLE_OF(1)), N(2)), 300, 1e-6, pow(r, n));
    CHECK_LIST(PLAY(IIR, 2, A(x), N(5)), 0, 5, 0);
    CHECK_CONTAINS(play_trial(TRIAL(IIR, 300, A(x), N(1), N(-2))).messages, "unstable");
}

static float *schroeder(const float *x, size_t count, double decay_seconds)
{
    static const double seconds[] = {0.030, 0.0343, 0.0393, 0.045};
    const float *diffused =
        one_echo(one_echo(x, count, 160, -0.7, 1, 0.7), count, 54, -0.7, 1, 0.7);
    float *sum = new_floats(count);
    for (size_t k = 0; k < 4; k++) {
        const float *comb = one_echo(diffused, count, round(seconds[k] * RATE), 0, 1,
                                     pow(0.001, seconds[k] / decay_seconds));
        for (size_t n = 0; n < count; n++)
            sum[n] += comb[n] / 4;
    }
    return sum;
}

static double decibels_lost(const float *tail, size_t from, size_t to, size_t span)
{
    return 10 *
           log10(moments_of(tail + from, span).variance / moments_of(tail + to, span).variance);
}

TEST(reverb_dies_away_by_60_db_in_its_time)
{
    const float *x = impulse(RATE);
    const float *wet = PLAY(REVERB, RATE, A(x), N(0.5));
    const float *expected = schroeder(x, RATE, 0.5);
    CHECK_FORMULA(wet, RATE, 1e-7, at(expected, n));
    CHECK_NEAR(decibels_lost(wet, RATE / 4, 3 * RATE / 4, RATE / 5), 60, 2);
    CHECK_REPORTS("must be at least 0, but is -1", REVERB, N(1), N(-1));
}

TEST(reverb_bands_each_have_a_time_and_a_low_pass)
{
    enum { COUNT = RATE / 2 };
    const float *x = impulse(COUNT);
    /* At a quarter of the sampling rate, the Butterworth filter has these coefficients. */
    const float *late = schroeder(x, COUNT, 2);
    float *filtered = new_floats(COUNT);
    for (size_t k = 0; k < COUNT; k++) {
        double n = (double)k;
        filtered[k] = (float)((at(late, n) + 2 * at(late, n - 1) + at(late, n - 2) -
                               (2 - M_SQRT2) * at(filtered, n - 2)) /
                              (2 + M_SQRT2));
    }
    const float *one = PLAY(REVERB, COUNT, A(x), N(RATE / 4.0), N(2));
    const float *other = PLAY(REVERB, COUNT, A(x), N(500), N(0.3));
    CHECK_FORMULA(one, COUNT, 1e-7, at(filtered, n));
    CHECK_FORMULA(PLAY(REVERB, COUNT, A(x), N(RATE / 4.0), N(2), N(500), N(0.3)), COUNT, 1e-7,
                  at(one, n) + at(other, n));
}

/* A ramp shows the delay, as linear interpolation reads it exactly. */
static double swept_ramp(double n, double middle, double rate, double depth)
{
    double delay = 1 + middle * RATE * (1 + depth / 100 * sin(TAU * rate * (n + 1) / RATE));
    return 0.7 * (n + fmax(n - delay, 0));
}

TEST(chorus_and_flange_sweep_their_delays)
{
    const float *ramp = TABULATE(FRAMES, n);
    CHECK_FORMULA(PLAY(CHORUS, FRAMES, A(ramp), N(15), N(40)), FRAMES, 1e-3,
                  swept_ramp(n, 0.020, 15, 40));
    CHECK_FORMULA(PLAY(FLANGE, FRAMES, A(ramp), N(30), N(100)), FRAMES, 1e-3,
                  swept_ramp(n, 0.002, 30, 100));
    CHECK_REPORTS("depth must be from 0 to 100, but is 101", CHORUS, N(1), N(1), N(101));
}

TEST(fracdelay_taps_sets_adds_and_shifts)
{
    /* A period each: make cells 0..500, put 1 in cell 3, add 2 to it 200 times, shift by 200. */
    const float *methods = FLOATS(1, 3, 4, 5, 2, 2, 5, 1, 2);
    const float *cells = FLOATS(500, 3.5F, 3, 0, 203, 202.25F, 0, 500, 403);
    const float *times = TABULATE(9, at(cells, n) / RATE);
    const float *results =
        PLAY(FRACDELAY, 9 * PERIOD, K(methods), K(times), K(FLOATS(0, 1, 2, 0, 0, 0, 0, 0, 0)));
    CHECK_LIST(TABULATE(9, at(results, n * PERIOD)), 1e-2, 0, 0, 3, 0, 401, 100.25F, 0, 0, 0);

    const float *shifted =
        PLAY(FRACDELAY, 3 * PERIOD, K(FLOATS(1, 3, 5)), K(FLOATS(10.0F / RATE, 0, 0)), N(7));
    CHECK_FORMULA(shifted + 2 * PERIOD, PERIOD, 0, n == 10 ? 7 : 0);
    CHECK_REPORTS("method 2 needs a line", FRACDELAY, N(2), N(0));
    CHECK_REPORTS("method 1 takes 2 arguments", FRACDELAY, N(1));
    CHECK_REPORTS("method must be from 1 to 5, but is 6", FRACDELAY, N(6));
    CHECK_CONTAINS(
        play_trial(TRIAL(FRACDELAY, 2 * PERIOD, K(FLOATS(1, 2)), K(FLOATS(0.01F, 0.02F)))).messages,
        "position must be");
}

static size_t onset(const float *values)
{
    size_t n = 0;
    while (fabsf(values[n]) < 0.01F)
        n++;
    return n;
}

TEST(spatialize_gives_the_near_ear_the_earlier_and_brighter_sound)
{
    const float *click = impulse(FRAMES);
    Outcome ahead = play_trial(TRIAL(SPATIALIZE, FRAMES, A(click), N(0), N(0), N(1)));
    Outcome right = play_trial(TRIAL(SPATIALIZE, FRAMES, A(click), N(M_PI / 2), N(0), N(1)));
    Outcome left = play_trial(TRIAL(SPATIALIZE, FRAMES, A(click), N(-M_PI / 2), N(0), N(1)));
    CHECK_FORMULA(ahead.values, FRAMES, 0, at(ahead.second_values, n));
    CHECK_FORMULA(left.values, FRAMES, 0, at(right.second_values, n));
    CHECK_NEAR(onset(right.values) - onset(right.second_values), 0.00047 * RATE, 1);
    CHECK(moments_of(right.second_values, 600).variance >
          10 * moments_of(right.values, 600).variance);

    const float *high = sine_wave(FRAMES, 0.3);
    double near = amplitude_at(PLAY(SPATIALIZE, FRAMES, A(high), N(0), N(0), N(1)), FRAMES, 0.3);
    CHECK(amplitude_at(PLAY(SPATIALIZE, FRAMES, A(high), N(0), N(0), N(200)), FRAMES, 0.3) <
          near / 10);
    CHECK(
        fabs(amplitude_at(PLAY(SPATIALIZE, FRAMES, A(high), N(0), N(1), N(1)), FRAMES, 0.3) / near -
             1) > 0.1);
    /* The direct sound, and a wall 15 dB down. */
    CHECK_NEAR(PLAY(SPATIALIZE, FRAMES, N(1), N(1), N(0), N(1))[FRAMES - 1],
               (1 + pow(10, -0.75)) / 2, 1e-3);
}
