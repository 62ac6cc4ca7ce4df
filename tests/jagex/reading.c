/* The layout, the two revisions, and damaged files. */
#include <string.h>

#include "formats/jagex/reader.h"
#include "tests/jagex/sounds.h"
#include "tests/translation/pieces.h"

static const JagexSound *read_bytes(const uint8_t *bytes, size_t size)
{
    diagnostics_truncate(test_diagnostics(), 0);
    return jagex_read(test_arena(), test_diagnostics(),
                      source_binary(test_arena(), "test.synth", bytes, size));
}

static const char *messages(void)
{
    return test_messages(test_diagnostics());
}

static Buffer two_voices(JagexRevision revision)
{
    JagexSound sound = {.revision = revision, .loop_start_ms = 5, .loop_end_ms = 50};
    jagex_add_voice(&sound, JAGEX_SAW);
    jagex_add_voice(&sound, JAGEX_SINE);
    return jagex_file(test_arena(), &sound);
}

TEST(every_field_of_a_file_written_by_hand)
{
    /* clang-format off */
    static const uint8_t FILE_BYTES[] = {
        0,                                                  /* an empty slot */
        3, 0xFF, 0xFF, 0xFF, 0xFE, 0, 1, 0, 0, 1, 0, 7, 1, 2, /* pitch */
        0, 0, 0, 0, 0, 0, 0, 0, 100, 1, 0, 0, 0xFF, 0xFF,   /* volume */
        0, 0, 0,                                            /* no vibrato, tremolo or gate */
        0x81, 0x00, 0x3F, 5,  1, 0xBF, 0x00, 0x80, 0x80,  0, /* two oscillators */
        20, 0x80, 0xC8,  1, 0,  0, 9,                       /* echo, duration, start */
        0x11, 0, 1, 0, 2, 0x10,                             /* filter: the pole pair is swept */
        0, 3, 0, 4,  0, 5, 0, 6,  0, 7, 0, 8,  1, 0, 0, 0x80, 0,
        0, 0, 0, 0, 0, 0, 0, 0,  0, 10, 0, 200};
    /* clang-format on */
    const JagexSound *sound = read_bytes(FILE_BYTES, sizeof FILE_BYTES);
    REQUIRE(sound && sound->voice_count == 1);
    CHECK_TEXT(messages(), "");
    const JagexVoice *voice = &sound->voices[0];
    CHECK(sound->revision == JAGEX_REVISION_377 && voice->number == 2);
    CHECK(voice->pitch.form == JAGEX_SAW && voice->pitch.start == -2 && voice->pitch.end == 65536);
    CHECK(voice->pitch.points[0].place == 7 && voice->pitch.points[0].level == 258);
    REQUIRE(voice->oscillator_count == 2);
    const JagexOscillator *first = &voice->oscillators[0];
    const JagexOscillator *second = &voice->oscillators[1];
    CHECK(first->volume == 256 && first->pitch == -1 && first->delay_ms == 5);
    CHECK(second->volume == 1 && second->pitch == -256 && second->delay_ms == 128);
    CHECK(voice->echo_ms == 20 && voice->echo_percent == 200);
    CHECK(voice->duration_ms == 256 && voice->start_ms == 9);
    const JagexPair pairs[] = {{{3, 3}, {4, 4}}, {{5, 7}, {6, 8}}};
    CHECK(memcmp(voice->filter.pairs, pairs, sizeof pairs) == 0);
    CHECK(voice->filter.attenuation[1] == 2 && voice->filter.sweep.points[0].level == 0x8000);
    CHECK(sound->loop_start_ms == 10 && sound->loop_end_ms == 200);
}

TEST(random_files_of_both_revisions_are_recognised_and_read_whole)
{
    for (unsigned seed = 1; seed <= 500; seed++) {
        JagexSound made = jagex_random_sound(test_arena(), seed, 2000, seed % 2);
        Buffer file = jagex_file(test_arena(), &made);
        const JagexSound *sound = read_bytes(file.bytes, file.size);
        REQUIRE(sound);
        Buffer again = jagex_file(test_arena(), sound);
        CHECK_THAT(jagex_recognise(test_arena(), file.bytes, file.size) &&
                       sound->revision == made.revision && again.size == file.size &&
                       memcmp(again.bytes, file.bytes, file.size) == 0,
                   "seed %u", seed);
    }
}

