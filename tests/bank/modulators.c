/* Levels, zones and modulators, against 5.9.3.2 and 5.9.3.3. */
#include <math.h>

#include "tests/bank/rig.h"

enum { CC = MODULATOR_IS_CONTROLLER, BREATH = CC | 2, FOOT = CC | 4 };

static double level_of(const Builder *builder, int key, int velocity)
{
    Synthesizer *rig = rig_of(builder);
    key_on(rig, key, velocity);
    return decibels(settled_level(rig));
}

TEST(attenuation_is_in_units_of_0_04_db)
{
    CHECK_NEAR(decibels(settled_level(PLAYING(STEADY, {BANK_ATTENUATION, 60}))), -2.4, 0.001);
    CHECK_NEAR(settled_level(PLAYING(STEADY, {BANK_ATTENUATION, -60})), 1, 1e-6);
}

TEST(velocity_volume_and_expression_count_by_their_squares)
{
    Builder builder = builder_make();
    PROGRAM(&builder, 0, 0, STEADY, PLAIN);
    Synthesizer *rig = rig_of(&builder);
    key_on(rig, 69, 64);
    CHECK_NEAR(settled_level(rig), pow(64 / 127.0, 2), 1e-5);
    control(rig, CONTROLLER_VOLUME, 100);
    control(rig, CONTROLLER_EXPRESSION, 90);
    CHECK_NEAR(settled_level(rig), pow(64.0 * 100 * 90 / 127 / 127 / 127, 2), 1e-5);
    CHECK_NEAR(settled_level(PLAYING(STEADY, {BANK_FIXED_VELOCITY, 32})), pow(32 / 127.0, 2), 1e-5);
}

TEST(pan_and_sends_are_the_standards_shares)
{
    Synthesizer *rig =
        PLAYING(STEADY, {BANK_PAN, -250}, {BANK_REVERB_SEND, 250}, {BANK_CHORUS_SEND, 2000});
    Take take = record(rig, 0.02);
    CHECK_NEAR(take.left[500], 0.5 * 0.75, 1e-6);
    CHECK_NEAR(take.right[500], 0.5 * 0.25, 1e-6);
    CHECK_NEAR(take.reverb[500], 0.5 * 0.25, 1e-6);
    CHECK_NEAR(take.chorus[500], 0.5, 1e-6);

    rig = PLAYING(STEADY, PLAIN);
    control(rig, CONTROLLER_PAN, 80);
    control(rig, CONTROLLER_REVERB, 64);
    control(rig, CONTROLLER_CHORUS, 32);
    take = record(rig, 0.02);
    CHECK_NEAR(take.right[500], 0.5 * 0.75, 1e-6);
    CHECK_NEAR(take.reverb[500], 0.5 * 0.1, 1e-6);
    CHECK_NEAR(take.chorus[500], 0.5 * 0.05, 1e-6);
}

TEST(a_later_soundfont_pans_at_constant_power_over_the_controllers_whole_range)
{
    Builder builder = builder_make();
    builder.minor_version = 1;
    PROGRAM(&builder, 0, 0, STEADY, PLAIN);
    Synthesizer *rig = rig_of(&builder);
    control(rig, CONTROLLER_PAN, 96);
    key_on(rig, 69, 127);
    Take take = record(rig, 0.02);
    CHECK_NEAR(take.left[500], 0.5 * cos(M_PI * 3 / 8), 1e-6);
    CHECK_NEAR(take.right[500], 0.5 * sin(M_PI * 3 / 8), 1e-6);
}

/* The gain of a filter at the sine's own pitch, less what velocity and panning do. */
static double filter_gain(Builder *builder, int velocity)
{
    Synthesizer *rig = rig_of(builder);
    key_on(rig, 69, velocity);
    double centre = builder->minor_version == 0 ? 0 : decibels(M_SQRT2);
    return peak_level(record(rig, 0.2), 0.1) - 2 * decibels(velocity / 127.0) - centre;
}

