/* The MIDI functions of 5.9.4.2 and 5.9.6.2. A level of n means that n STEADY notes sound. */
#include "runtime/bank/bank_player.h"
#include "tests/bank/rig.h"

#define CHECK_LEVEL(rig, level) CHECK_NEAR(settled_level(rig), level, 2e-3)

TEST(the_sustain_pedal_holds_notes_from_64_up)
{
    Synthesizer *rig = PLAYING(STEADY, PLAIN);
    control(rig, CONTROLLER_SUSTAIN, 64);
    key_on(rig, 60, 127);
    key_on(rig, 69, 0);
    CHECK_LEVEL(rig, 2);
    control(rig, CONTROLLER_SUSTAIN, 63);
    CHECK_LEVEL(rig, 1);
}

TEST(the_sostenuto_pedal_holds_only_what_it_caught)
{
    Synthesizer *rig = PLAYING(STEADY, PLAIN);
    control(rig, CONTROLLER_SOSTENUTO, 127);
    key_on(rig, 60, 127);
    control(rig, CONTROLLER_SOSTENUTO, 100);
    control(rig, CONTROLLER_SUSTAIN, 127);
    control(rig, CONTROLLER_NOTES_OFF, 0);
    CHECK_LEVEL(rig, 2);
    control(rig, CONTROLLER_SUSTAIN, 0);
    CHECK_LEVEL(rig, 1);
    control(rig, CONTROLLER_SOSTENUTO, 0);
    CHECK_LEVEL(rig, 0);
}

TEST(the_soft_pedal_softens_new_notes_only)
{
    Synthesizer *rig = PLAYING(STEADY, PLAIN);
    control(rig, CONTROLLER_SOFT, 127);
    CHECK_LEVEL(rig, 1);
    key_on(rig, 69, 127); /* which also ends the first */
    double level = settled_level(rig);
    CHECK(level > 0.5 && level < 0.8);
}

TEST(all_sound_off_overrides_pedals_and_release_on_its_own_channel)
{
    Synthesizer *rig = PLAYING(STEADY, {BANK_VOLUME_RELEASE, 8000});
    send_message(rig, 1, MIDI_NOTE_ON, 69, 127);
    control(rig, CONTROLLER_SUSTAIN, 127);
    CHECK_LEVEL(rig, 2);
    control(rig, CONTROLLER_SOUND_OFF, 0);
    CHECK_LEVEL(rig, 1);
}

TEST(a_reset_spares_the_volume)
{
    Synthesizer *rig = PLAYING(SINE, PLAIN);
    control(rig, CONTROLLER_VOLUME, 64);
    control(rig, CONTROLLER_EXPRESSION, 10);
    send_message(rig, 0, MIDI_PITCH_WHEEL, 0, 0);
    control(rig, CONTROLLER_RESET, 0);
    Take take = record(rig, 0.1);
    CHECK_NEAR(peak_level(take, 0.05), 2 * decibels(64 / 127.0), 0.01);
    CHECK_NEAR(pitch_between(take, 0.02, 0.1), 0, 0.05);
}

static void set_registered(Synthesizer *rig, int parameter, int coarse, int fine)
{
    control(rig, CONTROLLER_REGISTERED, 0);
    control(rig, CONTROLLER_REGISTERED_FINE, parameter);
    control(rig, CONTROLLER_DATA, coarse);
    control(rig, CONTROLLER_DATA_FINE, fine);
}

#define CHECK_PITCH(rig, cents) CHECK_NEAR(pitch_between(record(rig, 0.1), 0.02, 0.1), cents, 0.1)

TEST(the_wheel_spans_two_semitones_until_a_registered_parameter_says_otherwise)
{
    Synthesizer *rig = PLAYING(SINE, PLAIN);
    send_message(rig, 0, MIDI_PITCH_WHEEL, 0, 0);
    CHECK_PITCH(rig, -200);
    set_registered(rig, 0, 12, 50);
    CHECK_PITCH(rig, -1250);
    send_message(rig, 0, MIDI_PITCH_WHEEL, 0, 96);
    CHECK_PITCH(rig, 625);
    set_registered(rig, 1, 48, 0);
    set_registered(rig, 2, 67, 0);
    CHECK_PITCH(rig, 625 - 25 + 300);
    control(rig, CONTROLLER_UNREGISTERED, 1);
    control(rig, CONTROLLER_DATA, 0);
    CHECK_PITCH(rig, 900);
}

TEST(tracks_share_their_channels)
{
    Synthesizer *rig = PLAYING(STEADY, PLAIN);
    send_message(rig, 3 * MIDI_CHANNELS_PER_TRACK, MIDI_NOTE_OFF, 69, 0);
    CHECK_LEVEL(rig, 0);
}

/* Each preset is known by its attenuation, in dB. */
static void add_marked(Builder *builder, unsigned bank, unsigned program, int mark)
{
    PROGRAM(builder, bank, program, STEADY, {BANK_ATTENUATION, 25 * mark});
}