TEST(an_envelope_without_points_runs_from_its_start_to_its_end)
{
    JagexSound made = {.revision = JAGEX_REVISION_377};
    JagexVoice *voice = jagex_add_voice(&made, JAGEX_SINE);
    Buffer explicit = jagex_file(test_arena(), &made);
    voice->pitch.point_count = 0;
    Buffer implicit = jagex_file(test_arena(), &made);
    CHECK(renderings_equal(legacy_render(legacy_piece("a.synth", explicit.bytes, explicit.size)),
                           legacy_render(legacy_piece("a.synth", implicit.bytes, implicit.size))));
}

TEST(the_loop_may_be_missing)
{
    for (unsigned revision = JAGEX_REVISION_244; revision <= JAGEX_REVISION_377; revision++) {
        Buffer file = two_voices((JagexRevision)revision);
        const JagexSound *sound = read_bytes(file.bytes, file.size - 4);
        REQUIRE(sound);
        CHECK(sound->revision == revision && sound->voice_count == 2 && !jagex_has_loop(sound));
        CHECK_TEXT(messages(), "");
    }
}

TEST(a_file_cut_short_keeps_its_complete_voices)
{
    for (unsigned revision = JAGEX_REVISION_244; revision <= JAGEX_REVISION_377; revision++) {
        Buffer file = two_voices((JagexRevision)revision);
        const JagexSound *sound = read_bytes(file.bytes, 90);
        REQUIRE(sound && sound->voice_count == 1);
        CHECK(sound->revision == revision && !jagex_has_filter(&sound->voices[0]));
        CHECK_CONTAINS(messages(), "byte 90: warning: the file is truncated in voice slot 2");

        CHECK(!read_bytes(file.bytes, 40));
        CHECK_CONTAINS(messages(), "byte 40: error: the file ends in voice slot 1");
    }
}

TEST(the_first_bytes_of_a_cut_voice_are_not_taken_for_a_filter)
{
    enum { VOICE_BYTES = 53 };
    Buffer file = two_voices(JAGEX_REVISION_244);
    for (size_t size = VOICE_BYTES; size < 2 * VOICE_BYTES; size++) {
        const JagexSound *sound = read_bytes(file.bytes, size);
        CHECK_THAT(sound && sound->voice_count == 1 && !jagex_has_filter(&sound->voices[0]),
                   "cut at %zu", size);
    }
}

TEST(bytes_after_the_sound_are_ignored_with_a_warning)
{
    for (unsigned revision = JAGEX_REVISION_244; revision <= JAGEX_REVISION_377; revision++) {
        Buffer file = two_voices((JagexRevision)revision);
        size_t size = file.size;
        buffer_append_text(&file, "another member");
        const JagexSound *sound = read_bytes(file.bytes, file.size);
        REQUIRE(sound);
        CHECK(sound->revision == revision && sound->loop_end_ms == 50);
        CHECK_CONTAINS(messages(),
                       arena_format(test_arena(), "byte %zu: warning: ignoring 14 bytes", size));
    }
}

TEST(other_files_are_refused)
{
    Buffer prose = {.arena = test_arena()};
    for (int i = 0; i < 500; i++)
        buffer_append_text(&prose, "This is no sound at all.\n");
    CHECK(!jagex_recognise(test_arena(), prose.bytes, prose.size));
    CHECK(!read_bytes(prose.bytes, prose.size));
    CHECK_CONTAINS(messages(), "error: not a Jagex sound");
    CHECK(!read_bytes(prose.bytes, 0));
    CHECK_CONTAINS(messages(), "before any complete voice");
}

TEST(a_file_over_a_megabyte_is_refused)
{
    Buffer file = two_voices(JAGEX_REVISION_377);
    buffer_extend(&file, 1048576 - file.size);
    CHECK(read_bytes(file.bytes, file.size));
    buffer_append_byte(&file, 0);
    CHECK(!read_bytes(file.bytes, file.size));
    CHECK_CONTAINS(messages(), "at most 1 MB, but this file has 1048577 bytes");
}

TEST(info_gives_the_revision_length_loop_and_voices)
{
    Buffer file = two_voices(JAGEX_REVISION_244);
    const char *json = saol_piece_describe(legacy_piece("nameless", file.bytes, file.size), true);
    REQUIRE(json);
    CHECK_CONTAINS(json, "\"revision\": \"244\"");
    CHECK_CONTAINS(json, "\"frames\": 1323");
    CHECK_CONTAINS(json, "\"end_ms\": 50");
    CHECK_CONTAINS(json, "\"waveform\": \"saw\"");
}
