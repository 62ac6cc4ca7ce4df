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
    TOKEN_STRING
} TokenKind;

typedef struct {
    TokenKind kind;
    union {
        Word word;
        uint32_t integer;
        float real;
    };
    const char *text; /* a word or name in full; a string without its quotes and escapes */
    Position position;
} Token;

typedef LIST(Token) TokenList;

#endif
