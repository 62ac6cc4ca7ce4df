/* Every sample must equal the integer model's, played directly and as translated text. */
#include <string.h>

#include "tests/jagex/model.h"
#include "tests/jagex/sounds.h"
#include "tests/translation/pieces.h"

/* Single precision is exact while echoes and filters stay well within its 24 bits. */
enum { EXACT_PEAK = 1 << 23 };

static SaolPiece *piece_of(const JagexSound *sound)
{
    Buffer file = jagex_file(test_arena(), sound);
    return legacy_piece("test.synth", file.bytes, file.size);
}

static JagexMix model_of(const JagexSound *sound)
{
    return jagex_model(test_arena(), jagex_model_tables(test_arena()), sound);
}

/* Whatever follows the mix must be silence. */
static void check_samples(Rendering sound, JagexMix mix, const char *what)
{
    REQUIRE(sound.rate == 22050 && sound.channels == 1 && sound.frames >= mix.frames);
    for (size_t n = 0; n < sound.frames; n++) {
        float expected = n < mix.frames ? (float)mix.samples[n] : 0;
        if (sound.samples[n] * 128 != expected) {
            CHECK_THAT(false, "%s: sample %zu is %g, not %g", what, n,
                       (double)sound.samples[n] * 128, (double)expected);
            return;
        }
    }
}

static void check_both_ways(const JagexSound *sound, JagexMix mix, const char *what)
{
    Rendering direct = legacy_render(piece_of(sound));
    CHECK_EQUAL(direct.frames, mix.frames);
    check_samples(direct, mix, what);
    check_samples(legacy_render_translation(piece_of(sound)), mix,
                  arena_format(test_arena(), "%s, translated", what));
}

static bool is_audible(JagexMix mix)
{
    size_t loud = 0;
    for (size_t n = 0; n < mix.frames; n++)
        loud += mix.samples[n] > 0;
    return loud > mix.frames / 100;
}

static JagexMix check_exact(const JagexSound *sound)
{
    JagexMix mix = model_of(sound);
    CHECK(is_audible(mix));
    CHECK(mix.peak < EXACT_PEAK);
    check_both_ways(sound, mix, "the sound");
    return mix;
}

static void set_pairs(JagexFilter *filter, size_t zeros, size_t poles, uint16_t resonance)
{
    filter->zero_pairs = zeros;
    filter->pole_pairs = poles;
    for (size_t i = 0; i < zeros + poles; i++) {
        uint16_t frequency =
            (uint16_t)(65000 - 1100 * (i < zeros ? i : i - zeros) - (i < zeros ? 300U : 0));
        filter->pairs[i] = (JagexPair){{frequency, frequency}, {resonance, resonance}};
    }
}

/* The sums are those of the game client's tables. */
TEST(the_model_has_the_games_tables)
{
    const JagexTables *tables = jagex_model_tables(test_arena());
    int64_t sines = 0;
    int64_t magnitudes = 0;
    int64_t signs = 0;
    for (size_t i = 0; i < MODEL_TABLE_SIZE; i++) {
        sines += tables->sine[i];
        magnitudes += tables->sine[i] < 0 ? -tables->sine[i] : tables->sine[i];
        signs += tables->noise[i];
    }
    CHECK_EQUAL(sines, -10);
    CHECK_EQUAL(magnitudes, 341766300);
    CHECK_EQUAL(signs, 240);
}

/* Eight bits would hide a sine that is off by one, so this plays the library's opcodes bare. */
TEST(every_point_of_the_sine_and_the_noise_is_the_games)
{
    JagexSound sound = {0};
    jagex_add_voice(&sound, JAGEX_SINE);
    jagex_add_voice(&sound, JAGEX_NOISE);
    const char *orchestra = arena_format(
        test_arena(),
        "%s instr probe() { imports exports table sine; imports exports table noise;"
        "output((sine_wave(sine, 1, 16384) + noise_wave(noise, 2607, 0, 1) / 4) / 32768); }",
        legacy_translation(piece_of(&sound), 0));
    Rendering probe = render_text(orchestra, "0 probe 2\n1.5 end\n");
    const JagexTables *tables = jagex_model_tables(test_arena());
    REQUIRE(probe.frames >= MODEL_TABLE_SIZE);
    size_t wrong = 0;
    for (size_t i = 0; i < MODEL_TABLE_SIZE; i++)
        wrong += probe.samples[i] * 32768 != (float)tables->sine[i] + (float)tables->noise[i] / 4;
    CHECK_EQUAL(wrong, 0);
}

