/* What rows do to a channel: triggers, holding, and every effect command. */
#include <math.h>

#include "tests/picotron/image.h"

#define PLAY_ROWS(wavetable, speed, ...) \
    play_rows(wavetable, speed, (const Row[]){__VA_ARGS__}, COUNT_OF(((const Row[]){__VA_ARGS__})))

static Rendering play_rows(unsigned wavetable, unsigned speed, const Row *rows, size_t count)
{
    uint8_t *image = new_image(wavetable);
    set_track(image, 0, speed, rows, count);
    return play(image, speed * (unsigned)count + 1);
}

/* Instrument 0's volume is one more than the ticks since its trigger, and 0 when it is released. */
static uint8_t *counting_image(void)
{
    uint8_t *image = new_image(STEADY);
    use_envelope(image, 0);
    SET_ENVELOPE(image, 0, 0, 0, 0, 0, 0, 0, 0, 0, 15);
    return image;
}

TEST(a_repeated_pitch_is_one_note_unless_the_instrument_retrigs)
{
    uint8_t *image = counting_image();
    SET_TRACK(image, 0, 2, {48, 0, 16}, {48, 0, 16}, {48, 0, 32}, {50, 0, 16});
    CHECK_VOLUMES(play(image, 9), 1, 2, 3, 4, 10, 12, 1, 2, 0);
    set_instrument_flags(image, RETRIG);
    CHECK_VOLUMES(play(image, 9), 1, 2, 1, 2, 2, 4, 1, 2, 0);
}

TEST(a_pitch_alone_is_legato_and_a_row_without_one_releases)
{
    uint8_t *image = counting_image();
    SET_TRACK(image, 0, 1, {48, 0, 16}, {50, EMPTY, EMPTY}, {EMPTY, 0, 16}, {50, EMPTY, EMPTY},
              BLANK, {50, 0, EMPTY}, {60, 0, EMPTY, 's'});
    CHECK_VOLUMES(play(image, 7), 1, 2, 0, 4, 0, 1, 2);
}

TEST(a_channel_starts_with_no_instrument_and_no_volume)
{
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 1, {48, EMPTY, 64}, {48, 0, EMPTY}), 0, 64);
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 1, {48, 0, EMPTY}, {EMPTY, EMPTY, 20}, {48, 254, 64}), 0, 20,
                  0);
}

TEST(instruments_crossfade)
{
    Rendering sound = PLAY_ROWS(STEADY, 1, {48, 0, 64}, {48, 1, 32}, {48, 0, 32});
    CHECK_NEAR(left_at(sound, TICK + 16), CENTRE_GAIN * STEADY_LEVEL * (0.75 + 0.25 / 2), 1e-6);
    CHECK_VOLUMES(sound, 64, 32, 32);
}

TEST(a_slide_takes_its_row_or_has_a_rate)
{
    for (const char *letter = "s1g"; *letter; letter++) {
        CHECK_PITCHES(PLAY_ROWS(WAVES, 4, {48, 0, 64}, {50, 0, 64, (uint8_t)*letter}), 48, 48, 48,
                      48, 48.5, 49, 49.5, 50, 50);
    }
    CHECK_PITCHES(
        PLAY_ROWS(WAVES, 2, {48, 0, 64}, {46, 0, 64, 's', 64}, {EMPTY, EMPTY, EMPTY, 's', 64}), 48,
        48, 48 - 176 / 256.0, 48 - 352 / 256.0, 46, 46);
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 2, {48, 0, 64}, {46, 0, 32, 's', 1}), 64, 64, 48, 32);
}

TEST(a_fade_takes_its_row_or_has_a_rate)
{
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 2, {48, 0, 64}, {48, 0, 20, 'f'}, {48, 0, 24, 'f', 64}), 64, 64,
                  42, 20, 22.75, 24);
}

TEST(sweeps_leave_the_pitch_where_they_end)
{
    for (const char *letter = "-3*"; *letter; letter++) {
        CHECK_PITCHES(PLAY_ROWS(WAVES, 2, {60, 0, 64, (uint8_t)*letter}), 60 - 2480 / 512.0,
                      60 - 4960 / 512.0, 60 - 4960 / 512.0);
    }
    CHECK_PITCHES(PLAY_ROWS(WAVES, 1, {48, 0, 64, '+'}, {EMPTY, EMPTY, EMPTY, '+', 64}),
                  48 + 16 / 512.0, 48 + 192 / 512.0);
}

TEST(fades_in_and_out_have_a_floor_and_a_speed)
{
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 4, {48, 0, 64, '>'}), 64, 48, 32, 16, 16);
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 4, {48, 0, 64, '5', 0x8e}), 64, 52, 40, 32);
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 4, {48, 0, 64, '<', 0x80}), 32, 40, 48, 56, 56);
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 4, {48, 0, 64, '4', 0x0f}), 0, 16, 32, 48);
}

