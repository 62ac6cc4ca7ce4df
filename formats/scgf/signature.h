/* The little that the translator reads of a library opcode: its words, its rate and its formals. */
#ifndef SAOL_FORMATS_SCGF_SIGNATURE_H
#define SAOL_FORMATS_SCGF_SIGNATURE_H

#include <stdbool.h>
#include <stddef.h>

#include "support/arena.h"
#include "support/list.h"

/* A word, a comment with its line end, or one other character. Its length is 0 at the end. */
typedef struct Lexeme {
    const char *text;
    size_t length;
    bool is_word;
} Lexeme;

Lexeme lexeme_at(const char *text);
Lexeme lexeme_after(Lexeme lexeme);
bool lexeme_is(Lexeme lexeme, const char *text);

/* Whether it is the name in a call or a definition. */
bool lexeme_is_call(Lexeme lexeme);

typedef enum FormalType { FORMAL_IVAR, FORMAL_KSIG, FORMAL_ASIG, FORMAL_TABLE } FormalType;

typedef struct Formal {
    const char *name;
    FormalType type;
} Formal;

typedef struct Signature {
    char rate; /* 'a', 'k', 'i', or 'o' for a polymorphic opcode */
    LIST(Formal) formals;
} Signature;

Signature signature_read(Arena *arena, const char *definition);
bool signature_has_formal(const Signature *signature, const char *name);
bool signature_has_type(const Signature *signature, FormalType type);

#endif
