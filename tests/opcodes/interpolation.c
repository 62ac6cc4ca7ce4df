/* Band-limited interpolation, against the pass and stop bands of 5.5.6.9. */
#include "tests/opcodes/rig.h"

enum { LENGTH = 400, FRAMES = 600 };

#define MINUS_80_DB 1e-4

/* A sinusoid's images are what interpolation gets wrong, so the largest error bounds them all. */
TEST(fine_tableread_is_80_db_clean_up_to_95_percent_of_nyquist)
{
    const float *positions = TABULATE(FRAMES, fmod(n * 0.6180339, LENGTH));
    for (int cycles = 1; cycles <= 190; cycles += 9) {
        Table table = table_of(sine_wave(LENGTH, (double)cycles / LENGTH), LENGTH);
        CHECK_FORMULA(PLAY_FINELY(TABLEREAD, FRAMES, T(table), A(positions)), FRAMES,
                      2 * MINUS_80_DB, sin(TAU * cycles * at(positions, n) / LENGTH));
    }
}

TEST(the_nearest_image_is_80_db_down)
{
    enum { OVERSAMPLING = 8, COUNT = LENGTH * OVERSAMPLING };
    const float *positions = TABULATE(COUNT, n / OVERSAMPLING);
    for (int cycles = 184; cycles <= 190; cycles++) {
        Table table = table_of(sine_wave(LENGTH, (double)cycles / LENGTH), LENGTH);
        const float *fine = PLAY_FINELY(TABLEREAD, COUNT, T(table), A(positions));
        CHECK_NEAR(amplitude_at(fine, COUNT, (double)cycles / COUNT), 1, MINUS_80_DB);
        CHECK_NEAR(amplitude_at(fine, COUNT, (double)(LENGTH - cycles) / COUNT), 0, MINUS_80_DB);
    }
}

TEST(tableread_gives_whole_points_exactly_and_checks_its_index)
{
    Table table = TABLE_OF(3, -1, 4, 1);
    CHECK_LIST(PLAY_FINELY(TABLEREAD, 5, T(table), A(FLOATS(0, 1, 2, 3, 4))), 0, 3, -1, 4, 1, 3);
    CHECK_LIST(PLAY(TABLEREAD, 2, T(table), A(FLOATS(0.25F, 3.5F))), 0, 2, 2);
    CHECK_REPORTS("index must be from 0 to the table's length, but is 4.5", TABLEREAD, T(table),
                  N(4.5));
}

TEST(fine_oscillators_make_a_pure_tone_of_a_tiny_table)
{
    Table table = table_of(sine_wave(4, 0.25), 4);
    CHECK_FORMULA(PLAY_FINELY(OSCIL, FRAMES, T(table), N(441)), FRAMES, MINUS_80_DB,
                  sin(TAU * 441 * n / RATE));
    CHECK_FORMULA(PLAY_FINELY(KOSCIL, 50, T(table), N(7)), 50, MINUS_80_DB,
                  sin(TAU * 7 * n / CONTROL_RATE));
    CHECK_FORMULA(PLAY_FINELY(PLUCK, FRAMES, N(441), N(4), T(table), N(1), N(FRAMES)), FRAMES,
                  MINUS_80_DB, sin(TAU * 441 * n / RATE));
}

TEST(fine_loscil_is_seamless_round_its_loop)
{
    Table table = table_of(sine_wave(LENGTH, 0.2), LENGTH);
    table.sampling_rate = RATE;
    const float *played = PLAY_FINELY(LOSCIL, FRAMES, T(table), N(0.9), N(1), N(100), N(120));
    CHECK_FORMULA(played + 60, FRAMES - 60, MINUS_80_DB, sin(TAU * 0.2 * 0.9F * (n + 60)));
}

TEST(fine_doscil_drops_what_the_orchestras_rate_cannot_hold)
{
    enum { LONG = 1500, SETTLED = 60, COUNT = 300 };
    Table table = table_of(TABULATE(LONG, sin(TAU * 0.1 * n) + sin(TAU * 0.3 * n)), LONG);
    table.sampling_rate = 2.25F * RATE;
    CHECK_FORMULA(PLAY_FINELY(DOSCIL, SETTLED + COUNT, T(table)) + SETTLED, COUNT, 2 * MINUS_80_DB,
                  sin(TAU * 0.225 * (n + SETTLED)));
}
