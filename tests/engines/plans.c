/* Only true feedback is left to serial stages, and every shape of batch gives the same bits. */
#include "support/buffer.h"
#include "tests/engines/agreement.h"
#include "tests/engines/listing.h"

static size_t serial_instructions(const char *body)
{
    const char *orchestra = arena_format(
        test_arena(), "instr a(p) { table t(harm, 64, 1); ksig k; asig x, y; k = krand(1); %s }",
        body);
    return count_in(listing_of(orchestra), "serial", "");
}

TEST(code_without_feedback_runs_in_blocks)
{
    CHECK_EQUAL(serial_instructions("output(oscil(t, oscil(t, p)) * aline(0, 1, 1));"), 0);
    CHECK_EQUAL(serial_instructions("x = arand(1); output(x + y); y = x;"), 0);
    CHECK_EQUAL(serial_instructions("x = arand(1); if (x > 0) { output(oscil(t, p)); }"), 0);
    CHECK_EQUAL(serial_instructions("if (k > 0) { x = arand(1); } output(x);"), 0);
    CHECK_EQUAL(serial_instructions("output(tableread(t, 63 * aphasor(p)));"), 0);
}

TEST(feedback_through_a_delay_runs_in_blocks)
{
    CHECK_EQUAL(serial_instructions("x = delay(x * 0.9 + arand(1), p); output(x);"), 0);
}

TEST(feedback_and_written_tables_run_sample_by_sample)
{
    CHECK(serial_instructions("x = x * 0.9 + arand(1); output(x);") > 0);
    CHECK(serial_instructions("x = oscil(t, p + x); output(x);") > 0);
    CHECK(serial_instructions("tablewrite(t, 3, arand(1)); output(oscil(t, p));") > 0);
}

TEST(only_the_cycle_is_serial_in_the_lean_plan)
{
    const char *listing = listing_of("instr a() { asig y; y = y * 0.5 + abs(arand(1));\n"
                                     "  output(floor(y) - 3); }");
    CHECK_EQUAL(count_in(listing, "lean plan, stage 2: serial", "="), 2); /* fetch, and the sum */
    CHECK_EQUAL(count_in(listing, "fused plan, stage 2: serial", "abs"), 1);
}

static const char *chord(unsigned voices)
{
    Buffer score = {.arena = test_arena()};
    for (unsigned i = 0; i < voices; i++)
        buffer_format(&score, "%g a %g %u\n", i % 3 * 0.02, 0.05 + i % 4 * 0.02, i);
    buffer_append_text(&score, "0.2 end\n");
    return buffer_text(&score);
}

static void check_chords(const char *orchestra)
{
    static const unsigned sizes[] = {1, 2, 3, 9, 16, 17, 41};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const char *dissenter = NULL;
        Rendering sound = render_every_way(orchestra, chord(sizes[i]), (int)i, &dissenter);
        REQUIRE(sound.played);
        CHECK_THAT(!dissenter, "%u voices: %s", sizes[i], dissenter);
        CHECK(sound.samples[sound.frames / 8] != 0);
    }
}

TEST(voices_that_branch_and_loop_apart_share_lanes)
{
    check_chords("global { srate 8000; krate 50; }\n"
                 "instr a(p) { table t(harm, 32, 1); asig y, n, v[4];\n"
                 "  n = 0;\n"
                 "  while (n < abs(y) * 3 + frac(p / 2)) { y = sin(y + v[n]); n = n + 1; }\n"
                 "  if (y > 0.3) { y = oscil(t, 100 * p + y); } else { y = y + 0.11; }\n"
                 "  v[abs(y) * 2] = y / 3;\n"
                 "  output(y / 64); }");
}

TEST(feedback_delays_of_any_length_give_the_same_bits)
{
    check_chords("global { srate 8000; krate 50; }\n"
                 "instr a(p) { asig y;\n"
                 "  y = delay(y * 0.7 + arand(1), (p * p * 0.37 + 0.5) / s_rate);\n"
                 "  output((y + 0.1) / 256); }");
    check_chords("global { srate 8000; krate 50; }\n"
                 "instr a(p) { asig y;\n"
                 "  y = lopass(delay(y * 0.7 + arand(1), (17.5 + p * 5) / s_rate), 2000);\n"
                 "  output((y + 0.1) / 256); }");
}

TEST(one_voices_nan_is_left_out_of_the_sum)
{
    const char *orchestra = "global { srate 8000; krate 100; }\n"
                            "instr a(p) { asig t; t = t + 1; output((t - 5) / (t - p) / 64); }";
    const char *dissenter = NULL;
    Rendering sound =
        render_every_way(orchestra, "0 a 1 5\n0 a 1 3\n0 a 1 0\n0.02 end", 0, &dissenter);
    CHECK_THAT(!dissenter, "%s", dissenter);
    REQUIRE(sound.played);
    CHECK_EQUAL(sound.samples[2] * 64, 1 - 2.0F / 3);
    CHECK_CONTAINS(sound.messages, "test.saol:2:48: warning");
}
