/* The cases that a stencil hands back to the interpreter, which the reference engine checks. */

#include "tests/harness.h"

static Rendering render_on(SaolEngine engine, const char *orchestra, const char *score)
{
    SaolPiece *piece = test_piece(orchestra, score);
    saol_piece_set_option(piece, SAOL_OPTION_ENGINE, engine);
    return render_piece(piece);
}

/* x runs from -3 upwards in quarters. It depends on `sum`, so the statement is in a feedback loop,
 * with values in machine registers on both sides of it. */
static void check_in_feedback(const char *statement, const char *message)
{
    const char *orchestra =
        arena_format(test_arena(),
                     "global { srate 4000; krate 100; table shared(data, 4, 1, 2, 3, 4); }"
                     "instr a(step) { imports table shared; table own(data, 4, 1, 3e38, -3e38, 4);"
                     "  asig n, x, y, sum, row[4];"
                     "  x = n * step - 3 + 0 * sum; n = n + 1; %s"
                     "  sum = sum / 2 + min(y, 100); output(sum / 1000); }",
                     statement);
    static const char *const SCORES[] = {"0 a 1 0.25\n0.02 end",
                                         "0 a 1 0.25\n0 a 1 0.125\n0 a 1 0.5\n0 a 1 1\n0.02 end"};
    for (size_t i = 0; i < COUNT_OF(SCORES); i++) {
        Rendering expected = render_on(SAOL_ENGINE_REFERENCE, orchestra, SCORES[i]);
        Rendering actual = render_on(SAOL_ENGINE_VECTOR, orchestra, SCORES[i]);
        CHECK_THAT(expected.frames == 80 && renderings_equal(actual, expected), "%s", statement);
        CHECK_CONTAINS(actual.messages, message);
    }
}

TEST(array_indices_out_of_range)
{
    check_in_feedback("row[x] = n; y = row[x + 1];", "row");
}

TEST(table_reads_out_of_range_and_beside_a_huge_point)
{
    check_in_feedback("y = tableread(own, x) / 1e36;", "error");
}

TEST(writes_to_the_first_point_and_to_a_table_that_is_still_shared)
{
    check_in_feedback("tablewrite(shared, x, n); y = tableread(shared, 3.5);", "error");
}

TEST(results_that_are_not_finite)
{
    check_in_feedback("y = 1 / x;", "error");
}

TEST(a_loop_long_enough_to_be_asked_about)
{
    const char *orchestra = "instr a() { ivar i; while (i < 10000) { i = i + 1; } output(1 / i); }";
    Rendering sound = render_on(SAOL_ENGINE_VECTOR, orchestra, "0 a 1\n0.01 end");
    REQUIRE(sound.played && sound.frames > 0);
    CHECK_EQUAL(sound.samples[0], 1 / 10000.0F);
}
