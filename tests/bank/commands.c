/* Profiles 1 and 2 from the command line, as files and as streams. */
#include "runtime/bank/profiles.h"
#include "tests/bank/builder.h"
#include "tests/harness.h"

static void write_song(void)
{
    static const char song[] = "MThd\0\0\0\6\0\0\0\1\0\x60MTrk\0\0\0\x0E"
                               "\0\xC0\1\0\x90\x45\x64\x30\x45\0\0\xFF\x2F\0";
    test_write_file("song.mid", song, sizeof song - 1);
}

TEST(a_profile_2_stream_sounds_as_its_files_do)
{
    Builder builder = builder_make();
    PROGRAM(&builder, 0, 1, SINE, {BANK_VOLUME_RELEASE, -2400});
    Buffer bank = builder_bytes(&builder);
    test_write_file("bank.sf2", bank.bytes, bank.size);
    write_song();
    CommandResult direct = test_command("saol render song.mid --bank bank.sf2 -o files.wav");
    REQUIRE(direct.status == 0);
    CHECK_CONTAINS(direct.errors, "peak -30.8 dB"); /* 0.3 * 0.25 * (100 / 127)^4 */

    static const char *const framings[] = {"", "--stream", "--dialect draft", "--container iso"};
    for (size_t n = 0; n < sizeof framings / sizeof *framings; n++) {
        CommandResult result = test_command("saol encode song.mid bank.sf2 %s -o song.mp4 && "
                                            "saol render song.mp4 -o stream.wav && "
                                            "cmp files.wav stream.wav",
                                            framings[n]);
        CHECK_THAT(result.status == 0, "'%s': %s%s", framings[n], result.errors, result.output);
    }
}

TEST(a_midi_file_alone_says_what_plays_it)
{
    write_song();
    CommandResult result = test_command("saol render song.mid -o song.wav");
    CHECK_EQUAL(result.status, 0);
    const char *path = default_bank_path();
    CHECK_CONTAINS(result.errors, path ? path : "built-in General MIDI orchestra");
}

TEST(a_dls_bank_is_carried_but_not_played)
{
    write_song();
    test_write_file("bank.dls", "RIFF\x0C\0\0\0DLS colh\0\0\0\0", 20);
    CommandResult refused = test_command("saol render song.mid --bank bank.dls -o song.wav");
    CHECK_EQUAL(refused.status, 1);
    CHECK_CONTAINS(refused.errors, "DLS");
    CommandResult carried = test_command("saol encode song.mid bank.dls -o song.mp4 && saol decode "
                                         "song.mp4 -o out && cmp bank.dls out/*.dls");
    CHECK_THAT(carried.status == 0, "%s", carried.errors);
}
