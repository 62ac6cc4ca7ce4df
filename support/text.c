/* Formatting and comparing text, whatever the locale, and reading and writing UTF-8. */
#include "support/text.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

size_t text_vformat(char *out, size_t size, const char *format, va_list arguments)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t previous = uselocale(plain);
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(out, size, format, copy);
    va_end(copy);
    uselocale(previous);
    if (plain)
        freelocale(plain);
    return length < 0 ? 0 : (size_t)length;
}

size_t text_format(char *out, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = text_vformat(out, size, format, arguments);
    va_end(arguments);
    return length;
}

static int fold(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool text_equal_folded(const char *a, const char *b)
{
    for (; *a && fold(*a) == fold(*b); a++)
        b++;
    return *a == *b;
}

bool text_ends_with_folded(const char *text, const char *suffix)
{
    size_t length = strlen(text), suffix_length = strlen(suffix);
    return length >= suffix_length && text_equal_folded(text + length - suffix_length, suffix);
}

/* The least character that needs each length, and the marks of its first byte. */
static const uint32_t utf8_least[UTF8_LONGEST + 1] = {0, 0, 0x80, 0x800, 0x10000};
static const uint8_t utf8_marks[UTF8_LONGEST + 1] = {0, 0, 0xC0, 0xE0, 0xF0};

size_t utf8_decode(const uint8_t *bytes, size_t size, uint32_t *character)
{
    if (size && bytes[0] < 0x80) {
        *character = bytes[0];
        return 1;
    }
    size_t length = UTF8_LONGEST;
    while (size && length > 1 && bytes[0] < utf8_marks[length])
        length--;
    if (length == 1 || length > size)
        return 0;
    uint32_t value = (uint32_t)(bytes[0] - utf8_marks[length]);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < utf8_least[length] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return 0;
    *character = value;
    return length;
}

size_t utf8_encode(uint32_t character, uint8_t out[UTF8_LONGEST])
{
    size_t length = UTF8_LONGEST;
    while (character < utf8_least[length])
        length--;
    for (size_t i = length - 1; i > 0; i--, character >>= 6)
        out[i] = (uint8_t)(0x80 | (character & 0x3F));
    out[0] = (uint8_t)(utf8_marks[length] | character);
    return length;
}

static bool is_control(uint32_t character)
{
    return (character < ' ' && character != '\t') || (character >= 0x7F && character <= 0x9F);
}

void text_sanitise(char *text, size_t length)
{
    for (size_t at = 0; at < length;) {
        uint32_t character = 0;
        size_t size = utf8_decode((const uint8_t *)text + at, length - at, &character);
        if (size && !is_control(character))
            at += size;
        else
            text[at++] = '?';
    }
}
