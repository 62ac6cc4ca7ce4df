/* The tokens of an orchestra. Scanned text and a bitstream both give a TokenList, which is all
 * that the parser sees. Tokens belong to no dialect: the parser decides which words are reserved.
 */
#ifndef SAOL_LEXER_TOKEN_H
#define SAOL_LEXER_TOKEN_H

#include <stdint.h>

#include "lexer/words.h"
#include "support/list.h"
#include "support/source.h"

typedef enum {
    TOKEN_WORD, /* punctuation, or a word that some dialect reserves */
    TOKEN_NAME, /* an identifier, standard name, core opcode or generator */
    TOKEN_INTEGER,
    TOKEN_REAL,
    TOKEN_STRING,
    TOKEN_LINE_END, /* in a score only */
    TOKEN_INVALID   /* already reported */
} TokenKind;

typedef struct {
    TokenKind kind;
    union {
        Word word;
        uint32_t integer;
        float real;
    };
    /* A word or name in full; a string without its quotes and escapes; the digits of a real that
     * was written as an integer, but too large for one. Otherwise NULL. */
    const char *text;
    Position position;
} Token;

typedef LIST(Token) TokenList;

static inline bool token_is(const Token *token, Word word)
{
    return token->kind == TOKEN_WORD && token->word == word;
}

#endif
