/* What the flex automaton tells apart. It only cuts the text; scanner.c gives the pieces values. */
#ifndef SAOL_LEXER_LEXEME_H
#define SAOL_LEXER_LEXEME_H

#include <stdbool.h>
#include <stddef.h>

#include "support/arena.h"
#include "support/source.h"

typedef enum {
    LEXEME_END,
    LEXEME_BLANK,
    LEXEME_LINE_END,
    LEXEME_WORD,
    LEXEME_INTEGER,
    LEXEME_REAL,
    LEXEME_STRING,

    /* Mistakes that deserve a message of their own. */
    LEXEME_UPPER_CASE_EXPONENT,
    LEXEME_MALFORMED_NUMBER,
    LEXEME_OPEN_STRING,
    LEXEME_BLOCK_COMMENT,
    LEXEME_DIRECTIVE,
    LEXEME_FOREIGN_OPERATOR,
    LEXEME_STRAY
} Lexeme;

typedef struct Automaton Automaton;

/* In a score, numbers carry their sign and line ends count. */
Automaton *automaton_create(Arena *arena, const Source *source, bool is_score);

/* Lexemes follow each other without gaps, so their lengths add up to offsets. */
Lexeme automaton_next(Automaton *automaton, size_t *length);

#endif
