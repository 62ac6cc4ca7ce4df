/* `saol render`, `check` and `info` on good input, as people give it. */
#include <png.h>
#include <string.h>

#include "support/buffer.h"
#include "tests/api/sounds.h"

static const char orchestra[] = "// A caf\xC3\xA9 tone.\n"
                                "global { srate 8000; krate 100; ivar level; }\n"
                                "instr tone(f) { imports ivar level; table t(harm, 8, 1);\n"
                                "  output(oscil(t, f) * (0.5 + level)); }\n";
static const char score[] = "// One note.\n\n0 tone 1 1000 // the only one\n0.25 end\n";

static void write_piece(void)
{
    write_text("a.saol", orchestra);
    write_text("a.sasl", score);
}

static void check_tone(const char *name, double amplitude)
{
    Rendering sound = read_sound(name, NULL);
    REQUIRE(sound.frames == 2000 && sound.rate == 8000 && sound.channels == 1);
    CHECK_NEAR(largest_difference(sound.samples, make_sines(1000, amplitude, 8000, 1, 2000), 2000),
               0, 0x1p-15);
}

TEST(render_writes_the_sound_and_one_line)
{
    write_piece();
    CommandResult result = test_command("saol render a.sasl -o out.wav a.saol");
    CHECK_EQUAL(result.status, 0);
    CHECK_TEXT(result.output, "");
    CHECK_CONTAINS(result.errors, "out.wav: 0.25 s, peak -6.0 dB, 0 clipped, ");
    CHECK(strchr(result.errors, '\n') == result.errors + strlen(result.errors) - 1);
    check_tone("out.wav", 0.5);
    CHECK_TEXT(test_command("saol render -q a.saol a.sasl -o out.flac --set level=-0.25").errors,
               "");
    check_tone("out.flac", 0.25);
    /* Of each eight samples, the two peaks pass 1. */
    CHECK_CONTAINS(test_command("saol render a.sa?l -o out.wav --set=level=0.7").errors,
                   "+1.6 dB, 500 clipped");
}

TEST(pipes_carry_text_in_and_sound_out)
{
    write_piece();
    CHECK_EQUAL(test_command("cat a.saol | saol render - a.sasl -o - | cat >piped.wav").status, 0);
    check_tone("piped.wav", 0.5);
    CHECK_EQUAL(test_command("saol render a.saol a.sasl -o - >direct.wav").status, 0);
    check_tone("direct.wav", 0.5);
    write_text("fx.saol", "global { send(fx; ; input_bus); } instr fx() { output(input / 2); }");
    CHECK_EQUAL(test_command("saol render a.saol a.sasl --format f32 -o - |"
                             "saol render fx.saol --input - --duration 0.25 -o half.wav")
                    .status,
                0);
    check_tone("half.wav", 0.25);
}

TEST(rate_resamples_the_output)
{
    write_piece();
    CHECK_EQUAL(
        test_command("saol render a.saol a.sasl --rate 44100 --format f32 -o out.wav").status, 0);
    Rendering sound = read_sound("out.wav", NULL);
    REQUIRE(sound.rate == 44100 && sound.frames == 11025);
    CHECK_NEAR(largest_difference(sound.samples + 500, make_sines(1000, 0.5, 44100, 1, 11025) + 500,
                                  10000),
               0, 1e-5);
}

typedef struct Saving {
    const char *start, *line_end;
    int width; /* 0 is UTF-8, 1 is Latin-1, 2 and -2 are UTF-16 of either order */
} Saving;

static void save_as(const char *name, const char *text, Saving saving)
{
    Buffer lines = {.arena = test_arena()}, out = {.arena = test_arena()};
    for (const char *at = text; at[1]; at++)
        buffer_append(&lines, *at == '\n' ? saving.line_end : at,
                      *at == '\n' ? strlen(saving.line_end) : 1);
    buffer_append_text(&out, saving.start);
    for (size_t i = 0; i < lines.size; i++) {
        unsigned character = lines.bytes[i];
        if (saving.width && character == 0xC3)
            character = lines.bytes[++i] + 0x40U;
        (saving.width < 0 ? buffer_append_be : buffer_append_le)(
            &out, character, saving.width % 2 || !saving.width ? 1 : 2);
    }
    test_write_file(name, out.bytes, out.size);
}

