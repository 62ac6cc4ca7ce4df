/* Numbers, text as people save it, and diagnostics. */
#include <math.h>
#include <string.h>

#include "support/number.h"
#include "tests/harness.h"

TEST(numbers_print_with_the_fewest_digits)
{
    CHECK_TEXT(number_text(440).text, "440");
    CHECK_TEXT(number_text(0.1F).text, "0.1");
    CHECK_TEXT(number_text(-1.5e-7F).text, "-1.5e-7");
    CHECK_TEXT(number_text(1e20F).text, "1e20");
    CHECK_TEXT(number_text(1.0F / 3).text, "0.33333334");
    CHECK_TEXT(number_text_double(0.1 + 0.2).text, "0.30000000000000004");
}

TEST(printed_floats_read_back_exactly)
{
    for (uint32_t bits = 1; bits < float_to_bits(INFINITY); bits += 400009) {
        NumberText printed = number_text(float_from_bits(bits));
        float value = 0;
        number_parse_float(printed.text, strlen(printed.text), &value);
        CHECK_THAT(float_to_bits(value) == bits, "%s", printed.text);
    }
}

TEST(parsing_stops_where_the_number_does)
{
    double value = 0;
    CHECK(number_parse_double("-.5e+1x", 7, &value) == 6 && value == -5);
    CHECK(number_parse_double("12e", 3, &value) == 2 && value == 12);
    CHECK(number_parse_double("0x10", 4, &value) == 1 && value == 0);
    CHECK(number_parse_double("12345", 2, &value) == 2 && value == 12);
    CHECK(number_parse_double("-.", 2, &value) == 0);
    CHECK(number_parse_double("1e99999999999999999999", 22, &value) == 22 && isinf(value));
}

#define CLEANED(literal) \
    ((const char *)source_text(test_arena(), "a", literal, sizeof(literal) - 1)->bytes)

TEST(every_way_of_saving_gives_the_same_text)
{
    const char *clean = "a\n\xC3\xA9\n";
    CHECK_TEXT(CLEANED("a\r\n\xC3\xA9\r\n"), clean);
    CHECK_TEXT(CLEANED("a\r\xC3\xA9"), clean);
    CHECK_TEXT(CLEANED("\xEF\xBB\xBF\x61\n\xC3\xA9\n\x1A"), clean);
    CHECK_TEXT(CLEANED("a\n\xE9\n"), clean);
    CHECK_TEXT(CLEANED("\xFF\xFE\x61\0\r\0\n\0\xE9\0"), clean);
    CHECK_TEXT(CLEANED("\0a\0\n\0\xE9"), clean);
    CHECK_TEXT(CLEANED("\xFE\xFF\xD8\x34\xDD\x1E"), "\xF0\x9D\x84\x9E\n");
}

TEST(a_diagnostic_follows_line_markers_and_has_a_caret)
{
    Source *source = test_source("piped", "# 40 \"real.saol\" 2\n\n\t\xC3\xA9 name;\n");
    uint32_t offset =
        (uint32_t)(strstr((const char *)source->bytes, "name") - (char *)source->bytes);
    report_error(test_diagnostics(), (Position){source, offset, 4}, "no %s", "\x1B[2J");
    CHECK_TEXT(test_messages(test_diagnostics()), "real.saol:41:4: error: no ?[2J\n");
    CHECK_TEXT(diagnostics_get(test_diagnostics(), 0)->caret, "\t  ^~~~");
}

TEST(a_flood_of_errors_is_counted_but_not_kept)
{
    for (int i = 0; i < 5000; i++)
        report_error(test_diagnostics(), (Position){0}, "again");
    CHECK_EQUAL(diagnostics_error_count(test_diagnostics()), 5000);
    CHECK_EQUAL(diagnostics_count(test_diagnostics()), 101);
}
