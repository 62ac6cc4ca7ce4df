/* A definition as an instrument: parameters, the life of a note, scores, MIDI and inputs. */
#include <math.h>
#include <string.h>

#include "formats/sound/sample_file.h"
#include "tests/scgf/builder.h"
#include "tests/translation/pieces.h"

enum { BLOCK = 64, BLOCKS_A_SECOND = 750, RATE = 48000 };

static const char TWO_LEVELS[] =
    "Control k 0 2\nK2A a 0 1 #0.0\nK2A a 0 1 #0.1\nOut a 0 0 0 #1.0 #2.0\n";

/* freq / 1000 on the left and amp on the right while the gate is open; it frees itself ten blocks
 * after the gate has closed. */
static const char GATED_PARAMETERS[] = "freq=100 amp=0.5 gate=1";
static const char GATED[] = "Control k 0 3\n"
                            "EnvGen k 0 1 #0.2 1 0 1 2 1 2 1 -99 1 0 1 0 1 0.0134 1 0\n"
                            "Lag k 0 1 #0.0 0.1\n"
                            "BinaryOpUGen k 4 1 #2.0 1000\n"
                            "BinaryOpUGen k 2 1 #0.1 #0.2\n"
                            "K2A a 0 1 #3.0\nK2A a 0 1 #4.0\nOut a 0 0 0 #5.0 #6.0\n";

static SaolPiece *lasting(SaolPiece *piece, double seconds)
{
    saol_piece_set_option(piece, SAOL_OPTION_DURATION, seconds);
    return piece;
}

static size_t last_sounding_block(Rendering sound)
{
    size_t frame = sound.frames;
    while (frame > 0 && sound.samples[2 * (frame - 1)] == 0)
        frame--;
    return (frame - 1) / BLOCK;
}

TEST(parameters_are_set_by_the_names_in_the_file)
{
    static const char *const PAIRS[][2] = {
        {"dur", "time"},           {"cut-off", "cut_off"},
        {"frame", "SinOsc"},       {"a_very_long_name_one", "a_very_long_name_two"},
        {"level0", "level"},       {"1st", "k_ramp"},
        {"output", "\xc3\xa9lan"},
    };
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        const char *parameters = arena_format(test_arena(), "%s=0 %s=0", PAIRS[i][0], PAIRS[i][1]);
        SaolPiece *piece = lasting(synth_piece(parameters, TWO_LEVELS, NULL), 0.01);
        saol_piece_set_variable(piece, PAIRS[i][0], (const float[]){0.25F}, 1);
        saol_piece_set_variable(piece, PAIRS[i][1], (const float[]){0.5F}, 1);
        Rendering sound = legacy_render_translation(piece);
        CHECK_EQUAL(sample_in_block(sound, 0, 0), 0.25);
        CHECK_EQUAL(sample_in_block(sound, 0, 1), 0.5);
    }
}

TEST(an_array_parameter_takes_as_many_values_as_it_has)
{
    SaolPiece *piece = lasting(synth_piece("levels=0,0", TWO_LEVELS, NULL), 0.01);
    saol_piece_set_variable(piece, "levels", (const float[]){0.25F, 0.5F}, 2);
    CHECK_EQUAL(sample_in_block(legacy_render(piece), 0, 1), 0.5);

    piece = synth_piece("levels=0,0", TWO_LEVELS, NULL);
    saol_piece_set_variable(piece, "levels", (const float[]){1, 2, 3}, 3);
    CHECK_CONTAINS(render_piece(piece).messages, "'levels' is set to 3 values, but it has 2");

    piece = synth_piece("levels=0,0", TWO_LEVELS, NULL);
    saol_piece_set_variable(piece, "level", (const float[]){1}, 1);
    CHECK_CONTAINS(render_piece(piece).messages, "has no parameter 'level'; it has: levels");
}

TEST(of_two_equal_names_the_first_is_set)
{
    SaolPiece *piece = lasting(synth_piece("mix=0 mix=0.5", TWO_LEVELS, NULL), 0.01);
    saol_piece_set_variable(piece, "mix", (const float[]){0.25F}, 1);
    Rendering sound = legacy_render(piece);
    CHECK_EQUAL(sample_in_block(sound, 0, 0), 0.25);
    CHECK_EQUAL(sample_in_block(sound, 0, 1), 0.5);
}

