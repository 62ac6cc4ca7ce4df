/* Envelopes and LFOs, against 5.9.3.1.2. */
#include <math.h>

#include "runtime/bank/units.h"
#include "tests/bank/rig.h"

TEST(the_volume_envelope_has_six_phases)
{
    Synthesizer *rig =
        PLAYING(STEADY, {BANK_VOLUME_DELAY, timecents(0.1)}, {BANK_VOLUME_ATTACK, timecents(0.2)},
                {BANK_VOLUME_HOLD, timecents(0.1)}, {BANK_VOLUME_DECAY, 0},
                {BANK_VOLUME_SUSTAIN, 240}, {BANK_VOLUME_RELEASE, timecents(0.5)});
    Take take = record(rig, 1);
    CHECK(level_at(take, 0.098) < -200);
    CHECK_NEAR(level_at(take, 0.15), decibels(0.25), 0.05);
    CHECK_NEAR(level_at(take, 0.25), decibels(0.75), 0.05);
    CHECK_NEAR(level_at(take, 0.395), 0, 0.01);
    CHECK_NEAR(level_at(take, 0.525), -12, 0.05); /* 96 dB a second */
    CHECK_NEAR(level_at(take, 0.9), -24, 0.01);

    key_off(rig, 69);
    take = record(rig, 0.37);
    CHECK_NEAR(level_at(take, 0.25), -24 - 48, 0.05);
    CHECK(rig->is_sounding(rig->context));
    record(rig, 0.01); /* -96 dB comes at 0.375 s */
    CHECK(!rig->is_sounding(rig->context));
}

TEST(a_release_starts_from_where_the_attack_has_got_to)
{
    Synthesizer *rig = PLAYING(STEADY, {BANK_VOLUME_ATTACK, 0}, {BANK_VOLUME_RELEASE, 0});
    record(rig, 0.1);
    key_off(rig, 69);
    CHECK_NEAR(level_at(record(rig, 0.2), 0.125), -20 - 12, 0.05);
}

TEST(a_note_released_during_its_delay_never_sounds)
{
    Synthesizer *rig = PLAYING(STEADY, {BANK_VOLUME_DELAY, -1200}, {BANK_VOLUME_RELEASE, 1200});
    record(rig, 0.1);
    key_off(rig, 69);
    CHECK(peak_level(record(rig, 0.6), 0) < -200);
    CHECK(!rig->is_sounding(rig->context));
}

TEST(a_note_of_no_length_is_heard)
{
    Synthesizer *rig = PLAYING(STEADY, PLAIN);
    key_off(rig, 69);
    CHECK_NEAR(peak_level(record(rig, 0.1), 0), 0, 0.01);
    CHECK(!rig->is_sounding(rig->context));
}

TEST(a_note_that_decays_to_nothing_ends_with_its_key_down)
{
    Synthesizer *rig = PLAYING(STEADY, {BANK_VOLUME_DECAY, -2400}, {BANK_VOLUME_SUSTAIN, 1000});
    record(rig, 0.26);
    CHECK(!rig->is_sounding(rig->context));
}

/* The standard's example: 50 timecents a key doubles a time at key 36. */
TEST(the_key_scales_hold_and_decay)
{
    Take take = record(PLAYING(STEADY, {BANK_FIXED_KEY, 36}, {BANK_VOLUME_HOLD, timecents(0.1)},
                               {BANK_KEY_TO_VOLUME_HOLD, 50}, {BANK_VOLUME_DECAY, -1200},
                               {BANK_KEY_TO_VOLUME_DECAY, 100}, {BANK_VOLUME_SUSTAIN, 1000}),
                       0.8);
    CHECK_NEAR(level_at(take, 0.195), 0, 0.01);
    CHECK_NEAR(level_at(take, 0.701), -24, 0.05);
}

static double pitch_at(Take take, double seconds)
{
    return pitch_between(take, seconds - 0.01, seconds + 0.01);
}

TEST(the_modulation_envelope_moves_the_pitch)
{
    Synthesizer *rig =
        PLAYING(SINE, {BANK_MOD_ENVELOPE_TO_PITCH, 100}, {BANK_MOD_DELAY, -3600},
                {BANK_MOD_ATTACK, -3600}, {BANK_MOD_HOLD, -3600}, {BANK_MOD_DECAY, -1200},
                {BANK_MOD_SUSTAIN, 600}, {BANK_MOD_RELEASE, 0}, {BANK_VOLUME_RELEASE, 8000});
    Take take = record(rig, 1);
    CHECK_NEAR(pitch_at(take, 0.1), 0, 0.1);
    CHECK(pitch_at(take, 0.1875) > 80); /* convex, half-way through the attack */
    CHECK_NEAR(pitch_at(take, 0.3), 100, 0.1);
    CHECK_NEAR(pitch_at(take, 0.5), 75, 0.5);
    CHECK_NEAR(pitch_at(take, 0.9), 40, 0.1);
    key_off(rig, 69);
    take = record(rig, 0.6);
    CHECK_NEAR(pitch_at(take, 0.3), 10, 0.5);
    CHECK_NEAR(pitch_at(take, 0.5), 0, 0.1);
}

TEST(both_lfos_wait_and_then_rise_as_triangles)
{
    int one_hertz = cents_of_hertz(1);
    Take takes[] = {
        record(PLAYING(SINE, {BANK_VIBRATO_TO_PITCH, 100}, {BANK_VIBRATO_DELAY, -2400},
                       {BANK_VIBRATO_FREQUENCY, one_hertz}),
               1.5),
        record(PLAYING(SINE, {BANK_MOD_LFO_TO_PITCH, 100}, {BANK_MOD_LFO_DELAY, -2400},
                       {BANK_MOD_LFO_FREQUENCY, one_hertz}),
               1.5),
    };
    for (size_t n = 0; n < 2; n++) {
        CHECK_NEAR(pitch_at(takes[n], 0.2), 0, 0.1);
        CHECK_NEAR(pitch_at(takes[n], 0.45), 80, 1);
        CHECK_NEAR(pitch_at(takes[n], 0.875), -50, 1);
        CHECK_NEAR(pitch_at(takes[n], 1.375), 50, 1);
    }
}

TEST(the_modulation_lfo_raises_and_then_lowers_the_volume)
{
    Take take = record(
        PLAYING(STEADY, {BANK_MOD_LFO_TO_VOLUME, 100}, {BANK_MOD_LFO_FREQUENCY, cents_of_hertz(1)}),
        1);
    CHECK_NEAR(level_at(take, 0.25), 10, 0.05);
    CHECK_NEAR(level_at(take, 0.75), -10, 0.05);
}

TEST(the_unit_conversions_agree_with_the_c_library)
{
    for (int cents = -16000; cents <= 16000; cents += 37) {
        double ratio = exp2(cents / 1200.0);
        CHECK_NEAR(ratio_from_cents(cents) / ratio, 1, 1e-8);
        CHECK_NEAR(attenuation_from_gain(ratio) / 200, -log10(ratio), 1e-8);
        CHECK_NEAR(sine_of_half_turns(cents / 32000.0), sin(M_PI * cents / 32000), 1e-8);
    }
    CHECK_NEAR(hertz_from_cents(6900), 440, 1e-5);
}
