/* A number is rewritten as digits and an exponent with no point, which strtod reads alike in
 * every locale. */
#include "support/number.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "support/text.h"

enum {
    DECIDING_DIGITS = 780, /* no digit past these can change the rounding of a double */
    EXPONENT_TEXT = 24,
    PLAIN_LEAST_EXPONENT = -5,
    PLAIN_MOST_EXPONENT = 8,
};

static const int64_t EXPONENT_CEILING = (int64_t)1 << 40;

typedef struct Decimal {
    char text[DECIDING_DIGITS + 1 + EXPONENT_TEXT];
    size_t digits;
    int64_t exponent;
    bool negative;
} Decimal;

static bool digit_at(const char *text, size_t length, size_t at)
{
    return at < length && text[at] >= '0' && text[at] <= '9';
}

static size_t sign_length(const char *text, size_t length, size_t at)
{
    return at < length && (text[at] == '-' || text[at] == '+');
}

static void decimal_add_digit(Decimal *decimal, char digit)
{
    if (decimal->digits > DECIDING_DIGITS) {
        decimal->exponent++;
        if (digit != '0')
            decimal->text[DECIDING_DIGITS] = '1';
    } else if (decimal->digits || digit != '0') {
        decimal->text[decimal->digits++] = digit;
    }
}

static size_t scan_exponent(const char *text, size_t length, size_t at, Decimal *decimal)
{
    if (at == length || (text[at] != 'e' && text[at] != 'E'))
        return at;
    size_t end = at + 1 + sign_length(text, length, at + 1);
    if (!digit_at(text, length, end))
        return at;
    int64_t exponent = 0;
    for (; digit_at(text, length, end); end++)
        if (exponent < EXPONENT_CEILING)
            exponent = exponent * 10 + (text[end] - '0');
    decimal->exponent += text[at + 1] == '-' ? -exponent : exponent;
    return end;
}

static size_t decimal_scan(const char *text, size_t length, Decimal *decimal)
{
    size_t at = sign_length(text, length, 0);
    decimal->digits = 0;
    decimal->exponent = 0;
    decimal->negative = at && text[0] == '-';
    bool any = digit_at(text, length, at);
    for (; digit_at(text, length, at); at++)
        decimal_add_digit(decimal, text[at]);
    if (at < length && text[at] == '.') {
        for (at++; digit_at(text, length, at); at++, decimal->exponent--) {
            decimal_add_digit(decimal, text[at]);
            any = true;
        }
    }
    return any ? scan_exponent(text, length, at, decimal) : 0;
}

static const char *decimal_text(Decimal *decimal)
{
    char *end = decimal->text + decimal->digits;
    if (!decimal->digits)
        return "0";
    *end++ = 'e';
    *end++ = decimal->exponent < 0 ? '-' : '+';
    int64_t size = llabs(decimal->exponent), place = 1;
    while (place <= size / 10)
        place *= 10;
    for (; place; place /= 10)
        *end++ = (char)('0' + size / place % 10);
    *end = '\0';
    return decimal->text;
}

size_t number_parse_double(const char *text, size_t length, double *value)
{
    Decimal decimal;
    size_t used = decimal_scan(text, length, &decimal);
    double size = strtod(decimal_text(&decimal), NULL);
    *value = decimal.negative ? -size : size;
    return used;
}

size_t number_parse_float(const char *text, size_t length, float *value)
{
    Decimal decimal;
    size_t used = decimal_scan(text, length, &decimal);
    float size = strtof(decimal_text(&decimal), NULL);
    *value = decimal.negative ? -size : size;
    return used;
}

static bool reads_back(const char *text, double value, bool single)
{
    float narrow = 0;
    double wide = 0;
    if (single)
        number_parse_float(text, strlen(text), &narrow);
    else
        number_parse_double(text, strlen(text), &wide);
    return (single ? narrow : wide) == value;
}

static NumberText shortest_text(double value, bool single)
{
    NumberText out = {""};
    if (isnan(value))
        return (NumberText){"nan"};
    if (isinf(value) || (value == floor(value) && fabs(value) < 1e9)) {
        text_format(out.text, sizeof out.text, "%.0f", value);
        return out;
    }
    int digits = 0, most = single ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG;
    do
        text_format(out.text, sizeof out.text, "%.*e", digits++, value);
    while (digits < most && !reads_back(out.text, value, single));

    char *mark = out.text + strcspn(out.text, "e");
    int exponent = (int)strtol(mark + 1, NULL, 10);
    if (exponent >= PLAIN_LEAST_EXPONENT && exponent <= PLAIN_MOST_EXPONENT)
        text_format(out.text, sizeof out.text, "%.*f", digits - 1 - exponent, value);
    else
        text_format(mark, sizeof out.text - (size_t)(mark - out.text), "e%d", exponent);
    return out;
}

NumberText number_text(float value)
{
    return shortest_text(value, true);
}

NumberText number_text_double(double value)
{
    return shortest_text(value, false);
}
