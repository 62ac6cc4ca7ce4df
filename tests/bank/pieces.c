/* Banks and MIDI files in whole pieces: the three profiles, through the public interface. */
#include <math.h>

#include "formats/midi/midi.h"
#include "tests/bank/rig.h"

#define STEREO "global { srate 44100; krate 100; outchannels 2; "

static void add_bank(SaolPiece *piece, const Builder *builder)
{
    Buffer file = builder_bytes(builder);
    REQUIRE(saol_piece_add_memory(piece, "test.sf2", file.bytes, file.size, NULL));
}

/* At the default tempo. */
static Event message(double seconds, uint32_t channel, MidiCommand command, int first, int second)
{
    return (Event){.kind = EVENT_MIDI,
                   .time = 2 * seconds,
                   .midi = {channel, (uint8_t)command, {(uint8_t)first, (uint8_t)second}, false}};
}

static void add_midi(SaolPiece *piece, Event *events, size_t count)
{
    Buffer file = {.arena = test_arena()};
    REQUIRE(midi_write(&file, &(Score){events, count, count}, 500));
    REQUIRE(saol_piece_add_memory(piece, "test.mid", file.bytes, file.size, NULL));
}

#define ADD_MIDI(piece, ...) \
    add_midi(piece, (Event[]){__VA_ARGS__}, sizeof((Event[]){__VA_ARGS__}) / sizeof(Event))

static void set(SaolPiece *piece, const char *name, float value)
{
    REQUIRE(saol_piece_set_variable(piece, name, &value, 1));
}

static Take take_of(SaolPiece *piece)
{
    Rendering sound = render_piece(piece);
    CHECK_TEXT(sound.messages, "");
    REQUIRE(sound.played && sound.rate == RATE && sound.channels == 2);
    float *sides = ARENA_ARRAY(test_arena(), float, 2 * sound.frames);
    for (size_t n = 0; n < 2 * sound.frames; n++)
        sides[n % 2 * sound.frames + n / 2] = sound.samples[n];
    return (Take){.left = sides, .right = sides + sound.frames, .frames = sound.frames};
}

static Take dry_take_of(SaolPiece *piece)
{
    set(piece, "reverb_level", 0);
    set(piece, "chorus_level", 0);
    return take_of(piece);
}

static SaolPiece *piece_with_bank(const char *orchestra, const char *score)
{
    Builder builder = builder_make();
    PROGRAM(&builder, 0, 0, STEADY, {BANK_VOLUME_RELEASE, -1200});
    PROGRAM(&builder, 0, 1, SINE, PLAIN);
    PROGRAM(&builder, 1, 1, STEADY, {BANK_REVERB_SEND, 500}, {BANK_CHORUS_SEND, 250});
    PROGRAM(&builder, 0, 2, STEADY, {BANK_EXCLUSIVE_CLASS, 1});
    PROGRAM(&builder, 0, 3, STAIRS, {BANK_CUTOFF, 9000}, {BANK_MOD_LFO_TO_CUTOFF, 1200});
    SaolPiece *piece = test_piece(orchestra, score);
    add_bank(piece, &builder);
    return piece;
}

/* The channel's volume starts at 100. */
#define AT_DEFAULT_VOLUME (2 * decibels(100 / 127.0))

TEST(profile_2_plays_a_midi_file_on_a_bank_until_it_is_silent)
{
    SaolPiece *piece = piece_with_bank(NULL, NULL);
    ADD_MIDI(piece, message(0, 0, MIDI_PROGRAM_CHANGE, 1, 0),
             message(0.1, 16, MIDI_NOTE_ON, 81, 127), message(0.5, 16, MIDI_NOTE_OFF, 81, 0));
    Take take = dry_take_of(piece);
    REQUIRE(take.frames > RATE / 2);
    CHECK(level_at(take, 0.099) < -200);
    CHECK_NEAR(pitch_between(take, 0.11, 0.5), 1200, 0.05);
    CHECK(take.frames < (size_t)2 * RATE);
}

static double tail_after_sending(int controller, double from_seconds)
{
    SaolPiece *piece = piece_with_bank(NULL, NULL);
    ADD_MIDI(piece, message(0, 0, MIDI_PROGRAM_CHANGE, 1, 0),
             message(0, 0, MIDI_CONTROL_CHANGE, controller, 127),
             message(0, 0, MIDI_NOTE_ON, 69, 127), message(0.2, 0, MIDI_NOTE_OFF, 69, 0));
    return peak_level(take_of(piece), from_seconds);
}

TEST(the_sends_reach_a_reverb_and_a_chorus)
{
    CHECK(tail_after_sending(CONTROLLER_REVERB, 0.5) > -60);
    CHECK(tail_after_sending(CONTROLLER_CHORUS, 0.21) > -40);
    CHECK(tail_after_sending(CONTROLLER_CHORUS, 0.3) < -200);
    CHECK(tail_after_sending(CONTROLLER_MODULATION, 0.21) < -200);
}