static double butterworth(double cents_above_cutoff)
{
    return -10 * log10(1 + exp2(4 * cents_above_cutoff / 1200));
}

TEST(soft_notes_are_duller_as_each_version_has_it)
{
    Builder builder = builder_make();
    PROGRAM(&builder, 0, 0, SINE, {BANK_CUTOFF, cents_of_hertz(441)});
    CHECK_NEAR(filter_gain(&builder, 63), butterworth(1200), 0.05);
    CHECK_NEAR(filter_gain(&builder, 95), butterworth(600), 0.05);
    builder.minor_version = 1;
    CHECK_NEAR(filter_gain(&builder, 63), butterworth(1200), 0.05);
    CHECK_NEAR(filter_gain(&builder, 95), butterworth(0), 0.05);
    builder.minor_version = 4;
    CHECK_NEAR(filter_gain(&builder, 95), butterworth(600), 0.05);
}

TEST(a_bank_may_cancel_that_in_either_form)
{
    for (int form = 0; form < 4; form++) {
        Builder builder = builder_make();
        builder.minor_version = form < 2 ? 1 : 4;
        builder_instrument(&builder);
        ZONE(&builder, {BANK_CUTOFF, cents_of_hertz(441)}, {BANK_LOOP_MODE, 1},
             {BANK_SAMPLE, SINE});
        builder_modulator(&builder, 0x102, BANK_CUTOFF, 0, form % 2 ? 0xD02 : 0, 0);
        builder_preset(&builder, 0, 0);
        ZONE(&builder, {BANK_INSTRUMENT, 0});
        CHECK_NEAR(filter_gain(&builder, 40), butterworth(0), 0.05);
    }
}

TEST(the_modulation_wheel_and_pressure_add_vibrato)
{
    Synthesizer *rig = PLAYING(SINE, {BANK_VIBRATO_FREQUENCY, cents_of_hertz(1)});
    control(rig, CONTROLLER_MODULATION, 64);
    send_message(rig, 0, MIDI_CHANNEL_PRESSURE, 32, 0);
    CHECK_NEAR(pitch_between(record(rig, 0.25), 0.19, 0.21), 0.8 * (25 + 12.5), 0.5);
}

TEST(zones_split_by_key_and_velocity_and_presets_add_to_instruments)
{
    Builder builder = builder_make();
    builder_instrument(&builder);
    ZONE(&builder, {BANK_ATTENUATION, 100}, {BANK_LOOP_MODE, 1});
    ZONE(&builder, {BANK_KEY_RANGE, RANGE(40, 59)}, {BANK_SAMPLE, STEADY});
    ZONE(&builder, {BANK_KEY_RANGE, RANGE(60, 127)}, {BANK_VELOCITY_RANGE, RANGE(127, 127)},
         {BANK_ATTENUATION, 999}, {BANK_ATTENUATION, 200}, {BANK_SAMPLE, STEADY});
    ZONE(&builder, {BANK_ATTENUATION, 0}); /* only the first zone can be global */
    builder_preset(&builder, 0, 0);
    ZONE(&builder, {BANK_ATTENUATION, 50}, {BANK_FIXED_VELOCITY, 1}); /* not for presets */
    ZONE(&builder, {BANK_KEY_RANGE, RANGE(0, 69)}, {BANK_INSTRUMENT, 0});
    ZONE(&builder, {BANK_KEY_RANGE, RANGE(70, 80)}, {BANK_ATTENUATION, -25}, {BANK_INSTRUMENT, 0},
         {BANK_ATTENUATION, 999});
    CHECK_NEAR(level_of(&builder, 59, 127), -6, 0.01);
    CHECK_NEAR(level_of(&builder, 60, 127), -10, 0.01);
    CHECK_NEAR(level_of(&builder, 70, 127), -7, 0.01);
    CHECK(level_of(&builder, 39, 127) < -200);
    CHECK(level_of(&builder, 81, 127) < -200);
    CHECK(level_of(&builder, 60, 126) < -200);
}

