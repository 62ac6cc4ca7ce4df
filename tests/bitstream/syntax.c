/* Streams assembled by hand from the syntax of 5.1.2 and the token table, against what we write and
 * what we read. */
#include <string.h>

#include "formats/sound/sample_file.h"
#include "tests/bitstream/streams.h"

static void check_bytes(Buffer actual, Buffer expected)
{
    size_t same = 0;
    while (same < actual.size && same < expected.size && actual.bytes[same] == expected.bytes[same])
        same++;
    CHECK_THAT(same == actual.size && same == expected.size, "%zu and %zu bytes differ at %zu",
               actual.size, expected.size, same);
}

static const char SMALL[] = "instr a(p) { asig s; output(s * 0.5 - 300 + 7); }";

TEST(the_final_syntax_is_written_bit_for_bit)
{
    const char *score = "* x: 1 a 2 3\n1 x control c 4\n2 tempo 90\n0 table t data 1 5\n"
                        "0 table u concat -1 t\n3 table t destroy\n4 end";
    Buffer expected =
        bits("1 000 16:22 #0A @0 #5E @1 #5F #60 #02 @2 #64 #15 #5E @2 #57 #F1 f:0.5 #56 #F2 32:300 "
             "#59 #F4 #07 "
             "#5F #64 #61 #FF 1 001 20:7 1 1 f:1 1 000 1 16:3 16:0 f:2 8:1 f:3 1 1 f:1 0 001 1 "
             "16:3 16:4 f:4 "
             "1 1 f:2 0 101 f:90 1 1 f:0 0 010 16:5 0 #70 0 16:2 f:1 f:5 "
             "1 1 f:0 0 010 16:6 0 #7D 0 16:2 f:-1 16:5 1 1 f:3 0 010 16:5 1 1 1 f:4 0 100 "
             "1 101 16:7 n:a n:p n:s n:x n:c n:t n:u 0");
    check_bytes(encoded(test_piece(SMALL, score), SAOL_CONTAINER_BARE, 0), expected);
}

TEST(the_draft_syntax_is_written_bit_for_bit)
{
    SaolPiece *piece = test_piece(SMALL, "0 a 2 3\n0 table t data 1 5\n1 end");
    saol_piece_set_option(piece, SAOL_OPTION_DIALECT, SAOL_DIALECT_DRAFT);
    Buffer expected = bits("1 000 16:25 #05 #60 #61 #0A @0 #5E @1 #5F #60 #01 @2 #64 #15 #5E @2 "
                           "#57 #F1 f:0.5 #56 #F2 32:300 "
                           "#59 #F2 32:7 #5F #64 #61 #FF 0 f:0 00 f:0 000 0 16:0 f:2 8:1 f:3 "
                           "f:0 00 f:0 010 16:3 0 #71 0 16:2 f:1 f:5 f:0.995 00 f:1 100");
    check_bytes(encoded(piece, SAOL_CONTAINER_BARE, SAOL_ENCODE_STRIP | SAOL_ENCODE_STREAM),
                expected);
}

TEST(a_streamed_sample_goes_with_the_first_line_that_uses_it)
{
    SaolPiece *piece = test_piece("instr a() {}", "0.5 table t sample -1 \"s.wav\" 1");
    Buffer file = sample_as_wav(test_arena(), &(Sample){.points = (const float[]){0.5F, -1},
                                                        .length = 2,
                                                        .sampling_rate = 8000,
                                                        .is_16_bit = true});
    test_add_file(piece, "s.wav", file.bytes, file.size);
    Buffer expected = bits("1 000 16:7 #0A @0 #5E #5F #60 #61 #FF 0 f:0.495 "
                           "1 10 16:1 24:2 1 17:8000 0 0 0 16:16384 16:-32768 "
                           "1 00 1 1 f:0.5 0 010 16:2 0 #6F 1 16:1 16:3 f:-1 f:0 f:1 0");
    check_bytes(encoded(piece, SAOL_CONTAINER_BARE, SAOL_ENCODE_STRIP | SAOL_ENCODE_STREAM),
                expected);
}

