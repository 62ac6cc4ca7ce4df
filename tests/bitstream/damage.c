/* Streams that are cut short, damaged or too large for their fields. */
#include <string.h>

#include "formats/sound/sample_file.h"
#include "tests/bitstream/streams.h"

static void check_refusal(Buffer stream, const char *message)
{
    SaolPiece *piece = piece_of_stream(stream);
    saol_piece_set_limit(piece, SAOL_LIMIT_MEMORY, 1 << 21);
    CHECK(!saol_piece_check(piece));
    CHECK_CONTAINS(test_piece_messages(piece), message);
}

TEST(each_kind_of_damage_is_named_with_its_offset)
{
    check_refusal(bits("1 110 32:0"), "byte 0: error: there is no chunk of type 6");
    check_refusal(bits("1 000 16:2 #0A #27 0"), "byte 3: error: the orchestra has the code 0x27");
    check_refusal(bits("1 000 16:1 #F1 32:0x7F800000 0"),
                  "byte 2: error: a number in the orchestra is not finite");
    check_refusal(bits("1 001 20:1 1 1 f:0 0 011 0"),
                  "byte 7: error: there is no score line of type 3");
    check_refusal(bits("1 001 20:1 1 1 f:-1 0 100 0"),
                  "byte 3: error: a score line has a negative time");
    check_refusal(bits("1 001 20:1 1 1 f:nan 0 100 0"),
                  "byte 3: error: a number in the score is not finite");
    check_refusal(bits("1 001 20:1 1 1 f:0 0 101 f:0 0"),
                  "byte 7: error: a tempo must be more than 0");
    check_refusal(bits("1 001 20:1 1 1 f:0 0 010 16:0 0 #7D 0 16:0 0"),
                  "byte 9: error: a table line has no size");
    check_refusal(bits("1 001 20:1 1 1 f:0 0 010 16:0 0 #80 0 16:0 0"),
                  "byte 9: error: a table line has the code 0x80");
    check_refusal(bits("1 010 32:0 1 010 32:0 0"),
                  "byte 5: error: the stream has a second MIDI file");
    check_refusal(bits("1 010 32:4 'MThd 0"), "byte 0: note: the MIDI file starts here");
    check_refusal(bits(LEVEL_ORCHESTRA "0 f:1 0 f:0.5 0"),
                  "the time stamps go backwards, from 1 to 0.5");
    check_refusal(bits(LEVEL_ORCHESTRA "0 f:1 1 11 0"), "there is no event of type 3");
    check_refusal(bits(LEVEL_ORCHESTRA "0 f:1 1 01 24:1 #05 0"), "a MIDI event has no status byte");
    check_refusal(bits(LEVEL_ORCHESTRA "0 f:1 1 00 0 0 000 0 16:9 f:1 8:0 0"),
                  "there is no instrument '_sym_9'");
    check_refusal(bits("32:16 'ftyp 'mp42 32:0 32:8 'moov"), "has no Structured Audio track");
}

/* The memory limit of check_refusal is far below what these would take. */
TEST(a_length_is_checked_before_anything_is_allocated_for_it)
{
    check_refusal(bits("1 011 16:0 24:0xFFFFFF 32:0"),
                  "byte 2: error: the stream is cut short: a sample claims 16777215 points");
    check_refusal(bits("1 010 32:0xFFFFFFFF 32:0"), "the MIDI file claims 4294967295 bytes");
    check_refusal(bits("1 100 32:0x7FFFFFFF 'RIFF 32:0"), "a sample bank claims 2147483647 bytes");
    check_refusal(bits("1 100 12:0 'sfbk 32:0x7FFFFFFF"), "a sample bank claims 2147483655 bytes");
    check_refusal(bits("1 001 20:0xFFFFF 32:0"), "the score claims 1048575 lines");
    check_refusal(bits(LEVEL_ORCHESTRA "0 f:0 1 01 24:0xFFFFFF 0"),
                  "claims 16777215 bytes of MIDI");
}

static SaolPiece *piece_with_sample(const char *score, size_t length, uint32_t rate)
{
    SaolPiece *piece = test_piece("instr a(p) { imports table t; output(oscil(t, p)); }", score);
    Buffer file =
        sample_as_wav(test_arena(), &(Sample){.points = ARENA_ARRAY(test_arena(), float, length),
                                              .length = length,
                                              .sampling_rate = rate,
                                              .is_16_bit = true});
    test_add_file(piece, "s.wav", file.bytes, file.size);
    return piece;
}

