/* Pitch, loops and interpolation, against 5.9.3.1.2 and 5.9.4.1.1. */
#include <math.h>

#include "tests/bank/rig.h"

static double pitch_of(Synthesizer *rig)
{
    return pitch_between(record(rig, 0.3), 0.05, 0.3);
}

static double pitch_of_key(const Builder *builder, int key)
{
    Synthesizer *rig = rig_of(builder);
    key_on(rig, key, 127);
    return pitch_of(rig);
}

TEST(a_key_is_a_semitone_from_the_next)
{
    Builder builder = builder_make();
    PROGRAM(&builder, 0, 0, SINE, PLAIN);
    for (int key = 21; key <= 108; key += 29)
        CHECK_NEAR(pitch_of_key(&builder, key), 100 * (key - 69), 0.05);
}

TEST(tuning_generators_add_up)
{
    CHECK_NEAR(pitch_of(PLAYING(SINE, {BANK_COARSE_TUNE, -4}, {BANK_FINE_TUNE, -5})), -405, 0.05);
    CHECK_NEAR(pitch_of(PLAYING(SINE, {BANK_ROOT_KEY, 60})), 900, 0.05);
    CHECK_NEAR(pitch_of(PLAYING(SINE, {BANK_ROOT_KEY, 60}, {BANK_SCALE_TUNING, 50})), 450, 0.05);
    CHECK_NEAR(pitch_of(PLAYING(SINE, {BANK_FIXED_KEY, 57})), -1200, 0.05);
}

static int add_sine(Builder *builder, SampleRecipe recipe)
{
    int16_t points[100];
    for (int n = 0; n < 100; n++)
        points[n] = (int16_t)lround(16384 * sin(2 * M_PI * n / 100));
    recipe.points = points;
    recipe.count = recipe.loop_end = 100;
    return builder_sample(builder, recipe);
}

TEST(a_sample_has_its_own_rate_and_correction_and_is_middle_c_if_unpitched)
{
    Builder builder = builder_make();
    int sample =
        add_sine(&builder, (SampleRecipe){.rate = RATE / 2, .root_key = 255, .correction = -4});
    PROGRAM(&builder, 0, 0, sample, PLAIN);
    CHECK_NEAR(pitch_of_key(&builder, 60), -1204, 0.05);
}

TEST(the_right_sample_tunes_a_stereo_pair)
{
    Builder builder = builder_make();
    int left = add_sine(&builder, (SampleRecipe){.rate = RATE, .partner = IMPULSE + 2, .type = 4});
    int right = add_sine(
        &builder, (SampleRecipe){.rate = RATE, .root_key = 69, .partner = IMPULSE + 1, .type = 2});
    builder_instrument(&builder);
    ZONE(&builder, {BANK_LOOP_MODE, 1});
    ZONE(&builder, {BANK_PAN, -500}, {BANK_FINE_TUNE, -30}, {BANK_SAMPLE, left});
    ZONE(&builder, {BANK_PAN, 500}, {BANK_FINE_TUNE, 20}, {BANK_SAMPLE, right});
    builder_preset(&builder, 0, 0);
    ZONE(&builder, {BANK_INSTRUMENT, 0});
    CHECK_NEAR(pitch_of_key(&builder, 69), 20, 0.05);
}

/* STAIRS is at -12, -6 and 0 dB for 0.1 s each. */
TEST(an_unlooped_sample_plays_once)
{
    for (int mode = 0; mode <= 2; mode += 2) {
        Synthesizer *rig = PLAYING(STAIRS, {BANK_LOOP_MODE, mode});
        Take take = record(rig, 0.4);
        CHECK_NEAR(level_at(take, 0.099), -12.04, 0.01);
        CHECK_NEAR(level_at(take, 0.101), -6.02, 0.01);
        CHECK_NEAR(level_at(take, 0.299), 0, 0.01);
        CHECK(peak_level(take, 0.301) < -200);
        CHECK(!rig->is_sounding(rig->context));
    }
}

TEST(a_loop_goes_on_through_the_release_unless_its_mode_is_3)
{
    for (int mode = 1; mode <= 3; mode += 2) {
        Synthesizer *rig = PLAYING(STAIRS, {BANK_LOOP_MODE, mode}, {BANK_VOLUME_RELEASE, 8000});
        CHECK_NEAR(peak_level(record(rig, 0.55), 0.11), -6.02, 0.01);
        key_off(rig, 69);
        Take take = record(rig, 0.2);
        CHECK_NEAR(level_at(take, 0.04), -6.02, 0.1);
        CHECK_NEAR(level_at(take, 0.06), mode == 3 ? 0 : -6.02, 0.1);
        CHECK_EQUAL(rig->is_sounding(rig->context), mode == 1);
    }
}

