/* Oscillators, the node tree, and the filter, echo and shape nodes, against their formulas. */
#include <math.h>
#include <string.h>

#include "tests/picotron/image.h"

static double fade_at(size_t frame)
{
    return fmin((double)frame / FADE, 1);
}

/* The largest difference between the left side and a centred signal, over some frames. */
static double error_of(Rendering sound, const double *expected, size_t first, size_t end)
{
    double worst = 0;
    for (size_t frame = first; frame < end; frame++)
        worst = fmax(worst, fabs(left_at(sound, frame) - CENTRE_GAIN * expected[frame]));
    return worst;
}

static double *new_signal(unsigned ticks)
{
    return ARENA_ARRAY(test_arena(), double, (size_t)ticks *TICK);
}

/* The table points a sample at 440 Hz, with 16 bits of fraction. */
static double concert_stride(void)
{
    return floor(440.0 * 1024 / 44100 * 65536) / 65536;
}

static double sine_at(double point)
{
    return -sin(2 * M_PI * point / 1024);
}

TEST(ticks_are_367_samples_and_start_with_a_crossfade)
{
    /* 300 ticks meet every offset within a control period. */
    uint8_t *image = new_image(STEADY);
    SET_TRACK(image, 0, 1, {48, 0, 64}, {48, 0, 16});
    loop_track(image, 0, 0, 2);
    double *expected = new_signal(310);
    for (size_t frame = 0; frame < 310 * TICK; frame++) {
        double now = frame / TICK % 2 == 0 ? 1 : 0.25;
        double old = frame < TICK ? 0 : 1.25 - now;
        expected[frame] = STEADY_LEVEL * (old + (now - old) * fade_at(frame % TICK));
    }
    CHECK_NEAR(error_of(play(image, 310), expected, 0, 310 * TICK), 0, 1e-6);
}

TEST(a_sine_starts_halfway_and_a_phase_reads_behind)
{
    uint8_t *image = new_image(WAVES);
    set_parameter(image, 1, WAVE, ABSOLUTE, SINE, 0, 0);
    set_parameter(image, 1, PHASE, ABSOLUTE, -32, 0, 0);
    double *expected = new_signal(16);
    for (size_t frame = 0; frame < 16 * TICK; frame++)
        expected[frame] = fade_at(frame) * sine_at(512 + 128 + (double)frame * concert_stride());
    CHECK_NEAR(error_of(play(image, 16), expected, 0, 16 * TICK), 0, 5e-5);
}

static double line_through(double i, double low, double high)
{
    i += i < low ? 1024 : 0;
    return i <= high ? -1 + 2 * (i - low) / (high - low) : 1 - 2 * (i - high) / (low + 1024 - high);
}

static double default_wave(int k, int i)
{
    double u = k % 64 / 64.0;
    switch (k / 64) {
    case 0:
        return (1 - u) * sine_at(i) + u * line_through(i, 256, 768);
    case 1:
        return line_through(i, floor(256 * (1 - u) * (1 - u)), floor(768 + 256 * u * u));
    case 2:
        return (1 - u * u) * (i / 512.0 - 1) + u * u * (i < 512 ? -1 : 1);
    default:
        return i <= 512 + 8 * (k - 192) ? -1 : 1;
    }
}

TEST(an_envelope_moves_through_the_default_waves)
{
    uint8_t *image = new_image(WAVES);
    static const uint8_t waves[] = {20, 64, 100, 160, 193, 255};
    SET_ENVELOPE(image, 2, 2, 0, 1, 0, 0, 0, 0, 0, 20, 64, 100, 160, 193, 255);
    set_parameter(image, 1, WAVE, ENVELOPE, 255, 0, 2);
    Rendering sound = play(image, 6);
    double *expected = new_signal(6);
    for (size_t tick = 0; tick < COUNT_OF(waves); tick++) {
        int entry = waves[tick] * 255 / 256;
        double error = 0;
        for (size_t frame = tick * TICK + FADE; frame < (tick + 1) * TICK; frame++) {
            double point = fmod(512 + (double)frame * concert_stride(), 1024);
            double here = default_wave(entry, (int)point);
            double next = default_wave(entry, ((int)point + 1) % 1024);
            expected[frame] = here + (next - here) * (point - floor(point));
            error += error_of(sound, expected, frame, frame + 1) / (TICK - FADE);
        }
        CHECK_THAT(error < 2e-4, "wave %d is off by %g on average", entry, error);
    }
}

