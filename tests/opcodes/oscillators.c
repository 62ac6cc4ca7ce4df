/* Oscillators, phasors, sample players, buzz and pluck, against 5.5.6 and 5.5.7. */
#include "tests/opcodes/rig.h"

enum { FRAMES = 1000 };

/* The phase of each frame: 0, and then the sum of the later frames' own steps. */
static const double *phases_of(const float *frequencies, size_t count)
{
    double *phases = ARENA_ARRAY(test_arena(), double, count);
    for (size_t n = 1; n < count; n++)
        phases[n] = phases[n - 1] + frequencies[n] / (double)RATE;
    return phases;
}

static Table sampled(Table table, float rate, float base, double loop_start, double loop_end)
{
    table.sampling_rate = rate;
    table.base_frequency = base;
    table.loop_start = loop_start;
    table.loop_end = loop_end;
    return table;
}

TEST(oscil_reads_tables_of_any_length_at_a_steady_frequency)
{
    static const size_t lengths[] = {1, 2, 7, 64, 1000};
    static const float frequencies[] = {440.5F, -3000.25F, 0, 50000};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        Table table = table_of(white_noise(lengths[i]), lengths[i]);
        for (size_t k = 0; k < COUNT_OF(frequencies); k++)
            CHECK_FORMULA(PLAY(OSCIL, FRAMES, T(table), N(frequencies[k])), FRAMES, 2e-6,
                          read_cycle(table, n * frequencies[k] / RATE * table.length));
    }
}

TEST(oscil_advances_by_each_frames_own_frequency)
{
    const float *frequencies = TABULATE(FRAMES, 300 + 2000 * sin(n / 40));
    const double *phases = phases_of(frequencies, FRAMES);
    for (size_t length = 255; length <= 256; length++) {
        Table table = table_of(white_noise(length), length);
        CHECK_FORMULA(PLAY(OSCIL, FRAMES, T(table), A(frequencies)), FRAMES, 2e-6,
                      read_cycle(table, phases[(size_t)n] * table.length));
    }
}

TEST(oscil_keeps_its_place_in_a_long_table)
{
    enum { LENGTH = 300000, LONG = 20000 };
    Table table = table_of(sine_wave(LENGTH, 0.05), LENGTH);
    const float frequency = (float)RATE / LENGTH;
    CHECK_FORMULA(PLAY(OSCIL, LONG, T(table), N(frequency)), LONG, 1e-4,
                  read_cycle(table, n * frequency / RATE * LENGTH));
}

TEST(oscil_stops_after_its_loops)
{
    Table table = TABLE_OF(1, 2, 3, 4);
    CHECK_LIST(PLAY(OSCIL, 10, T(table), N(RATE / 4.0), N(2)), 0, 1, 2, 3, 4, 1, 2, 3, 4, 0, 0);
    CHECK_FORMULA(PLAY(OSCIL, FRAMES, T(table), N(100), N(2.6)), FRAMES, 1e-6,
                  n < 960 ? read_cycle(table, n / 80) : 0);
    CHECK_LIST(PLAY(OSCIL, 7, T(table), N(-RATE / 4.0), N(2)), 0, 1, 4, 3, 2, 1, 0, 0);
    CHECK_LIST(PLAY(OSCIL, 6, T(table), N(RATE / 4.0), N(-1)), 0, 1, 2, 3, 4, 1, 2);
    CHECK_REPORTS("oscil: the number of loops must be above 0, or -1, but is 0", OSCIL, T(table),
                  N(1), N(0));
}

TEST(koscil_steps_at_the_control_rate)
{
    Table table = TABLE_OF(1, 2, 3, 4);
    CHECK_LIST(PLAY(KOSCIL, 10, T(table), N(CONTROL_RATE / 8.0), N(1)), 0, 1, 1.5F, 2, 2.5F, 3,
               3.5F, 4, 2.5F, 0, 0);
    CHECK_LIST(PLAY(KOSCIL, 5, T(table), N(CONTROL_RATE * 500.25)), 0, 1, 2, 3, 4, 1);
}

