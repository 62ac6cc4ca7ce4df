/* The text and binary forms, and their errors. */
#include <string.h>

#include "formats/sfg/reader.h"
#include "support/buffer.h"
#include "tests/harness.h"

/* The sounds as "ID duration master | command values, ... | ...", or else the messages. */
static const char *summary(const void *bytes, size_t size)
{
    SfgSounds sounds;
    diagnostics_truncate(test_diagnostics(), 0);
    if (!sfg_read(test_arena(), test_diagnostics(), source_binary(test_arena(), "t", bytes, size),
                  &sounds))
        return test_messages(test_diagnostics());
    Buffer out = {.arena = test_arena()};
    for (const SfgSound *sound = sounds.items; sound < sounds.items + sounds.count; sound++) {
        buffer_format(&out, "[%s %u %u", sound->id ? sound->id : "-", sound->duration_ms,
                      sound->master);
        for (size_t i = 0; i < sound->voices.count; i++) {
            const SfgVoice *voice = &sound->voices.items[i];
            buffer_append_text(&out, " |");
            for (size_t j = 0; j < voice->count; j++) {
                buffer_format(&out, " %s", sfg_syntax(voice->items[j].verb)->name);
                for (size_t k = 0; k < voice->items[j].count; k++)
                    buffer_format(&out, " %u", voice->items[j].values[k]);
            }
        }
        buffer_append_byte(&out, ']');
    }
    return buffer_text(&out);
}

#define SUMMARY(literal) summary(literal, sizeof(literal) - 1)

TEST(text_and_binary_hold_the_same_for_every_command)
{
    const char *expected = "[- 10 128 | shape 4 harmonics 255 64 fm 384 512 fmenv 32768 3 65535 "
                           "rate 440 ratelfo 1536 20 level 0 10 65535 gain 768 clip 128 "
                           "delay 70 192 64 128 32 bandpass 1000 300 notch 60 5 lopass 9 hipass 8 |"
                           " rate 1]";
    CHECK_TEXT(SUMMARY("master 0.5\nshape triangle\nharmonics 1 0.25\nfm 1.5 2\nfmenv 0.5 3 1\n"
                       "rate 440.9\nratelfo 6 20\nlevel 0 10 1\ngain 3\nclip 0.5\n"
                       "delay 70 0.75 0.25 0.5 0.126\nbandpass 1000 300\nnotch 60 5\nlopass 9\n"
                       "hipass 8\nendvoice\nrate 1\n"),
               expected);
    CHECK_TEXT(SUMMARY("\xEB\xEB\x00\x0A\x00\x80"
                       "\x3F\x04\x02\xFF\x40\x01\x80\x02\x00\x80\x00\x01\x00\x03\xFF\xFF"
                       "\x01\xB8\x00\x06\x00\x00\x14"
                       "\x01\x00\x00\x01\x00\x0A\xFF\xFF\x02\x03\x00\x03\x80"
                       "\x04\x00\x46\xC0\x40\x80\x20\x05\x03\xE8\x01\x2C\x06\x00\x3C\x00\x05"
                       "\x07\x00\x09\x08\x00\x08\x00"
                       "\x10\x00\x01\x00"),
               expected);
}

TEST(numbers_are_read_as_the_original_compiler_reads_them)
{
    CHECK_TEXT(SUMMARY("gain 2.375\ngain 25e-2\ngain +1E1\ngain 1e400"),
               "[- 0 256 | gain 607 gain 64 gain 2560 gain 65535]");
    CHECK_TEXT(
        SUMMARY("master 256\nharmonics 7 -1 0.015625\nrate 65536 010 0 0x0A 0 0b11 0 0o17 0"),
        "[- 0 65535 | harmonics 255 0 3 rate 65535 10 0 10 0 3 0 15 0]");
}

TEST(any_line_end_a_byte_order_mark_and_comments)
{
    CHECK_TEXT(SUMMARY("\xEF\xBB\xBF# 1\r\n\tmaster 2\rmaster 1#x\n\n  level 1 5 0 # y\r\nendvoice"
                       "\nendvoice"),
               "[- 5 256 | level 65535 5 0]");
}

TEST(the_longest_level_gives_the_duration)
{
    CHECK_CONTAINS(SUMMARY("rate 1 900 2\nlevel 0 5 1 6 0\nlevel 0 7 0\nendvoice\nlevel 1 9 1"),
                   "[- 11 256 ");
}

TEST(fences_hold_several_sounds)
{
    CHECK_TEXT(SUMMARY("sound 0x10 # c\nmaster 2\nend\n\n# between\nsound _b2\nclip 1\nend"),
               "[16 0 512][_b2 0 256 | clip 255]");
}

TEST(surplus_words_are_ignored_with_a_warning)
{
    CHECK_TEXT(SUMMARY("gain 1 dB"), "[- 0 256 | gain 256]");
    CHECK_CONTAINS(test_messages(test_diagnostics()), "t:1:8: warning: ignoring the rest");
}

