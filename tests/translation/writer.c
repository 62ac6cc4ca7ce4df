/* The layout of generated text, its numbers and its names. */
#include "formats/translation/writer.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/translation/names.h"
#include "support/map.h"
#include "support/number.h"
#include "tests/dice.h"
#include "tests/harness.h"

TEST(blocks_are_indented_and_blank_lines_only_separate)
{
    Writer *writer = writer_new_orchestra(test_arena());
    writer_blank(writer);
    writer_open(writer, "if (%s)", "a");
    writer_blank(writer);
    writer_line(writer, "b = %d;", 1);
    writer_blank(writer);
    writer_blank(writer);
    writer_lines(writer, "c();\n  d();\n");
    writer_else(writer);
    writer_comment(writer, "nothing");
    writer_blank(writer);
    writer_close(writer);
    writer_blank(writer);
    CHECK_TEXT(writer_text(writer),
               "if (a) {\n  b = 1;\n\n  c();\n    d();\n} else {\n  // nothing\n}\n");
}

static size_t longest_line(const char *text)
{
    size_t longest = 0;
    for (; *text; text = strchr(text, '\n') + 1)
        longest = strcspn(text, "\n") > longest ? strcspn(text, "\n") : longest;
    return longest;
}

TEST(an_orchestra_is_wrapped_but_not_its_strings_nor_a_score)
{
    float values[60];
    for (size_t i = 0; i < COUNT_OF(values); i++)
        values[i] = 0.125F;
    Writer *orchestra = writer_new_orchestra(test_arena());
    writer_data_table(orchestra, "t", values, COUNT_OF(values));
    CHECK(longest_line(writer_text(orchestra)) <= 100);
    CHECK_CONTAINS(writer_text(orchestra), "table t(data, 60, 0.125, ");
    CHECK_CONTAINS(writer_text(orchestra), "0.125,\n    0.125, ");

    Writer *score = writer_new_score(test_arena());
    const char *spaced = writer_numbers(score, values, COUNT_OF(values));
    writer_line(score, "%s", spaced);
    CHECK_EQUAL(longest_line(writer_text(score)), 60 * 6 - 1);
    writer_line(orchestra, "f(\"%s\");", spaced);
    CHECK_CONTAINS(writer_text(orchestra), spaced);
}

TEST(a_name_from_a_file_cannot_leave_its_comment)
{
    Writer *writer = writer_new_orchestra(test_arena());
    writer_comment(writer, "from %s", "a\ninstr b() {}\r\xFF");
    CHECK_TEXT(writer_text(writer), "// from a?instr b() {}??\n");
    writer_comment(writer, "%95s then more", "x");
    CHECK_CONTAINS(writer_text(writer), "x\n// then more\n");
}

TEST(numbers_read_back_exactly)
{
    Writer *writer = writer_new_orchestra(test_arena());
    Dice dice = {1};
    for (int i = 0; i < 2000; i++) {
        float value = float_from_bits((uint32_t)dice_between(&dice, INT32_MIN, INT32_MAX));
        if (isfinite(value))
            CHECK_EQUAL(strtof(writer_number(writer, value), NULL), value);
    }
    CHECK_TEXT(writer_number(writer, 0.1F), "0.1");
    CHECK_TEXT(writer_number(writer, -0.0F), "0");
    CHECK_TEXT(writer_number(writer, NAN), "0");
    CHECK_EQUAL(strtof(writer_number(writer, -INFINITY), NULL), -FLT_MAX);
    CHECK(strpbrk(writer_number(writer, 4294967296.0F), ".e"));
}

TEST(times_are_short_and_a_period_is_named_from_its_middle)
{
    Writer *writer = writer_new_score(test_arena());
    CHECK_TEXT(writer_time(writer, 100), "100");
    CHECK_TEXT(writer_time(writer, 2.0 / 3), "0.666667");
    CHECK_TEXT(writer_period_time(writer, 0, 100), "0");
    CHECK_TEXT(writer_period_time(writer, 10, 100), "0.095");
}

TEST(any_text_becomes_an_identifier)
{
    Names *names = names_new(test_arena());
    CHECK_TEXT(names_claim(names, " cut--off! "), "cut_off");
    CHECK_TEXT(names_claim(names, "cut off"), "cut_off_2");
    CHECK_TEXT(names_claim(names, "808"), "n808");
    CHECK_TEXT(names_claim(names, "_sym_1"), "sym_1");
    CHECK_TEXT(names_claim(names, "\xE2\x99\xAA"), "unnamed");
}

TEST(the_names_of_the_language_are_never_given)
{
    static const char *const TAKEN[] = {"while",  "sbsynth", "dur",   "oscil", "harm",
                                        "printf", "startup", "tempo", "end",   "listenerDirection"};
    Names *names = names_new(test_arena());
    for (size_t i = 0; i < COUNT_OF(TAKEN); i++)
        CHECK_CONTAINS(names_claim(names, TAKEN[i]), "_2");
}

TEST(names_differ_within_sixteen_characters)
{
    Names *names = names_new(test_arena());
    Map seen = {0};
    for (int i = 0; i < 3000; i++) {
        const char *name = names_claim(names, arena_format(test_arena(), "filter_envelope_%d", i));
        char *significant = arena_substring(test_arena(), name, strnlen(name, 16));
        map_put(test_arena(), &seen, significant, significant);
    }
    CHECK_EQUAL(seen.count, 3000);
}

TEST(an_inner_scope_avoids_outer_names_and_keeps_its_own)
{
    Names *outer = names_new(test_arena());
    names_reserve(outer, "mix");
    Names *inner = names_new_inner(outer);
    CHECK_TEXT(names_claim(inner, "mix"), "mix_2");
    CHECK_TEXT(names_claim(inner, "x"), "x");
    CHECK_TEXT(names_claim(names_new_inner(outer), "x"), "x");
}
