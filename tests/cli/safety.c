/* Nothing is lost: not an input, not an older output, and not edited text. */
#include "tests/api/sounds.h"

static void write_piece(void)
{
    write_text("a.saol", "instr a() { output(arand(0.5)); }");
    write_text("a.sasl", "0 a 100000");
}

static void check_old_file_is_whole(const char *name)
{
    CHECK_TEXT(test_command("cat %s; ls -A | grep -c part", name).output, "precious0\n");
}

TEST(an_input_is_never_overwritten)
{
    write_sound("s.wav", (float[]){0, 0.5F}, 8000, 1, 2);
    write_text("fx.saol", "global { send(fx; ; input_bus); } instr fx() { output(input); }");
    write_text("a.saol", "instr a() { table t(sample, -1, \"s.wav\"); output(0); }");
    REQUIRE(test_command("cp s.wav copy; ln -s s.wav link.wav").status == 0);
    const char *cases[] = {"fx.saol --input s.wav -o ./s.wav", "fx.saol --input s.wav -o link.wav",
                           "fx.saol --input s.wav -o - >>s.wav", "a.saol -o s.wav"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK_CONTAINS(test_command("saol render %s", cases[i]).errors, "s.wav is an input");
        CHECK_EQUAL(test_command("cmp s.wav copy").status, 0);
    }
}

TEST(a_full_disk_is_an_error_and_leaves_the_old_file)
{
    write_piece();
    const char *names[] = {"out.wav", "out.aiff", "out.flac", "out.ogg"};
    for (size_t i = 0; i < 2 * COUNT_OF(names); i++) {
        write_text(names[i / 2], "precious");
        CommandResult result = test_command(
            "ulimit -f 16; saol render a.saol a.sasl --duration 10 --threads %zu -o %s", i % 2,
            names[i / 2]);
        CHECK_EQUAL(result.status, 1);
        CHECK_CONTAINS(result.errors,
                       arena_format(test_arena(), "cannot write %s: File too large", names[i / 2]));
        check_old_file_is_whole(names[i / 2]);
    }
    CHECK_CONTAINS(test_command("saol render a.saol a.sasl --duration 1 -o /dev/full").errors,
                   "No space left");
}

static void kill_a_render_over(const char *name)
{
    write_text(name, "precious");
    CommandResult result =
        test_command("saol render a.saol a.sasl --engine reference -o %s & child=$!\n"
                     "while kill -0 $child && ! ls -A | grep -q part; do sleep 0.01; done; kill "
                     "$child; wait $child",
                     name);
    CHECK_EQUAL(result.status, 128 + 15);
}

TEST(a_signal_leaves_the_old_file)
{
    write_piece();
    kill_a_render_over("out.ogg");
    check_old_file_is_whole("out.ogg");
}

TEST(a_signal_ends_even_a_piece_that_would_take_hours)
{
    write_text("a.saol", "global { krate 32000; } instr a() { ksig i, j; i = 0;\n"
                         "while (i < 9e3) { i = i + 1; j = 0; while (j < 9e3) { j = j + 1; } }\n"
                         "output(i / j / 2); }");
    write_text("a.sasl", "0 a 1");
    kill_a_render_over("out.wav");
    CHECK_TEXT(test_read_file(test_scratch_path("out.wav"), NULL), "precious");
}

TEST(a_piece_stopped_by_a_limit_leaves_the_old_file)
{
    write_text("a.saol", "instr a() { ksig k; while (itime > 0.5) { k = k + 1; } output(k); }");
    write_text("a.sasl", "0 a 1");
    write_text("out.wav", "precious");
    CHECK_EQUAL(test_command("saol render a.saol a.sasl --limit work=10K -o out.wav").status, 1);
    check_old_file_is_whole("out.wav");
}

TEST(a_replaced_file_keeps_its_permissions_and_links)
{
    write_piece();
    CommandResult result =
        test_command("echo old >real.wav; chmod 640 real.wav; ln -s real.wav link.wav\n"
                     "saol render a.saol a.sasl --duration 1 -o link.wav; stat -c %%a real.wav; "
                     "readlink link.wav");
    CHECK_TEXT(result.output, "640\nreal.wav\n");
    CHECK_EQUAL(read_sound("real.wav", NULL).frames, 32000);
}

TEST(a_files_name_cannot_reach_the_terminal_as_control_characters)
{
    write_piece();
    CHECK_CONTAINS(test_command("saol check '\x1B[2J.saol'").errors, "cannot read ?[2J.saol");
    CHECK_CONTAINS(test_command("saol render a.sa?l --duration 0 -o '\x1B[2J.wav'").errors,
                   "?[2J.wav: 0.00 s");
    CHECK_CONTAINS(test_command("saol check '--\x1B[2J'").errors, "unknown option '--?[2J'");
}
