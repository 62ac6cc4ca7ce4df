/* Parameters with all their options, and the envelopes that move them. */
#include <math.h>

#include "tests/picotron/image.h"

enum { ADSR, LFO, DATA };
enum { INTERPOLATE = 1, RANDOM_START = 8, HEADER = 0x10 };

TEST(pitches_follow_picotrons_scale)
{
    uint8_t *image = new_image(WAVES);
    SET_TRACK(image, 0, 1, {57, 0, 64}, {48, 0, 64}, {35, 0, 64}, {71, 0, 64});
    Rendering sound = play(image, 4);
    CHECK_NEAR(hertz_at(sound, 0), 440, 0.02);
    CHECK_NEAR(hertz_at(sound, 1), 261.5, 0.02);
    CHECK_NEAR(hertz_at(sound, 2), 985 / 8.0, 0.02);
    CHECK_NEAR(hertz_at(sound, 3), 985, 0.02);
}

TEST(tune_and_bend_add_down_the_tree)
{
    uint8_t *image = new_image(WAVES);
    set_parameter(image, 0, TUNE, PLUS, -12, 0, 0);
    set_parameter(image, 1, TUNE, PLUS, 7, 0, BY_4);
    set_parameter(image, 1, BEND, PLUS, -16, 0, TIMES_4);
    CHECK_PITCHES(play(image, 1), 57 - 12 + 1.75 - 0.25);
    set_parameter(image, 1, TUNE, PLUS | QUANTISE, 7, 0, BY_4);
    CHECK_PITCHES(play(image, 1), 57 - 12 + 1 - 0.25);
}

TEST(ratios_multiply_even_into_an_absolute_tune)
{
    uint8_t *image = new_image(WAVES);
    set_parameter(image, 0, TUNE, TIMES, 0x12, 0, 0);
    set_parameter(image, 1, TUNE, ABSOLUTE, 45, 0, 0);
    CHECK_NEAR(hertz_at(play(image, 1), 0), 220 * 3 / 2.0, 0.02);
    SET_ENVELOPE(image, 0, DATA, 0, 1, 0, 0, 0, 0, 0, 255, 0);
    set_parameter(image, 1, TUNE, TIMES | ENVELOPE, 0x24, 0x01, BY_4);
    Rendering sound = play(image, 2);
    CHECK_NEAR(hertz_at(sound, 0), 440 * 1.5 * 5 / 3 / 4, 0.02);
    CHECK_NEAR(hertz_at(sound, 1), 440 * 1.5 * 2 / 4, 0.02);
}

TEST(volume_is_only_inherited_and_wraps)
{
    uint8_t *image = new_image(STEADY);
    SET_TRACK(image, 0, 1, {48, 0, 32}, {48, 0, 128}, {48, 0, 192});
    CHECK_VOLUMES(play(image, 3), 32, -128, -64);
    set_parameter(image, 0, VOLUME, TIMES, 16, 0, 0);
    set_parameter(image, 1, VOLUME, PLUS, 5, 0, 0);
    CHECK_VOLUMES(play(image, 1), 13);
    set_parameter(image, 1, VOLUME, ABSOLUTE, 20, 0, 0);
    CHECK_VOLUMES(play(image, 2), 20, 20);
}

TEST(a_random_value_is_drawn_at_each_trigger)
{
    uint8_t *image = new_image(STEADY);
    set_parameter(image, 1, VOLUME, RANDOM, 60, 20, 0);
    set_instrument_flags(image, RETRIG);
    SET_TRACK(image, 0, 2, {48, 0, 64});
    loop_track(image, 0, 0, 1);
    Rendering sound = play(image, 200);
    double lowest = INFINITY;
    double highest = 0;
    for (unsigned tick = 0; tick < 200; tick += 2) {
        CHECK_EQUAL(volume_at(sound, tick + 1), volume_at(sound, tick));
        lowest = fmin(lowest, volume_at(sound, tick));
        highest = fmax(highest, volume_at(sound, tick));
    }
    CHECK(lowest >= 20 && lowest < 25 && highest > 55 && highest <= 60);
}

TEST(an_adsr_releases_from_where_it_is)
{
    uint8_t *image = new_image(STEADY);
    use_envelope(image, 0);
    SET_ENVELOPE(image, 0, ADSR, 0, 0, 0, 0, 0, 0, 0, 3, 1, 51, 3);
    SET_TRACK(image, 0, 7, {48, 0, 64});
    CHECK_VOLUMES(play(image, 12), 16, 32, 48, 64, 38.4, 12.8, 12.8, 9.6, 6.4, 3.2, 0, 0);
    SET_TRACK(image, 0, 2, {48, 0, 64});
    CHECK_VOLUMES(play(image, 6), 16, 32, 24, 16, 8, 0);
}

TEST(durations_widen_with_their_code)
{
    static const int ticks[][2] = {{15, 15}, {20, 24}, {40, 80}, {100, 464}, {255, 2720}};
    for (size_t i = 0; i < COUNT_OF(ticks); i++) {
        uint8_t *image = new_image(STEADY);
        use_envelope(image, 0);
        SET_ENVELOPE(image, 0, ADSR, 0, 0, 0, 0, 0, 0, 0, (uint8_t)ticks[i][0]);
        CHECK_NEAR(64 / volume_at(play(image, 1), 0), ticks[i][1] + 1, 0.01);
    }
}