TEST(sasbf_rings_on_after_its_note_is_released)
{
    Take take = take_of(
        piece_with_bank(STEREO "} instr a() { output(sasbf(69, 127, 0, 0)); }", "0 a 0.2\n1 end"));
    CHECK_NEAR(level_at(take, 0.19), AT_DEFAULT_VOLUME, 0.01);
    CHECK_NEAR(level_at(take, 0.45), AT_DEFAULT_VOLUME - 48, 0.05);
    CHECK(peak_level(take, 0.71) < -200);
}

TEST(sasbf_follows_the_preset_and_the_midi_names_of_its_instance)
{
    SaolPiece *piece = piece_with_bank(
        STEREO
        "} instr a(key, velocity) preset 1 { MIDIctrl[7] = 64; output(sasbf(key, velocity)); }",
        NULL);
    ADD_MIDI(piece, message(0, 2, MIDI_PROGRAM_CHANGE, 1, 0), message(0, 2, MIDI_NOTE_ON, 57, 127),
             message(0.2, 2, MIDI_PITCH_WHEEL, 0, 0), message(0.4, 2, MIDI_NOTE_OFF, 57, 0));
    Take take = take_of(piece);
    REQUIRE(take.frames > RATE * 39 / 100);
    CHECK_NEAR(pitch_between(take, 0.05, 0.19), -1200, 0.05);
    CHECK_NEAR(pitch_between(take, 0.21, 0.39), -1400, 0.05);
    CHECK_NEAR(peak_level(take, 0.05), 2 * decibels(64 / 127.0), 0.01);
}

TEST(sasbf_keeps_exclusive_classes_across_instances)
{
    Take take = take_of(piece_with_bank(STEREO "} instr a(p) { output(sasbf(69, 127, p)); }",
                                        "0 a 1 2\n0 a 1 0\n0.1 a 1 2\n0.3 end"));
    CHECK_NEAR(level_at(take, 0.105), AT_DEFAULT_VOLUME + decibels(3), 0.01);
    CHECK_NEAR(level_at(take, 0.2), AT_DEFAULT_VOLUME + decibels(2), 0.01);
}

TEST(sbsynth_feeds_three_buses_and_listens_to_the_channel_that_it_names)
{
    SaolPiece *piece =
        piece_with_bank(STEREO "send(desk; ; dry, room, choir); sequence(a, desk); }"
                               "instr a() { sbsynth(0, 69, 127; dry, room, choir; 1, 3, 1); }"
                               "instr desk() { output(input[0] + input[1], input[2] - input[3]); }",
                        "0 a 0.4\n0.4 end");
    REQUIRE(saol_piece_set_option(piece, SAOL_OPTION_DIALECT, SAOL_DIALECT_DRAFT));
    ADD_MIDI(piece, message(0.05, 2, MIDI_CONTROL_CHANGE, CONTROLLER_VOLUME, 50));
    Take take = take_of(piece);
    double level = 0.5 * pow(50 / 127.0, 2);
    CHECK_NEAR(take.left[4000], level, 1e-5);
    CHECK_NEAR(take.right[4000], level * (0.5 - 0.25), 1e-5);
}

TEST(a_bank_opcode_says_what_it_cannot_play)
{
    static const char *const cases[][2] = {
        {"sasbf(128, 1)", "the pitch of sasbf is 128"},
        {"sasbf(60, -1)", "the velocity of sasbf is -1"},
        {"sasbf(60, 1, 9)", "no sample bank has preset 9 in bank 0"},
    };
    for (size_t n = 0; n < sizeof cases / sizeof *cases; n++) {
        const char *text =
            arena_format(test_arena(), STEREO "} instr a() { output(%s); }", cases[n][0]);
        CHECK_CONTAINS(render_piece(piece_with_bank(text, "0 a 0.1")).messages, cases[n][1]);
    }
    SaolPiece *bare = test_piece(STEREO "} instr a() { output(sasbf(60, 1)); }", "0 a 0.1");
    CHECK_CONTAINS(render_piece(bare).messages, "needs a sample bank");
}

static Rendering render_chord(const char *orchestra, SaolOption option, double value)
{
    SaolPiece *piece = piece_with_bank(orchestra, NULL);
    Event events[64] = {message(0, 0, MIDI_PROGRAM_CHANGE, 3, 0)};
    for (int n = 1; n < 64; n++)
        events[n] = message(0.002 * n, 0, MIDI_NOTE_ON, 30 + n, 40);
    add_midi(piece, events, 64);
    REQUIRE(saol_piece_set_option(piece, SAOL_OPTION_DURATION, 0.2));
    REQUIRE(saol_piece_set_option(piece, option, value));
    Rendering sound = render_piece(piece);
    REQUIRE(sound.played && sound.samples[10000] != 0);
    return sound;
}

TEST(every_engine_and_instruction_set_gives_the_same_bits)
{
    const char *orchestras[] = {NULL, STEREO "} instr a(k, v) preset 3 { output(sasbf(k, v)); }"};
    for (size_t n = 0; n < 2; n++) {
        Rendering reference =
            render_chord(orchestras[n], SAOL_OPTION_ENGINE, SAOL_ENGINE_REFERENCE);
        for (size_t level = 0; saol_instruction_set(level); level++)
            CHECK(
                renderings_equal(reference, render_chord(orchestras[n], SAOL_OPTION_INSTRUCTION_SET,
                                                         (double)level)));
    }
}

