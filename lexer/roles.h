/* What each token of an orchestra is there for, as far as its neighbours tell. This serves those
 * who rewrite tokens without parsing them, and is safe on any sequence. */
#ifndef SAOL_LEXER_ROLES_H
#define SAOL_LEXER_ROLES_H

#include "lexer/token.h"

typedef enum {
    ROLE_OTHER,
    ROLE_HEADER,        /* in the header of an instrument, opcode or template */
    ROLE_DECLARED,      /* a name in a declaration */
    ROLE_CALLED,        /* an opcode, in a call or an oparray */
    ROLE_GENERATOR,     /* of a table */
    ROLE_SAMPLE,        /* what a `sample` table names */
    ROLE_TEMPLATE_VALUE /* in the lists after `with`, and so perhaps any of the last three */
} TokenRole;

/* One for each token. */
TokenRole *token_roles(Arena *arena, const TokenList *tokens);

static inline bool role_declares(TokenRole role)
{
    return role == ROLE_HEADER || role == ROLE_DECLARED;
}

static inline bool role_may_name_sample(TokenRole role)
{
    return role == ROLE_SAMPLE || role == ROLE_TEMPLATE_VALUE;
}

#endif