static double mark_of(Synthesizer *rig, unsigned channel, int bank, int program)
{
    if (bank >= 0)
        send_message(rig, channel, MIDI_CONTROL_CHANGE, CONTROLLER_BANK, bank);
    if (program >= 0)
        send_message(rig, channel, MIDI_PROGRAM_CHANGE, program, 0);
    send_message(rig, channel, MIDI_NOTE_ON, 69, 127);
    double level = settled_level(rig);
    send_message(rig, channel, MIDI_CONTROL_CHANGE, CONTROLLER_SOUND_OFF, 0);
    return -decibels(level);
}

TEST(bank_select_waits_for_a_program_change_and_falls_back)
{
    Builder builder = builder_make();
    add_marked(&builder, 8, 5, 3);
    add_marked(&builder, 0, 5, 2);
    add_marked(&builder, 0, 0, 1);
    add_marked(&builder, 0, 0, 9);
    Synthesizer *rig = rig_of(&builder);
    CHECK_NEAR(mark_of(rig, 0, -1, -1), 1, 0.01);
    CHECK_NEAR(mark_of(rig, 0, -1, 5), 2, 0.01);
    CHECK_NEAR(mark_of(rig, 0, 8, -1), 2, 0.01);
    CHECK_NEAR(mark_of(rig, 0, -1, 5), 3, 0.01);
    CHECK_NEAR(mark_of(rig, 0, 7, 5), 2, 0.01);
    CHECK(mark_of(rig, 0, 0, 6) > 200);
}

TEST(channel_10_plays_drums)
{
    Builder builder = builder_make();
    add_marked(&builder, 0, 0, 1);
    add_marked(&builder, 128, 0, 2);
    add_marked(&builder, 128, 16, 3);
    Synthesizer *rig = rig_of(&builder);
    CHECK_NEAR(mark_of(rig, 9, -1, -1), 2, 0.01);
    CHECK_NEAR(mark_of(rig, 9, 0, 16), 3, 0.01);
    CHECK_NEAR(mark_of(rig, 9, -1, 17), 2, 0.01);
    CHECK_NEAR(mark_of(rig, 9, MIDI_MELODY_BANK, 0), 1, 0.01);
    CHECK_NEAR(mark_of(rig, 2, MIDI_RHYTHM_BANK, 0), 2, 0.01);
}

TEST(a_later_bank_hides_an_earlier_one)
{
    Builder first = builder_make();
    add_marked(&first, 0, 0, 1);
    add_marked(&first, 0, 1, 2);
    Builder second = builder_make();
    add_marked(&second, 0, 0, 3);
    Synthesizer *rig =
        rig_of_banks((const Bank *[]){builder_bank(&first), builder_bank(&second)}, 2);
    CHECK_NEAR(mark_of(rig, 0, -1, 0), 3, 0.01);
    CHECK_NEAR(mark_of(rig, 0, -1, 1), 2, 0.01);
}

TEST(an_exclusive_class_ends_other_notes_but_not_a_notes_own_layers)
{
    Builder builder = builder_make();
    builder_instrument(&builder);
    ZONE(&builder, {BANK_LOOP_MODE, 1}, {BANK_VOLUME_RELEASE, 8000}, {BANK_EXCLUSIVE_CLASS, 1});
    ZONE(&builder, {BANK_KEY_RANGE, RANGE(42, 46)}, {BANK_SAMPLE, STEADY});
    ZONE(&builder, {BANK_KEY_RANGE, RANGE(46, 46)}, {BANK_SAMPLE, STEADY});
    ZONE(&builder, {BANK_KEY_RANGE, RANGE(50, 50)}, {BANK_EXCLUSIVE_CLASS, 2},
         {BANK_SAMPLE, STEADY});
    builder_preset(&builder, 0, 0);
    ZONE(&builder, {BANK_INSTRUMENT, 0});
    Synthesizer *rig = rig_of(&builder);
    key_on(rig, 46, 127);
    key_on(rig, 50, 127);
    send_message(rig, 1, MIDI_NOTE_ON, 42, 127);
    CHECK_LEVEL(rig, 4);
    key_on(rig, 42, 127);
    record(rig, 0.04);
    CHECK_LEVEL(rig, 3);
}

TEST(when_layers_run_out_a_released_one_goes_first)
{
    Synthesizer *rig = PLAYING(STEADY, {BANK_VOLUME_RELEASE, 8000}, {BANK_SCALE_TUNING, 0});
    key_off(rig, 69);
    for (unsigned n = 1; n < PLAYER_LAYERS; n++)
        send_message(rig, 1 + n / 128, MIDI_NOTE_ON, (int)(n % 128), 127);
    record(rig, 0.02);
    key_on(rig, 60, 127);
    CHECK_NEAR(settled_level(rig), PLAYER_LAYERS, 0.001);
    control(rig, CONTROLLER_SOUND_OFF, 0);
    CHECK_NEAR(settled_level(rig), PLAYER_LAYERS - 1, 0.001);
}
