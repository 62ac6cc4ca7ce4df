/* Every container gives back the image that went in, and a damaged one says what is wrong. */
#include <string.h>

#include "formats/picotron/pod.h"
#include "tests/picotron/image.h"
#include "tests/picotron/packers.h"

static const char HEADER[] = "--[[pod,icon=userdata(\"u8\",1,1,\"07\"),title=\"x\"]]\n";

static const Source *read_image(Buffer file)
{
    PicotronContext context = {test_arena(), test_diagnostics(), SEVERITY_ERROR, IMAGE_SIZE * 4};
    return picotron_read_image(&context,
                               source_binary(test_arena(), "test.sfx", file.bytes, file.size));
}

static bool holds(Buffer file, Buffer expected)
{
    const Source *image = read_image(file);
    return image && image->size == expected.size &&
           memcmp(image->bytes, expected.bytes, expected.size) == 0;
}

static SaolPiece *piece_of_file(const char *name, Buffer file)
{
    return piece_of(name, file.bytes, file.size);
}

static const char *outcome(Buffer file)
{
    return score_of(piece_of_file("test.sfx", file));
}

/* A bank with one note, whose pitch tells it from others. */
static Buffer bank_with_pitch(uint8_t pitch)
{
    uint8_t *image = new_image(WAVES);
    SET_TRACK(image, 0, 16, {pitch, 0, 64});
    return as_sfx(image);
}

TEST(every_layering_of_a_pod_is_read)
{
    Buffer image = bytes_of(new_image(WAVES), 0x30000);
    Buffer arrays[] = {
        as_pxu(image, 1),
        as_pxu(image, 2),
        as_pxu(image, 8),
        between("userdata(\"u8\",196608,\"", as_hex(image), "\")"),
        between("userdata(\"u8\",768,256,\"", as_hex(image), "\")"),
    };
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        Buffer packed = as_lz4(arrays[i]);
        Buffer text = between("b64:", as_base64(packed), "");
        CHECK(holds(between(HEADER, arrays[i], ""), image));
        CHECK(holds(between(HEADER, packed, ""), image));
        CHECK(holds(between(HEADER, text, "\r\n"), image));
        CHECK(holds(between(HEADER, between("unpod(\"", text, "\")"), "\n"), image));
    }
    CHECK(holds(image, image));
}

TEST(pxu_matches_picotrons_own_example)
{
    CHECK(holds(bytes_of("pxu\0\x03\x20\x06\x04\x01\x22\x0f\xc8\x0f\xff", 14),
                bytes_of("\x01\x02\x02\x02\xc8\xff", 6)));
}

TEST(a_pxu_literal_replaces_the_slot_used_longest_ago)
{
    /* Slot 14 is oldest and takes 0xc8; once it is used, 0xc9 goes to slot 13. Two rows of three.
     */
    CHECK(holds(bytes_of("pxu\0\x43\x20\x03\x02\x04\x0f\xc8\x0e\x0f\xc9\x0d\x0e\x0c", 17),
                bytes_of("\xc8\xc8\xc9\xc9\xc8\x0c", 6)));
}

TEST(base64_ends_in_underscore_and_hyphen)
{
    CHECK(holds(bytes_of("b64:cHh1AAMQBQAA_-_-", 20), bytes_of("\x00\x00\xfb\xff\xbf", 5)));
}

TEST(an_old_short_image_is_padded)
{
    uint8_t *image = new_image(WAVES);
    CHECK_TEXT(outcome(between(HEADER, as_pxu(bytes_of(image, 0x30000), 2), "")),
               score_of(piece_of_image(image)));
}

static void check_cartridge(const char *name, Buffer file)
{
    CHECK_CONTAINS(score_of(piece_of_file(name, file)), "sfx/music/a.sfx:pattern:0");
    SaolPiece *piece = piece_of_file(name, file);
    saol_piece_select(piece, "sfx/music/b.sfx:track:0");
    CHECK_CONTAINS(score_of(piece), " 0  62   0  64\n");
    CHECK_TEXT(test_piece_messages(piece), "");
}

