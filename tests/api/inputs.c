/* Telling what a file is, and finding the samples that it names. */
#include <string.h>
#include <sys/stat.h>

#include "formats/sound/sample_file.h"
#include "tests/api/sounds.h"

static const char *kind_of(const char *name, const char *bytes, size_t size)
{
    SaolPiece *piece = test_piece(NULL, NULL);
    test_add_file(piece, name, bytes, size ? size : strlen(bytes));
    const char *description = saol_piece_describe(piece, true);
    return description ? description : test_piece_messages(piece);
}

TEST(content_tells_the_kind_before_the_name_does)
{
    static const char midi[] = "MThd\0\0\0\6\0\0\0\1\0\x60MTrk\0\0\0\4\0\xFF\x2F\0";
    CHECK_CONTAINS(kind_of("a.sasl", "// notes\r\n\r\ninstr a() {}", 0), "\"kind\": \"saol\"");
    CHECK_CONTAINS(kind_of("a.saol", "// notes\n* lead: .5 a 1", 0), "\"kind\": \"sasl\"");
    CHECK_CONTAINS(kind_of("a.txt", midi, sizeof midi - 1), "\"kind\": \"midi\"");
    CHECK_CONTAINS(kind_of("A.SASL", "// nothing yet", 0), "\"kind\": \"sasl\"");
    CHECK_CONTAINS(kind_of("notes.txt", "Dear diary", 0),
                   "notes.txt: error: neither content nor name");
    CHECK_CONTAINS(kind_of("a", "", 0), "a: error: the file is empty");
}

TEST(errors_in_orchestra_and_score_come_in_one_run)
{
    Rendering result = render_piece(test_piece("instr a() { output(x); }", "0 a\n"));
    CHECK(!result.played);
    CHECK_CONTAINS(result.messages, "test.saol:1:20: error");
    CHECK_CONTAINS(result.messages, "test.sasl:1:");
}

TEST(a_score_alone_can_be_checked_but_not_played)
{
    SaolPiece *piece = test_piece(NULL, "0 a 1");
    CHECK(saol_piece_check(piece));
    CHECK(!saol_piece_compile(piece));
    CHECK_CONTAINS(test_piece_messages(piece), "give an orchestra with it");
}

static const char *sampler(const char *instrument, const char *file)
{
    return arena_format(test_arena(),
                        "instr %s() { table t(sample, -1, \"%s\"); output(tableread(t, 1)); }",
                        instrument, file);
}

static Rendering play_file(const char *name, const char *orchestra)
{
    SaolPiece *piece = test_piece(NULL, "0 a 1\n0.01 end");
    saol_piece_add_file(piece, write_text(name, orchestra), NULL);
    return render_piece(piece);
}

TEST(a_sample_is_read_from_beside_its_orchestra)
{
    write_sound("two.wav", (float[]){0, 0, 0.5F, 0.25F}, 8000, 2, 2);
    CHECK_EQUAL(play_file("a.saol", sampler("a", "two.wav")).samples[0], 0.375);
    CHECK_EQUAL(play_file("a.saol", sampler("a", "two.wav@0")).samples[0], 0.5);
    CHECK_EQUAL(play_file("a.saol", sampler("a", "two.wav@1")).samples[0], 0.25);
    CHECK_CONTAINS(play_file("a.saol", sampler("a", "two.wav@2")).messages,
                   "a.saol:1:33: error: two.wav has no channel 2");
    CHECK_CONTAINS(play_file("a.saol", sampler("a", "none.wav")).messages,
                   "a.saol:1:33: error: there is no sample file");
    CHECK_CONTAINS(play_file("a.saol", sampler("a", "a.saol")).messages,
                   "a.saol: error: cannot be read as sound");
}

TEST(two_folders_may_each_have_a_sample_of_one_name)
{
    REQUIRE(mkdir(test_scratch_path("other"), S_IRWXU) == 0);
    write_sound("s.wav", (float[]){0, 0.5F}, 8000, 1, 2);
    write_sound("other/s.wav", (float[]){0, 0.125F}, 8000, 1, 2);
    SaolPiece *piece = test_piece(NULL, "0 a 1\n0 b 1\n0.01 end");
    saol_piece_add_file(piece, write_text("a.saol", sampler("a", "s.wav")), NULL);
    saol_piece_add_file(piece, write_text("other/b.saol", sampler("b", "s.wav")), NULL);
    CHECK_EQUAL(render_piece(piece).samples[0], 0.625);
}

