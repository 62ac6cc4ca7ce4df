/* SAOL text to tokens. */
#ifndef SAOL_LEXER_LEXER_H
#define SAOL_LEXER_LEXER_H

#include <stdbool.h>

#include "lexer/token.h"
#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/source.h"

/* Appends the tokens of `source`, so the files of one orchestra can share a list. Returns false
 * if it reported an error; the list is then still fit to parse, for more errors. */
bool lex_orchestra(Arena *arena, Diagnostics *diagnostics, const Source *source, TokenList *tokens);

#endif