TEST(each_waveform_as_oscillator_vibrato_and_tremolo)
{
    for (unsigned form = JAGEX_SQUARE; form <= JAGEX_NOISE; form++) {
        JagexSound sound = {0};
        JagexVoice *voice = jagex_add_voice(&sound, (JagexForm)form);
        voice->vibrato = (JagexLfo){true, ENVELOPE((uint8_t)form, 30, 400, {0, 0}, {65535, 65535}),
                                    ENVELOPE(0, 0, 0, {0, 65535}, {65535, 100})};
        voice->tremolo = (JagexLfo){true, ENVELOPE((uint8_t)form, 90, 90, {0, 0}, {65535, 0}),
                                    ENVELOPE(0, 0, 0, {0, 65535}, {65535, 65535})};
        check_exact(&sound);
    }
}

TEST(an_unknown_waveform_is_silent_and_modulates_nothing)
{
    JagexSound sound = {0};
    jagex_add_voice(&sound, (JagexForm)7)->duration_ms = 90;
    JagexVoice *voice = jagex_add_voice(&sound, JAGEX_SAW);
    voice->vibrato = voice->tremolo = (JagexLfo){true, voice->pitch, voice->volume};
    voice->vibrato.rate.form = voice->tremolo.rate.form = 5;
    check_exact(&sound);
}

TEST(envelopes_with_steps_late_starts_and_early_ends)
{
    JagexSound sound = {0};
    jagex_add_voice(&sound, JAGEX_SQUARE)->volume =
        ENVELOPE(0, 0, 0, {9000, 500}, {9000, 65535}, {9000, 0}, {9001, 65535}, {20, 30000},
                 {12484, 1}, {12490, 64000}, {40000, 20001});
    check_exact(&sound);
}

TEST(the_longest_voice_keeps_its_slopes_exact)
{
    JagexSound sound = {0};
    JagexVoice *voice = jagex_add_voice(&sound, JAGEX_SAW);
    voice->duration_ms = 65535;
    voice->pitch.end = 22050;
    check_exact(&sound);
}

TEST(noise_whose_phase_runs_backwards_or_overflows)
{
    static const int32_t RANGES[][2] = {
        {-300, -9000}, {0, 8888500}, {5000000, 100}, {INT32_MAX, INT32_MIN}, {-90000000, 70}};
    for (size_t i = 0; i < COUNT_OF(RANGES); i++) {
        JagexSound sound = {0};
        JagexVoice *voice = jagex_add_voice(&sound, JAGEX_NOISE);
        voice->pitch.start = RANGES[i][0];
        voice->pitch.end = RANGES[i][1];
        check_exact(&sound);
    }
}

TEST(ten_oscillators_with_delays_and_overflowing_volumes)
{
    JagexSound sound = {0};
    JagexVoice *voice = jagex_add_voice(&sound, JAGEX_SINE);
    voice->oscillator_count = 10;
    for (int i = 0; i < 10; i++) {
        voice->oscillators[i] =
            (JagexOscillator){(uint16_t)(3 << i), (int16_t)(70 * i - 200), (uint16_t)(7 * i)};
    }
    check_exact(&sound);
}

