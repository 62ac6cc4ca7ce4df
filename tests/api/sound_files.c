/* Writing sound files, checked by reading them with libsndfile. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "formats/sound/sound_reader.h"
#include "formats/sound/wav_header.h"
#include "tests/api/sounds.h"

static bool write_file(const char *name, SaolSampleFormat format, Rendering sound, int threads)
{
    SaolPiece *piece = test_piece(NULL, NULL);
    saol_piece_set_option(piece, SAOL_OPTION_THREADS, threads);
    SaolWriter *writer =
        saol_writer_open(piece, test_scratch_path(name), format, sound.rate, sound.channels);
    REQUIRE(writer);
    size_t half = sound.frames / 2;
    CHECK(saol_writer_write(writer, sound.samples, half));
    CHECK(saol_writer_write(writer, sound.samples + half * sound.channels, sound.frames - half));
    return saol_writer_finish(writer);
}

static Rendering sines(unsigned channels, size_t frames)
{
    return (Rendering){.samples = make_sines(440, 0.9, 44100, channels, frames),
                       .frames = frames,
                       .channels = channels,
                       .rate = 44100};
}

TEST(every_container_holds_the_sound_to_half_a_step)
{
    static const struct {
        const char *name;
        SaolSampleFormat format;
        int expected;
        double error;
    } cases[] = {
        {"a.wav", SAOL_S16, SF_FORMAT_WAV | SF_FORMAT_PCM_16, 0x1p-16},
        {"b.WAV", SAOL_S24, SF_FORMAT_WAV | SF_FORMAT_PCM_24, 0x1p-24},
        {"c.wav", SAOL_F32, SF_FORMAT_WAV | SF_FORMAT_FLOAT, 0},
        {"a.aiff", SAOL_S16, SF_FORMAT_AIFF | SF_FORMAT_PCM_16, 0x1p-16},
        {"b.aif", SAOL_F32, SF_FORMAT_AIFF | SF_FORMAT_FLOAT, 0},
        {"a.flac", SAOL_S24, SF_FORMAT_FLAC | SF_FORMAT_PCM_24, 0x1p-24},
        {"a.ogg", SAOL_S16, SF_FORMAT_OGG | SF_FORMAT_VORBIS, 0.2},
    };
    Rendering sound = sines(3, 100001);
    for (size_t run = 0; run < 2 * COUNT_OF(cases); run++) {
        size_t i = run / 2;
        int format = 0;
        REQUIRE(write_file(cases[i].name, cases[i].format, sound, (int)(run % 2)));
        Rendering back = read_sound(cases[i].name, &format);
        REQUIRE(back.frames == sound.frames && back.channels == 3 && back.rate == 44100);
        CHECK_EQUAL(format, cases[i].expected);
        CHECK_NEAR(largest_difference(back.samples, sound.samples, 3 * sound.frames), 0,
                   cases[i].error);
    }
}

TEST(full_scale_clips_and_never_wraps)
{
    Rendering sound = {
        .samples = (float[]){1, -1, 7, -7, 0.5F}, .frames = 5, .channels = 1, .rate = 8000};
    size_t size = 0;
    REQUIRE(write_file("a.raw", SAOL_S16, sound, 1));
    const char *bytes = test_read_file(test_scratch_path("a.raw"), &size);
    CHECK(size == 10 && memcmp(bytes, "\xFF\x7F\x00\x80\xFF\x7F\x00\x80\x00\x40", size) == 0);
}

TEST(an_empty_sound_is_still_a_sound_file)
{
    const char *names[] = {"a.wav", "a.aiff", "a.flac"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        REQUIRE(write_file(names[i], SAOL_S16, sines(1, 0), 0));
        SF_INFO info = {0};
        SNDFILE *file = sf_open(test_scratch_path(names[i]), SFM_READ, &info);
        CHECK_THAT(file && sf_read_float(file, &(float){0}, 1) == 0, "%s opens, and is empty",
                   names[i]);
        sf_close(file);
    }
}

/* The file is sparse, so it takes no room. */
TEST(past_four_gigabytes_a_wav_file_is_rf64)
{
    const uint64_t frames[] = {0x3FFFFF00, 0x3FFFFFFC, 0x50000000};
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        WavHeader header = wav_header_with_room((SoundShape){PCM_S16, 48000, 2}, 4 * frames[i]);
        const char *path = test_write_file("long.wav", header.bytes, header.size);
        REQUIRE(truncate(path, (off_t)(header.size + 4 * frames[i])) == 0);
        SF_INFO info = {0};
        sf_close(sf_open(path, SFM_READ, &info));
        CHECK_EQUAL(info.frames, frames[i]);
        CHECK_EQUAL(info.format, (i ? SF_FORMAT_RF64 : SF_FORMAT_WAV) | SF_FORMAT_PCM_16);
    }
}

TEST(an_abandoned_writer_leaves_the_old_file_and_nothing_else)
{
    const char *path = write_text("a.wav", "precious");
    SaolWriter *writer = saol_writer_open(test_piece(NULL, NULL), path, SAOL_S16, 44100, 1);
    REQUIRE(writer);
    CHECK(saol_writer_write(writer, sines(1, 300000).samples, 300000));
    saol_writer_abandon(writer);
    CHECK_TEXT(test_command("cat a.wav; ls -A | grep -c part").output, "precious0\n");
}

TEST(a_reader_warns_of_a_wav_file_that_is_cut_short)
{
    const char *names[] = {"a.wav", "a.aiff"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        REQUIRE(write_file(names[i], SAOL_S16, sines(1, 5000), 1));
        SaolPiece *piece = test_piece(NULL, NULL);
        saol_reader_close(saol_reader_open(piece, test_scratch_path(names[i])));
        CHECK_TEXT(test_piece_messages(piece), "");
        REQUIRE(truncate(test_scratch_path(names[i]), 4000) == 0);
        saol_reader_close(saol_reader_open(piece, test_scratch_path(names[i])));
        CHECK_CONTAINS(test_piece_messages(piece), "warning: the file is cut short");
    }
}

TEST(a_reader_reports_a_flac_file_that_is_cut_short)
{
    REQUIRE(write_file("a.flac", SAOL_S16, sines(1, 50000), 1));
    size_t size = 0;
    const char *bytes = test_read_file(test_scratch_path("a.flac"), &size);
    SaolPiece *piece = test_piece(NULL, NULL);
    SaolReader *reader = saol_reader_open(piece, test_write_file("cut.flac", bytes, size / 2));
    REQUIRE(reader);
    CHECK(saol_reader_read(reader, ARENA_ARRAY(test_arena(), float, 50000), 50000) < 50000);
    CHECK(saol_reader_has_failed(reader));
    CHECK_CONTAINS(test_piece_messages(piece), "cut.flac: error: the sound");
    saol_reader_close(reader);
}

TEST(a_file_that_is_not_sound_leaves_its_descriptor_open)
{
    static const char text[] = "This is no sound, however long it goes on.";
    int descriptor = open(test_write_file("text.wav", text, sizeof text), O_RDONLY | O_CLOEXEC);
    SoundReader reader;
    CHECK(!sound_reader_open_descriptor(
        &reader, descriptor, source_binary(test_arena(), "text.wav", "", 0), test_diagnostics()));
    CHECK(close(descriptor) == 0);
}