TEST(a_score_names_samples_too)
{
    write_sound("s.wav", (float[]){0, 0.5F}, 8000, 1, 2);
    SaolPiece *piece = test_piece("instr a() { imports table t; output(tableread(t, 1)); }", NULL);
    saol_piece_add_file(
        piece, write_text("a.sasl", "0 table t sample -1 \"s.wav\"\n0 a 1\n0.01 end"), NULL);
    CHECK_EQUAL(render_piece(piece).samples[0], 0.5);
}

TEST(an_input_from_memory_opens_no_file)
{
    const char *path = write_sound("s.wav", (float[]){0, 0.5F}, 8000, 1, 2);
    CHECK_CONTAINS(render_piece(test_piece(sampler("a", path), "0 a 1")).messages,
                   "holds no sample called");

    size_t size = 0;
    const char *bytes = test_read_file(path, &size);
    SaolPiece *piece = test_piece(sampler("a", "s.wav"), "0 a 1\n0.01 end");
    test_add_file(piece, "s.wav", bytes, size);
    CHECK_EQUAL(render_piece(piece).samples[0], 0.5);
}

TEST(loop_points_and_base_pitch_come_from_the_file)
{
    SF_INFO info = {.samplerate = 11025, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    SF_INSTRUMENT instrument = {
        .basenote = 57, .loop_count = 1, .loops = {{SF_LOOP_FORWARD, 10, 90, 0}}};
    SNDFILE *file = sf_open(test_scratch_path("loop.wav"), SFM_WRITE, &info);
    REQUIRE(file);
    sf_command(file, SFC_SET_INSTRUMENT, &instrument, sizeof instrument);
    sf_write_short(file, (short[100]){0}, 100);
    sf_close(file);
    Rendering result =
        play_file("a.saol", "instr a() { table t(sample, -1, \"loop.wav\"); if (itime == 0) {"
                            "printf(\"%g %g %g %g %g\", ftlen(t), ftsr(t), ftbasecps(t), "
                            "ftloop(t), ftloopend(t)); } }");
    CHECK_TEXT(result.printed, "100 11025 220 10 90");
}

TEST(a_sample_survives_being_written_and_read)
{
    Sample sample = {.points = (float[]){0.1F, -3, 1e-20F},
                     .length = 3,
                     .sampling_rate = 12345,
                     .has_loop = true,
                     .loop_start = 1,
                     .loop_end = 3};
    const float frequencies[] = {0, 261.7F, 3.3F, 19999.99F};
    for (size_t i = 0; i < COUNT_OF(frequencies); i++) {
        sample.base_frequency = frequencies[i];
        Buffer file = sample_as_wav(test_arena(), &sample);
        const Recording *back =
            recording_read(test_arena(), test_diagnostics(),
                           source_binary(test_arena(), "a.wav", file.bytes, file.size));
        REQUIRE(back && back->sample.length == 3);
        CHECK_EQUAL(largest_difference(back->sample.points, sample.points, 3), 0);
        CHECK_EQUAL(back->sample.base_frequency, sample.base_frequency);
        CHECK(back->sample.sampling_rate == 12345 && back->sample.loop_start == 1 &&
              back->sample.loop_end == 3);
    }
}

TEST(midi_files_banks_and_sounds_are_described)
{
    /* One note of two beats, at the default 120 beats a minute. */
    static const char song[] = "MThd\0\0\0\6\0\0\0\1\0\x30"
                               "MTrk\0\0\0\x0C\0\x90\x3C\x40\x60\x80\x3C\0\0\xFF\x2F\0";
    const char *description = kind_of("a.mid", song, sizeof song - 1);
    CHECK_CONTAINS(description, "\"ticks_per_beat\": 48,");
    CHECK_CONTAINS(description, "\"notes\": 1,");
    CHECK_CONTAINS(description, "\"seconds\": 1\n");

    size_t size = 0;
    const char *bytes = test_read_file(test_source_path("tests/bank/seed.sf2"), &size);
    description = kind_of("a.sf2", bytes, size);
    CHECK_CONTAINS(description, "\"name\": \"Seed\"");
    CHECK_CONTAINS(description, "\"name\": \"seed\"");

    bytes = test_read_file(write_sound("s.wav", (float[6]){0}, 8000, 2, 3), &size);
    description = kind_of("s.wav", bytes, size);
    CHECK_CONTAINS(description, "\"sampling_rate\": 8000,");
    CHECK_CONTAINS(description, "\"channels\": 2,");
    CHECK_CONTAINS(description, "\"frames\": 3\n");
}
