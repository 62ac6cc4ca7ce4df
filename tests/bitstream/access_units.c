/* A host that gives a player its configuration and then access units. */
#include <math.h>

#include "tests/bitstream/streams.h"

static SaolPiece *configured(Buffer configuration, SaolContainer container)
{
    SaolPiece *piece = test_piece(NULL, NULL);
    REQUIRE(
        saol_piece_add_configuration(piece, configuration.bytes, configuration.size, container));
    return piece;
}

static SaolPlayer *level_player(void)
{
    return test_player(configured(bits(LEVEL_ORCHESTRA "0"), SAOL_CONTAINER_BARE));
}

static bool give(SaolPlayer *player, Buffer unit, double seconds)
{
    return saol_player_access_unit(player, unit.bytes, unit.size, seconds);
}

/* Plays that many periods, and gives the level of the last. */
static double play(SaolPlayer *player, size_t periods)
{
    float samples[PERIOD] = {0};
    for (size_t n = 0; n < periods; n++)
        REQUIRE(saol_player_render(player, samples, PERIOD) == PERIOD);
    return samples[0] * 128;
}

#define NOTE(head, level) "1 00 " head " 0 000 0 16:0 f:1 8:1 f:" level " "

TEST(an_untimed_line_acts_in_the_next_period_or_at_the_time_of_its_unit)
{
    SaolPlayer *player = test_player(
        configured(bits("5:16 4:15 24:4000 4:1 " LEVEL_ORCHESTRA "0"), SAOL_CONTAINER_ISO));
    CHECK_EQUAL(play(player, 3), 0);
    CHECK(give(player, bits(NOTE("0", "1") "0"), 0));
    CHECK(give(player, bits(NOTE("0", "2") "0"), 0.05));
    CHECK_EQUAL(play(player, 1), 1);
    CHECK_EQUAL(play(player, 1), 1);
    CHECK_EQUAL(play(player, 1), 3);
}

TEST(a_late_line_is_dropped_unless_it_is_marked_for_use)
{
    SaolPlayer *player = level_player();
    play(player, 5);
    CHECK(give(player,
               bits(NOTE("1 0 f:0.04", "1") NOTE("1 1 f:0.04", "2") NOTE("1 0 f:0.05", "4")
                        NOTE("1 0 f:0.06", "8") "0"),
               0));
    CHECK_EQUAL(play(player, 1), 2 + 4);
    CHECK_EQUAL(play(player, 1), 2 + 4 + 8);
}

TEST(a_player_waits_for_units_until_the_stream_ends)
{
    SaolPlayer *player = level_player();
    play(player, 1000);
    CHECK(give(player, bits("1 01 24:2 #C0 #00 1 01 24:3 #90 #09 #40 0"), 0));
    CHECK_EQUAL(play(player, 1), 9);
    CHECK(give(player, bits("1 01 24:3 #80 #09 #00 0"), 0));
    saol_player_end_stream(player);
    size_t second = 4000;
    CHECK(saol_player_render(player, ARENA_ARRAY(test_arena(), float, second), second) < second);
}

TEST(a_faulty_unit_is_refused_whole_and_the_piece_plays_on)
{
    SaolPiece *piece = configured(bits(LEVEL_ORCHESTRA "0"), SAOL_CONTAINER_BARE);
    SaolPlayer *player = test_player(piece);
    CHECK(!give(player, bits(NOTE("0", "1") "1 00 0 0 000"), 0));
    CHECK(!give(player, bits(NOTE("0", "2") "1 00 0 0 000 0 16:7 f:1 8:0 0"), 0));
    CHECK(!give(player, bits(NOTE("0", "4") "1 00 0 0 010 16:5 0 #6F 1 16:6 16:1 f:-1 0"), 0));
    CHECK(!give(player, bits(NOTE("0", "8") "0"), NAN));
    CHECK(give(player, bits(NOTE("0", "16") "0"), 0));
    CHECK_EQUAL(play(player, 1), 16);
    CHECK_CONTAINS(test_piece_messages(piece),
                   "access unit 1: byte 14: error: the stream is cut short");
    CHECK_CONTAINS(test_piece_messages(piece), "there is no instrument '_sym_7'");
    CHECK_CONTAINS(test_piece_messages(piece), "the stream has brought no sample '_sym_6'");
}

TEST(a_unit_brings_a_sample_for_its_own_table_line)
{
    SaolPiece *source = test_piece(
        "global { srate 4000; } instr a() { imports table t; output(tableread(t, 0)); }", NULL);
    SaolPlayer *player =
        test_player(configured(encoded(source, SAOL_CONTAINER_BARE, 0), SAOL_CONTAINER_BARE));
    const char *table = "1 00 0 0 010 16:1 0 #6F 1 16:2 16:1 f:-1 1 10 16:2 24:1 0 0 0 0";
    CHECK(give(player, bits("%s 16:256 1 00 0 0 000 0 16:0 f:1 8:0 0", table), 0));
    CHECK(give(player, bits("%s 16:512 0", table), 0.02));
    CHECK_EQUAL(play(player, 2), 1);
    CHECK_EQUAL(play(player, 1), 2);
}
