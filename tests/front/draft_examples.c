/* The examples in the text of the 1998 draft, played in that dialect and held to the values that
 * the text gives. Those that it calls illegal are in cases/, and those about order and rates are
 * in program.c. */
#include <math.h>

#include "tests/harness.h"

/* Small values are written as whole numbers and scaled by this, exactly, to fit the output. */
#define SCALE 128.0
enum { PERIOD = 40 };

static Rendering play(unsigned channels, const char *globals, const char *routines,
                      const char *score)
{
    SaolPiece *piece = test_piece(
        arena_format(test_arena(), "global { srate 4000; krate 100; outchannels %u; %s }\n%s",
                     channels, globals, routines),
        score);
    saol_piece_set_option(piece, SAOL_OPTION_DIALECT, SAOL_DIALECT_DRAFT);
    saol_piece_set_option(piece, SAOL_OPTION_STRICT, 1);
    Rendering sound = render_piece(piece);
    CHECK_THAT(sound.errors == 0, "%s", sound.messages);
    REQUIRE(sound.played && sound.frames >= (size_t)3 * PERIOD);
    return sound;
}

static void check_frame(Rendering sound, size_t frame, const double *expected)
{
    for (size_t n = 0; n < sound.channels; n++)
        CHECK_EQUAL(sound.samples[frame * sound.channels + n] * SCALE, expected[n]);
}

static const char SOURCES[] =
    "instr a() { output(1); } instr b() { output(2, 4); }"
    "instr c() { output(8, 16, 32); } instr fx() { output(input / 128); }";
static const char ALL_PLAY[] = "0 a 1\n0 b 1\n0 c 1\n0.05 end";

/* 5.4.5.4, examples 1 and 3 */
TEST(routes_lay_instruments_side_by_side_and_add_up)
{
    check_frame(play(3, "route(bus1, a, b); route(bus1, c); send(fx; ; bus1);", SOURCES, ALL_PLAY),
                0, (double[]){1 + 8, 2 + 16, 4 + 32});
    check_frame(play(4, "route(bus1, a, c); route(bus1, a); route(bus1, b, b); send(fx; ; bus1);",
                     SOURCES, ALL_PLAY),
                0, (double[]){1 + 1 + 2, 8 + 1 + 4, 16 + 1 + 2, 32 + 1 + 4});
}

/* 5.4.5.6, example 2 */
TEST(an_effect_sequenced_before_a_source_gets_zeros_from_it)
{
    Rendering sound =
        play(4, "route(bus1, a, b); send(c; ; bus1); sequence(c, a); send(d; ; bus1);",
             "instr a() { output(1); } instr b() { output(2); }"
             "instr c() { output(input / 128, 0, 0); } instr d() { output(0, 0, input / 128); }",
             "0 a 1\n0 b 1\n0.05 end");
    check_frame(sound, PERIOD + 1, (double[]){0, 2, 1, 2});
}

/* 5.4.5.6, example 4 */
TEST(the_backward_part_of_a_loop_of_sends_is_silent)
{
    Rendering sound = play(2, "route(bus1, a); send(b; ; bus1); route(bus2, b); send(a; ; bus2);",
                           "instr a() { output(1); outbus(output_bus, input[0] / 128, 0); }"
                           "instr b() { output(2); outbus(output_bus, 0, input[0] / 128); }",
                           "0.05 end");
    check_frame(sound, PERIOD + 1, (double[]){2, 0});
}

/* 5.4.6.5.6 */
TEST(a_tablemap_element_is_the_table_that_it_lists)
{
    Rendering sound =
        play(3, "table t2(data, 6, 10, 11, 12, 13, 14, 15);",
             "instr a() { table t1(data, 6, 0, 1, 2, 3, 4, 5); imports table t2;"
             "  table t3(data, 6, 20, 21, 22, 23, 24, 25); tablemap tmap(t1, t2, t3, t2); ivar i, "
             "x, y, z;"
             "  i = 3; x = tableread(tmap[0], 4); y = tableread(tmap[i], 3);"
             "  z = tableread(tmap[i > 4 ? 1 : 2], 5); output(x / 128, y / 128, z / 128); }",
             "0 a 1\n0.05 end");
    check_frame(sound, 0, (double[]){4, 13, 25});
}

/* 5.4.6.6.8 */
TEST(output_statements_add_up_channel_by_channel)
{
    Rendering sound = play(3, "",
                           "instr i() { asig a[2], b; a[0] = 1 / 128; a[1] = 2 / 128; b = 8 / 128;"
                           "  output(a, b); output(a[1], b, b); output(b); }",
                           "0 i 1\n0.05 end");
    check_frame(sound, 0, (double[]){1 + 2 + 8, 2 + 8 + 8, 8 + 8 + 8});
}

static void check_counts(const char *statements, double a, double b)
{
    const char *routines =
        arena_format(test_arena(),
                     "kopcode inc() { ksig ct; ct = ct + 1; return(ct); }"
                     "instr test() { oparray inc[2]; ksig a, b, i; %s output(a / 128, b / 128); }",
                     statements);
    check_frame(play(2, "", routines, "0 test 1\n0.05 end"), 0, (double[]){a, b});
}