TEST(the_mouse_and_the_control_buses_are_parameters)
{
    SaolPiece *piece = synth_piece("",
                                   "MouseX k 0 1 0.1 0.4 1 0.2\nIn k 0 1 7\nK2A a 0 1 #0.0\nK2A a "
                                   "0 1 #1.0\nOut a 0 0 0 #2.0 #3.0\n",
                                   NULL);
    saol_piece_set_variable(piece, "mouse_x", (const float[]){0.5F}, 1);
    saol_piece_set_variable(piece, "control_bus_7", (const float[]){0.75F}, 1);
    Rendering sound = legacy_render(lasting(piece, 0.01));
    CHECK_NEAR(sample_in_block(sound, 0, 0), 0.2, 1e-7);
    CHECK_EQUAL(sample_in_block(sound, 0, 1), 0.75);
}

TEST(a_synth_that_never_frees_itself_plays_for_five_seconds)
{
    Rendering sound = legacy_render(synth_piece("a=0.5 b=0", TWO_LEVELS, NULL));
    CHECK_NEAR(sound.frames, 5 * RATE, BLOCK);
}

TEST(a_synth_plays_until_it_frees_itself)
{
    Rendering sound =
        legacy_render(synth_piece("", "Line a 0 1 1 0.5 6.5 2\nOut a 0 0 0 #0.0\n", NULL));
    CHECK_EQUAL(last_sounding_block(sound) + 1, 6.5 * BLOCKS_A_SECOND);
    CHECK_NEAR(sound.frames, 6.5 * RATE, 2 * BLOCK);
}

TEST(a_release_closes_the_gate_in_the_block_that_holds_its_time)
{
    SaolPiece *piece = synth_piece(GATED_PARAMETERS, GATED, NULL);
    saol_piece_set_option(piece, SAOL_OPTION_RELEASE, 0.101);
    Rendering sound = legacy_render(piece);
    CHECK_EQUAL(sample_in_block(sound, 74, 1), 0.5);
    CHECK_EQUAL(sample_in_block(sound, 75, 1), 0.25);
    CHECK_EQUAL(last_sounding_block(sound), 85);
}

TEST(a_score_sets_fields_and_labelled_controls_and_its_note_closes_the_gate)
{
    Rendering sound = legacy_render(synth_piece(GATED_PARAMETERS, GATED,
                                                "a: 0 synth 0.1 100 0.25 1\n"
                                                "b: 0 synth 0.2 200 0.5 1\n"
                                                "0.04 a control amp 0.125\n"));
    CHECK_NEAR(sample_in_block(sound, 10, 0), 0.3, 1e-6);
    CHECK_EQUAL(sample_in_block(sound, 10, 1), 0.75);
    CHECK_EQUAL(sample_in_block(sound, 40, 1), 0.625);
    CHECK_EQUAL(sample_in_block(sound, 80, 1), 0.5);
    CHECK_EQUAL(last_sounding_block(sound), 160);
}

/* Key 69 at full velocity for 0.2 s, and key 57 at velocity 64 for 0.1 s. */
static SaolPiece *with_midi(SaolPiece *piece)
{
    static const uint8_t SONG[] = {'M', 'T',  'h',  'd', 0,   0,    0,    6,    0,  0,    0,
                                   1,   0,    50,   'M', 'T', 'r',  'k',  0,    0,  0,    20,
                                   0,   0x90, 69,   127, 0,   0x90, 57,   64,   10, 0x80, 57,
                                   0,   10,   0x80, 69,  0,   0,    0xff, 0x2f, 0};
    test_add_file(piece, "song.mid", SONG, sizeof SONG);
    return piece;
}

TEST(midi_plays_voices_by_frequency_velocity_and_gate)
{
    Rendering sound = legacy_render(with_midi(synth_piece(GATED_PARAMETERS, GATED, NULL)));
    CHECK_NEAR(sample_in_block(sound, 10, 0), 0.44 + 0.22, 1e-6);
    CHECK_NEAR(sample_in_block(sound, 10, 1), 0.5 + 0.5 * 64 / 127, 1e-6);
    CHECK_NEAR(sample_in_block(sound, 80, 0), 0.44 + 0.22, 1e-6);
    CHECK_NEAR(sample_in_block(sound, 80, 1), 0.5, 1e-6);
    CHECK_NEAR(sample_in_block(sound, 100, 0), 0.44, 1e-6);
    CHECK_EQUAL(last_sounding_block(sound), 160);
}