TEST(offsets_move_the_four_points)
{
    Take take = record(PLAYING(STAIRS, {BANK_LOOP_MODE, 0}, {BANK_START_OFFSET, 4410 - 32768},
                               {BANK_START_COARSE_OFFSET, 1}, {BANK_END_OFFSET, -2205}),
                       0.2);
    CHECK_NEAR(level_at(take, 0.01), -6.02, 0.01);
    CHECK_NEAR(level_at(take, 0.149), 0, 0.01);
    CHECK(peak_level(take, 0.151) < -200);

    take = record(PLAYING(STAIRS, {BANK_LOOP_START_OFFSET, 4410}, {BANK_LOOP_END_OFFSET, 4410}), 1);
    CHECK_NEAR(level_at(take, 0.75), 0, 0.01);
    CHECK_NEAR(level_at(take, 0.85), 0, 0.01);
}

/* The neighbours of STEADY are not silent, and a sanitizer guards the ends of the bank. */
TEST(offsets_never_leave_the_sample)
{
    Take take = record(PLAYING(STEADY, {BANK_LOOP_MODE, 0}, {BANK_START_COARSE_OFFSET, -9},
                               {BANK_END_COARSE_OFFSET, 9}),
                       0.1);
    CHECK_NEAR(take.left[200], FULL, 1e-6);
    CHECK(peak_level(take, 404.0 / RATE) < -200);
    take = record(
        PLAYING(STEADY, {BANK_LOOP_START_COARSE_OFFSET, -9}, {BANK_LOOP_END_COARSE_OFFSET, 9}),
        0.1);
    for (size_t n = 200; n < take.frames; n += 50)
        CHECK_NEAR(take.left[n], FULL, 1e-6);
}

TEST(a_loop_has_no_seam_at_any_speed)
{
    for (int semitones = -25; semitones <= 41; semitones += 11) {
        Take take = record(PLAYING(SINE, {BANK_COARSE_TUNE, semitones}), 0.2);
        double turn = 2 * M_PI / 100 * exp2(semitones / 12.0);
        double worst = 0;
        for (size_t n = 200; n < take.frames; n++)
            worst = fmax(worst, fabs(take.left[n] - FULL * sin(turn * (double)n)));
        CHECK_THAT(decibels(worst / FULL) < -70, "%d: %g dB", semitones, decibels(worst / FULL));
    }
}

TEST(a_loop_may_be_shorter_than_the_interpolator_and_than_a_stride)
{
    Take take = record(PLAYING(STEADY, {BANK_LOOP_END_OFFSET, -199}, {BANK_COARSE_TUNE, 55}), 0.05);
    for (size_t n = 100; n < take.frames; n += 7)
        CHECK_NEAR(take.left[n], FULL, 1e-4);
}

/* The response at a multiple of the sample's Nyquist frequency, in dB. */
static double response(Take impulse, double nyquists)
{
    enum { CENTRE = 32 * 256, REACH = 5 * 256 };
    double turn = M_PI * nyquists / 256;
    double sum = impulse.left[CENTRE];
    for (int n = 1; n < REACH; n++)
        sum += (impulse.left[CENTRE - n] + impulse.left[CENTRE + n]) * cos(turn * n);
    return decibels(sum / 256 / FULL);
}

/* The most that 5.9.4.1.1 lets through in the stop band. */
static double stop_band_limit(double nyquists)
{
    double from_dc_image = fabs(nyquists - 2 * round(nyquists / 2));
    if (from_dc_image <= 0.01)
        return -90;
    return from_dc_image <= 0.2 ? -80 : -60;
}

TEST(the_interpolator_meets_the_standards_mask)
{
    Take impulse = record(PLAYING(IMPULSE, {BANK_LOOP_MODE, 0}, {BANK_COARSE_TUNE, -96}), 0.3);
    for (int percent = 0; percent <= 60; percent += 5)
        CHECK_NEAR(response(impulse, percent / 100.0), 0, 0.5);
    CHECK(response(impulse, 0.833) > -6);

    double previous = 0;
    int percent = 60;
    for (; previous > -80; percent++) {
        double level = response(impulse, percent / 100.0);
        CHECK(level < previous);
        previous = level;
    }
    CHECK(percent < 198);
    for (; percent < 200; percent++)
        CHECK(response(impulse, percent / 100.0) < -80);
    for (; percent < 25600; percent += percent < 1000 ? 1 : 50)
        CHECK(response(impulse, percent / 100.0) < stop_band_limit(percent / 100.0));
}
