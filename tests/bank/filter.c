/* The filter, against 5.9.4.1.3. */
#include <math.h>
#include <string.h>

#include "tests/bank/rig.h"

static double gain_at(double hertz, double cutoff, int resonance)
{
    int cents = (int)lround(1200 * log2(hertz / 441));
    Synthesizer *rig = PLAYING(SINE, {BANK_COARSE_TUNE, cents / 100}, {BANK_FINE_TUNE, cents % 100},
                               {BANK_CUTOFF, cents_of_hertz(cutoff)}, {BANK_RESONANCE, resonance});
    return peak_level(record(rig, 0.3), 0.2);
}

TEST(the_cutoff_is_3_db_down_and_the_slope_12_db_an_octave)
{
    for (int cutoff = 200; cutoff <= 6400; cutoff *= 2)
        CHECK_NEAR(gain_at(cutoff, cutoff, 0), -3.01, 0.05);
    CHECK_NEAR(gain_at(50, 800, 0), 0, 0.01);
    CHECK_NEAR(gain_at(800, 200, 0) - gain_at(1600, 200, 0), 12, 0.1);
}

TEST(resonance_raises_the_peak_and_lowers_the_rest_by_half_each)
{
    for (int resonance = 30; resonance <= 300; resonance += 90) {
        /* A two-pole filter whose peak is P has it at (1 - 1 / P^2)^(1/4) of its cutoff. */
        double peak_hertz = 1500 * pow(1 - pow(10, -resonance / 100.0), 0.25);
        CHECK_NEAR(gain_at(peak_hertz, 1500, resonance), resonance / 20.0, 0.1);
        Synthesizer *rig =
            PLAYING(STEADY, {BANK_CUTOFF, cents_of_hertz(1500)}, {BANK_RESONANCE, resonance});
        CHECK_NEAR(level_at(record(rig, 0.2), 0.19), -resonance / 20.0, 0.01);
    }
}

TEST(an_open_filter_leaves_the_sound_alone)
{
    Take take = record(PLAYING(SINE, PLAIN), 0.05);
    for (size_t n = 200; n < take.frames; n += 3)
        CHECK_EQUAL(take.left[n], round(16384 * sin(2 * M_PI * (double)(n % 100) / 100)) / 65536);
}

TEST(the_envelope_and_the_lfo_move_the_cutoff)
{
    int octave_below = cents_of_hertz(220.5);
    Take take = record(
        PLAYING(SINE, {BANK_CUTOFF, octave_below}, {BANK_MOD_ENVELOPE_TO_CUTOFF, 1200}), 0.2);
    CHECK_NEAR(peak_level(take, 0.1), -3.01, 0.05);
    take = record(PLAYING(SINE, {BANK_CUTOFF, octave_below}, {BANK_MOD_LFO_TO_CUTOFF, 1200},
                          {BANK_MOD_LFO_FREQUENCY, cents_of_hertz(0.25)}),
                  2);
    CHECK_NEAR(peak_level(take, 0.1), -3.01, 0.05);
}

TEST(the_wildest_sweep_stays_finite)
{
    Take take = record(PLAYING(STAIRS, {BANK_CUTOFF, 7000}, {BANK_MOD_LFO_TO_CUTOFF, 12000},
                               {BANK_MOD_LFO_FREQUENCY, 4500}, {BANK_RESONANCE, 960}),
                       2);
    size_t wild = 0;
    for (size_t n = 0; n < take.frames; n++)
        wild += fabsf(take.left[n]) < 1 ? 0 : 1;
    CHECK_EQUAL(wild, 0);
}

TEST(a_layer_sounds_the_same_in_any_lane)
{
    Builder builder = builder_make();
    PROGRAM(&builder, 0, 0, SINE, {BANK_CUTOFF, 7000}, {BANK_RESONANCE, 90}, {BANK_PAN, -500});
    PROGRAM(&builder, 0, 1, STAIRS, {BANK_CUTOFF, 9000}, {BANK_PAN, 500});
    Take alone = {0};
    for (int others = 0; others <= 17; others++) {
        Synthesizer *rig = rig_of(&builder);
        send_message(rig, 1, MIDI_PROGRAM_CHANGE, 1, 0);
        for (int n = 0; n < others; n++)
            send_message(rig, 1, MIDI_NOTE_ON, 50 + n, 100);
        key_on(rig, 70, 100);
        Take take = record(rig, 0.05);
        alone = others == 0 ? take : alone;
        CHECK(peak_level(take, 0) > -20);
        CHECK(memcmp((const void *)take.left, alone.left, take.frames * sizeof(float)) == 0);
    }
}
