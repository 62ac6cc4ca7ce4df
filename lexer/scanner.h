/* Text to tokens, one at a time, for an orchestra or a score. */
#ifndef SAOL_LEXER_SCANNER_H
#define SAOL_LEXER_SCANNER_H

#include <stdbool.h>
#include <stddef.h>

#include "lexer/lexeme.h"
#include "lexer/token.h"
#include "support/diagnostics.h"
#include "support/map.h"

typedef struct {
    Arena *arena;   /* for the text of tokens */
    Arena *scratch; /* until scanner_close */
    Diagnostics *diagnostics;
    const Source *source;
    Automaton *automaton;
    size_t offset;
    Map words; /* the first token of each spelling, so that a name is stored once */
    bool failed;
} Scanner;

Scanner scanner_open(Arena *arena, Diagnostics *diagnostics, const Source *source, bool is_score);
void scanner_close(Scanner *scanner);

/* False at the end of the text. */
bool scanner_next(Scanner *scanner, Token *token);

#endif