TEST(a_score_plays_the_same_keys_as_midi)
{
    Rendering midi = legacy_render(with_midi(synth_piece(GATED_PARAMETERS, GATED, NULL)));
    Rendering score = legacy_render(
        synth_piece(GATED_PARAMETERS, GATED, "0 key_synth 0.2 69 127\n0 key_synth 0.1 57 64\n"));
    CHECK(renderings_equal(midi, score));
}

TEST(without_amp_the_velocity_scales_the_output)
{
    Rendering sound = legacy_render(with_midi(synth_piece(
        "note=0", "Control k 0 1\nBinaryOpUGen k 4 1 #0.0 1000\nK2A a 0 1 #1.0\nOut a 0 0 0 #2.0\n",
        NULL)));
    CHECK_NEAR(sample_in_block(sound, 10, 0), 0.069 + 0.057 * 64 / 127, 1e-6);
}

static const char *steady_wav(const char *name, float level)
{
    float *points = ARENA_ARRAY(test_arena(), float, RATE / 10);
    for (size_t i = 0; i < RATE / 10; i++)
        points[i] = level;
    Sample sample = {.name = name, .points = points, .length = RATE / 10, .sampling_rate = RATE};
    Buffer wav = sample_as_wav(test_arena(), &sample);
    return test_write_file(name, wav.bytes, wav.size);
}

/* Renders "test.scsyndef" by the command. */
static const float *rendered(const char *parameters, const char *units, const char *arguments,
                             size_t frames)
{
    Buffer file = build_file(2, &(Definition){"synth", parameters, units, NULL, 0}, 1);
    test_write_file("test.scsyndef", file.bytes, file.size);
    CommandResult result =
        test_command("saol render test.scsyndef %s --format f32 -o out.wav", arguments);
    CHECK_THAT(result.status == 0, "%s", result.errors);
    size_t size = 0;
    const char *wav = test_read_file(test_scratch_path("out.wav"), &size);
    size_t sound_size = frames * 2 * sizeof(float);
    REQUIRE(size > sound_size && size < sound_size + 200);
    return arena_copy(test_arena(), wav + size - sound_size, sound_size);
}

TEST(an_effect_hears_the_input_buses_and_runs_two_seconds_longer)
{
    steady_wav("in.wav", 0.5F);
    const float *out = rendered("", "In a 0 1 2\nBinaryOpUGen a 2 1 #0.0 0.5\nOut a 0 0 1 #1.0\n",
                                "--input in.wav", RATE / 10 + 2 * RATE);
    CHECK_EQUAL(out[0], 0);
    CHECK_EQUAL(out[1], 0.25);
}

TEST(an_effect_in_place_takes_controls_and_leaves_the_dry_sound_when_it_ends)
{
    static const char SCORE[] = "0.02 control mix 0.25\n";
    steady_wav("in.wav", 0.5F);
    test_write_file("moves.sasl", SCORE, sizeof SCORE - 1);
    const float *out =
        rendered("mix=0.5",
                 "Control k 0 1\nIn a 0 1 0\nBinaryOpUGen a 2 1 #1.0 #0.0\n"
                 "ReplaceOut a 0 0 0 #2.0\nLine k 0 1 0 1 0.04 2\n",
                 "moves.sasl --input in.wav --input-bus 0 --duration 0.1", RATE / 10);
    CHECK_EQUAL(out[2 * 10 * BLOCK], 0.25);
    CHECK_EQUAL(out[2 * 20 * BLOCK], 0.125);
    CHECK_EQUAL(out[2 * 40 * BLOCK], 0.5);
}

TEST(a_translation_keeps_its_buffers_beside_it)
{
    steady_wav("drum.wav", 0.5F);
    const float *out =
        rendered("buf=3", "Control k 0 1\nPlayBuf a 0 1 #0.0 1 1 0 0 0\nOut a 0 0 0 #1.0\n",
                 "--buffer 3=drum.wav --duration 0.1", RATE / 10);
    CHECK_EQUAL(out[2 * BLOCK], 0.5);
    CommandResult result = test_command(
        "saol translate test.scsyndef --buffer 3=drum.wav --duration 0.1 -o text && rm drum.wav && "
        "saol render text/test.saol text/test.sasl --format f32 -o again.wav && cmp out.wav "
        "again.wav");
    CHECK_THAT(result.status == 0, "%s", result.errors);
}
