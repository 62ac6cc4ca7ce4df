/* Exit statuses and messages for a wrong command line or a missing file. */
#include "tests/api/sounds.h"

TEST(bad_usage_gives_status_two_and_says_what_is_wrong)
{
    static const char *const cases[][2] = {
        {"", "Usage: saol COMMAND"},
        {"song.saol", "unknown command 'song.saol'"},
        {"render -o a.wav", "no file is given"},
        {"render a.saol", "say where to write"},
        {"render a.saol -o", "--output needs a value"},
        {"render a.saol -o a.mp3", "must end in .wav"},
        {"render a.saol -o a.flac --format f32", "FLAC holds s16 or s24"},
        {"render a.saol -o a.wav --format s8", "takes s16|s24|f32, not 's8'"},
        {"render a.saol -o a.wav --duratoin 1", "did you mean --duration?"},
        {"render a.saol -o a.wav --duration -1", "not negative"},
        {"render a.saol -o a.wav --duration 1,5", "not '1,5'"},
        {"render a.saol -o a.wav --duration nan", "not 'nan'"},
        {"render a.saol -o a.wav --seed 0.5", "whole number"},
        {"render a.saol -o a.wav --set gain", "a name and numbers"},
        {"render a.saol -o a.wav --set gain=1,", "a name and numbers"},
        {"render a.saol -o a.wav --limit luck=1", "one of input, nesting"},
        {"render a.saol -o a.wav --engine steam", "reference|vector|native"},
        {"render a.saol -o a.wav --from csound", "saol|sasl|midi"},
        {"render a.saol -o a.wav --stats=yes", "takes no value"},
        {"render - --input - -o a.wav", "only once"},
        {"render --each a.saol -o a.wav", "names a folder"},
        {"check a.saol --plot a.png", "not an option of 'saol check'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CommandResult result = test_command("saol %s", cases[i][0]);
        CHECK_THAT(result.status == 2 && !result.output[0], "saol %s", cases[i][0]);
        CHECK_CONTAINS(result.errors, cases[i][1]);
    }
}

TEST(bad_input_gives_status_one_and_writes_nothing)
{
    static const char *const cases[][2] = {
        {"render none.saol", "cannot read none.saol: No such file"},
        {"render .", ". is a folder"},
        {"render a.sasl", "a.sasl: error: a SASL score does not play by itself"},
        {"render a.saol --input a.sasl", "a.sasl: error: cannot be read as sound"},
        {"render a.saol --set level=1", "no global variable 'level'"},
        {"render a.saol --bank a.sasl", "a.sasl"},
        {"render a.saol --limit input=10", "larger than 10 bytes"},
        {"translate a.saol", "nothing to translate"},
    };
    write_text("a.saol", "instr a() { output(0); }");
    write_text("a.sasl", "0 a 1");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CommandResult result = test_command("saol %s -o out.wav", cases[i][0]);
        CHECK_THAT(result.status == 1, "saol %s", cases[i][0]);
        CHECK_CONTAINS(result.errors, cases[i][1]);
    }
    CHECK_TEXT(test_command("ls").output, "a.saol\na.sasl\n");
}

TEST(help_and_version_go_to_standard_output)
{
    CHECK_CONTAINS(test_command("saol --help").output, "render");
    CHECK_CONTAINS(test_command("saol help render").output, "--duration SECONDS");
    CHECK_CONTAINS(test_command("saol check -h").output, "--json");
    CHECK_CONTAINS(test_command("saol --version").output, saol_version());
    CHECK_EQUAL(test_command("saol --help >/dev/full").status, 1);
}

TEST(without_its_module_the_native_engine_says_why)
{
    write_text("a.saol", "instr a() { output(0); }");
    const char *command = "SAOL_MODULE_PATH=. saol render a.saol --duration 0.1 -o a.wav";
    CHECK_EQUAL(test_command("%s", command).status, 0);
    CommandResult result = test_command("%s --engine native", command);
    CHECK_EQUAL(result.status, 1);
    CHECK_CONTAINS(result.errors, "native");
}
