/* What a host does with a player: draws frames, sends events, sets and reads variables. */
#include <fenv.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

#include "tests/api/sounds.h"

enum { PERIOD = 80 };

static const char levels[] = "global { srate 8000; krate 100; ksig boost; ksig seen; }\n"
                             "instr level(value) { imports ksig lift; imports ksig boost;\n"
                             "  exports ksig seen; seen = value; output(value + lift + boost); }\n"
                             "instr key(note, velocity) preset 0 { output(note / 128); }\n";

static const char noisy[] = "global { srate 8000; outchannels 2; }\n"
                            "instr a() { output(arand(0.5), lopass(arand(0.5), 500)); }";

static SaolPlayer *endless_player(void)
{
    SaolPiece *piece = test_piece(levels, NULL);
    saol_piece_set_option(piece, SAOL_OPTION_ENDLESS, 1);
    return test_player(piece);
}

/* The last sample of the next `periods` control periods. */
static float level_after(SaolPlayer *player, int periods)
{
    float samples[PERIOD] = {0};
    while (periods--)
        CHECK_EQUAL(saol_player_render(player, samples, PERIOD), PERIOD);
    return samples[PERIOD - 1];
}

TEST(a_host_starts_controls_and_releases_notes)
{
    SaolPlayer *player = endless_player();
    CHECK_EQUAL(level_after(player, 1), 0);
    CHECK(saol_player_note(player, "one", "level", -1, (float[]){0.25F}, 1));
    CHECK_EQUAL(level_after(player, 1), 0.25);
    CHECK(saol_player_control(player, "one", "lift", 0.125F));
    CHECK(saol_player_control(player, NULL, "boost", 0.5F));
    CHECK_EQUAL(level_after(player, 1), 0.875);
    CHECK_EQUAL(saol_player_statistic(player, SAOL_STATISTIC_VOICES), 1);
    saol_player_release(player, "one");
    CHECK_EQUAL(level_after(player, 2), 0);
}

TEST(a_host_plays_midi)
{
    SaolPlayer *player = endless_player();
    CHECK(saol_player_midi(player, (const uint8_t[]){0xC0, 0}, 2));
    CHECK(saol_player_midi(player, (const uint8_t[]){0x90, 64, 100}, 3));
    CHECK_EQUAL(level_after(player, 1), 0.5);
    CHECK(saol_player_midi(player, (const uint8_t[]){0xF8}, 1));
    CHECK(saol_player_midi(player, (const uint8_t[]){0x80, 64, 0}, 3));
    CHECK_EQUAL(level_after(player, 2), 0);
    CHECK(!saol_player_midi(player, (const uint8_t[]){0x90, 64}, 2));
    CHECK(!saol_player_midi(player, (const uint8_t[]){64, 64}, 2));
    CHECK(!saol_player_midi(player, (const uint8_t[]){0x90, 200, 1}, 3));
}

TEST(a_host_writes_and_reads_variables)
{
    SaolPlayer *player = endless_player();
    float seen = 0;
    CHECK(saol_player_set_variable(player, "boost", (float[]){0.5F}, 1));
    CHECK(saol_player_note(player, NULL, "level", 1, (float[]){0.125F}, 1));
    CHECK_EQUAL(level_after(player, 1), 0.625);
    CHECK(saol_player_get_variable(player, "seen", &seen, 1) && seen == 0.125F);
}

TEST(a_hosts_mistakes_are_named)
{
    SaolPiece *piece = test_piece(levels, NULL);
    SaolPlayer *player = test_player(piece);
    CHECK(!saol_player_note(player, NULL, "flute", 1, NULL, 0));
    CHECK(!saol_player_set_variable(player, "bosst", (float[]){1}, 1));
    CHECK(!saol_player_set_variable(player, "boost", (float[]){1, 2}, 2));
    CHECK(!saol_player_control(player, NULL, "boost", NAN));
    CHECK(!saol_piece_set_option(piece, SAOL_OPTION_THREADS, 1.5));
    CHECK(!saol_piece_add_memory(piece, "late.sasl", "1 end", 5, NULL));
    CHECK_TEXT(test_piece_messages(piece),
               "error: the orchestra has no instrument 'flute'\n"
               "error: the orchestra has no global variable 'bosst'\n"
               "note: it has params, boost, seen\n"
               "error: 'boost' holds 1 value, not 2\n"
               "error: value 1 for 'boost' is not a finite number\n"
               "error: the number of threads must be a whole number from 0 to 1024, not 1.5\n"
               "error: the piece has been read already, and cannot be changed\n");
}

TEST(samples_do_not_depend_on_how_they_are_asked_for)
{
    for (unsigned rate = 0; rate <= 11025; rate += 11025) {
        SaolPiece *piece = test_piece(noisy, "0 a 1\n0.5 end");
        saol_piece_set_option(piece, SAOL_OPTION_OUTPUT_RATE, rate);
        Rendering whole = render_piece(piece);
        REQUIRE(whole.frames == (rate ? 5513 : 4000));
        SaolPlayer *player = test_player(piece);
        float *samples = ARENA_ARRAY(test_arena(), float, 4 * whole.frames);
        size_t done = 0;
        for (size_t step = 1, got = 1; got; step = step * 7 % 311, done += got)
            got = saol_player_render(player, samples + 2 * done, step);
        CHECK_EQUAL(done, whole.frames);
        CHECK_EQUAL(largest_difference(samples, whole.samples, 2 * whole.frames), 0);
    }
}

