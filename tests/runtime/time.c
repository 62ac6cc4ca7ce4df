/* Which cycle a time falls in. */
#include "runtime/clock.h"
#include "tests/runtime/stage.h"

TEST(a_decimal_time_is_on_its_cycle_and_a_later_one_is_not)
{
    Clock clock = {0};
    clock_set_tempo(&clock, 0, 60, 100);
    size_t wrong = 0;
    for (uint64_t cycle = 0; cycle < 360000; cycle++) {
        wrong += clock_cycle_of(&clock, (double)(float)((double)cycle / 100)) != cycle;
        wrong += clock_cycle_of(&clock, (double)(float)((double)cycle / 100 + 0.001)) != cycle + 1;
    }
    CHECK_EQUAL(wrong, 0);
}

TEST(an_exact_time_is_never_early_at_a_fast_control_rate)
{
    Clock clock = {0};
    clock_set_tempo(&clock, 0, 60, 96000);
    CHECK_EQUAL(clock_cycle_of(&clock, 3600), 3600.0 * 96000);
    CHECK(clock_cycle_of(&clock, 1e30) == NEVER);
    CHECK_EQUAL(clock_cycle_of(&clock, -1), 0);
}

static double expected_seconds(const char *score)
{
    SaolPiece *piece = stage_piece("instr a() { }", score);
    PerformanceOptions options = stage_options(piece);
    Performance *performance = stage_performance(piece, &options);
    double seconds = performance_expected_seconds(performance);
    performance_destroy(performance);
    return seconds;
}

TEST(the_expected_length_follows_the_tempo_lines)
{
    CHECK_EQUAL(expected_seconds("1 a 9\n2 a 1"), 10);
    CHECK_EQUAL(expected_seconds("1 a 9\n4 end"), 4);
    CHECK_EQUAL(expected_seconds("6 tempo 30\n2 tempo 120\n0 a 7\n9 tempo 1\n8 end"), 2 + 2 + 4);
}