TEST(in_a_file_a_line_acts_at_its_own_time_or_else_at_its_stamp)
{
    Buffer stream = bits(LEVEL_ORCHESTRA "0 f:0.05 1 00 1 0 f:0.02 0 000 0 16:0 f:1 8:1 f:1 "
                                         "1 00 0 0 000 0 16:0 f:1 8:1 f:2 0 f:0.1 1 00 0 0 100 0");
    Rendering sound = played(piece_of_stream(stream));
    CHECK(level_in(sound, 1) == 0 && level_in(sound, 2) == 1 && level_in(sound, 4) == 1);
    CHECK_EQUAL(level_in(sound, 5), 3);
    CHECK_EQUAL(sound.frames, 10 * PERIOD);
    CHECK_TEXT(decoded_text(stream, ".sasl"), "0.02 _sym_0 1 1\n0.05 _sym_0 1 2\n0.1 end\n");
}

TEST(a_midi_event_may_hold_several_messages_with_running_status)
{
    Buffer stream =
        bits(LEVEL_ORCHESTRA
             "1 001 20:1 1 1 f:0.2 0 100 0 "
             "f:0 1 01 24:6 #FF #51 #03 24:500000 1 01 24:2 #C0 #00 1 01 24:2 #E0 #00 0 "
             "f:0.02 1 01 24:9 #F0 #7E #01 #F7 #90 #05 #40 #07 #40 0 f:0.05 1 01 24:2 #05 #00 0");
    Rendering sound = played(piece_of_stream(stream));
    CHECK(level_in(sound, 1) == 0 && level_in(sound, 2) == 12 && level_in(sound, 7) == 7);
    CHECK_EQUAL(sound.frames, 10 * PERIOD);
    CHECK(renderings_equal(sound, played(decoded(stream))));
}

TEST(the_early_mixed_file_is_read)
{
    Buffer stream =
        bits("10:0 1 000 16:19 #05 #60 #1C #F1 32:4000 #64 #61 #0A @0 #5E #5F #60 #15 #5E "
             "#F2 f:0.25 #58 #F4 #02 #5F #64 #61 "
             "1 001 20:2 1 0 f:0 0 000 0 16:0 f:1 8:0 1 0 f:0.02 0 011 0");
    Rendering sound = played(piece_of_stream(stream));
    CHECK_EQUAL(sound.frames, 2 * PERIOD);
    CHECK_EQUAL(sound.samples[0], 0.125);
}

TEST(a_name_is_used_only_if_it_is_safe_and_changes_nothing)
{
    Buffer stream =
        bits("1 101 16:4 n:tone n:same n:same n:../x 1 000 16:24 #0A @0 #5E @1 #65 @2 #65 @3 #65 "
             "@4 #65 @5 #65 @6 #65 @7 #5F #60 #15 #5E @8 #5F #64 #61 "
             "1 101 16:5 n: n:while n:dur n:_sym_3 n:minBack 0");
    CHECK_TEXT(decoded_text(stream, ".saol"), "instr tone(same, _sym_2, _sym_3, _sym_4, _sym_5, "
                                              "_sym_6, _sym_7) {\n    output(minBack);\n}\n");
    CHECK(saol_piece_check(piece_of_stream(stream)));
}

TEST(reals_may_be_negative_or_stand_for_integers)
{
    Buffer stream =
        bits("1 000 16:19 #0A @0 #5E #5F #60 #0C @1 #62 #F1 f:2 #63 #64 #15 #5E #F4 #01 #56 "
             "#F1 f:-0.5 #5F #64 #61 0");
    CHECK_CONTAINS(decoded_text(stream, ".saol"),
                   "    ivar _sym_1[2.0];\n\n    output(1 - -0.5);\n");
    CHECK(saol_piece_check(piece_of_stream(stream)));
}

TEST(an_error_in_the_orchestra_is_shown_on_its_detokenised_line)
{
    SaolPiece *piece =
        piece_of_stream(bits("1 000 16:11 #0A @0 #5E #5F #60 #15 #5E @1 #5F #64 #61 0"));
    SaolDiagnostic error;
    CHECK(!saol_piece_check(piece));
    REQUIRE(saol_piece_diagnostic(piece, 0, &error));
    CHECK_TEXT(error.excerpt, "    output(_sym_1);");
    CHECK(error.line == 2 && error.column == 12);
}

#define SAMPLE_OF(point) "16:2 24:1 0 0 0 1 f:" point " "