TEST(a_duration_cuts_or_pads_to_the_frame)
{
    SaolPiece *piece = test_piece(levels, "0 level 1 0.5\n0.1 end");
    saol_piece_set_option(piece, SAOL_OPTION_DURATION, 0.01234);
    CHECK_EQUAL(render_piece(piece).frames, 99);
    saol_piece_set_option(piece, SAOL_OPTION_DURATION, 0.25);
    Rendering padded = render_piece(piece);
    REQUIRE(padded.frames == 2000);
    CHECK(padded.samples[799] == 0.5F && padded.samples[800] == 0 && padded.samples[1999] == 0);
}

TEST(the_seed_decides_the_noise)
{
    SaolPiece *piece = test_piece(noisy, "0 a 1\n0.1 end");
    Rendering first = render_piece(piece);
    CHECK(first.frames == 800 && renderings_equal(first, render_piece(piece)));
    saol_piece_set_option(piece, SAOL_OPTION_SEED, 1);
    CHECK(!renderings_equal(first, render_piece(piece)));
}

enum { SHARED_FRAMES = 4000 };

typedef struct Listener {
    SaolPlayer *player;
    pthread_t thread;
    float samples[2 * SHARED_FRAMES];
} Listener;

static void *listen_to(void *context)
{
    Listener *listener = context;
    saol_player_render(listener->player, listener->samples, SHARED_FRAMES);
    return NULL;
}

TEST(players_of_one_piece_run_side_by_side)
{
    SaolPiece *piece = test_piece(noisy, "0 a 1\n0 a 1\n0.5 end");
    Rendering alone = render_piece(piece);
    REQUIRE(alone.frames == SHARED_FRAMES);
    Listener *listeners = ARENA_ARRAY(test_arena(), Listener, 3);
    for (size_t i = 0; i < 3; i++)
        listeners[i].player = test_player(piece);
    for (size_t i = 0; i < 3; i++)
        REQUIRE(pthread_create(&listeners[i].thread, NULL, listen_to, &listeners[i]) == 0);
    for (size_t i = 0; i < 3; i++) {
        pthread_join(listeners[i].thread, NULL);
        CHECK_EQUAL(largest_difference(listeners[i].samples, alone.samples, 2 * SHARED_FRAMES), 0);
    }
}

TEST(the_hosts_floating_point_mode_is_left_as_found)
{
    volatile float smallest = 0x1p-126F;
    render_text(noisy, "0 a 1\n0.1 end");
    CHECK(smallest / 2 > 0 && fegetround() == FE_TONEAREST);
}

TEST(each_limit_refuses_by_name)
{
    static const struct {
        SaolLimit limit;
        size_t value;
        const char *orchestra, *score;
    } cases[] = {
        {SAOL_LIMIT_INPUT, 10, "instr a() { output(0); }", "0 a 1"},
        {SAOL_LIMIT_NESTING, 5, "instr a() { output(-(-(-(-(-(-(-(-(-(-(dur))))))))))); }",
         "0 a 1"},
        {SAOL_LIMIT_CODE, 3, "instr a(p) { output(arand(p) * p + arand(dur) - aphasor(p)); }",
         "0 a 1 1"},
        {SAOL_LIMIT_MEMORY, 1 << 22, "instr a() { table t(empty, 9000000); output(oscil(t, 1)); }",
         "0 a 1"},
        {SAOL_LIMIT_INSTANCES, 2, "instr a() { output(0); }", "0 a 1\n0 a 1\n0 a 1"},
        {SAOL_LIMIT_EVENTS, 50, "instr a() { ksig k; instr a(100 + k, 1); }", "0 a 1"},
        {SAOL_LIMIT_WORK, 10000, "instr a() { ksig k; while (k >= 0) { k = k + 1; } output(k); }",
         "0 a 1"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SaolPiece *piece = test_piece(NULL, NULL);
        CHECK(saol_piece_set_limit(piece, cases[i].limit, cases[i].value));
        CHECK_EQUAL(saol_piece_limit(piece, cases[i].limit), cases[i].value);
        saol_piece_add_memory(piece, "a.saol", cases[i].orchestra, strlen(cases[i].orchestra),
                              NULL);
        saol_piece_add_memory(piece, "a.sasl", cases[i].score, strlen(cases[i].score), NULL);
        Rendering result = render_piece(piece);
        CHECK_THAT(!result.played, "%s stops the piece", saol_limit_name(cases[i].limit));
        CHECK_CONTAINS(result.messages,
                       arena_format(test_arena(), "--limit %s", saol_limit_name(cases[i].limit)));
    }
}
