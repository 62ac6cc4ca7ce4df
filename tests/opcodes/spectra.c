/* fft, ifft and speedt, against the transform's definition and against pitch. */
#include "tests/opcodes/rig.h"

static Table zeros(size_t length)
{
    return table_of(new_floats(length), length);
}

/* Holds the tables against the DFT of `length` windowed frames from `first` on. */
static void check_spectrum(Outcome outcome, const float *x, double first, const float *window,
                           size_t length, size_t size, double scale)
{
    float *real = new_floats(size);
    float *imaginary = new_floats(size);
    for (size_t m = 0; m < size; m++) {
        for (size_t k = 0; k < length; k++) {
            double term = scale * at(x, first + (double)k) * (window ? window[k] : 1);
            real[m] += (float)(term * cos(TAU * (double)(m * k) / (double)size));
            imaginary[m] -= (float)(term * sin(TAU * (double)(m * k) / (double)size));
        }
    }
    CHECK_TEXT(outcome.messages, "");
    CHECK_FORMULA(outcome.tables[1].points, size, 1e-5, at(real, n));
    CHECK_FORMULA(outcome.tables[2].points, size, 1e-5, at(imaginary, n));
}

TEST(fft_transforms_the_latest_whole_frame)
{
    const float *x = white_noise(6 * PERIOD);
    const float *window = white_noise(100);
    Outcome plain = play_trial(TRIAL(FFT, 6, A(x), T(zeros(256)), T(zeros(256))));
    CHECK_LIST(plain.values, 0, 0, 0, 1, 1, 1, 0);
    check_spectrum(plain, x, 512, NULL, 256, 256, 1 / 16.0);

    /* After 200 frames, the sixth shift of 30 is complete. */
    check_spectrum(play_trial(TRIAL(FFT, 2, A(x), T(zeros(128)), T(zeros(128)), N(100), N(30),
                                    N(128), T(table_of(window, 100)))),
                   x, 80, window, 100, 128, 1 / sqrt(128));
    check_spectrum(play_trial(TRIAL(FFT, 2, A(x), T(zeros(512)), T(zeros(512)), N(512), N(128))), x,
                   -384, NULL, 512, 512, 1 / sqrt(512));
    CHECK_REPORTS("power of two up to 8192, but is 100", FFT, A(white_noise(8 * PERIOD)),
                  T(zeros(100)), T(zeros(100)), N(100));
    CHECK_REPORTS("imaginary table needs 256 points, but has 9", FFT, N(1), T(zeros(256)),
                  T(zeros(9)));
}

TEST(the_drafts_fft_takes_any_size_and_waits_for_a_full_buffer)
{
    const float *x = white_noise(3 * PERIOD);
    double scale = 1 / sqrt(TAU);
    check_spectrum(play_trial(TRIAL(FFT_DRAFT, 3, A(x), T(zeros(PERIOD)), T(zeros(PERIOD)))), x,
                   PERIOD, NULL, PERIOD, PERIOD, scale);
    Outcome late =
        play_trial(TRIAL(FFT_DRAFT, 3, A(x), T(zeros(231)), T(zeros(231)), N(231), N(50)));
    CHECK_LIST(late.values, 0, 0, 0, 1);
    check_spectrum(late, x, 150, NULL, 231, 231, scale);
}

TEST(ifft_overlaps_windowed_frames)
{
    /* Bin 4 of 64 at (3 + 4i) is 3 cos - 4 sin, and repeats every 16 frames. */
    Table real = table_of(TABULATE(64, n == 4 ? 3 : 0), 64);
    Table imaginary = table_of(TABULATE(64, n == 4 ? 4 : 0), 64);
    const float *wave = TABULATE(500, 3 * cos(TAU * n / 16) - 4 * sin(TAU * n / 16));
    Table hann = table_of(TABULATE(64, 0.5 - 0.5 * cos(TAU * n / 64)), 64);
    CHECK_FORMULA(PLAY(IFFT, 500, T(real), T(imaginary), N(64)), 500, 1e-6, at(wave, n) / 8);
    CHECK_FORMULA(PLAY(IFFT, 500, T(real), T(imaginary), N(64), N(32), N(64), T(hann)), 500, 1e-6,
                  at(wave, n) / 16 * (n < 32 ? at(hann.points, n) : 1));
    CHECK_FORMULA(PLAY(IFFT_DRAFT, 500, T(real), T(imaginary), N(64), N(32)), 500, 2e-6,
                  at(wave, n) / sqrt(TAU) * (n < 32 ? 1 : 2));
    CHECK_FORMULA(PLAY(IFFT_DRAFT, 500, T(real), T(imaginary), N(64), N(80)), 500, 1e-6,
                  fmod(n, 80) < 64 ? at(wave, n) / sqrt(TAU) : 0);
    CHECK_REPORTS("window needs 64 points", IFFT, T(real), T(imaginary), N(64), N(0), N(0),
                  T(zeros(3)));
}

TEST(speedt_moves_events_in_time_and_keeps_their_pitch)
{
    enum { LENGTH = 16000 };
    static const double factors[] = {0.5, 1, 1.75};
    Table two_notes =
        table_of(TABULATE(LENGTH, sin(TAU * n * (2 * n < LENGTH ? 220 : 347) / RATE)), LENGTH);
    for (size_t i = 0; i < COUNT_OF(factors); i++) {
        size_t count = (size_t)(LENGTH * factors[i]);
        Outcome outcome =
            play_trial(TRIAL(SPEEDT, 1, T(two_notes), T(zeros(2 * LENGTH)), N(factors[i])));
        const float *out = outcome.tables[1].points;
        CHECK_NEAR(amplitude_at(out, count * 4 / 10, 220.0 / RATE), 1, 0.02);
        CHECK_NEAR(amplitude_at(out + count * 6 / 10, count * 4 / 10, 347.0 / RATE), 1, 0.02);
        CHECK_FORMULA(out + count, 100, 0, 0);
    }
    CHECK_REPORTS("output table needs 32000 points, but has 5", SPEEDT, T(two_notes), T(zeros(5)),
                  N(2));
}