TEST(text_sounds_the_same_however_it_was_saved)
{
    static const Saving savings[] = {{"", "\r", 0},          {"\xEF\xBB\xBF", "\r\n", 0},
                                     {"", "\n", 1},          {"\xFF\xFE", "\r\n", 2},
                                     {"\xFE\xFF", "\n", -2}, {"", "\n", 2}};
    for (size_t i = 0; i < COUNT_OF(savings); i++) {
        save_as("A.SAOL", orchestra, savings[i]);
        save_as("score", score, savings[i]);
        CHECK_TEXT(test_command("rm -f out.wav; saol render -q A.SAOL score -o out.wav").errors,
                   "");
        check_tone("out.wav", 0.5);
    }
}

TEST(an_error_shows_its_place_its_line_and_a_caret)
{
    write_text("bad.saol", "# 7 \"main.saol\"\ninstr a() {\n\toutput(nothing);\n}\n");
    CommandResult result = test_command("saol check - <bad.saol");
    CHECK_EQUAL(result.status, 1);
    CHECK_CONTAINS(result.errors, "main.saol:8:9: error: ");
    CHECK_CONTAINS(result.errors, "\n\toutput(nothing);\n\t       ^~~~~~~\n");
}

TEST(check_writes_json_for_editors)
{
    write_piece();
    CHECK_TEXT(test_command("saol check --json a.saol a.sasl").output,
               "{\"ok\": true, \"diagnostics\": []}\n");
    write_text("b\"\\\t\xFF.saol", "instr a() { output(x); }");
    CommandResult result = test_command("saol check --json b*.saol");
    CHECK(result.status == 1 && !result.errors[0]);
    CHECK_CONTAINS(
        result.output,
        "{\"ok\": false, \"diagnostics\": [\n  {\"severity\": \"error\", \"file\": "
        "\"b\\\"\\\\\\u0009?.saol\", \"line\": 1, \"column\": 20, \"length\": 1, \"message\": \"");
}

TEST(strict_refuses_what_is_otherwise_accepted)
{
    write_text("a.saol", "instr a() { printf(\"\\n\x1B[2Jhello %g\\n\", 3); }");
    write_text("a.sasl", "0 a 0");
    CHECK_EQUAL(test_command("saol check a.saol").status, 0);
    CHECK_EQUAL(test_command("saol check --strict a.saol").status, 1);
    CHECK_TEXT(test_command("saol render a.saol a.sasl -o a.wav").output, "\n?[2Jhello 3\n");
    CHECK_CONTAINS(test_command("saol render a.saol a.sasl -o -").errors, "hello 3\n");
}

TEST(info_describes_the_orchestra)
{
    write_piece();
    const char *json = test_command("saol info --json a.saol a.sasl").output;
    CHECK_CONTAINS(json, "\"sampling_rate\": 8000");
    CHECK_CONTAINS(json, "\"seconds\": 0.25");
    CHECK_CONTAINS(json, "\"name\": \"tone\"");
    CHECK_CONTAINS(test_command("saol info --bytecode a.saol").output, "oscil");
    CHECK_CONTAINS(
        test_command("saol render a.sa?l --stats --engine reference -o /dev/null").errors,
        "notes     1, at most 1 at once");
}

/* The spectrogram's 390 rows start at row 314, and run from 4000 Hz down to 30 Hz. So 1000 Hz is
 * 390 * log(4) / log(4000 / 30) = 110.5 rows down. */
TEST(a_plot_shows_a_tone_at_its_frequency)
{
    write_piece();
    /* fontconfig never frees its configuration. */
    CommandResult result =
        test_command("ASAN_OPTIONS=detect_leaks=0 saol render a.saol a.sasl -o a.wav --plot a.png");
    if (strstr(result.errors, "built without")) {
        CHECK_EQUAL(result.status, 1);
        return;
    }
    CHECK_EQUAL(result.status, 0);
    png_image image = {.version = PNG_IMAGE_VERSION};
    REQUIRE(png_image_begin_read_from_file(&image, test_scratch_path("a.png")));
    image.format = PNG_FORMAT_GRAY;
    uint8_t *pixels = arena_allocate_array(test_arena(), image.width, image.height);
    REQUIRE(png_image_finish_read(&image, NULL, pixels, 0, NULL));
    const uint8_t *column = pixels + 314 * image.width + image.width / 2;
    size_t lightest = 0;
    for (size_t row = 0; row < 390; row++)
        lightest = column[row * image.width] > column[lightest * image.width] ? row : lightest;
    CHECK_NEAR(lightest, 110.5, 1);
}
