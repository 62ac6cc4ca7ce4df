/* The text form's lines, words and numbers. */
#ifndef SAOL_FORMATS_SFG_WORDS_H
#define SAOL_FORMATS_SFG_WORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/source.h"

typedef struct SfgWord {
    const char *text; /* not terminated */
    int length;
    Position position;
} SfgWord;

/* Start with `SfgScanner scanner = {.source = text};`. */
typedef struct SfgScanner {
    const Source *source;
    size_t offset;
    size_t line_end; /* where the present line's words stop */
} SfgScanner;

/* Moves to the next line that has a word, and takes that word. False at the end of the text. */
bool sfg_next_line(SfgScanner *scanner, SfgWord *first);

/* False at the end of the line; the word is then empty, and placed after the last. */
bool sfg_next_word(SfgScanner *scanner, SfgWord *word);

bool sfg_word_is(SfgWord word, const char *text);
bool sfg_word_is_identifier(SfgWord word);

/* Decimal, or with the prefix 0x, 0o, 0b or 0d. A huge value is held at 2^32. */
bool sfg_word_integer(SfgWord word, int64_t *value);

/* Digits, then optionally a point with more digits, and an exponent. */
bool sfg_word_number(SfgWord word, double *value);

#endif
