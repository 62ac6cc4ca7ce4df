/* `saol play` on a real JACK server: what is heard must be what `saol render` writes. The latencies
 * are long, so that a busy machine causes no underrun. */
#include "tests/api/sounds.h"
#include "tests/cli/studio.h"

static void check_heard_as_rendered(const char *arguments, size_t frames)
{
    Rendering heard = studio_recording();
    CHECK_EQUAL(test_command("saol render %s --format f32 -o offline.wav", arguments).status, 0);
    Rendering offline = read_sound("offline.wav", NULL);
    size_t start = 0;
    while (start < offline.frames && offline.samples[start * offline.channels] == 0)
        start++;
    REQUIRE(offline.frames >= start + frames && heard.frames >= frames);
    size_t different = 0;
    for (size_t i = 0; i < 2 * frames; i++)
        different += heard.samples[i] !=
                     offline.samples[(start + i / 2) * offline.channels + i % offline.channels];
    CHECK_EQUAL(different, 0);
}

TEST(a_piece_is_heard_as_it_is_rendered)
{
    studio_open();
    write_text(
        "a.saol",
        "global { srate 48000; outchannels 2; } instr a() { output(arand(0.5), aphasor(220)); }");
    write_text("a.sasl", "0.1 a 1\n0.7 end");
    CommandResult result = test_command("saol play a.saol a.sasl --device studio --latency 500");
    CHECK_EQUAL(result.status, 0);
    CHECK_CONTAINS(result.errors, "studio: 0.70 s at 48000 Hz, 0 clipped");
    check_heard_as_rendered("a.saol a.sasl", 28800);
}

TEST(a_mono_piece_at_another_rate_is_resampled_to_both_sides)
{
    studio_open();
    write_text("a.saol", "instr a() { output(arand(0.5)); }");
    write_text("a.sasl", "0.1 a 1\n0.3 end");
    CHECK_EQUAL(test_command("saol play a.saol a.sasl --device stud --latency 500").status, 0);
    check_heard_as_rendered("a.saol a.sasl --rate 48000", 9600);
}

TEST(a_note_from_a_midi_port_sounds_as_one_from_a_score)
{
    studio_open();
    write_text(
        "a.saol",
        "global { srate 48000; } instr a(key, velocity) preset 0 { table t(harm, 256, 1, 0.5);\n"
        "output(oscil(t, cpsmidi(key)) * aline(velocity / 256, 0.2, 0)); }");
    write_text("live.sasl", "1.5 end");
    write_text("a.sasl", "0 a 1 69 100\n0.3 end");
    CommandResult result =
        test_command("saol play a.saol live.sasl --device studio --midi-in keys --latency 500");
    CHECK_THAT(result.status == 0, "%s", result.errors);
    check_heard_as_rendered("a.saol a.sasl", 12000);
}

TEST(live_input_goes_through_an_effect)
{
    studio_open();
    write_text("fx.saol", "global { outchannels 2; send(fx; ; input_bus); } instr fx() { "
                          "output(input[0] * 2, -input[1]); }");
    CommandResult result =
        test_command("saol play fx.saol --device studio --live-input --latency 500 --duration 0.2");
    CHECK_THAT(result.status == 0, "%s", result.errors);
    Rendering heard = studio_recording();
    REQUIRE(heard.frames >= 8000);
    size_t first_step = (size_t)(heard.samples[0] / 2 * 65536) - 1, different = 0;
    for (size_t i = 0; i < 8000; i++) {
        float sent = (float)((first_step + i) % STUDIO_RAMP_FRAMES + 1) / 65536;
        different += heard.samples[2 * i] != 2 * sent || heard.samples[2 * i + 1] != -sent;
    }
    CHECK_EQUAL(different, 0);
}

TEST(watching_keeps_the_old_version_until_a_new_one_compiles)
{
    studio_open();
    write_text("a.sasl", "0 a 1000");
    CommandResult result = test_command(
        "version() { echo \"global { srate 48000; krate 10; } instr a() { "
        "printf(\\\"$1\\\\\\\\n\\\", itime); output($2); }\" >a.saol; }\n"
        "await() { while kill -0 $child && [ $(grep -c \"$1\" log) -lt $2 ]; do sleep 0.02; done; "
        "}\n"
        "version 'old %%g' 0.25; : >log\n"
        "timeout 60 saol play a.saol a.sasl --device studio --watch >>log 2>&1 & child=$!\n"
        "await ^old 4; version 'bad %%g' mistake; await keeping 1\n"
        "await ^old $(($(grep -c ^old log) + 2)); version 'new %%g' 0.5; await ^new 6\n"
        "kill $child; wait $child; status=$?; cat log; exit $status");
    CHECK_THAT(result.status == 0, "%s", result.output);
    CHECK_CONTAINS(result.output, "'mistake'");
    CHECK_CONTAINS(result.output, "playing the new version");
    Rendering heard = studio_recording();
    size_t frame = 0;
    while (frame < heard.frames && heard.samples[2 * frame] != 0.5F)
        frame++;
    CHECK(heard.samples[0] == 0.25F && frame < heard.frames);
}

TEST(devices_are_listed_and_unknown_ones_refused)
{
    studio_open();
    const char *list = test_command("saol play --list-devices").output;
    CHECK_CONTAINS(list, "studio (JACK");
    CHECK_CONTAINS(list, "studio:keys");
    write_text("a.saol", "instr a() { output(0); }");
    CHECK_CONTAINS(test_command("saol play a.saol --device nowhere").errors,
                   "no sound device is called 'nowhere'");
    CHECK_CONTAINS(test_command("saol play a.saol --device studio --midi-in nowhere").errors,
                   "no MIDI port is called 'nowhere'");
}

/* An ALSA configuration of the test's own hides the machine's cards. */
TEST(with_no_device_the_message_points_to_render)
{
    write_text("alsa.conf", "pcm.none { type hw card 31 }");
    write_text("a.saol", "instr a() { output(0); }");
    CommandResult result = test_command(
        "ALSA_CONFIG_PATH=$PWD/alsa.conf JACK_DEFAULT_SERVER=saol-test-none saol play a.saol");
    CHECK_EQUAL(result.status, 1);
    CHECK_TEXT(result.errors,
               "saol: error: there is no sound device; 'saol render' writes the sound to a file\n");
}