TEST(phasors_wrap_in_both_directions_and_never_reach_one)
{
    CHECK_FORMULA(PLAY(APHASOR, FRAMES, N(100)), FRAMES, 1e-7, fmod(n, 320) / 320);
    CHECK_FORMULA(PLAY(APHASOR, FRAMES, N(-100)), FRAMES, 1e-7, fmod(3200 - n, 320) / 320);
    CHECK_FORMULA(PLAY(KPHASOR, 400, N(1)), 400, 1e-7, fmod(n, CONTROL_RATE) / CONTROL_RATE);
    const float *frequencies = TABULATE(FRAMES, 123.4 - n);
    const double *phases = phases_of(frequencies, FRAMES);
    CHECK_FORMULA(PLAY(APHASOR, FRAMES, A(frequencies)), FRAMES, 1e-7,
                  phases[(size_t)n] - floor(phases[(size_t)n]));
}

TEST(loscil_plays_up_to_its_loop_and_round_it)
{
    Table ramp = sampled(table_of(TABULATE(500, n), 500), RATE / 2.0F, 200, 100, 350);
    /* 0.5 * 310 / 200 points a frame */
    CHECK_FORMULA(PLAY(LOSCIL, FRAMES, T(ramp), N(310)), FRAMES, 1e-4,
                  n * 0.775 <= 350 ? n * 0.775 : 100 + fmod(n * 0.775 - 100, 250));
    CHECK_FORMULA(PLAY(LOSCIL_DRAFT, FRAMES, T(ramp), N(310)), FRAMES, 1e-4,
                  100 + fmod(n * 0.775, 250));
    CHECK_LIST(PLAY(LOSCIL, 8, T(ramp), N(100), N(50), N(2), N(5)), 0, 0, 1, 2, 3, 4, 5, 3, 4);
    CHECK_LIST(PLAY(LOSCIL, 6, T(sampled(TABLE_OF(0, 1, 2, 3), RATE, 1, 0, 0)), N(1)), 0, 0, 1, 2,
               3, 1, 2);
    CHECK_REPORTS("base frequency must be above 0, but is 0", LOSCIL, T(TABLE_OF(1, 2, 3)), N(1));
    CHECK_REPORTS("start must be before its end", LOSCIL, T(ramp), N(1), N(1), N(9), N(9));
}

TEST(loscil_backwards_stops_at_the_start_or_stays_in_its_loop)
{
    Table ramp = sampled(table_of(TABULATE(10, n), 10), RATE, 1, 4, 8);
    CHECK_LIST(PLAY(LOSCIL, 6, T(ramp), A(FLOATS(1, 1, 1, -1, -3, 1))), 0, 0, 1, 2, 1, 0, 1);
    CHECK_LIST(PLAY(LOSCIL, 6, T(ramp), A(FLOATS(0, 5, -1, -1, -1, -5))), 0, 0, 5, 4, 7, 6, 5);
    Table longer = sampled(table_of(TABULATE(900, n), 900), RATE, 1, 50, 800);
    CHECK_FORMULA(PLAY(LOSCIL, FRAMES, T(longer), K(FLOATS(1, -1, -1, -1, -1))), FRAMES, 0,
                  n < 200    ? n
                  : n <= 348 ? 398 - n
                             : 1148 - n);
}

TEST(doscil_plays_once_at_the_tables_rate)
{
    Table table = sampled(table_of(white_noise(300), 300), 11025, 0, 0, 0);
    CHECK_FORMULA(PLAY(DOSCIL, FRAMES, T(table)), FRAMES, 1e-6,
                  n * 11025 / RATE < 300 ? read_cycle(table, n * 11025 / RATE) : 0);
    CHECK_LIST(PLAY(DOSCIL, 5, T(sampled(TABLE_OF(1, 2, 3), RATE, 0, 0, 0))), 0, 1, 2, 3, 0, 0);
}

static double partials(double phase, int first, int count, double rolloff, bool is_normalised)
{
    double sum = 0;
    double scale = 0;
    for (int j = 0; j < count; j++) {
        sum += pow(rolloff, j) * cos(TAU * (first + j) * phase);
        scale += pow(fabs(rolloff), j);
    }
    return is_normalised ? sum / scale : sum;
}