TEST(every_form_of_cartridge_is_read)
{
    uint8_t noise[600];
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (uint8_t)(i * i / 7);
    Member members[] = {
        {"main.lua", bytes_of(noise, sizeof noise)}, {.path = "sfx/"},
        {"sfx/music/b.sfx", bank_with_pitch(62)},    {"sfx/0.sfx", bank_with_pitch(EMPTY)},
        {"sfx/music/a.sfx", bank_with_pitch(61)},
    };
    Buffer rom = as_rom(members, COUNT_OF(members));
    check_cartridge("a.p64", as_text_cartridge(members, COUNT_OF(members), "\n"));
    check_cartridge("crlf.p64", as_text_cartridge(members, COUNT_OF(members), "\r\n"));
    check_cartridge("a.p64.rom", rom);
    check_cartridge("a.p64.png", as_png(rom, 512));
    check_cartridge("index.html", between("<script>if (p64cart_str=\"\") {}\np64cart_str=\"",
                                          as_hex(rom), "\";</script>"));
}

TEST(a_cartridge_folder_is_read)
{
    Buffer bank = bank_with_pitch(61);
    REQUIRE(test_command("mkdir -p game.p64/sfx").status == 0);
    test_write_file("game.p64/main.lua", "music(0)", 8);
    test_write_file("game.p64/sfx/1.sfx", bank.bytes, bank.size);
    SaolPiece *piece = test_piece(NULL, NULL);
    saol_piece_add_file(piece, test_scratch_path("game.p64"), NULL);
    CHECK_CONTAINS(score_of(piece), "game.p64, sfx/1.sfx:pattern:0");
}

TEST(a_song_in_any_member_comes_before_a_loose_track)
{
    uint8_t *effects = new_image(WAVES);
    set_pattern(effects, 0, 0, EMPTY, EMPTY);
    Member members[] = {{"a.sfx", bank_with_pitch(61)}, {"sfx/0.sfx", as_sfx(effects)}};
    CHECK_CONTAINS(outcome(as_rom(members, 2)), " a.sfx:pattern:0");
    members[1].contents = bank_with_pitch(60);
    CHECK_CONTAINS(outcome(as_rom(members, 2)), " sfx/0.sfx:pattern:0");
}

TEST(a_damaged_member_is_an_error_only_if_it_is_needed)
{
    Member members[] = {{"sfx/0.sfx", bank_with_pitch(60)}, {"sfx/1.sfx", bank_with_pitch(61)}};
    members[0].contents.size -= 3;
    SaolPiece *piece = piece_of_file("a.p64.rom", as_rom(members, 2));
    CHECK_CONTAINS(score_of(piece), "sfx/1.sfx:pattern:0");
    CHECK_CONTAINS(test_piece_messages(piece), "a.p64.rom:sfx/0.sfx: byte ");
    CHECK_CONTAINS(test_piece_messages(piece), "warning: truncated");
    CHECK_CONTAINS(outcome(as_rom(members, 1)), "error: truncated");
}

TEST(banks_without_notes_are_reported)
{
    Member members[] = {{"main.lua", bytes_of("x", 1)},
                        {"sfx/0.sfx", bank_with_pitch(EMPTY)},
                        {"sfx/1.sfx", bank_with_pitch(EMPTY)}};
    CHECK_TEXT(outcome(members[1].contents), "test.sfx: error: the sound bank has no notes\n");
    CHECK_CONTAINS(outcome(as_rom(members, 3)), "none of its 2 sound banks has notes");
    CHECK_CONTAINS(outcome(as_rom(members, 1)), "the cartridge holds no sound bank");
}

static Buffer replaced(Buffer file, const char *old, const char *new)
{
    Buffer out = {.arena = test_arena()};
    for (size_t at = 0; at < file.size;) {
        bool matches = at + strlen(old) <= file.size && !memcmp(file.bytes + at, old, strlen(old));
        buffer_append(&out, matches ? (const void *)new : file.bytes + at,
                      matches ? strlen(new) : 1);
        at += matches ? strlen(old) : 1;
    }
    return out;
}

