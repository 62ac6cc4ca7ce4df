/* One pass over the tokens, which keeps track of brackets and of how the statement began. */
#include "lexer/roles.h"

#include <string.h>

enum { COMMAS_BEFORE_SAMPLE = 2 };

typedef struct {
    Arena *scratch;
    const Token *tokens;
    TokenRole *roles;
    size_t braces, parentheses;
    LIST(size_t) brackets; /* where the open ones are */
    size_t last_bracket;   /* where the one that closed last opened */
    TokenRole list_role;   /* of all that stands in a template's braces */
    TokenRole name_role;   /* of the names that follow in this statement */
    Word first_word;       /* of this declaration */
    bool is_sample_table;
    size_t commas; /* between its arguments so far */
} Scan;

static void open_parenthesis(Scan *scan, size_t index)
{
    const Token *before = index > 0 ? &scan->tokens[index - 1] : NULL;
    size_t callee = before && token_is(before, WORD_RIGHT_BRACKET) ? scan->last_bracket : index;
    if (callee > 0 && scan->tokens[callee - 1].kind == TOKEN_NAME &&
        scan->roles[callee - 1] == ROLE_OTHER &&
        !(callee > 1 && token_is(&scan->tokens[callee - 2], WORD_INSTR)))
        scan->roles[callee - 1] = ROLE_CALLED;
    bool opens_table = scan->first_word == WORD_TABLE && scan->name_role == ROLE_DECLARED;
    scan->name_role = opens_table ? ROLE_GENERATOR : ROLE_OTHER;
    scan->parentheses++;
}

static void end_statement(Scan *scan)
{
    scan->name_role = ROLE_OTHER;
    scan->is_sample_table = false;
    scan->commas = 0;
    scan->parentheses = 0;
}

static void open_brace(Scan *scan, size_t index)
{
    const Token *before = index > 0 && scan->braces == 0 ? &scan->tokens[index - 1] : NULL;
    if (before && token_is(before, WORD_MAP))
        scan->list_role = ROLE_HEADER;
    if (before && token_is(before, WORD_WITH))
        scan->list_role = ROLE_TEMPLATE_VALUE;
    scan->braces++;
    end_statement(scan);
}

static void take_word(Scan *scan, size_t index)
{
    Word word = scan->tokens[index].word;
    switch (word) {
    case WORD_IVAR:
    case WORD_KSIG:
    case WORD_ASIG:
    case WORD_XSIG:
    case WORD_TABLE:
    case WORD_TABLEMAP:
    case WORD_OPARRAY:
        scan->first_word = word;
        scan->name_role = word == WORD_OPARRAY ? ROLE_CALLED : ROLE_DECLARED;
        break;
    case WORD_LEFT_PAREN:
        open_parenthesis(scan, index);
        break;
    case WORD_RIGHT_PAREN:
        scan->parentheses -= scan->parentheses > 0;
        break;
    case WORD_LEFT_BRACKET:
        LIST_PUSH(scan->scratch, &scan->brackets, index);
        break;
    case WORD_RIGHT_BRACKET:
        scan->last_bracket =
            scan->brackets.count > 0 ? scan->brackets.items[--scan->brackets.count] : 0;
        break;
    case WORD_COMMA:
        scan->commas += scan->parentheses == 1;
        break;
    case WORD_LEFT_BRACE:
        open_brace(scan, index);
        break;
    case WORD_RIGHT_BRACE:
        scan->braces -= scan->braces > 0;
        scan->list_role = ROLE_OTHER;
        break;
    case WORD_SEMICOLON:
        end_statement(scan);
        break;
    default:
        break;
    }
}

static TokenRole take_operand(Scan *scan, const Token *token)
{
    if (scan->braces == 0)
        return ROLE_HEADER;
    if (scan->list_role != ROLE_OTHER)
        return scan->list_role;
    TokenRole role = scan->name_role;
    if (role == ROLE_GENERATOR) {
        scan->is_sample_table = strcmp(token->text, "sample") == 0;
        scan->name_role = ROLE_OTHER;
    }
    return scan->is_sample_table && scan->commas == COMMAS_BEFORE_SAMPLE ? ROLE_SAMPLE : role;
}

TokenRole *token_roles(Arena *arena, const TokenList *tokens)
{
    Scan scan = {.tokens = tokens->items, .roles = ARENA_ARRAY(arena, TokenRole, tokens->count)};
    scan.scratch = arena_child(arena);
    for (size_t n = 0; n < tokens->count; n++) {
        const Token *token = &tokens->items[n];
        if (token->kind == TOKEN_WORD)
            take_word(&scan, n);
        else if (token->kind == TOKEN_NAME || token->kind == TOKEN_STRING)
            scan.roles[n] = take_operand(&scan, token);
    }
    arena_free(scan.scratch);
    return scan.roles;
}