TEST(buzz_equals_the_sum_of_its_partials)
{
    static const float rolloffs[] = {0, 0.7F, 0.99999F, 1, -1, -0.5F, 1.25F, -1.25F};
    for (size_t i = 0; i < COUNT_OF(rolloffs); i++) {
        float rolloff = rolloffs[i];
        for (int count = 19; count <= 20; count++)
            CHECK_FORMULA(PLAY(BUZZ, 400, N(100), N(count - 1), N(2), N(rolloff)), 400, 3e-6,
                          partials(n / 320, 3, count, rolloff, true));
        CHECK_FORMULA(PLAY(BUZZ_DRAFT, 400, N(-77), N(3), N(1), N(rolloff)), 400, 1e-5,
                      partials(n * 77 / RATE, 1, 4, rolloff, false));
    }
    CHECK_REPORTS("lowest harmonic must be at least 0", BUZZ, N(1), N(1), N(-1), N(1));
}

TEST(buzz_fills_the_band_up_to_the_nyquist_frequency)
{
    const float *frequencies = TABULATE(FRAMES, 700.5 + 3 * n);
    const double *phases = phases_of(frequencies, FRAMES);
    CHECK_FORMULA(
        PLAY(BUZZ, FRAMES, A(frequencies), N(0), N(1), N(0.9)), FRAMES, 3e-6,
        partials(phases[(size_t)n], 2, (int)(RATE / 2.0 / at(frequencies, n)) - 1, 0.9F, true));
    CHECK_FORMULA(PLAY(BUZZ, 20, N(20000), N(0), N(0), N(1)), 20, 0, 0);
}

TEST(pluck_smooths_its_buffer_every_so_many_frames)
{
    enum { LENGTH = 11, EVERY = 70 };
    const float *initial = FLOATS(1, -0.5F, 0.25F, 0);
    Table buffer = table_of(TABULATE(LENGTH, initial[(size_t)n % 4]), LENGTH);
    float *expected = new_floats(FRAMES);
    for (size_t frame = 0; frame < FRAMES; frame++) {
        if (frame > 0 && frame % EVERY == 0)
            buffer = table_of(
                TABULATE(LENGTH, 0.9 *
                                     (read_cycle(buffer, n - 2) + read_cycle(buffer, n - 1) +
                                      read_cycle(buffer, n) + read_cycle(buffer, n + 1) +
                                      read_cycle(buffer, n + 2)) /
                                     5),
                LENGTH);
        expected[frame] = (float)read_cycle(buffer, (double)frame * 523 / RATE * LENGTH);
    }
    CHECK_FORMULA(PLAY(PLUCK, FRAMES, N(523), N(LENGTH), T(table_of(initial, 4)), N(0.9), N(EVERY)),
                  FRAMES, 1e-6, at(expected, n));
    CHECK_LIST(PLAY(PLUCK, 3, N(1), N(1), T(TABLE_OF(1)), N(0.5), N(1)), 1e-7, 1, 0.5F, 0.25F);
    CHECK_REPORTS("length must be above 0", PLUCK, N(1), N(0), T(buffer), N(1), N(1));
}

TEST(table_properties_are_read_and_set)
{
    Table table = sampled(TABLE_OF(1, 2, 3, 4, 5), 8000, 220, 1, 3);
    CHECK_LIST(PLAY(FTLEN, 2, T(table)), 0, 5, 5);
    CHECK_LIST(PLAY(FTSR, 1, T(table)), 0, 8000);
    CHECK_LIST(PLAY(FTBASECPS, 1, T(table)), 0, 220);
    CHECK_LIST(PLAY(FTLOOP, 1, T(table)), 0, 1);
    CHECK_LIST(PLAY(FTLOOPEND, 1, T(table)), 0, 3);
    CHECK_LIST(PLAY(FTSETLOOP, 1, T(table), N(2)), 0, 2);
    CHECK_EQUAL(play_trial(TRIAL(FTSETLOOP, 1, T(table), N(2))).tables[0].loop_start, 2);
    CHECK_EQUAL(play_trial(TRIAL(FTSETEND, 1, T(table), N(5))).tables[0].loop_end, 5);
    CHECK_EQUAL(play_trial(TRIAL(FTSETBASE, 1, T(table), N(9))).tables[0].base_frequency, 9);
    CHECK_EQUAL(play_trial(TRIAL(FTSETSR, 1, T(table), N(9))).tables[0].sampling_rate, 9);
    CHECK_EQUAL(play_trial(TRIAL(FTSETEND, 1, T(table), N(6))).tables[0].loop_end, 3);
    CHECK_REPORTS("from 0 to the table's length, but is -1", FTSETLOOP, T(table), N(-1));
    CHECK_REPORTS("above 0", FTSETSR, T(table), N(0));
}
