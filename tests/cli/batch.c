/* Output into folders: --each, files of several sounds, and translations. */
#include "tests/api/sounds.h"

static const char beep[] = "shape sine\nrate 440\nlevel 0 10 1 90 0\n";
static const char kit[] = "sound low\nrate 100\nlevel 0 10 1 40 0\nend\n"
                          "sound high\nrate 900\nlevel 0 10 1 190 0\nend\n";

TEST(each_goes_on_past_a_bad_file)
{
    write_text("a.sfg", beep);
    write_text("bad.sfg", "shape banana\n");
    write_text("z.sfg", beep);
    CommandResult result =
        test_command("saol render --each a.sfg bad.sfg none.sfg z.sfg -o out/new");
    CHECK_EQUAL(result.status, 1);
    CHECK_CONTAINS(result.errors, "bad.sfg:1:7: error");
    CHECK_CONTAINS(result.errors, "2 of 4 rendered");
    CHECK_CONTAINS(result.errors, "2 failed: bad.sfg none.sfg\n");
    CHECK_TEXT(test_command("ls -A out/new").output, "a.wav\nz.wav\n");
    CHECK_EQUAL(
        test_command("saol render a.sfg -o alone.wav && cmp alone.wav out/new/z.wav").status, 0);
}

TEST(each_gives_every_piece_its_own_name)
{
    write_text("a.sfg", beep);
    write_text("song.saol", "instr a() { output(0.5); }");
    write_text("song.sasl", "0 a 1\n0.5 end");
    CommandResult result = test_command("mkdir b; cp a.sfg b; cp a.sfg 'a~2.sfg'\n"
                                        "saol render --each song.sasl *.sfg b/a.sfg song.saol "
                                        "--type flac -o out && LC_ALL=C ls out");
    CHECK_TEXT(result.output, "a.flac\na~2.flac\na~2~1.flac\nsong.flac\n");
    CHECK_EQUAL(read_sound("out/song.flac", NULL).frames, 16000);
}

TEST(a_folder_gets_all_the_sounds_of_a_file)
{
    write_text("kit.sfg", kit);
    CHECK_EQUAL(
        test_command("saol render kit.sfg -o all && saol render --each kit.sfg -o each").status, 0);
    CHECK_EQUAL(read_sound("all/low.wav", NULL).frames, 2205);
    CHECK_EQUAL(read_sound("all/high.wav", NULL).frames, 8820);
    CHECK_EQUAL(test_command(
                    "saol render kit.sfg --select high -o one.wav && cmp one.wav each/kit/high.wav")
                    .status,
                0);
}

TEST(translate_keeps_edited_text_unless_forced)
{
    write_text("a.sfg", beep);
    CHECK_TEXT(test_command("saol translate a.sfg -o text").errors, "text: a.saol, a.sasl\n");
    CHECK_EQUAL(test_command("saol translate --each a.sfg -o text").status, 0);
    CommandResult result =
        test_command("echo // mine >>text/a.sasl; rm text/a.saol; saol translate a.sfg -o text");
    CHECK_EQUAL(result.status, 1);
    CHECK_CONTAINS(result.errors, "text/a.sasl holds other text; --force");
    CHECK_TEXT(test_command("ls text; tail -n 1 text/a.sasl").output, "a.sasl\n// mine\n");
    CHECK_TEXT(
        test_command("saol translate a.sfg -o text --force; grep -c mine text/a.sasl").output,
        "0\n");
}
