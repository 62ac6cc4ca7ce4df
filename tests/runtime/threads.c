/* Threads change no bit, and are used only while they pay. */
#include "runtime/governor.h"
#include "tests/runtime/stage.h"

enum { MOST_FRAMES = 24000 };

static const char INSTRUMENTS[] =
    "instr string(f) { imports table wave; ksig fade; asig y;\n"
    "  fade = 1 / (1 + itime * 9);\n"
    "  y = y * 0.9 + delay(oscil(wave, f) + arand(0.1), 0.003) * fade * 0.002;\n"
    "  output(y, y * kline(0, dur, 1)); }\n"
    "instr bell(f) { table own(harm, 32, 1, f / 999); imports ksig knob;\n"
    "  output(oscil(own, f) * (0.01 + knob)); }\n"
    "instr room() { ksig swell; swell = swell + 0.001;\n"
    "  output(input + comb(input[0], 0.011, 0.5) * swell); }\n"
    "instr swarm() { instr bell(0, 0.03, 200 + krand(100));\n"
    "  if (released && itime < 0.4) { extend(0.05); } }\n"
    "instr caller() { instr answer(0, 0.2); }\n"
    "instr answer() { ksig level; level = level + 0.001; output(level); }\n"
    "instr scribe() { imports exports table wave; asig n;\n"
    "  n = n + 0.001; tablewrite(wave, 3, n); }\n";

static const char *crowded_score(const char *last_lines)
{
    const char *score = "0.3 b control knob 0.005\n0.5 table wave harm 64 0 1\n0.6 tempo 90\n";
    for (int n = 0; n < 70; n++) {
        score =
            arena_format(test_arena(), "%s%s %g %s %g %d\n", score, n % 4 ? "" : "b:", n % 5 * 0.11,
                         n % 4 ? "string" : "bell", 0.5 + n % 3 * 0.2, 100 + 7 * n);
    }
    return arena_format(test_arena(), "%s%s", score, last_lines);
}

static Rendering play_on(SaolPiece *piece, unsigned threads, size_t request)
{
    PerformanceOptions options = stage_options(piece);
    options.threads = threads;
    options.forces_threads = true;
    Performance *performance = stage_performance(piece, &options);
    Rendering sound = stage_play(performance, piece, MOST_FRAMES, request);
    PerformanceStatistics statistics = performance_statistics(performance);
    CHECK_EQUAL(statistics.threads, threads);
    CHECK(statistics.peak > 0.05F && statistics.run_time_errors == 0);
    performance_destroy(performance);
    return sound;
}

static void check_threads_agree(int control_rate, const char *last_lines)
{
    SaolPiece *piece = stage_piece(
        arena_format(test_arena(),
                     "global { srate 12000; krate %d; outchannels 2; table wave(harm, 64, 1);\n"
                     "  route(dry, string); send(room; ; dry); sequence(answer, caller); }\n%s",
                     control_rate, INSTRUMENTS),
        crowded_score(last_lines));
    Rendering alone = play_on(piece, 1, MOST_FRAMES);
    CHECK(renderings_equal(alone, play_on(piece, 1, 1)));
    CHECK(renderings_equal(alone, play_on(piece, 2, MOST_FRAMES)));
    CHECK(renderings_equal(alone, play_on(piece, 3, 777)));
    CHECK(renderings_equal(alone, play_on(piece, 4, 4096)));
}

TEST(threads_agree_across_short_periods)
{
    check_threads_agree(1000, "");
}

TEST(threads_agree_across_periods_of_several_blocks)
{
    check_threads_agree(40, "1.2 end");
}

TEST(threads_agree_while_notes_start_notes)
{
    check_threads_agree(500, "0.1 swarm 0.2");
}

TEST(threads_agree_while_a_child_waits_for_the_next_period)
{
    check_threads_agree(100, "0.2 caller 0");
}

TEST(threads_agree_while_a_table_is_shared)
{
    check_threads_agree(100, "0.2 scribe 0.1");
}

/* Ten seconds of work for one thread, on a model machine. Gives the time that it takes. */
static double modelled_seconds(double (*team_cost)(int step))
{
    const double step_seconds = 1e-4;
    Governor governor = governor_start();
    double seconds = 0;
    for (int step = 0; step < 100000; step++) {
        double spent = step_seconds * (governor.uses_team ? team_cost(step) : 1);
        governor_record(&governor, spent, 1);
        seconds += spent;
    }
    return seconds;
}

static double twice_as_fast(int step)
{
    (void)step;
    return 0.5;
}

static double half_as_fast(int step)
{
    (void)step;
    return 2;
}

/* A helper loses its processor for 6 ms, once in every 2 ms of work. */
static double fast_but_preempted(int step)
{
    return step % 20 == 0 ? 60 : 0.5;
}

static double busy_at_first(int step)
{
    return step < 50000 ? fast_but_preempted(step) : twice_as_fast(step);
}

TEST(the_governor_takes_nearly_all_of_a_gain_and_nearly_none_of_a_loss)
{
    CHECK_NEAR(modelled_seconds(twice_as_fast), 5, 0.1);
    CHECK_NEAR(modelled_seconds(half_as_fast), 10, 0.1);
    CHECK_NEAR(modelled_seconds(fast_but_preempted), 10, 0.2);
    CHECK_NEAR(modelled_seconds(busy_at_first), 7.5, 0.4);
}