TEST(gates_short_long_and_overflowing)
{
    static const int32_t RANGES[][2] = {{0, 3}, {3000, 3000}, {900, 60}, {77, 40000}, {9, -70000}};
    for (size_t i = 0; i < COUNT_OF(RANGES); i++) {
        JagexSound sound = {0};
        JagexVoice *voice = jagex_add_voice(&sound, JAGEX_SAW);
        voice->gate = (JagexGate){
            true, ENVELOPE(1, RANGES[i][0], RANGES[i][1], {0, 10}, {50000, 300}, {65535, 65535}),
            ENVELOPE(0, 5, 5, {0, 700}, {65535, 64000})};
        check_exact(&sound);
    }
}

TEST(echoes_that_fade_grow_or_come_too_late)
{
    static const uint16_t ECHOES[][2] = {{1, 60}, {13, 99}, {20, 400}, {60, 50}, {900, 50}};
    for (size_t i = 0; i < COUNT_OF(ECHOES); i++) {
        JagexSound sound = {0};
        JagexVoice *voice = jagex_add_voice(&sound, JAGEX_SINE);
        voice->echo_ms = ECHOES[i][0];
        voice->echo_percent = ECHOES[i][1];
        check_exact(&sound);
    }
}

TEST(swept_filters_wherever_the_voice_starts)
{
    static const struct {
        size_t zeros, poles;
        uint16_t start_ms;
    } CASES[] = {{0, 1, 0}, {1, 0, 0}, {4, 4, 0}, {2, 3, 6}, {3, 1, 40}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        JagexSound sound = {.revision = JAGEX_REVISION_377};
        JagexVoice *voice = jagex_add_voice(&sound, JAGEX_NOISE);
        voice->start_ms = CASES[i].start_ms;
        voice->duration_ms = 500; /* long enough for the updates to pass every place in a period */
        set_pairs(&voice->filter, CASES[i].zeros, CASES[i].poles, 9000);
        voice->filter.pairs[0].frequency[1] = 50000;
        voice->filter.attenuation[1] = 3000;
        check_exact(&sound);
    }
}

TEST(a_filter_of_fifteen_pairs_each_way)
{
    JagexSound sound = {.revision = JAGEX_REVISION_377};
    JagexVoice *voice = jagex_add_voice(&sound, JAGEX_SAW);
    voice->start_ms = 1;
    set_pairs(&voice->filter, 15, 15, 600);
    check_exact(&sound);
}

TEST(a_resonance_far_beyond_sixteen_bits)
{
    JagexSound sound = {.revision = JAGEX_REVISION_377};
    JagexVoice *voice = jagex_add_voice(&sound, JAGEX_SQUARE);
    voice->echo_ms = 3;
    voice->echo_percent = 100;
    voice->filter.zero_pairs = voice->filter.pole_pairs = 1;
    voice->filter.pairs[0] = (JagexPair){{65000, 65000}, {900, 900}};
    voice->filter.pairs[1] = (JagexPair){{41000, 41000}, {19000, 19000}};
    CHECK(check_exact(&sound).peak > 1000000);
}

TEST(a_runaway_echo_or_filter_stays_finite)
{
    JagexSound sound = {.revision = JAGEX_REVISION_377};
    JagexVoice *voice = jagex_add_voice(&sound, JAGEX_SAW);
    voice->duration_ms = 400;
    voice->echo_ms = 1;
    voice->echo_percent = 30000;
    set_pairs(&voice->filter, 2, 15, 65535);
    CHECK(model_of(&sound).peak > INT32_MAX);
    Rendering played = legacy_render(piece_of(&sound));
    CHECK_TEXT(played.messages, "");
    CHECK_EQUAL(played.frames, 8820);
}

TEST(the_earlier_revision_wraps_its_mix_and_the_later_clips)
{
    JagexSound sound = {0};
    for (int i = 0; i < JAGEX_SLOTS; i++) {
        JagexVoice *voice = jagex_add_voice(&sound, JAGEX_SQUARE);
        voice->start_ms = (uint16_t)(3 * i);
        voice->pitch.start += 37 * i;
    }
    JagexMix wrapped = check_exact(&sound);
    sound.revision = JAGEX_REVISION_377;
    CHECK(memcmp(wrapped.samples, check_exact(&sound).samples, wrapped.frames) != 0);
}

