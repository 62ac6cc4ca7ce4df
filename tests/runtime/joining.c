/* Short periods that no instrument can tell apart are taken several to a block. A request for one
 * frame never reaches a second period, so it shows what a period at a time gives. */
#include "tests/runtime/stage.h"

enum { MOST_FRAMES = 12000, PERIOD_FRAMES = 20 };

static const char ORCHESTRA[] =
    "global { srate 8000; krate 400; table wave(harm, 64, 1);\n"
    "  route(dry, string); send(room; ; dry); }\n"
    "instr string(f) { imports table wave; asig y;\n"
    "  y = delay(y, 0.007) * 0.8 + oscil(wave, f) * aline(0, dur - 0.01, 0.01, 0.01, 0);\n"
    "  output(y); }\n"
    "instr last() { output(released * 0.25 + dur / 100); }\n"
    "instr counter() { ksig n; n = n + 0.001; output(n); }\n"
    "instr room() { output(input + comb(input[0], 0.011, 0.5)); }\n";

TEST(joined_periods_change_no_bit)
{
    const char *score = "0.2 last 0.113\n0.4 counter 0.05\n0.5 tempo 90\n0.6 table wave harm 8 1\n";
    for (int n = 0; n < 40; n++)
        score = arena_format(test_arena(), "%s%g string %g %d\n", score, n % 4 * 0.107,
                             0.3 + n % 3 * 0.21, 100 + 7 * n);
    SaolPiece *piece = stage_piece(ORCHESTRA, score);
    Rendering expected = stage_play_on(piece, 1, MOST_FRAMES, 1);
    CHECK(expected.frames > MOST_FRAMES / 2);
    static const size_t REQUESTS[] = {45, 256, 777, MOST_FRAMES};
    for (size_t i = 0; i < COUNT_OF(REQUESTS); i++)
        for (unsigned threads = 1; threads <= 3; threads++)
            CHECK_THAT(
                renderings_equal(expected, stage_play_on(piece, threads, MOST_FRAMES, REQUESTS[i])),
                "%zu frames at a time on %u threads", REQUESTS[i], threads);
}

TEST(a_note_from_the_host_still_starts_at_the_next_period)
{
    enum { BEFORE = 13 * PERIOD_FRAMES + 1, WAIT = PERIOD_FRAMES - 1 };
    SaolPlayer *player = test_player(
        test_piece("global { srate 8000; krate 400; } instr a() { output(0.25); }", "0 a 1"));
    float samples[BEFORE];
    REQUIRE(saol_player_render(player, samples, BEFORE) == BEFORE);
    REQUIRE(saol_player_note(player, NULL, "a", 1, NULL, 0));
    REQUIRE(saol_player_render(player, samples, BEFORE) == BEFORE);
    CHECK_EQUAL(samples[WAIT - 1], 0.25F);
    CHECK_EQUAL(samples[WAIT], 0.5F);
}
