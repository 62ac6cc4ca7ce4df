/* Formatting and comparing text, whatever the locale, and reading and writing UTF-8. */
#ifndef SAOL_SUPPORT_TEXT_H
#define SAOL_SUPPORT_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/attributes.h"

/* As snprintf in the C locale. text_vformat leaves `arguments` fit for another call. */
size_t text_format(char *out, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
size_t text_vformat(char *out, size_t size, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);

/* Both ignore the case of ASCII letters. */
bool text_equal_folded(const char *a, const char *b);
bool text_ends_with_folded(const char *text, const char *suffix);

enum { UTF8_LONGEST = 4 };

/* Reads one character and gives its length, or 0 if the bytes are not valid UTF-8. */
size_t utf8_decode(const uint8_t *bytes, size_t size, uint32_t *character);
size_t utf8_encode(uint32_t character, uint8_t out[UTF8_LONGEST]);

/* Replaces control characters (but tab) and invalid UTF-8 with '?', so that a name from a file
 * is safe on a terminal, in JSON and in a SAOL comment. */
void text_sanitise(char *text, size_t length);

#endif
