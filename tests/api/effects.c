/* Effects processing (5.11): sound on input_bus, and the names that a scene would set. */
#include <math.h>
#include <string.h>

#include "tests/api/sounds.h"

typedef struct Feed {
    const float *samples;
    size_t frames;
    unsigned rate, channels;
} Feed;

static size_t read_feed(void *context, float *samples, size_t frames)
{
    Feed *feed = context;
    size_t count = frames < feed->frames ? frames : feed->frames;
    memcpy(samples, feed->samples, count * feed->channels * sizeof *samples);
    feed->samples += count * feed->channels;
    feed->frames -= count;
    return count;
}

enum { MOST_FRAMES = 100000 };

static Rendering process(SaolPiece *piece, Feed feed)
{
    saol_piece_set_option(piece, SAOL_OPTION_INPUT_RATE, feed.rate);
    saol_piece_set_option(piece, SAOL_OPTION_INPUT_CHANNELS, feed.channels);
    SaolPlayer *player = test_player(piece);
    saol_player_set_input(player, read_feed, &feed);
    Rendering result = {.rate = saol_player_rate(player), .channels = saol_player_channels(player)};
    float *samples = ARENA_ARRAY(test_arena(), float, MOST_FRAMES *result.channels);
    result.frames = saol_player_render(player, samples, MOST_FRAMES);
    result.samples = samples;
    result.messages = test_piece_messages(piece);
    return result;
}

static SaolPiece *effect(const char *globals, const char *body)
{
    return test_piece(arena_format(test_arena(),
                                   "global { %s send(fx; ; input_bus); }\ninstr fx() { %s }",
                                   globals, body),
                      NULL);
}

TEST(an_effect_takes_its_rate_and_width_from_the_input)
{
    Feed feed = {make_sines(440, 0.5, 22050, 2, 4410), 4410, 22050, 2};
    Rendering out = process(effect("outchannels 2;", "output(input);"), feed);
    REQUIRE(out.rate == 22050 && out.channels == 2 && out.frames >= feed.frames);
    CHECK_EQUAL(largest_difference(out.samples, feed.samples, 2 * feed.frames), 0);
    CHECK_TEXT(out.messages, "");
}

TEST(an_effect_lasts_as_long_as_the_input_and_its_tail)
{
    float click[800] = {[799] = 0.5F};
    Rendering out =
        process(effect("", "output(delay(input[0], 0.5));"), (Feed){click, 800, 8000, 1});
    REQUIRE(out.frames >= 4800);
    CHECK_EQUAL(out.samples[4799], 0.5);
    CHECK(out.frames < 8000);
}

TEST(the_input_is_resampled_without_delay_to_a_fixed_rate)
{
    Feed feed = {make_sines(1000, 0.5, 48000, 1, 9600), 9600, 48000, 1};
    Rendering out = process(effect("srate 44100;", "output(input);"), feed);
    REQUIRE(out.rate == 44100 && out.frames >= 8820);
    const float *expected = make_sines(1000, 0.5, 44100, 1, 8820);
    CHECK_NEAR(largest_difference(out.samples + 200, expected + 200, 8400), 0, 1e-5);
}

TEST(resampling_removes_what_would_alias)
{
    Feed feed = {make_sines(6000, 0.5, 48000, 1, 9600), 9600, 48000, 1};
    Rendering out = process(effect("srate 8000;", "output(input);"), feed);
    REQUIRE(out.frames >= 1600);
    CHECK_NEAR(largest_difference(out.samples + 200, (float[1200]){0}, 1200), 0, 1e-5);
}

TEST(extra_channels_are_dropped_and_missing_ones_are_silent)
{
    const float frames[] = {0.5F, 0.25F, 0.125F, 0.0625F};
    Rendering narrow =
        process(effect("inchannels 1;", "output(input);"), (Feed){frames, 2, 8000, 2});
    CHECK(narrow.samples[0] == 0.5F && narrow.samples[1] == 0.125F);
    CHECK_CONTAINS(narrow.messages, "has 2 channels and the orchestra takes 1");
    Rendering wide = process(effect("inchannels 2; outchannels 2;", "output(input);"),
                             (Feed){frames, 4, 8000, 1});
    CHECK(wide.samples[0] == 0.5F && wide.samples[1] == 0 && wide.samples[2] == 0.25F);
}

TEST(input_that_is_not_a_number_is_silence)
{
    const float frames[] = {NAN, INFINITY, 0.25F};
    Rendering out =
        process(effect("", "output(input + delay1(input[0]));"), (Feed){frames, 3, 8000, 1});
    CHECK(out.samples[0] == 0 && out.samples[1] == 0 && out.samples[2] == 0.25F);
}

TEST(params_groups_and_positions_come_from_the_host)
{
    SaolPiece *piece = effect("outchannels 4;",
                              "output(params[2], listenerDirection[1], maxBack, "
                              "(inGroup[0] == inGroup[1]) / 2 + (inGroup[1] == inGroup[2]) / 4);");
    saol_piece_set_variable(piece, "params", (float[]){0, 0, 0.5F}, 3);
    saol_piece_set_variable(piece, "listenerDirection", (float[]){0, -0.25F, 0}, 3);
    saol_piece_set_variable(piece, "maxBack", (float[]){0.75F}, 1);
    saol_piece_set_variable(piece, "inGroup", (float[]){1, 2, 2}, 3);
    saol_piece_set_option(piece, SAOL_OPTION_DURATION, 0.01);
    Rendering out = process(piece, (Feed){(float[3]){0}, 1, 8000, 3});
    CHECK_EQUAL(largest_difference(out.samples, (float[]){0.5F, -0.25F, 0.75F, 0.25F}, 4), 0);
}

TEST(an_input_that_nothing_hears_is_pointed_out)
{
    Rendering out = process(test_piece("instr a() { output(0); }", "0.1 end"),
                            (Feed){(float[1]){0}, 1, 8000, 1});
    CHECK_CONTAINS(out.messages, "warning: the input is not heard");
}