TEST(local_modulators_replace_global_ones_and_a_presets_add)
{
    Builder builder = builder_make();
    builder_instrument(&builder);
    ZONE(&builder, {BANK_LOOP_MODE, 1});
    builder_modulator(&builder, BREATH, BANK_ATTENUATION, 900, 0, 0);
    builder_modulator(&builder, MODULATOR_VELOCITY | 0x500, BANK_ATTENUATION, 0, 0, 0);
    ZONE(&builder, {BANK_SAMPLE, STEADY});
    builder_modulator(&builder, BREATH, BANK_ATTENUATION, 200, 0, 0);
    builder_modulator(&builder, BREATH | 0x1000, BANK_ATTENUATION, 900, 0, 0); /* unknown curve */
    builder_modulator(&builder, FOOT, BANK_ATTENUATION, 900, 0, 1);            /* and transform */
    builder_preset(&builder, 0, 0);
    ZONE(&builder, {BANK_INSTRUMENT, 0});
    builder_modulator(&builder, BREATH, BANK_ATTENUATION, 40, 0, 0);
    builder_modulator(&builder, BREATH, BANK_ATTENUATION, -80, FOOT, 2);
    Synthesizer *rig = rig_of(&builder);
    key_on(rig, 69, 30);
    CHECK_NEAR(decibels(settled_level(rig)), 0, 0.01);
    control(rig, 2, 64);
    control(rig, 4, 32);
    CHECK_NEAR(decibels(settled_level(rig)), -10 - 2 - 1, 0.01);
}

/* The output of a modulator of amount 1, read off the pan. */
static double source_level(unsigned source, int value)
{
    Builder builder = builder_make();
    PROGRAM(&builder, 0, 0, STEADY, PLAIN);
    builder_modulator(&builder, source, BANK_PAN, 500, 0, 0);
    Synthesizer *rig = rig_of(&builder);
    key_on(rig, 32, 127);
    control(rig, 2, value);
    send_message(rig, 0, MIDI_KEY_PRESSURE, 32, value);
    send_message(rig, 0, MIDI_KEY_PRESSURE, 33, 0);
    return 1 - settled_level(rig);
}

TEST(sources_have_four_curves_two_directions_and_two_polarities)
{
    CHECK_NEAR(source_level(BREATH | MODULATOR_IS_FALLING, 0), 127 / 128.0, 1e-3);
    CHECK_NEAR(source_level(BREATH | MODULATOR_IS_BIPOLAR, 0), -1, 1e-3);
    CHECK_NEAR(source_level(BREATH | MODULATOR_IS_BIPOLAR, 127), 63 / 64.0, 1e-3);
    CHECK_NEAR(source_level(BREATH | MODULATOR_SWITCH, 63), 0, 1e-3);
    CHECK_NEAR(source_level(BREATH | MODULATOR_SWITCH, 64), 1, 1e-3);
    CHECK_NEAR(source_level(BREATH | MODULATOR_SWITCH | MODULATOR_IS_BIPOLAR, 63), -1, 1e-3);
    CHECK_NEAR(source_level(BREATH | MODULATOR_CONCAVE, 100), -40 * log10(27 / 127.0) / 96, 1e-3);
    CHECK_NEAR(source_level(BREATH | MODULATOR_CONVEX, 27), 1 + 40 * log10(27 / 127.0) / 96, 1e-3);
    CHECK_NEAR(source_level(BREATH | MODULATOR_CONCAVE | MODULATOR_IS_BIPOLAR, 32),
               40 * log10(0.5) / 96, 1e-3);
    CHECK_NEAR(source_level(MODULATOR_KEY, 0), 0.25, 1e-3);
    CHECK_NEAR(source_level(MODULATOR_KEY_PRESSURE, 96), 0.75, 1e-3);
}
