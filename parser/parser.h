/* Tokens to the syntax tree of an orchestra. */
#ifndef SAOL_PARSER_PARSER_H
#define SAOL_PARSER_PARSER_H

#include <stdbool.h>
#include <stddef.h>

#include "lexer/token.h"
#include "parser/syntax.h"
#include "support/diagnostics.h"
#include "support/dialect.h"

typedef struct {
    Dialect dialect;
    bool strict;
    size_t nesting_limit;
} ParseOptions;

/* Returns false if the tokens hold an error. The tree then has all that could be recovered. */
bool parse_orchestra(Arena *arena, Diagnostics *diagnostics, const TokenList *tokens,
                     const ParseOptions *options, Orchestra *orchestra);

#endif