static bool is_read(Buffer stream, size_t size, Stream *contents)
{
    diagnostics_truncate(test_diagnostics(), 0);
    StreamInput input = {
        test_arena(), test_diagnostics(),
        source_binary(test_arena(), "cut", arena_copy(test_arena(), stream.bytes, size), size),
        DIALECT_FINAL};
    bool succeeded = stream_read_file(&input, contents);
    CHECK_EQUAL(diagnostics_error_count(test_diagnostics()), !succeeded);
    CHECK(succeeded || diagnostics_get(test_diagnostics(), 0)->offset <= size);
    return succeeded;
}

static const char SCORE[] = "0 table t sample -1 \"s.wav\"\n0 a 1 440\n1 tempo 90\n2 end";

/* A bare file that ends between two access units is simply a shorter stream. */
TEST(a_stream_cut_anywhere_is_refused)
{
    for (unsigned variant = 0; variant < 4; variant++) {
        SaolContainer container = variant % 2 ? SAOL_CONTAINER_ISO : SAOL_CONTAINER_BARE;
        Buffer stream = encoded(piece_with_sample(SCORE, 4, 8000), container,
                                variant / 2 ? SAOL_ENCODE_STREAM : 0);
        size_t units = read_back(stream).units.count;
        for (size_t size = 0; size < stream.size; size++) {
            Stream cut;
            CHECK_THAT(!is_read(stream, size, &cut) ||
                           (container == SAOL_CONTAINER_BARE && cut.units.count < units),
                       "variant %u is accepted with %zu of %zu bytes", variant, size, stream.size);
        }
    }
}

TEST(any_flipped_bit_gives_a_stream_or_one_error)
{
    Buffer stream =
        encoded(piece_with_sample(SCORE, 4, 8000), SAOL_CONTAINER_ISO, SAOL_ENCODE_STREAM);
    size_t refusals = 0;
    for (size_t bit = 0; bit < stream.size * 8; bit += 5) {
        Stream contents;
        stream.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        refusals += !is_read(stream, stream.size, &contents);
        stream.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    CHECK(refusals > 0);
}

TEST(a_stream_never_opens_the_file_that_it_names)
{
    Buffer file =
        sample_as_wav(test_arena(), &(Sample){.points = (const float[]){0.5F}, .length = 1});
    test_write_file("s.wav", file.bytes, file.size);
    Buffer stream =
        bits("1 000 16:14 #06 #60 #1D @0 #5E #6F #65 #56 #F4 #01 #65 #F3 8:5 's.wav #5F #64 #61 0");
    test_write_file("names.mp4", stream.bytes, stream.size);
    CommandResult result = test_command("saol check names.mp4");
    CHECK_EQUAL(result.status, 1);
    CHECK_CONTAINS(result.errors, "the piece holds no sample called \"s.wav\"");
}

static void check_overflow(SaolPiece *piece, const char *message)
{
    CHECK(!saol_piece_encode(piece, SAOL_CONTAINER_BARE, 0));
    CHECK_CONTAINS(test_piece_messages(piece), message);
}

static const char *numbered(const char *start, const char *before, const char *after, size_t count)
{
    Buffer text = {.arena = test_arena()};
    buffer_append_text(&text, start);
    for (size_t n = 0; n < count; n++)
        buffer_format(&text, "%s%zu%s", before, n, after);
    return buffer_text(&text);
}

TEST(a_field_that_would_overflow_is_an_error)
{
    check_overflow(
        test_piece("instr a() {}", numbered("0 a 1", " ", "", 256)),
        "test.sasl:1:3: error: a stream cannot hold 256 fields in a note; the most is 255");
    check_overflow(test_piece("instr a() {}", numbered("0 table t data", " ", "", 65536)),
                   "cannot hold 65536 parameters in a table line");
    check_overflow(test_piece("instr a() {}", numbered("", "0 table t", " destroy\n", 65535)),
                   "cannot hold more than 65535 different names");
    check_overflow(piece_with_sample(SCORE, 1, 192000),
                   "cannot hold 192000 Hz as the rate of the sample \"s.wav\"");

    SaolPiece *draft =
        test_piece("instr a() channel 2 {}", "0 table t empty 1\n0 table u concat -1 t");
    check_overflow(
        draft,
        "test.sasl:2:9: error: a stream of the 1998 draft cannot hold a 'concat' table line");
}