TEST(vibrato_bends_and_keeps_its_phase_between_rows)
{
    /* A period of 256 / 6 ticks, and 14 / 32 of a semitone. */
    Rendering sound =
        PLAY_ROWS(WAVES, 2, {48, 0, 64, 'v', 0x59}, {48, 0, 64}, {48, 0, 64, '2', 0x59});
    double step = 2 * M_PI * 6 / 256;
    CHECK_PITCHES(sound, 48, 48 + sin(step) * 14 / 32, 48, 48, 48 + sin(2 * step) * 14 / 32,
                  48 + sin(3 * step) * 14 / 32);
    CHECK_PITCHES(PLAY_ROWS(WAVES, 2, {48, 0, 64, 'v'}), 48, 48 + sin(M_PI / 8) * 10 / 32);
}

TEST(tremolo_swings_the_volume_and_wobble_does_both)
{
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 4, {48, 0, 32, 't', 0x0a}), 32, 48, 32, 16, 32);
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 2, {48, 0, 32, 't'}), 32, 32 + 8 * sin(M_PI / 8));
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 4, {48, 0, 32, 'w', 0xfa}), 32, 48, 32, 16);
    uint8_t *image = new_image(WAVES);
    set_parameter(image, 1, VOLUME, ABSOLUTE, 64, 0, 0);
    SET_TRACK(image, 0, 2, {48, 0, 32, 'w', 0xda});
    CHECK_PITCHES(play(image, 2), 48, 48 + sin(M_PI / 4) / 2);
}

TEST(arpeggios_count_from_the_start_of_the_track)
{
    CHECK_PITCHES(PLAY_ROWS(WAVES, 9, {48, 0, 64, 'n', 0x47}), 48, 48, 52, 52, 55, 55, 48, 48, 52,
                  48);
    CHECK_PITCHES(PLAY_ROWS(WAVES, 3, {48, 0, 64}, {48, 0, 64, 'A', 0x47}), 48, 48, 48, 52, 48, 48);
    CHECK_PITCHES(PLAY_ROWS(WAVES, 3, {48, 0, 64, 'M', 0x47}), 55, 52, 48);
    CHECK_PITCHES(PLAY_ROWS(WAVES, 6, {48, 0, 64, 'b', 0x47}), 48, 48, 48, 48, 52, 52);
}

TEST(an_arpeggio_without_a_parameter_plays_four_rows)
{
    CHECK_PITCHES(PLAY_ROWS(WAVES, 5, {48, 0, 64, 'm'}, {50, 0, 64}, {53, 0, 64}, {55, 0, 64}), 48,
                  50, 53, 55, 48);
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 4, {48, 0, 64, 'm'}, BLANK, {53, 0, 64}), 64, 0, 64, 0);
}

TEST(the_drafts_trills_play_a_group_of_rows)
{
    CHECK_PITCHES(PLAY_ROWS(WAVES, 6, {48, 0, 64, '6', 2}, {50, 0, 64}, {53, 0, 64}), 48, 48, 50,
                  50, 48, 48);
    CHECK_PITCHES(PLAY_ROWS(WAVES, 6, {48, 0, 64, '7'}, {50, 0, 64}), 48, 48, 48, 48, 50, 50);
}

TEST(a_trill_alternates_with_an_interval_or_with_silence)
{
    CHECK_PITCHES(PLAY_ROWS(WAVES, 4, {48, 0, 64, 'o', 0x34}), 48, 48, 51, 51);
    CHECK_PITCHES(PLAY_ROWS(WAVES, 3, {48, 0, 64, 'O', 0x30}), 51, 48, 51);
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 3, {48, 0, 64, 'o'}), 64, 0, 64);
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 3, {48, 0, 64, 'O'}), 0, 64, 0, 64);
}

TEST(a_retrigger_repeats_within_its_row)
{
    uint8_t *image = counting_image();
    SET_TRACK(image, 0, 4, {48, 0, 16, 'r', 3}, {48, 0, 16, 'r'});
    CHECK_VOLUMES(play(image, 8), 1, 2, 3, 1, 1, 2, 3, 4);
}

TEST(a_delayed_row_lets_the_last_note_go_on)
{
    uint8_t *image = counting_image();
    SET_TRACK(image, 0, 3, {48, 0, 16}, {50, 0, 32, 'd', 2}, {52, 0, 16, 'd', 3});
    CHECK_VOLUMES(play(image, 9), 1, 2, 3, 4, 5, 2, 4, 6, 8);
}

TEST(a_cut_lasts_until_the_next_trigger)
{
    CHECK_VOLUMES(PLAY_ROWS(STEADY, 2, {48, 0, 40, 'c', 1}, {48, EMPTY, EMPTY}, {48, 0, EMPTY}), 40,
                  0, 0, 0, 40, 40);
}

TEST(a_pan_lasts_into_other_instruments)
{
    Rendering sound = PLAY_ROWS(STEADY, 2, {48, 0, 64, 'p', 0x40}, {48, 1, 64});
    CHECK_NEAR(left_at(sound, 2 * TICK + 100) / STEADY_LEVEL * 4096, 3927, 0.01);
    CHECK_NEAR(right_at(sound, 2 * TICK + 100) / STEADY_LEVEL * 4096, 1857, 0.01);
}

TEST(unknown_effects_do_nothing)
{
    CHECK(renderings_equal(PLAY_ROWS(WAVES, 2, {48, 0, 64, 'z', 9}, {50, 0, 64, 0xfe, 1}),
                           PLAY_ROWS(WAVES, 2, {48, 0, 64}, {50, 0, 64})));
}