TEST(noise_is_white_and_uniform)
{
    Rendering sound = play(new_image(NOISE), 3);
    double power = 0;
    double likeness = 0;
    for (size_t frame = FADE; frame < FADE + 800; frame++) {
        double value = left_at(sound, frame) / CENTRE_GAIN;
        power += value * value / 800;
        likeness += value * left_at(sound, frame + 1) / CENTRE_GAIN / 800;
    }
    /* Uniform noise has a power of 1/3, and linear interpolation leaves 2/3 of it. The tolerances
     * are four standard deviations. */
    CHECK_NEAR(power, 2.0 / 9, 0.035);
    CHECK_NEAR(likeness, 0, 0.032);
}

TEST(a_wavetable_in_the_image_is_read_there)
{
    uint8_t *image = new_image(3);
    static const uint8_t descriptor[] = {0x90, 0x03, 1, 2};
    static const uint8_t points[] = {0, 0, 0, 0, 0, 0xc0, 0, 0x20};
    memcpy(instrument_at(image, 0) + 0x1ec, descriptor, sizeof descriptor);
    memcpy(image + 0x9000, points, sizeof points);
    double *expected = new_signal(1);
    for (size_t frame = 0; frame < TICK; frame++) {
        double point = fmod(1 + (double)frame * concert_stride(), 2);
        expected[frame] = 0.25 - 0.75 * fabs(point - 1);
    }
    CHECK_NEAR(error_of(play(image, 1), expected, FADE, TICK), 0, 5e-4);
}

TEST(a_wavetable_outside_the_image_is_silent_with_a_warning)
{
    uint8_t *image = new_image(3);
    static const uint8_t descriptor[] = {0x00, 0x08, 10, 1};
    memcpy(instrument_at(image, 0) + 0x1ec, descriptor, sizeof descriptor);
    Rendering sound = render_piece(piece_of_image(image));
    CHECK_CONTAINS(sound.messages, "warning: instrument 0 reads a wavetable at 0x80000");
    CHECK_EQUAL(left_at(sound, 200), 0);
}

TEST(children_add_and_multiply_in_order)
{
    uint8_t *image = new_image(STEADY);
    set_node(image, 2, 1, ADD, OSCILLATOR, STEADY);
    set_node(image, 3, 1, RING, OSCILLATOR, STEADY);
    set_node(image, 4, 0, ADD, OSCILLATOR, STEADY);
    CHECK_VOLUMES(play(image, 1), 64 * (2 * STEADY_LEVEL + 1));
}

TEST(muted_nodes_and_their_children_are_skipped)
{
    uint8_t *image = new_image(STEADY);
    set_node(image, 2, 0, ADD, OSCILLATOR, STEADY);
    set_node(image, 3, 2, ADD, OSCILLATOR, STEADY);
    set_node(image, 4, 0, FM, OSCILLATOR, STEADY);
    set_node(image, 5, 6, ADD, OSCILLATOR, STEADY);
    instrument_at(image, 0)[32 * 2 + 2] = 2;
    CHECK_VOLUMES(play(image, 1), 64);
}

TEST(sums_saturate)
{
    uint8_t *image = new_image(STEADY);
    SET_TRACK(image, 0, 4, {48, 0, 120});
    set_node(image, 2, 0, ADD, OSCILLATOR, STEADY);
    set_node(image, 3, 0, ADD, OSCILLATOR, STEADY);
    CHECK_VOLUMES(play(image, 1), 64 / STEADY_LEVEL);
}