TEST(converted_line_ends_are_reported)
{
    Buffer shortened = between("--[[pod]]", as_lz4(as_pxu(bytes_of("ab\r\ncd", 6), 1)), "");
    CHECK_CONTAINS(outcome(replaced(shortened, "\r\n", "\n")),
                   "truncated: 1 of the 18 packed bytes are missing; were its line ends converted");
    Buffer lengthened = between("--[[pod]]", as_lz4(as_pxu(bytes_of("ab\ncde", 6), 1)), "");
    CHECK_CONTAINS(outcome(replaced(lengthened, "\n", "\r\n")), "converted to CR LF");
}

TEST(a_file_cut_anywhere_is_refused)
{
    Member member = {"sfx/0.sfx", bank_with_pitch(60)};
    Buffer files[] = {member.contents, as_rom(&member, 1),
                      between("--[[pod]]", as_pxu(bytes_of("aaaabc", 6), 2), "")};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        for (Buffer cut = files[i]; cut.size-- > 1;)
            CHECK_CONTAINS(outcome(cut), "error: ");
    Buffer picture = as_png(files[1], 512);
    picture.size /= 2;
    CHECK_CONTAINS(outcome(picture), "not a Picotron cartridge: it is truncated");
}

TEST(each_fault_has_its_place_and_cause)
{
#define BYTES(text) text, sizeof(text) - 1
    static const struct {
        const char *bytes;
        size_t size;
        const char *message;
    } cases[] = {
        {BYTES("--[[pod,a=1"), "byte 11: error: truncated: the POD header has no end"},
        {BYTES("--[[pod_format=\"raw\"]]x=1"), "this POD holds text or code"},
        {BYTES("--[[pod]]{1,2}"), "byte 9: error: not a sound bank"},
        {BYTES("--[[pod]]userdata(\"i16\",1,\"0000\")"), "its array is not of bytes"},
        {BYTES("--[[pod]]userdata(\"u8\",2,\"00\")"), "holds 1 bytes, not the 2 it states"},
        {BYTES("--[[pod]]userdata(\"u8\",1,\"0g\")"), "byte 27: error: byte 0x67 is not a hex"},
        {BYTES("--[[pod]]b64:AB+D"), "byte 15: error: byte 0x2b is not a base64 digit"},
        {BYTES("--[[pod]]pxu\0\x03\x30\x01"), "byte 13: error: unknown pxu method 3"},
        {BYTES("--[[pod]]pxu\0\x03\x20\x01\x09"), "a token cannot have 9 bits of slot"},
        {BYTES("--[[pod]]pxu\0\x03\x20\x01\x04\x10"), "a run of 2 passes the end"},
        {BYTES("--[[pod]]pxu\0\x03\x10\x01xy"), "1 unexpected bytes follow"},
        {BYTES("--[[pod]]lz4\0\1\0\0\0\5\0\0\0\xf0"), "the LZ4 block of 1 bytes is damaged"},
        {BYTES("--[[pod]]lz4\0\1\0\0\0\xff\xff\xff\x7f\0"), "more than the limit"},
        {BYTES("--[[pod]]pxu\0\x43\x28\xff\xff\xff\xff\xff\xff\xff\xff"), "more than the limit"},
        {BYTES("p64\2\3\0\0\0\x20hi"), "truncated in the member \"hi\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_CONTAINS(outcome(bytes_of(cases[i].bytes, cases[i].size)), cases[i].message);
    CHECK_CONTAINS(outcome(as_png(bytes_of("p64", 3), 160)), "it is not 512 by 384 pixels");
    CHECK_CONTAINS(outcome(as_png(bytes_of("abc", 3), 512)), "no cartridge with files is hidden");
}

TEST(a_rom_unpacks_only_up_to_the_input_limit)
{
    Member member = {"zeroes", bytes_of(arena_allocate(test_arena(), 100000), 100000)};
    Buffer rom = as_rom(&member, 1);
    SaolPiece *piece = test_piece(NULL, NULL);
    saol_piece_set_limit(piece, SAOL_LIMIT_INPUT, 50000);
    test_add_file(piece, "a.p64.rom", rom.bytes, rom.size);
    CHECK_CONTAINS(score_of(piece), "it unpacks to more than the limit of 50000 bytes");
}
