/* Any byte up to a space is blank, and `#` starts a comment even inside a word. */
#include "formats/sfg/words.h"

#include <string.h>

enum { DECIMAL = 10, NOT_A_DIGIT = 99, LARGEST_EXPONENT = 99 };

static const int64_t HUGE_INTEGER = (int64_t)1 << 32;

static size_t find_byte(const Source *source, size_t from, size_t to, int byte)
{
    const uint8_t *found = memchr(source->bytes + from, byte, to - from);
    return found ? (size_t)(found - source->bytes) : to;
}

bool sfg_next_line(SfgScanner *scanner, SfgWord *first)
{
    const Source *source = scanner->source;
    size_t start = 0;
    if (scanner->line_end > 0)
        start = find_byte(source, scanner->line_end, source->size, '\n') + 1;
    while (start < source->size) {
        size_t end = find_byte(source, start, source->size, '\n');
        scanner->offset = start;
        scanner->line_end = find_byte(source, start, end, '#');
        if (sfg_next_word(scanner, first))
            return true;
        start = end + 1;
    }
    return false;
}

bool sfg_next_word(SfgScanner *scanner, SfgWord *word)
{
    const uint8_t *bytes = scanner->source->bytes;
    size_t start = scanner->offset;
    while (start < scanner->line_end && bytes[start] <= ' ')
        start++;
    size_t end = start;
    while (end < scanner->line_end && bytes[end] > ' ')
        end++;
    if (end == start)
        start = end = scanner->offset;
    scanner->offset = end;
    *word = (SfgWord){(const char *)bytes + start,
                      (int)(end - start),
                      {scanner->source, (uint32_t)start, (uint32_t)(end - start)}};
    return end > start;
}

bool sfg_word_is(SfgWord word, const char *text)
{
    return strlen(text) == (size_t)word.length && memcmp(word.text, text, strlen(text)) == 0;
}

/* Letters count on from the digits, in either case. */
static int digit_value(char c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    if (c >= 'a' && c <= 'z')
        return c - 'a' + DECIMAL;
    return c >= 'A' && c <= 'Z' ? c - 'A' + DECIMAL : NOT_A_DIGIT;
}

bool sfg_word_is_identifier(SfgWord word)
{
    for (int i = 0; i < word.length; i++)
        if (word.text[i] != '_' && digit_value(word.text[i]) == NOT_A_DIGIT)
            return false;
    return word.length > 0 && digit_value(word.text[0]) >= DECIMAL;
}

/* The following take characters off the front of the word. */

static bool take(SfgWord *word, const char *choices)
{
    if (word->length == 0 || !strchr(choices, *word->text))
        return false;
    word->text++;
    word->length--;
    return true;
}

static bool take_digit(SfgWord *word, int base, int *digit)
{
    if (word->length == 0 || digit_value(*word->text) >= base)
        return false;
    *digit = digit_value(*word->text);
    word->text++;
    word->length--;
    return true;
}

static int take_sign(SfgWord *word)
{
    if (take(word, "-"))
        return -1;
    take(word, "+");
    return 1;
}

static int take_base(SfgWord *word)
{
    static const struct {
        const char *letters;
        int base;
    } PREFIXES[] = {{"xX", 16}, {"oO", 8}, {"bB", 2}, {"dD", DECIMAL}};
    for (size_t i = 0; i < COUNT_OF(PREFIXES); i++) {
        SfgWord rest = *word;
        if (take(&rest, "0") && take(&rest, PREFIXES[i].letters)) {
            *word = rest;
            return PREFIXES[i].base;
        }
    }
    return DECIMAL;
}

static bool take_digits(SfgWord *word, int base, int64_t *value)
{
    int length = word->length;
    *value = 0;
    for (int digit = 0; take_digit(word, base, &digit);)
        *value = *value < HUGE_INTEGER / base ? *value * base + digit : HUGE_INTEGER;
    return word->length < length;
}

bool sfg_word_integer(SfgWord word, int64_t *value)
{
    int sign = take_sign(&word);
    int base = take_base(&word);
    bool has_digits = take_digits(&word, base, value);
    *value *= sign;
    return has_digits && word.length == 0;
}

/* This is the original compiler's arithmetic. It is not correctly rounded, and since values are
 * then truncated, that shows: 2.375 comes out one step lower. */
static bool take_mantissa(SfgWord *word, double *value)
{
    int length = word->length;
    int digit = 0;
    *value = 0;
    while (take_digit(word, DECIMAL, &digit))
        *value = *value * DECIMAL + digit;
    if (word->length < length && take(word, ".")) {
        length = word->length;
        double weight = 1;
        while (take_digit(word, DECIMAL, &digit)) {
            weight /= DECIMAL;
            *value += digit * weight;
        }
    }
    return word->length < length;
}

bool sfg_word_number(SfgWord word, double *value)
{
    int sign = take_sign(&word);
    if (!take_mantissa(&word, value))
        return false;
    if (take(&word, "eE")) {
        double factor = take_sign(&word) < 0 ? 1.0 / DECIMAL : DECIMAL;
        int64_t exponent = 0;
        if (!take_digits(&word, DECIMAL, &exponent))
            return false;
        for (int i = 0; i < exponent && i < LARGEST_EXPONENT; i++)
            *value *= factor;
    }
    *value *= sign;
    return word.length == 0;
}
