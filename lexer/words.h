/* The one table of the language's fixed words and their bitstream codes (Annex A). */
#ifndef SAOL_LEXER_WORDS_H
#define SAOL_LEXER_WORDS_H

#include <stdbool.h>
#include <stdint.h>

#include "support/arena.h"
#include "support/dialect.h"

enum {
    NAME_SIGNIFICANT_LENGTH = 16, /* 5.4.2.2: names that agree this far are one symbol */
    NO_CODE = -1,                 /* the dialect lacks the word */
    BY_NAME = -2 /* it has the word but gives it no code, so it travels as a named symbol */
};

/* What the grammar spells out: X(NAME, text, code in the final standard, code in the draft).
 * A word without a code in a dialect is a free identifier there. The keywords come first, then
 * from AND to QUESTION the operators that join expressions, then the other punctuation. */
#define GRAMMAR_WORDS(X)                      \
    X(AOPCODE, "aopcode", 0x01, 0x00)         \
    X(ASIG, "asig", 0x02, 0x01)               \
    X(ELSE, "else", 0x03, 0x02)               \
    X(EXPORTS, "exports", 0x04, 0x03)         \
    X(EXTEND, "extend", 0x05, 0x04)           \
    X(GLOBAL, "global", 0x06, 0x05)           \
    X(IF, "if", 0x07, 0x06)                   \
    X(IMPORTS, "imports", 0x08, 0x07)         \
    X(INCHANNELS, "inchannels", 0x09, 0x08)   \
    X(INPUTMOD, "inputmod", NO_CODE, 0x09)    \
    X(INSTR, "instr", 0x0A, 0x0A)             \
    X(INTERP, "interp", 0x24, NO_CODE)        \
    X(IOPCODE, "iopcode", 0x0B, 0x0B)         \
    X(IVAR, "ivar", 0x0C, 0x0C)               \
    X(KOPCODE, "kopcode", 0x0D, 0x0D)         \
    X(KRATE, "krate", 0x0E, 0x0E)             \
    X(KSIG, "ksig", 0x0F, 0x0F)               \
    X(MAP, "map", 0x10, 0x10)                 \
    X(OPARRAY, "oparray", 0x11, 0x11)         \
    X(OPCODE, "opcode", 0x12, 0x12)           \
    X(OUTBUS, "outbus", 0x13, 0x13)           \
    X(OUTCHANNELS, "outchannels", 0x14, 0x14) \
    X(OUTPUT, "output", 0x15, 0x15)           \
    X(RETURN, "return", 0x16, 0x16)           \
    X(ROUTE, "route", 0x17, 0x17)             \
    X(SASBF, "sasbf", 0x1A, NO_CODE)          \
    X(SBSYNTH, "sbsynth", NO_CODE, 0x1A)      \
    X(SEND, "send", 0x18, 0x18)               \
    X(SEQUENCE, "sequence", 0x19, 0x19)       \
    X(SPATIALIZE, "spatialize", 0x1B, 0x1B)   \
    X(SRATE, "srate", 0x1C, 0x1C)             \
    X(TABLE, "table", 0x1D, 0x1D)             \
    X(TABLEMAP, "tablemap", 0x1E, 0x1E)       \
    X(TEMPLATE, "template", 0x1F, 0x1F)       \
    X(TURNOFF, "turnoff", 0x20, 0x20)         \
    X(WHILE, "while", 0x21, 0x21)             \
    X(WITH, "with", 0x22, 0x22)               \
    X(XSIG, "xsig", 0x23, 0x23)               \
    X(AND, "&&", 0x50, 0x50)                  \
    X(OR, "||", 0x51, 0x51)                   \
    X(GREATER_EQUAL, ">=", 0x52, 0x52)        \
    X(LESS_EQUAL, "<=", 0x53, 0x53)           \
    X(NOT_EQUAL, "!=", 0x54, 0x54)            \
    X(EQUAL, "==", 0x55, 0x55)                \
    X(MINUS, "-", 0x56, 0x56)                 \
    X(STAR, "*", 0x57, 0x57)                  \
    X(SLASH, "/", 0x58, 0x58)                 \
    X(PLUS, "+", 0x59, 0x59)                  \
    X(GREATER, ">", 0x5A, 0x5A)               \
    X(LESS, "<", 0x5B, 0x5B)                  \
    X(QUESTION, "?", 0x5C, 0x5C)              \
    X(COLON, ":", 0x5D, 0x5D)                 \
    X(LEFT_PAREN, "(", 0x5E, 0x5E)            \
    X(RIGHT_PAREN, ")", 0x5F, 0x5F)           \
    X(LEFT_BRACE, "{", 0x60, 0x60)            \
    X(RIGHT_BRACE, "}", 0x61, 0x61)           \
    X(LEFT_BRACKET, "[", 0x62, 0x62)          \
    X(RIGHT_BRACKET, "]", 0x63, 0x63)         \
    X(SEMICOLON, ";", 0x64, 0x64)             \
    X(COMMA, ",", 0x65, 0x65)                 \
    X(ASSIGN, "=", 0x66, 0x66)                \
    X(NOT, "!", 0x67, 0x67)

typedef enum {
#define WORD_ENUMERATOR(name, text, final_code, draft_code) WORD_##name,
    GRAMMAR_WORDS(WORD_ENUMERATOR)
#undef WORD_ENUMERATOR
        WORD_COUNT
} Word;

const char *word_text(Word word);
bool word_find(const char *text, Word *word);
bool word_is_reserved(Word word, Dialect dialect);

typedef enum {
    CLASS_GRAMMAR,
    CLASS_NAME, /* a standard name, a header tag, a special bus or `startup` */
    CLASS_OPCODE,
    CLASS_GENERATOR,
    CLASS_EXTENSION,
    CLASS_NONE
} WordClass;

WordClass word_class(const char *text, Dialect dialect);

/* The code of a grammar word, standard name, core opcode or generator; else NO_CODE. */
int word_code(const char *text, Dialect dialect);

/* The code of a generator's name, which for `buzz` is not that of the opcode; else NO_CODE. */
int word_generator_code(const char *text, Dialect dialect);

/* What a code stands for, or NULL if the dialect leaves it unassigned. */
const char *word_of_code(uint8_t code, Dialect dialect);

/* The part of a name that tells it from others. */
const char *name_significant(Arena *arena, const char *name);

#endif