TEST(text_errors_give_line_column_and_cause)
{
    static const char *const CASES[][2] = {
        {"level 1\n  Gain 2", "t:2:3: error: unknown command 'Gain'"},
        {"shape saw", "t:1:7: error: unknown shape 'saw'"},
        {"shape sine loud", "t:1:12: error: unexpected 'loud'"},
        {"gain .5", "t:1:6: error: expected a number"},
        {"gain 5.", "t:1:6: error: expected a number"},
        {"gain 0x5", "t:1:6: error: expected a number"},
        {"gain 1e", "t:1:6: error: expected a number"},
        {"gain nan", "t:1:6: error: expected a number"},
        {"fm 1 # 2", "t:1:5: error: too few arguments: write 'fm RATIO DEPTH'"},
        {"level 0 10", "t:1:11: error: too few arguments"},
        {"level 0 1.5 1", "t:1:9: error: expected a time in whole milliseconds"},
        {"level 0 99999999999999999999 1", "t:1:9: error: expected a time"},
        {"level 1.01", "t:1:7: error: a value of 'level' must be from 0 to 1"},
        {"rate -1", "t:1:6: error: a value of 'rate' must be from 0 to 65535"},
        {"level 0 65535 1 1 0", "t:1:1: error: this envelope takes 65536 ms"},
        {"rate 1\nfm 1 1", "t:2:1: error: 'fm' must come before 'rate'"},
        {"gain 1\nshape sine", "t:2:1: error: 'shape' must come before 'gain'"},
        {"rate 1\ngain 1\nrate 2", "t:3:1: error: this voice already has a 'rate'"},
        {"master 257", "t:1:8: error: the master level must be from 0 to 256"},
        {"master", "t:1:7: error: too few arguments"},
        {"gain 1\nendvoice\nmaster 1", "t:3:1: error: 'master' must come before the first voice"},
        {"gain 1\nend", "t:2:1: error: 'end' is only for a file whose first command is 'sound'"},
        {"sound 0\nend", "t:1:7: error: a sound's ID is"},
        {"sound 3d\nend", "t:1:7: error: a sound's ID is"},
        {"sound a b\nend", "t:1:9: error: unexpected 'b'"},
        {"sound a\nsound b\nend", "t:1:1: error: this sound has no 'end'"},
        {"sound a\nend\nsound b\n", "t:3:1: error: this sound has no 'end'"},
        {"sound a\nend\ngain 1", "t:3:1: error: expected 'sound ID'"},
        {"# nothing\n", "error: the file has no commands"},
        {"", "error: the file has no commands"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        CHECK_CONTAINS(summary(CASES[i][0], strlen(CASES[i][0])), CASES[i][1]);
}

TEST(a_list_holds_255_items_and_no_more)
{
    Buffer text = {.arena = test_arena()};
    buffer_append_text(&text, "level 0");
    for (int i = 0; i < 255; i++)
        buffer_append_text(&text, " 1 0");
    CHECK_CONTAINS(summary(text.bytes, text.size), "[- 255 256 ");
    buffer_append_text(&text, " 1 0");
    CHECK_CONTAINS(summary(text.bytes, text.size), "'level' takes at most 255 legs");
}

#define HEADER "\xEB\xEB\x00\x01\x01\x00"

TEST(a_zero_byte_is_a_whole_voice)
{
    CHECK_TEXT(SUMMARY(HEADER), "[- 1 256]");
    CHECK_TEXT(SUMMARY(HEADER "\0\0\0"), "[- 1 256 | |]");
}

TEST(binary_errors_give_offset_and_cause)
{
    CHECK_CONTAINS(SUMMARY("\xEB\xEB\x00"), "byte 3: error: the file is truncated");
    CHECK_CONTAINS(SUMMARY("\x00\x01\x01\x00\x00\x02"), "lacks the signature");
    CHECK_CONTAINS(SUMMARY(HEADER "\x40"), "byte 6: error: a voice starts with the features 0x40");
    CHECK_CONTAINS(SUMMARY(HEADER "\x01\x07"), "byte 7: error: unknown shape 7");
    CHECK_CONTAINS(SUMMARY(HEADER "\x00\x09"), "byte 7: error: unknown op 9");
    CHECK_CONTAINS(SUMMARY(HEADER "\x00\x01\x00\x00\x02\x00"), "at byte 12, within this 'level'");
}

TEST(text_is_recognised_by_its_first_command)
{
    static const char *const OURS[] = {"# c\n\n  sound 1\n", "master 1", "\xEF\xBB\xBFlevel 1"};
    static const char *const OTHERS[] = {"level : 0 tone 1", "global { }", "0 end", "# c", ""};
    for (size_t i = 0; i < COUNT_OF(OURS); i++)
        CHECK(sfg_recognise(test_arena(), (const uint8_t *)OURS[i], strlen(OURS[i])));
    for (size_t i = 0; i < COUNT_OF(OTHERS); i++)
        CHECK(!sfg_recognise(test_arena(), (const uint8_t *)OTHERS[i], strlen(OTHERS[i])));
}