TEST(silent_voices_count_for_the_length)
{
    JagexSound sound = {0};
    JagexVoice *voice = jagex_add_voice(&sound, JAGEX_SINE);
    voice->duration_ms = 9;
    voice->start_ms = 91;
    jagex_add_voice(&sound, JAGEX_SINE)->oscillator_count = 0;
    check_both_ways(&sound, (JagexMix){ARENA_ARRAY(test_arena(), int8_t, 2205), 2205, 0},
                    "silence");
    sound.voice_count = 0;
    check_both_ways(&sound, (JagexMix){0}, "no voice");
}

TEST(random_sounds_with_extreme_fields)
{
    const JagexTables *tables = jagex_model_tables(test_arena());
    unsigned compared = 0;
    for (unsigned seed = 1; seed <= 40; seed++) {
        JagexSound sound = jagex_random_sound(test_arena(), seed, 80, true);
        JagexMix mix = jagex_model(test_arena(), tables, &sound);
        if (mix.peak < EXACT_PEAK) {
            check_both_ways(&sound, mix, arena_format(test_arena(), "seed %u", seed));
            compared++;
        }
    }
    CHECK(compared >= 30);
}

static SaolPiece *looped_piece(const JagexSound *sound, double loops)
{
    SaolPiece *piece = piece_of(sound);
    saol_piece_set_option(piece, SAOL_OPTION_LOOPS, loops);
    return piece;
}

TEST(a_loop_repeats_part_of_the_finished_mix)
{
    JagexSound sound = {.revision = JAGEX_REVISION_377, .loop_start_ms = 10, .loop_end_ms = 40};
    set_pairs(&jagex_add_voice(&sound, JAGEX_NOISE)->filter, 2, 1, 5000);
    JagexMix once = check_exact(&sound);
    Buffer looped = {.arena = test_arena()};
    buffer_append(&looped, once.samples, 220);
    for (int play = 0; play < 3; play++)
        buffer_append(&looped, once.samples + 220, 882 - 220);
    buffer_append(&looped, once.samples + 882, once.frames - 882);
    JagexMix thrice = {(int8_t *)looped.bytes, looped.size, 0};

    Rendering direct = legacy_render(looped_piece(&sound, 3));
    CHECK_EQUAL(direct.frames, thrice.frames);
    check_samples(direct, thrice, "looped");
    check_samples(legacy_render_translation(looped_piece(&sound, 3)), thrice, "translated");
}

TEST(a_reversed_or_overlong_loop_plays_once_with_a_warning)
{
    static const uint16_t LOOPS[][2] = {{40, 10}, {10, 61}, {0, 0}};
    for (size_t i = 0; i < COUNT_OF(LOOPS); i++) {
        JagexSound sound = {.loop_start_ms = LOOPS[i][0], .loop_end_ms = LOOPS[i][1]};
        jagex_add_voice(&sound, JAGEX_SAW);
        Rendering played = legacy_render(looped_piece(&sound, 5));
        CHECK_EQUAL(played.frames, 1323);
        CHECK_CONTAINS(played.messages, "warning: the sound has no valid loop");
    }
}

TEST(a_loop_cannot_play_no_times)
{
    JagexSound sound = {.loop_start_ms = 10, .loop_end_ms = 40};
    jagex_add_voice(&sound, JAGEX_SAW);
    CHECK_CONTAINS(render_piece(looped_piece(&sound, 0)).messages, "from 1 to 1000000 times");
}

TEST(a_translation_holds_only_the_opcodes_that_it_uses)
{
    JagexSound sound = {0};
    jagex_add_voice(&sound, JAGEX_SQUARE);
    const char *orchestra = legacy_translation(piece_of(&sound), 0);
    CHECK_CONTAINS(orchestra, "// Voice 1: square, 200 to 900 Hz, for 60 ms from 0 ms.");
    CHECK_CONTAINS(orchestra, "aopcode square_wave(");
    CHECK(!strstr(orchestra, "sine") && !strstr(orchestra, "noise") && !strstr(orchestra, "echo"));
}
