/* Renders against the model, directly and as translated text. */
#include <math.h>
#include <string.h>

#include "formats/sfg/reader.h"
#include "tests/sfg/model.h"
#include "tests/sfg/sounds.h"
#include "tests/translation/pieces.h"

/* The model designs `lopass` and `hipass` in double precision, and the library in single. */
static const double PASS_FILTER_TOLERANCE = 1e-5;

static SaolPiece *piece_of(const char *text)
{
    return legacy_piece("test.sfg", text, strlen(text));
}

static SfgMix model_of(const char *text)
{
    SfgSounds sounds;
    Source *source = source_binary(test_arena(), "test.sfg", text, strlen(text));
    REQUIRE(sfg_read(test_arena(), test_diagnostics(), source, &sounds));
    return sfg_model(test_arena(), &sounds.items[0]);
}

/* Whatever follows the mix must be silence. */
static double largest_error(Rendering sound, SfgMix mix)
{
    REQUIRE(sound.rate == 44100 && sound.channels == 1 && sound.frames >= mix.frames);
    double error = 0;
    for (size_t n = 0; n < sound.frames; n++) {
        float expected = n < mix.frames ? fmaxf(-1, fminf(mix.samples[n], 1)) : 0;
        error = fmax(error, fabs((double)sound.samples[n] - (double)expected));
    }
    return error;
}

static void check_like_model(const char *text)
{
    SfgMix mix = model_of(text);
    Rendering direct = legacy_render(piece_of(text));
    CHECK_EQUAL(direct.frames, mix.frames);
    CHECK_THAT(largest_error(direct, (SfgMix){0}) > 0.001, "silent:\n%s", text);
    double error = fmax(largest_error(direct, mix),
                        largest_error(legacy_render_translation(piece_of(text)), mix));
    bool has_pass_filter = strstr(text, "lopass") || strstr(text, "hipass");
    CHECK_THAT(error <= (has_pass_filter ? PASS_FILTER_TOLERANCE : 0), "off by %g:\n%s", error,
               text);
}

static void check_voices(const char *const *voices, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        check_like_model(
            arena_format(test_arena(), "master 0.4\n%s\nlevel 0 5 1 45 0.3", voices[i]));
    }
}

#define CHECK_VOICES(...)                        \
    do {                                         \
        const char *const all[] = {__VA_ARGS__}; \
        check_voices(all, COUNT_OF(all));        \
    } while (0)

TEST(steady_voices_of_each_shape)
{
    CHECK_VOICES("", "shape square\nrate 3", "shape sawup\nrate 1234", "shape sawdown\nrate 50000",
                 "shape triangle\nfmenv 0.5 10 1\nrate 77");
}

TEST(harmonics_are_copies_of_the_shape)
{
    CHECK_VOICES("harmonics 1 0 0.25", "shape square\nharmonics 0 0.5 0.5",
                 "shape triangle\nharmonics");
}

TEST(sweeps_and_the_lfo)
{
    CHECK_VOICES("rate 100 0 900 30 4000", "ratelfo 40 700", "rate 50 20 2000\nratelfo 255 3000");
}

TEST(fm_shallow_deep_and_faster_than_the_sampling_rate)
{
    CHECK_VOICES("fm 2 0.5", "shape sawup\nfm 0.3 9", "fm 1.5 4\nfmenv 0 20 1 20 0.1",
                 "fm 3 2\nfmenv 0.6", "shape triangle\nfm 30 3\nrate 9000 30 30000");
}

TEST(gain_clip_and_delay)
{
    CHECK_VOICES("gain 3\nclip 0.6", "level 0.5", "delay 7 0.9 0.6 0.7 0.5",
                 "delay 0 0.5 0.5 1 0.4", "delay 1 0 1 1 0", "delay 60000 0.5 1 1 1");
}

TEST(the_four_filters)
{
    CHECK_VOICES("shape sawup\nbandpass 900 200", "shape sawup\nnotch 440 1000",
                 "shape sawup\nlopass 1000\ngain 40", "shape sawup\nhipass 9000");
}

/* The figures were measured on the original. */
TEST(the_pass_filters_let_0_hz_through_as_the_original_does)
{
    static const struct {
        const char *op;
        double decibels;
    } CASES[] = {{"lopass 1000", -35.2},
                 {"lopass 9000", -13.1},
                 {"hipass 1000", -8.2},
                 {"hipass 9000", -15.5}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Rendering sound = legacy_render(piece_of(
            arena_format(test_arena(), "shape square\nrate 0\nlevel 1 10 1\n%s", CASES[i].op)));
        CHECK_NEAR(20 * log10((double)sound.samples[400]), CASES[i].decibels, 0.05);
    }
}

TEST(a_leg_takes_one_sample_more_than_its_time)
{
    Rendering sound = legacy_render(piece_of("shape square\nrate 0\nlevel 0 0 1 10 0 340 0"));
    CHECK_EQUAL(sound.frames, 15434);
    CHECK_EQUAL(sound.samples[0], 1);
    CHECK_EQUAL(sound.samples[1], 1);
    CHECK_NEAR(sound.samples[2], 1 - 1.0 / 441, 1e-6);
    CHECK_NEAR(sound.samples[441], 1.0 / 441, 1e-5);
    CHECK_EQUAL(sound.samples[443], 0);
}

TEST(noise_is_that_of_the_c_library)
{
    const uint32_t *draws = sfg_model_draws(test_arena(), 2);
    CHECK(draws[0] == 1804289383 && draws[1] == 846930886);
    CHECK_VOICES("shape noise\nharmonics 1\nrate 5",
                 "shape noise\ngain 0.25\nendvoice\nrate 90\ngain 0.5\nendvoice\nshape noise");
}

TEST(minutes_of_noise_are_white_and_uniform)
{
    Rendering sound =
        legacy_render(piece_of("shape noise\nlevel 0 48000 0\nendvoice\nshape noise\nlevel 1"));
    double power = 0;
    double correlation = 0;
    for (size_t n = 1; n < sound.frames; n++) {
        power += (double)(sound.samples[n] * sound.samples[n]) / (double)sound.frames;
        correlation += (double)(sound.samples[n] * sound.samples[n - 1]) / (double)sound.frames;
    }
    CHECK_NEAR(power, 1.0 / 3, 0.002);
    CHECK_NEAR(correlation, 0, 0.002);
}

TEST(a_silent_voice_sets_the_length_and_a_voice_needs_no_level)
{
    check_like_model("master 0.5\nshape silence\nlevel 1 70 1\nendvoice\nshape sawup");
}

TEST(a_sound_without_voices_is_one_silent_frame)
{
    Rendering sound = legacy_render(piece_of("master 0.25"));
    CHECK(sound.frames == 1 && sound.samples[0] == 0);
}

TEST(random_drums)
{
    for (unsigned seed = 1; seed <= 30; seed++)
        check_like_model(sfg_random_sound(test_arena(), seed, 80));
}

TEST(a_filter_that_cannot_work_is_reported)
{
    Rendering bypassed = legacy_render(piece_of("level 1 20 0\nnotch 0 100"));
    CHECK_CONTAINS(bypassed.messages, "test.sfg:2:1: warning: leaving out this 'notch'");
    CHECK(renderings_equal(bypassed, legacy_render(piece_of("level 1 20 0"))));
    CHECK_CONTAINS(render_piece(piece_of("level 1 1 0\nbandpass 500 30000")).messages,
                   "2:1: warning: this 'bandpass' is unstable");
    CHECK_CONTAINS(render_piece(piece_of("level 1 1 0\nhipass 30000")).messages,
                   "2:1: warning: this 'hipass' may be unstable");
}
