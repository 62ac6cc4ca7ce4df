/* grain and fof, against sums of grains written out by formula. */
#include "tests/opcodes/rig.h"

enum { FRAMES = 2000 };

static Table staircase(void)
{
    return TABLE_OF(0.25F, 1, 0.75F, 0.5F);
}

/* Ticks come every 320 frames, the first in frame 319; a grain starts in the 16th frame from it. */
static double overlapping_grains(Table wave, double n)
{
    const double life = 0.0251F * (double)RATE;
    double sum = 0;
    for (int start = 319 + 15; start <= n; start += 320) {
        double age = n - start;
        if (age + 1 <= life)
            sum += 0.5 * read_cycle(wave, (0.25 + age * 700 / RATE) * wave.length) *
                   at(staircase().points, 4 * (age + 1) / life);
    }
    return sum;
}

TEST(grains_of_a_cycle_overlap)
{
    Table wave = table_of(white_noise(50), 50);
    CHECK_FORMULA(PLAY(GRAIN, FRAMES, T(wave), T(staircase()), N(100), N(700), N(0.5), N(0.0251),
                       N(0.0005), N(0.25)),
                  FRAMES, 1e-6, overlapping_grains(wave, n));
    CHECK_FORMULA(
        PLAY(GRAIN, FRAMES, T(wave), T(staircase()), N(100), N(700), N(1), N(1), N(0.01), N(0)),
        FRAMES, 0, 0);
    CHECK_REPORTS("phase must be from 0 to 1, but is 2", GRAIN, T(wave), T(wave), N(1), N(1), N(1),
                  N(1), N(0), N(2));
}

TEST(grains_of_a_sample_play_it_once_or_round_its_loop)
{
    Table sound = TABLE_OF(0, 1, 2, 3, 4, 5, 6, 7);
    sound.sampling_rate = RATE;
    Table flat = TABLE_OF(1);
    CHECK_LIST(PLAY(GRAIN, 330, T(sound), T(flat), N(100), N(9), N(1), N(0.005), N(0), N(0.5)) +
                   318,
               0, 0, 4, 5, 6, 7, 0, 0);
    sound.base_frequency = 50;
    sound.loop_start = 2;
    sound.loop_end = 6;
    CHECK_LIST(PLAY(GRAIN, 330, T(sound), T(flat), N(100), N(75), N(1), N(0.005), N(0), N(0.5)) +
                   318,
               0, 0, 4, 5.5F, 3, 4.5F, 2);
}

TEST(too_many_grains_are_reported)
{
    Table one = TABLE_OF(1);
    Outcome outcome =
        play_trial(TRIAL(GRAIN, 4100, T(one), T(one), N(RATE), N(1), N(1), N(9), N(0), N(0)));
    CHECK_CONTAINS(outcome.messages, "more than 4096 grains");
    CHECK_EQUAL(outcome.values[4099], 4096);
}

static double formant_wave(double n, double fundamental, double formant, double duration)
{
    double sum = 0;
    for (int k = 0; k * RATE / fundamental <= n; k++) {
        double age = n / RATE - k / fundamental;
        if (age <= duration)
            sum += sin(TAU * formant * age) * pow(sin(M_PI * age / duration), 2);
    }
    return sum;
}

TEST(fof_starts_a_formant_grain_with_each_cycle_of_the_fundamental)
{
    enum { POINTS = 4096 };
    Table sine = table_of(sine_wave(POINTS, 1.0 / POINTS), POINTS);
    Table hann = table_of(TABULATE(POINTS, pow(sin(M_PI * n / POINTS), 2)), POINTS);
    CHECK_FORMULA(PLAY(FOF, FRAMES, N(137), N(800), T(sine), T(hann), N(0.02)), FRAMES, 3e-6,
                  formant_wave(n, 137, 800, 0.02F));
}