TEST(frequency_modulation_is_linear_and_restarts_with_the_note)
{
    uint8_t *image = new_image(WAVES);
    set_parameter(image, 1, WAVE, ABSOLUTE, SINE, 0, 0);
    set_node(image, 2, 1, FM, OSCILLATOR, WAVES);
    set_parameter(image, 2, VOLUME, ABSOLUTE, 40, 0, 0);
    set_parameter(image, 2, WAVE, ABSOLUTE, SINE, 0, 0);
    set_instrument_flags(image, RETRIG);
    SET_TRACK(image, 0, 3, {57, 0, 64}, {57, 0, 64});
    double *expected = new_signal(6);
    double point = 0;
    for (size_t frame = 0; frame < 6 * TICK; frame++) {
        double age = (double)(frame % (3 * TICK));
        point = age == 0 ? 512 : point;
        expected[frame] = sine_at(point);
        point +=
            concert_stride() + 32 * (sine_at(512 + age * concert_stride()) * 40 / 64 - 0.5 / 32768);
    }
    Rendering sound = play(image, 6);
    CHECK_NEAR(error_of(sound, expected, FADE, 3 * TICK), 0, 5e-4);
    CHECK_NEAR(error_of(sound, expected, 3 * TICK + FADE, 6 * TICK), 0, 5e-4);
}

TEST(the_filter_follows_its_recurrence_from_tick_to_tick)
{
    uint8_t *image = new_image(STEADY);
    set_node(image, 2, 0, ADD, FILTER, 0);
    SET_ENVELOPE(image, 1, 2, 0, 1, 0, 0, 0, 0, 0, 255, 0, 255);
    set_parameter(image, 2, 0, ENVELOPE, 240, 200, 1);
    set_parameter(image, 2, 1, ABSOLUTE, 10, 0, 0);
    set_parameter(image, 2, 2, TIMES, 20, 0, 0);
    double *expected = new_signal(3);
    double v = 0;
    double y = 0;
    double z = 0;
    for (size_t frame = 0; frame < 3 * TICK; frame++) {
        double low = frame / TICK == 1 ? 200 : 240;
        double resonance = 20 * low / 64 / 256;
        v += (pow(1 - low / 256, 2) * (STEADY_LEVEL * fade_at(frame) - y) - v) /
             (1 + 64 * resonance * (1 + resonance));
        y += v;
        z = (1 - pow(10 / 256.0, 2)) * (z + v);
        expected[frame] = z;
    }
    CHECK_NEAR(error_of(play(image, 3), expected, 0, 3 * TICK), 0, 1e-5);
}

static void check_echo(unsigned delay_flags)
{
    uint8_t *image = new_image(STEADY);
    set_node(image, 2, 0, ADD, ECHO, 0);
    SET_ENVELOPE(image, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255);
    set_parameter(image, 2, 0, delay_flags, 3, 0, 1);
    set_parameter(image, 2, 1, ABSOLUTE, 128, 0, 0);
    double *expected = new_signal(6);
    for (size_t frame = 0; frame < 6 * TICK; frame++) {
        expected[frame] =
            STEADY_LEVEL * fade_at(frame) + (frame < 378 ? 0 : expected[frame - 378] / 2);
    }
    CHECK_NEAR(error_of(play(image, 6), expected, 0, 6 * TICK), 0, 1e-6);
}

TEST(an_echo_repeats_after_126_samples_a_step)
{
    check_echo(ABSOLUTE);
    check_echo(ENVELOPE);
}

TEST(an_echo_with_no_delay_adds_once)
{
    uint8_t *image = new_image(STEADY);
    set_node(image, 2, 1, ADD, ECHO, 0);
    set_parameter(image, 2, 1, ABSOLUTE, 128, 0, 0);
    CHECK_VOLUMES(play(image, 1), 96);
}

TEST(an_echo_survives_a_retrigger_but_not_another_instrument)
{
    uint8_t *image = new_image(STEADY);
    set_node(image, 2, 0, ADD, ECHO, 0);
    set_parameter(image, 2, 0, ABSOLUTE, 3, 0, 0);
    set_parameter(image, 2, 1, ABSOLUTE, 128, 0, 0);
    SET_TRACK(image, 0, 1, {48, 0, 64}, {50, 0, 0}, {50, 1, 0}, {50, 0, 0});
    CHECK_VOLUMES(play(image, 4), 64, 32, 0, 0);
}