/* global { srate 4000; } instr a() { table t(sample, -1, s); output(tableread(t, 0)); } */
#define SAMPLE_ORCHESTRA                                                                         \
    "1 000 16:33 #06 #60 #1C #F2 32:4000 #64 #61 #0A @0 #5E #5F #60 #1D @1 #5E #6F #65 #56 #F4 " \
    "#01 "                                                                                       \
    "#65 @2 #5F #64 #15 #5E #A7 #5E @1 #65 #F4 #00 #5F #5F #64 #61 "

TEST(a_streamed_sample_replaces_its_namesake_for_later_tables)
{
    Buffer stream = bits(SAMPLE_ORCHESTRA "1 011 " SAMPLE_OF(
        "0.125") "1 001 20:3 1 1 f:0 0 000 0 16:0 f:1 8:0 "
                 "1 1 f:0.03 0 000 0 16:0 f:1 8:0 1 1 f:0.05 0 100 0 f:0.03 1 10 " SAMPLE_OF(
                     "0.5") "0");
    Rendering sound = played(piece_of_stream(stream));
    CHECK_EQUAL(level_in(sound, 2), 128 * 0.125);
    CHECK_EQUAL(level_in(sound, 3), 128 * (0.125 + 0.5));
}

TEST(a_table_line_gets_the_sample_of_its_own_unit_even_if_that_follows_it)
{
    const char *line = "1 00 1 1 f:0 0 010 16:5 0 #6F 1 16:2 16:2 f:-1 f:0";
    Stream stream = read_back(bits(
        LEVEL_ORCHESTRA "0 f:0 %s 1 10 " SAMPLE_OF("0.25") "0 f:1 %s 1 10 " SAMPLE_OF("0.5") "0",
        line, line));
    REQUIRE(stream.units.count == 2);
    CHECK_EQUAL(stream.units.items[0].events.items[0].table.sample->points[0], 0.25);
    CHECK_EQUAL(stream.units.items[1].events.items[0].table.sample->points[0], 0.5);
}

/* Each box is written as its size, its type and its content. */
TEST(an_iso_track_is_found_behind_others_in_any_layout)
{
    Buffer config = bits("5:16 4:15 24:4000 4:1 " LEVEL_ORCHESTRA "0");
    Buffer file = bits("32:1 'mdat 32:0 32:44 1 00 0 0 000 0 16:0 f:1 8:1 f:7 0 6:0 #00 #AA #AA "
                       "1 00 0 0 100 0 7:0 32:0 32:0 16:0 32:0 'moov 32:8 'trak");
    size_t entry = 36 + 12 + 7 + 15 + 2 + config.size;
    size_t table = 8 + 16 + entry + 32 + 40 + 32 + 32;
    Buffer head = bits(
        "32:%zu 'trak 32:%zu 'mdia 32:44 'mdhd 32:0x1000000 32:0 32:0 32:0 32:0 32:1000 32:0 "
        "32:0 32:0 32:%zu 'minf 32:%zu 'stbl 32:%zu 'stsd 32:0 32:1 32:%zu 'mp4a 32:0 32:1 32:0 "
        "32:0 32:0 32:0 32:0 32:%zu 'esds 32:0 #03 8:%zu 16:1 #80 16:9 #04 8:%zu #40 #15 24:0 "
        "32:0 32:0 #05 8:%zu",
        table + 68, table + 60, table + 8, table, entry + 16, entry, entry - 36, config.size + 22,
        config.size + 15, config.size);
    Buffer tables = bits(
        "32:32 'stts 32:0 32:2 32:2 32:20 32:1 32:0 32:40 'stsc 32:0 32:2 32:1 32:2 32:1 32:2 "
        "32:1 32:1 32:32 'stsz 32:0 32:0 32:3 32:13 32:1 32:2 32:32 'co64 32:0 32:2 32:0 32:16 "
        "32:0 32:32");
    buffer_append(&file, head.bytes, head.size);
    buffer_append(&file, config.bytes, config.size);
    buffer_append(&file, tables.bytes, tables.size);
    Rendering sound = played(piece_of_stream(file));
    CHECK_EQUAL(level_in(sound, 0), 7);
    CHECK_EQUAL(sound.frames, 4 * PERIOD);
}
