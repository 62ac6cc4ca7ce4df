/* Numbers to and from text, whatever the locale. */
#ifndef SAOL_SUPPORT_NUMBER_H
#define SAOL_SUPPORT_NUMBER_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Reads the longest decimal number (sign, digits, point, exponent; no spaces, hex, inf or nan)
 * within `length` bytes, correctly rounded, and gives the bytes used: 0 if there is none.
 * A number too large becomes an infinity. The text needs no terminator. */
size_t number_parse_double(const char *text, size_t length, double *value);
size_t number_parse_float(const char *text, size_t length, float *value);

typedef struct NumberText {
    char text[32];
} NumberText;

/* The fewest digits that read back as the same value: "440", "0.1", "-1.5e-7", "inf", "nan".
 * Use as `buffer_format(&out, "%s", number_text(x).text)`. */
NumberText number_text(float value);
NumberText number_text_double(double value);

static inline float float_from_bits(uint32_t bits)
{
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint32_t float_to_bits(float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

#endif
