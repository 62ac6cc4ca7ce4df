/* Each optimisation happens; and where it would change the sound, it does not. */
#include "tests/engines/agreement.h"
#include "tests/engines/listing.h"

#define GLOBAL "global { srate 8000; krate 2000; }\n"
#define AUDIO "a-pass\n"

/* The first samples of one note, on which all engines must agree. A period is four samples. */
static void check_samples(const char *orchestra, const float *expected, size_t count)
{
    const char *dissenter = NULL;
    Rendering sound = render_every_way(orchestra, "0 a 1\n0.01 end\n", 0, &dissenter);
    REQUIRE(sound.played && sound.frames >= count);
    CHECK_THAT(!dissenter, "%s", dissenter);
    for (size_t i = 0; i < count; i++)
        CHECK_EQUAL(sound.samples[i] * 1024, expected[i]);
}

#define CHECK_SAMPLES(orchestra, ...)                       \
    check_samples(GLOBAL orchestra, (float[]){__VA_ARGS__}, \
                  sizeof(float[]){__VA_ARGS__} / sizeof(float))

TEST(constants_fold_through_variables_and_opcodes)
{
    const char *listing = listing_of("opcode twice(xsig x) { return(2 * x); }\n"
                                     "instr a() { ivar n; n = twice(3) + cpsmidi(69);\n"
                                     "  output(arand(n)); }");
    CHECK_CONTAINS(listing, "arand(446)");
    CHECK_EQUAL(count_in(listing, "i-pass", "="), 0);
}

TEST(arithmetic_runs_at_the_slowest_rate_that_it_can)
{
    const char *listing = listing_of("instr a(p) { ksig k; k = krand(1);\n"
                                     "  output(arand(1) + (k - p / 3)); }");
    CHECK_EQUAL(count_in(listing, "i-pass", "divide"), 1);
    CHECK_EQUAL(count_in(listing, "k-pass", "subtract"), 1);
    CHECK_EQUAL(count_in(listing, AUDIO, "divide") + count_in(listing, AUDIO, "subtract"), 0);
}

TEST(an_opcodes_slower_statements_leave_the_audio_pass)
{
    const char *listing = listing_of("aopcode f(ivar p) { ivar i; ksig k;\n"
                                     "  i = p / 3; k = k - i; return(arand(k)); }\n"
                                     "instr a(p) { output(f(p)); }");
    CHECK_EQUAL(count_in(listing, "i-pass", "divide"), 1);
    CHECK_EQUAL(count_in(listing, "once a period", "subtract"), 1);
    CHECK_EQUAL(count_in(listing, AUDIO, " if "), 0);
}

TEST(equal_expressions_are_computed_once_and_unused_ones_never)
{
    const char *listing = listing_of("instr a() { asig x, unused; x = arand(1);\n"
                                     "  unused = cos(unused) + aphasor(3);\n"
                                     "  output(sin(x) + sin(x)); }");
    CHECK_EQUAL(count_in(listing, AUDIO, "(sin)"), 1);
    CHECK_EQUAL(count_in(listing, AUDIO, "(cos)") + count_in(listing, AUDIO, "aphasor"), 0);
}

TEST(a_constant_loop_is_unrolled_with_its_oparray)
{
    const char *listing = listing_of("instr a() { oparray aphasor[30]; asig n, sum;\n"
                                     "  n = 0; sum = 0;\n"
                                     "  while (n < 30) { sum = sum + aphasor[n](n); n = n + 1; }\n"
                                     "  output(sum); }");
    CHECK_EQUAL(count_in(listing, "blocks", "aphasor("), 30);
    CHECK_EQUAL(count_in(listing, "serial", ""), 0);
}

TEST(a_loop_up_to_a_slower_count_is_unrolled_to_the_width_of_its_oparray)
{
    const char *listing =
        listing_of("instr a(count) { oparray aphasor[30]; asig n, sum;\n"
                   "  n = 0; sum = 0;\n"
                   "  while (n < count) { sum = sum + aphasor[n](n); n = n + 1; }\n"
                   "  output(sum); }");
    CHECK_EQUAL(count_in(listing, "fused plan, stage 1: blocks", "aphasor("), 29);
}