static SaolPiece *builtin_piece(void)
{
    SaolPiece *piece = test_piece(NULL, NULL);
    REQUIRE(saol_piece_set_option(piece, SAOL_OPTION_BUILTIN_MIDI, 1));
    return piece;
}

static double peak_between(Take take, double from_seconds, double to_seconds)
{
    take.frames = (size_t)fmin((double)take.frames, to_seconds * RATE);
    return peak_level(take, from_seconds);
}

TEST(the_built_in_orchestra_has_every_program_and_drum)
{
    enum { DRUMS = 47, FIRST_DRUM = 35, SOUNDS = 128 + DRUMS };
    const double apart = 0.12;
    Score score = {0};
    for (int n = 0; n < SOUNDS; n++) {
        uint32_t channel = n < 128 ? 0 : MIDI_DRUM_CHANNEL;
        int key = n < 128 ? 60 : FIRST_DRUM + n - 128;
        LIST_PUSH(test_arena(), &score,
                  message(n * apart, channel, MIDI_PROGRAM_CHANGE, n % 128, 0));
        LIST_PUSH(test_arena(), &score, message(n * apart, channel, MIDI_NOTE_ON, key, 127));
        LIST_PUSH(test_arena(), &score,
                  message(n * apart + 0.1, channel, MIDI_CONTROL_CHANGE, CONTROLLER_SOUND_OFF, 0));
    }
    SaolPiece *piece = builtin_piece();
    add_midi(piece, score.items, score.count);
    Take take = dry_take_of(piece);
    for (int n = 0; n < SOUNDS; n++) {
        double level = peak_between(take, n * apart, n * apart + 0.1);
        CHECK_THAT(level > -45 && level < 6, "sound %d peaks at %g dB", n, level);
        CHECK(peak_between(take, n * apart + 0.11, n * apart + 0.119) < -200);
    }
}

TEST(the_built_in_orchestra_obeys_pedal_and_bend_range)
{
    enum { RECORDER = 74 };
    SaolPiece *piece = builtin_piece();
    ADD_MIDI(piece, message(0, 0, MIDI_PROGRAM_CHANGE, RECORDER, 0),
             message(0, 0, MIDI_CONTROL_CHANGE, CONTROLLER_REGISTERED, 0),
             message(0, 0, MIDI_CONTROL_CHANGE, CONTROLLER_DATA, 12),
             message(0, 0, MIDI_CONTROL_CHANGE, CONTROLLER_SUSTAIN, 127),
             message(0, 16, MIDI_NOTE_ON, 69, 100), message(0.1, 16, MIDI_NOTE_OFF, 69, 0),
             message(0.5, 0, MIDI_PITCH_WHEEL, 0, 0),
             message(1, 0, MIDI_CONTROL_CHANGE, CONTROLLER_SUSTAIN, 0));
    Take take = dry_take_of(piece);
    REQUIRE(take.frames > RATE);
    double concert_a = 1200 * log2(440.0 / 441);
    CHECK_NEAR(pitch_between(take, 0.1, 0.5), concert_a, 1);
    CHECK_NEAR(pitch_between(take, 0.55, 1), concert_a - 1200, 1);
    CHECK(peak_level(take, 1.2) < -200);
}

static double open_hat_level(int second_key)
{
    SaolPiece *piece = builtin_piece();
    ADD_MIDI(piece, message(0, 9, MIDI_NOTE_ON, 46, 127), message(0.01, 9, MIDI_NOTE_OFF, 46, 0),
             message(0.05, 9, MIDI_NOTE_ON, second_key, 1));
    return peak_level(dry_take_of(piece), 0.2);
}

TEST(a_built_in_drum_outlasts_its_key_but_not_the_closing_of_the_hi_hat)
{
    CHECK(open_hat_level(37) > -50);
    CHECK(open_hat_level(42) < -90);
}

TEST(the_examples_play_to_their_ends_without_clipping)
{
    static const char *const names[] = {"lanterns", "loom", "vespers"};
    for (size_t n = 0; n < sizeof names / sizeof *names; n++) {
        const char *stem = test_source_path(arena_format(test_arena(), "examples/%s", names[n]));
        Rendering sound =
            render_text(test_read_file(arena_format(test_arena(), "%s.saol", stem), NULL),
                        test_read_file(arena_format(test_arena(), "%s.sasl", stem), NULL));
        CHECK_TEXT(sound.messages, "");
        Take all = {.left = sound.samples, .frames = sound.frames * sound.channels};
        double peak = peak_level(all, 0) + decibels(FULL);
        CHECK_THAT(peak > -9 && peak < -1, "%s peaks at %g dB", names[n], peak);
        CHECK(peak_level(all, (double)(all.frames - 1000) / RATE) + decibels(FULL) < -60);
    }
}
