/* Sound fed to input_bus. */
#include <math.h>

#include "tests/runtime/stage.h"

enum { RATE = 8000, PITCH = 220 };

/* One second of a sine, the same in every channel. */
typedef struct {
    size_t channels, position;
} Tone;

static float tone_at(size_t frame)
{
    return (float)(0.5 * sin(2 * M_PI * PITCH * (double)frame / RATE));
}

static size_t read_tone(void *context, float *samples, size_t frames)
{
    Tone *tone = context;
    size_t count = 0;
    for (; count < frames && tone->position < RATE; count++, tone->position++)
        for (size_t channel = 0; channel < tone->channels; channel++)
            *samples++ = tone_at(tone->position);
    return count;
}

static Rendering play_with_tone(const char *orchestra, const float *groups)
{
    SaolPiece *piece = stage_piece(orchestra, NULL);
    Tone tone = {.channels = saol_piece_input_channels(piece)};
    PerformanceOptions options = stage_options(piece);
    options.host = (PerformanceHost){.context = &tone, .read_input = read_tone};
    options.input_groups = groups;
    Performance *performance = stage_performance(piece, &options);
    Rendering sound = stage_play(performance, piece, (size_t)20 * RATE, 1000);
    performance_destroy(performance);
    sound.messages = test_piece_messages(piece);
    return sound;
}

static Rendering play_at_speed(double speed)
{
    return play_with_tone(
        arena_format(test_arena(),
                     "global { srate 8000; inchannels 2; send(fx; ; input_bus); }\n"
                     "instr fx() { fx_speedc(%g); output(input[1]); }",
                     speed),
        NULL);
}

/* The amplitude of the tone's pitch in the first `frames`. */
static double amplitude_at_pitch(Rendering sound, size_t frames)
{
    double sine = 0;
    double cosine = 0;
    for (size_t n = 0; n < frames; n++) {
        sine += (double)sound.samples[n] * sin(2 * M_PI * PITCH * (double)n / RATE);
        cosine += (double)sound.samples[n] * cos(2 * M_PI * PITCH * (double)n / RATE);
    }
    return 2 * hypot(sine, cosine) / (double)frames;
}

TEST(fx_speedc_changes_the_length_and_not_the_pitch)
{
    const double speeds[] = {0.0625, 0.5, 0.8, 1.25, 2, 16};
    for (size_t n = 0; n < COUNT_OF(speeds); n++) {
        Rendering sound = play_at_speed(speeds[n]);
        CHECK_NEAR(sound.frames, RATE / speeds[n], 1);
        REQUIRE(sound.frames >= 400);
        CHECK_NEAR(amplitude_at_pitch(sound, 400), 0.5, 0.01);
    }
}

TEST(a_speed_out_of_range_leaves_the_input_as_it_is)
{
    Rendering sound = play_at_speed(17);
    CHECK_CONTAINS(sound.messages, "fx_speedc needs a factor from 1/16 to 16");
    REQUIRE(sound.frames == RATE);
    CHECK_EQUAL(sound.samples[RATE - 1], tone_at(RATE - 1));
}

/* The example of 5.11.2. */
TEST(phase_groups_show_in_ingroup)
{
    const float groups[] = {1, 1, 2, 0, 2};
    const float expected[] = {1, 1, 2, 2, 3, 0, 3, 4, 4};
    Rendering sound =
        play_with_tone("global { srate 8000; inchannels 5; outchannels 9; send(a; ; input_bus);\n"
                       "  route(pair, a); send(b; ; pair, input_bus, pair); }\n"
                       "instr a() { output(0, 0); }\n"
                       "instr b() { output(itime < 0.5 ? inGroup / 8 : 0); }",
                       groups);
    REQUIRE(sound.frames > 0);
    for (size_t channel = 0; channel < COUNT_OF(expected); channel++)
        CHECK_EQUAL(sound.samples[channel] * 8, expected[channel]);
}