static double shaped(int gain, int elbow, unsigned elbow_scale, int cut)
{
    uint8_t *image = new_image(STEADY);
    set_node(image, 2, 0, ADD, SHAPE, 0);
    set_parameter(image, 2, 0, ABSOLUTE, gain, 0, 0);
    set_parameter(image, 2, 1, ABSOLUTE, elbow, 0, elbow_scale);
    set_parameter(image, 2, 2, ABSOLUTE, cut, 0, 0);
    set_parameter(image, 2, 3, ABSOLUTE, 32, 0, 0);
    return 2 * left_at(play(image, 1), 200) / CENTRE_GAIN;
}

TEST(a_shape_amplifies_bends_and_folds)
{
    /* With gain 255 and cut 51 the corner is at 0.1 in and 0.8 out; the input is 0.25. */
    double to_full = 0.2 / 0.9;
    CHECK_NEAR(shaped(51, 0, 0, 51), 0.25 * 2.4, 1e-5);
    CHECK_NEAR(shaped(255, 0, 0, 51), 1, 1e-5);
    CHECK_NEAR(shaped(255, 119, 0, 51), 0.8 + 0.15 * (8 + 2 * 119 / 255.0 * (to_full - 8)), 1e-5);
    CHECK_NEAR(shaped(255, 204, 0, 51), 0.8 + 0.15 * 2 * to_full * 0.2, 1e-5);
    CHECK_NEAR(shaped(255, 85, TIMES_4, 51), 0.8 * 0.6, 1e-5);
}

TEST(the_root_pans_by_the_law_within_a_tick)
{
    uint8_t *image = new_image(STEADY);
    set_parameter(image, 0, PAN, PLUS, 64, 0, 0);
    set_parameter(image, 1, PAN, PLUS, -100, 0, 0);
    Rendering sound = play(image, 2);
    CHECK_NEAR(left_at(sound, 200) / STEADY_LEVEL * 4096, 3272 + (1857 - 3272) * 200.0 / TICK,
               0.01);
    CHECK_NEAR(left_at(sound, TICK) / STEADY_LEVEL * 4096, 1857, 0.01);
    CHECK_NEAR(right_at(sound, TICK) / STEADY_LEVEL * 4096, 3927, 0.01);
}

TEST(a_wide_instrument_pans_each_oscillator_and_shapes_each_side)
{
    uint8_t *image = new_image(STEADY);
    set_instrument_flags(image, WIDE);
    set_parameter(image, 1, PAN, PLUS, -128, 0, 0);
    set_node(image, 2, 0, ADD, OSCILLATOR, STEADY);
    set_parameter(image, 2, PAN, PLUS, 64, 0, 0);
    set_node(image, 3, 0, ADD, SHAPE, 0);
    set_parameter(image, 3, 3, ABSOLUTE, 32, 0, 0);
    Rendering sound = play(image, 2);
    CHECK_NEAR(left_at(sound, TICK) / STEADY_LEVEL * 4096, (4096 + 1857) / 2.0, 0.01);
    CHECK_NEAR(right_at(sound, TICK) / STEADY_LEVEL * 4096, 3927 / 2.0, 0.01);
}

TEST(an_oscillator_can_keep_its_phase_through_a_retrigger)
{
    uint8_t *image = new_image(WAVES);
    SET_TRACK(image, 0, 2, {57, 0, 64}, {57, 0, 64});
    Rendering unbroken = play(image, 4);
    set_instrument_flags(image, RETRIG);
    Rendering restarted = play(image, 4);
    CHECK_NEAR(left_at(restarted, 2 * TICK + 100), left_at(unbroken, 100), 1e-6);
    CHECK(!renderings_equal(restarted, unbroken));
    instrument_at(image, 0)[32 + 2] = 8;
    CHECK(renderings_equal(play(image, 4), unbroken));
}