TEST(an_adsr_loops_only_with_its_header_enabled)
{
    uint8_t *image = new_image(STEADY);
    use_envelope(image, 0);
    SET_ENVELOPE(image, 0, ADSR, 0, 1, 0, 3, 1, 0, 0, 7);
    CHECK_VOLUMES(play(image, 5), 8, 16, 24, 32, 40);
    SET_ENVELOPE(image, 0, ADSR, HEADER, 1, 0, 3, 1, 0, 0, 7);
    CHECK_VOLUMES(play(image, 6), 16, 24, 8, 16, 24, 8);
}

TEST(an_lfo_is_a_sine_that_follows_the_track_by_default)
{
    uint8_t *image = new_image(STEADY);
    use_envelope(image, 0);
    SET_ENVELOPE(image, 0, LFO, [12] = 4, [14] = 64);
    CHECK_VOLUMES(play(image, 5), 64, 32, 0, 32, 64);
    SET_ENVELOPE(image, 0, LFO);
    SET_TRACK(image, 0, 4, {48, 0, 64});
    CHECK_VOLUMES(play(image, 6), 32, 64, 32, 0, 32, 64);
}

TEST(an_lfo_takes_the_drafts_shapes_unless_its_bytes_are_leftovers)
{
    uint8_t *image = new_image(STEADY);
    use_envelope(image, 0);
    SET_ENVELOPE(image, 0, LFO, [12] = 8, 1);
    CHECK_VOLUMES(play(image, 8), 32, 48, 64, 48, 32, 16, 0, 16);
    SET_ENVELOPE(image, 0, LFO, [12] = 4, 2);
    CHECK_VOLUMES(play(image, 5), 0, 16, 32, 48, 0);
    SET_ENVELOPE(image, 0, LFO, [12] = 4, 3);
    CHECK_VOLUMES(play(image, 5), 64, 48, 32, 16, 64);
    SET_ENVELOPE(image, 0, LFO, [12] = 4, 4);
    CHECK_VOLUMES(play(image, 5), 64, 64, 0, 0, 64);
    SET_ENVELOPE(image, 0, LFO, [12] = 4, 5);
    CHECK_VOLUMES(play(image, 5), 64, 0, 0, 0, 64);
    SET_ENVELOPE(image, 0, LFO, [12] = 4, 5, 0, 3);
    CHECK_VOLUMES(play(image, 4), 32, 64, 32, 0);
}

TEST(a_continuing_envelope_is_not_restarted)
{
    uint8_t *image = new_image(STEADY);
    SET_ENVELOPE(image, 0, LFO, [12] = 4);
    SET_TRACK(image, 0, 1, {48, 0, 64}, {49, 0, 64}, {50, 1, 0}, {51, 0, 64});
    use_envelope(image, 0);
    CHECK_VOLUMES(play(image, 4), 32, 32, 0, 32);
    use_envelope(image, CONTINUE);
    CHECK_VOLUMES(play(image, 4), 32, 64, 0, 0);
}

TEST(a_data_envelope_steps_and_ends_at_zero)
{
    uint8_t *image = new_image(STEADY);
    use_envelope(image, 0);
    SET_ENVELOPE(image, 0, DATA, 0, 2, 0, 0, 14, [22] = 255, 51);
    CHECK_VOLUMES(play(image, 6), 64, 64, 12.8, 12.8, 0, 0);
    SET_ENVELOPE(image, 0, DATA, INTERPOLATE, 2, 0, 0, 14, [22] = 255, 51);
    CHECK_VOLUMES(play(image, 6), 64, 38.4, 12.8, 6.4, 0, 0);
}

TEST(a_data_envelope_loops_until_the_release)
{
    uint8_t *image = new_image(STEADY);
    use_envelope(image, 0);
    SET_ENVELOPE(image, 0, DATA, INTERPOLATE, 2, 0, 2, 0, 0, 0, 255, 0, 51);
    SET_TRACK(image, 0, 6, {48, 0, 64});
    CHECK_VOLUMES(play(image, 10), 64, 32, 0, 32, 64, 32, 0, 6.4, 12.8, 6.4);
}

TEST(a_random_start_is_a_whole_tick_below_the_start)
{
    uint8_t *image = new_image(STEADY);
    use_envelope(image, 0);
    set_instrument_flags(image, RETRIG);
    SET_ENVELOPE(image, 0, DATA, RANDOM_START, 1, 0, 0, 3, 0, 0, 0, 51, 102, 255);
    SET_TRACK(image, 0, 1, {48, 0, 5});
    loop_track(image, 0, 0, 1);
    Rendering sound = play(image, 60);
    unsigned starts = 0;
    for (unsigned tick = 0; tick < 60; tick++)
        starts |= 1U << lround(volume_at(sound, tick));
    CHECK_EQUAL(starts, 1 | 2 | 4);
}
