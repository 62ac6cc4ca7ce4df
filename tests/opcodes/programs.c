/* Opcodes whose behaviour shows only in a whole program: those that codegen expands, those whose
 * calls share a state, and spatialize. */
#include "tests/opcodes/rig.h"

enum { FRAMES = RATE / 4 };

static Rendering render_body(const char *globals, const char *body)
{
    const char *orchestra =
        arena_format(test_arena(), "global { srate %d; krate %d; %s } instr a() { %s }", RATE,
                     CONTROL_RATE, globals, body);
    Rendering rendering = render_text(orchestra, "0 a 1\n0.25 end\n");
    REQUIRE(rendering.frames == FRAMES);
    CHECK_TEXT(rendering.messages, "");
    return rendering;
}

static double gain_at(const char *filter, double hertz)
{
    const float *out =
        render_body("", arena_format(
                            test_arena(),
                            "table sine(harm, 8192, 0.5); asig x; x = oscil(sine, %g); output(%s);",
                            hertz, filter))
            .samples;
    return 2 * amplitude_at(out + FRAMES / 2, FRAMES / 2, hertz / RATE);
}

static double warped(double hertz)
{
    return tan(M_PI * hertz / RATE);
}

TEST(the_free_filters_have_butterworth_responses)
{
    static const double frequencies[] = {200, 704, 1000, 1600, 8000};
    for (size_t n = 0; n < COUNT_OF(frequencies); n++) {
        double hertz = frequencies[n];
        double ratio = warped(hertz) / warped(1000);
        double detuning = (cos(TAU * 1000 / RATE) - cos(TAU * hertz / RATE)) /
                          sin(TAU * hertz / RATE) / warped(400);
        CHECK_NEAR(gain_at("lopass(x, 1000)", hertz), 1 / hypot(1, ratio * ratio), 1e-4);
        CHECK_NEAR(gain_at("hipass(x, 1000)", hertz), 1 / hypot(1, 1 / (ratio * ratio)), 1e-4);
        CHECK_NEAR(gain_at("bandpass(x, 1000, 400)", hertz), 1 / hypot(1, detuning), 1e-4);
        CHECK_NEAR(gain_at("bandstop(x, 1000, 400)", hertz), fabs(detuning) / hypot(1, detuning),
                   1e-4);
    }
}

/* The notes in 5.5: an opcode has no time of its own, but counts its calls. */
TEST(two_calls_of_one_state_take_turns)
{
    CHECK_FORMULA(
        render_body("", "oparray aphasor[2]; asig x; x = aphasor[1](100); output(aphasor[1](100));")
            .samples,
        FRAMES, 1e-7, fmod(2 * n + 1, 320) / 320);
    CHECK_FORMULA(
        render_body("",
                    "oparray aline[1]; asig x; x = aline[0](0, 1, 1); output(aline[0](0, 1, 1));")
            .samples,
        FRAMES, 1e-7, (2 * n + 1) / RATE);
    CHECK_FORMULA(render_body("", "oparray delay[1]; asig x; x = delay[0](0.25, 5 / s_rate); "
                                  "output(delay[0](0.5, 5 / s_rate) - x);")
                      .samples,
                  FRAMES, 0,
                  n < 2    ? 0
                  : n == 2 ? 0.25
                           : -0.25);
}

TEST(the_states_of_an_oparray_are_apart)
{
    const float *out =
        render_body("", "oparray aphasor[3]; asig j; j = 0;"
                        "while (j < 3) { output(aphasor[j](125 * (j + 1)) / 4); j = j + 1; }")
            .samples;
    CHECK_FORMULA(out, FRAMES, 1e-7, (fmod(n, 256) + fmod(2 * n, 256) + fmod(3 * n, 256)) / 1024);
}

TEST(interp_1_reaches_tableread_and_fracdelay)
{
    CHECK_FORMULA(
        render_body("interp 1;",
                    "table sine(harm, 4, 0.5); output(tableread(sine, 4 * aphasor(125)));")
            .samples,
        FRAMES, 1e-4, sin(TAU * n / 256) / 2);
    const float *tapped =
        render_body("interp 1;", "table sine(harm, 4, 0.5); oparray fracdelay[1]; asig made;"
                                 "if (!made) { made = 1; fracdelay[0](1, 0.01); }"
                                 "fracdelay[0](3, 0, oscil(sine, s_rate / 4));"
                                 "output(fracdelay[0](2, 100.25 / s_rate)); fracdelay[0](5);")
            .samples;
    CHECK_FORMULA(tapped + 200, FRAMES - 200, 1e-4, sin(TAU * (n + 200 - 100.25) / 4) / 2);
}

TEST(fft_and_ifft_give_back_a_signal)
{
    /* A Hann window at half overlap sums to 1, and ifft scales by shift / len. */
    const float *out =
        render_body("",
                    "table re(empty, 400); table im(empty, 400);"
                    "table hann(periodic, 256, 0, 0.5, 1.5707963, 1, -0.5, 1.5707963); ksig made;"
                    "made = fft(sin(6.2831853 * aphasor(500)), re, im, 256, 128, 256, hann);"
                    "output(ifft(re, im, 256, 128));")
            .samples;
    CHECK_NEAR(amplitude_at(out + FRAMES / 2, FRAMES / 2, 500.0 / RATE), 0.5, 1e-4);
}

TEST(spatialize_reaches_both_channels_of_the_output)
{
    Rendering sound = render_body("outchannels 2;", "spatialize(arand(0.2), 1.5, 0, 2);");
    double left = moments_of(TABULATE(FRAMES, at(sound.samples, 2 * n)), FRAMES).variance;
    double right = moments_of(TABULATE(FRAMES, at(sound.samples, 2 * n + 1)), FRAMES).variance;
    CHECK(left > 0 && right > 4 * left);
}