/* 5.4.6.7.7, examples 1 to 4 */
TEST(each_call_has_a_state_unless_an_oparray_shares_one)
{
    check_counts("a = inc(); b = inc();", 1, 1);
    check_counts("i = 0; while (i < 2) { a = inc(); i = i + 1; }", 2, 0);
    check_counts("a = inc[0](); b = inc[0]();", 1, 2);
    check_counts("i = 0; while (i < 2) { a = inc[i](); i = i + 1; }", 1, 0);
}

/* 5.4.8.3. The text's lists name `harm2` for what its body declares as `harm3`. */
TEST(a_template_sounds_as_the_instruments_that_it_stands_for)
{
    const char *score = "0 oneharm 0.02 100\n0.03 threeharm 0.02 100\n0.06 end";
    const char *locals =
        "table harm1(harm, 4096, 0.1); table harm3(harm, 4096, 0.03, 0.02, 0.01); asig mysig;";
    Rendering templated =
        play(1, "",
             arena_format(test_arena(),
                          "template <oneharm, threeharm>(p) map {pitch, t, bar}"
                          " with { <440, harm1, mysig>, <p, harm3, mysig * mysig + 0.2> }"
                          " { %s mysig = oscil(t, pitch, -1); mysig = bar * 3; output(mysig); }",
                          locals),
             score);
    Rendering spelt_out = play(1, "",
                               arena_format(test_arena(),
                                            "instr oneharm(p) { %s mysig = oscil(harm1, 440, -1); "
                                            "mysig = mysig * 3; output(mysig); }"
                                            "instr threeharm(p) { %s mysig = oscil(harm3, p, -1); "
                                            "mysig = (mysig * mysig + 0.2) * 3;"
                                            " output(mysig); }",
                                            locals, locals),
                               score);
    CHECK(renderings_equal(templated, spelt_out));
    CHECK_NEAR(templated.samples[(size_t)3 * PERIOD], 0.2 * 3, 1e-6);
}

/* 5.5.10.2. The code is missing from the text, which describes it: a spectrum is changed in the
 * cycles that make one, and turned back into sound. Silencing the spectrum must silence that. */
TEST(fft_and_ifft_modify_a_spectrum_between_them)
{
    Rendering sound =
        play(2, "",
             "aopcode scaled(asig in, ivar by) { table re(empty, 64); table im(empty, 64); ksig n;"
             "  if (fft(in, re, im, 64, 64, 64)) { n = 0; while (n < 64) {"
             "    tablewrite(re, n, by * tableread(re, n)); tablewrite(im, n, by * tableread(im, "
             "n)); n = n + 1; } }"
             "  return(ifft(re, im, 64, 64, 64)); }"
             "instr a() { output(scaled(0.01, 1), scaled(0.01, 0.5)); }",
             "0 a 1\n0.2 end");
    const float *last = &sound.samples[(sound.frames - 1) * 2];
    CHECK(fabsf(last[0]) > 0.005F);
    CHECK_NEAR(last[1], last[0] / 2, 1e-6);
}

/* 5.5.12.1 */
TEST(a_shared_decimate_gives_one_of_the_values_that_it_was_given)
{
    Rendering sound = play(3, "",
                           "instr i() { oparray decimate[2]; ksig a, b, c;"
                           "  a = decimate[0](1); b = decimate[0](0); c = decimate[1](2);"
                           "  output(a * (a - 1), b * (b - 1), c / 128); }",
                           "0 i 1\n0.05 end");
    check_frame(sound, PERIOD, (double[]){0, 0, 2});
}

/* 5.5.13.3. The code and the diagram are missing from the text; this is such a network of taps. */
TEST(an_oparray_lets_calls_of_fracdelay_share_a_line)
{
    Rendering sound = play(
        1, "",
        "aopcode taps(asig in) { oparray fracdelay[1]; asig out, started;"
        "  if (!started) { fracdelay[0](1, 0.0625); started = 1; }"
        "  fracdelay[0](3, 0, in); out = fracdelay[0](2, 0.03125); fracdelay[0](5); return(out); }"
        "instr a() { asig started; output(taps(!started / 2)); started = 1; }",
        "0 a 1\n0.05 end");
    for (size_t n = 0; n < sound.frames; n++)
        CHECK_NEAR(sound.samples[n], n == 125 ? 0.5 : 0, 1e-6);
}

/* 5.11.2. The text's sends have their parts in the wrong order, and its last values break its own
 * rule; these are the groups of 5.4.5.5 for the same buses, with no phase groups given. */
TEST(in_group_numbers_the_buses_of_a_send)
{
    Rendering sound = play(
        9, "inchannels 5; send(a; ; input_bus); route(bus2, a); send(b; ; bus2, input_bus, bus2);",
        "instr a() { output(0, 0); } instr b() { output(inGroup / 128); }", "0.05 end");
    check_frame(sound, 0, (double[]){1, 1, 2, 2, 2, 2, 2, 3, 3});
}