TEST(such_a_loop_may_still_run_past_the_end)
{
    CHECK_SAMPLES("aopcode next() { asig n; n = n + 1; return(n); }\n"
                  "instr a() { oparray next[2]; ivar count; asig n, sum;\n"
                  "  count = 4 + time; n = 0; sum = 0;\n"
                  "  while (n < count) { sum = sum + next[n](); n = n + 1; }\n"
                  "  output(sum / 1024); }",
                  1 + (1 + 2 + 3), 2 + (4 + 5 + 6));
}

TEST(a_long_loop_stays_a_loop)
{
    const char *listing = listing_of("instr a() { asig n; n = 0;\n"
                                     "  while (n < 100000) { n = n + 1; } output(n); }");
    CHECK_EQUAL(count_in(listing, AUDIO, "repeat"), 1);
    CHECK_EQUAL(count_in(listing, AUDIO, "add"), 1);
}

TEST(a_variable_is_updated_in_its_own_register)
{
    const char *listing = listing_of("instr a() { asig y; y = y * 0.5 + arand(1); output(y); }");
    CHECK_EQUAL(count_in(listing, AUDIO, "multiply_add"), 1);
    CHECK_EQUAL(count_in(listing, AUDIO, "move"), 0);
}

TEST(a_branch_that_is_not_taken_costs_nothing_for_each_variable)
{
    const char *listing =
        listing_of("instr a() { ksig x, y, z;\n"
                   "  if (itime == 0) { x = krand(1); y = krand(2); z = krand(3); }\n"
                   "  if (released) { x = krand(4); y = krand(5); z = krand(6); }\n"
                   "  output(x + y + z); }");
    CHECK_EQUAL(count_in(listing, "k-pass", "select"), 0);
}

TEST(a_slower_statement_that_changes_its_guard_stays_in_place)
{
    CHECK_SAMPLES("instr a() { ksig done; asig x; x = 0;\n"
                  "  if (!done) { done = 1; x = 5; } output(x / 1024); }",
                  5, 0, 0, 0, 0);
}

TEST(a_slower_call_under_an_audio_guard_runs_when_first_reached)
{
    CHECK_SAMPLES("kopcode count() { ksig n; n = n + 1; return(n); }\n"
                  "instr a() { asig t; t = t + 1;\n"
                  "  output((t > 6 ? count() : 0) / 1024); }",
                  0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 2, 2, 3);
}

TEST(a_reference_that_faster_code_has_read_changes_only_afterwards)
{
    CHECK_SAMPLES("aopcode bump(ksig k) { k = k + 1; return(0); }\n"
                  "instr a() { ksig k; asig x; x = k; output((x + bump(k)) / 1024); }",
                  0, 1, 1, 1, 1, 2, 2, 2);
}

TEST(a_shared_state_holds_a_slower_statement_but_not_a_polymorphic_call)
{
    CHECK_SAMPLES("aopcode f(ivar p) { ivar first; first = p; return(first + abs(p)); }\n"
                  "instr a() { oparray f[1]; output((f[0](3) + f[0](-50)) / 1024); }",
                  59, 59, 59, 59, 59);
}

TEST(a_held_variable_keeps_the_last_sample_that_set_it)
{
    CHECK_SAMPLES("instr a() { ksig k; asig t, held; k = k + 1; t = t + 1;\n"
                  "  if (k == 1 || k == 3) { held = t; } output(held / 1024); }",
                  1, 2, 3, 4, 4, 4, 4, 4, 9, 10, 11, 12, 12);
}

TEST(an_imported_array_is_still_a_copy_where_that_shows)
{
    check_samples("global { srate 8000; krate 2000; ksig g[2]; }\n"
                  "kopcode inner() { imports exports ksig g[2]; g[0] = g[0] + 10; return(0); }\n"
                  "kopcode outer() { imports ksig g[2]; return(inner() + g[0]); }\n"
                  "instr a() { ksig k; k = outer(); output(k / 1024); }",
                  (float[]){0, 0, 0, 0, 10}, 5);
}
