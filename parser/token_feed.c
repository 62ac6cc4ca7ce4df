/* Hands tokens to the grammar. It applies the dialect's reserved words, looks ahead where one
 * token is not enough, and closes the braces that an element has left open, so that one missing
 * brace is one error. */
#include <string.h>

#include "parser/saol_grammar.h"
#include "parser/state.h"

#define GRAMMAR_TOKEN(name, text, final_code, draft_code) GRAMMAR_##name,
static const int WORD_TOKENS[WORD_COUNT] = {GRAMMAR_WORDS(GRAMMAR_TOKEN)};

static const Token *token_at(const Parser *parser, size_t index)
{
    static const Token END = {.kind = TOKEN_INVALID};
    return index < parser->tokens->count ? &parser->tokens->items[index] : &END;
}

static bool is_name(const Parser *parser, const Token *token)
{
    return token->kind == TOKEN_NAME ||
           (token->kind == TOKEN_WORD && !word_is_reserved(token->word, parser->options->dialect));
}

/* The token after `(a, b, c)`, if that stands at `index`; else NULL. */
static const Token *after_fields(const Parser *parser, size_t index)
{
    if (!token_is(token_at(parser, index++), WORD_LEFT_PAREN))
        return NULL;
    while (is_name(parser, token_at(parser, index)) ||
           token_is(token_at(parser, index), WORD_COMMA))
        index++;
    return token_is(token_at(parser, index), WORD_RIGHT_PAREN) ? token_at(parser, index + 1) : NULL;
}

/* In a template's header, a '>' ends a list where it cannot be a comparison. */
static bool ends_list(const Parser *parser, size_t index)
{
    const Token *next = token_at(parser, index + 1);
    const Token *after = after_fields(parser, index + 1);
    return token_is(token_at(parser, parser->element_start), WORD_TEMPLATE) &&
           (token_is(next, WORD_COMMA) || token_is(next, WORD_RIGHT_BRACE) ||
            (after && token_is(after, WORD_MAP)));
}

static bool starts_instrument(const Parser *parser, size_t index)
{
    const Token *after = after_fields(parser, index + 2);
    return after && (token_is(after, WORD_LEFT_BRACE) ||
                     (after->kind == TOKEN_NAME && strcmp(after->text, "preset") == 0));
}

static bool starts_element(const Parser *parser, size_t index)
{
    const Token *token = token_at(parser, index);
    const Token *next = token_at(parser, index + 1);
    if (token->kind != TOKEN_WORD)
        return false;
    switch (token->word) {
    case WORD_GLOBAL:
        return token_is(next, WORD_LEFT_BRACE);
    case WORD_TEMPLATE:
        return token_is(next, WORD_LESS);
    case WORD_AOPCODE:
    case WORD_KOPCODE:
    case WORD_IOPCODE:
    case WORD_OPCODE:
        return is_name(parser, next);
    case WORD_INSTR:
        return parser->brace_depth == 0 || starts_instrument(parser, index);
    default:
        return false;
    }
}

static int word_token(Parser *parser, size_t index)
{
    Word word = token_at(parser, index)->word;
    if (!word_is_reserved(word, parser->options->dialect))
        return GRAMMAR_NAME;
    if (word == WORD_LEFT_BRACE)
        parser->brace_depth++;
    if (word == WORD_RIGHT_BRACE && parser->brace_depth > 0)
        parser->brace_depth--;
    if (word == WORD_GREATER && ends_list(parser, index))
        return GRAMMAR_LIST_END;
    if (word == WORD_INSTR && parser->brace_depth == 0)
        return GRAMMAR_INSTR_DEFINITION;
    return WORD_TOKENS[word];
}

static int grammar_token(Parser *parser, size_t index)
{
    switch (token_at(parser, index)->kind) {
    case TOKEN_WORD:
        return word_token(parser, index);
    case TOKEN_NAME:
        return GRAMMAR_NAME;
    case TOKEN_INTEGER:
        return GRAMMAR_INTEGER;
    case TOKEN_REAL:
        return GRAMMAR_REAL;
    case TOKEN_STRING:
        return GRAMMAR_STRING;
    default:
        parser_mark_damage(parser);
        parser->last_error = parser->next;
        return GRAMMAR_SAOL_GRAMMAR_error;
    }
}

int saol_grammar_lex(SAOL_GRAMMAR_STYPE *value, Parser *parser)
{
    size_t index = parser->next;
    bool at_end = index == parser->tokens->count || parser->is_too_deep;
    bool at_element = !at_end && starts_element(parser, index);

    if ((at_end || at_element) && parser->brace_depth > 0) {
        if (!parser->is_closing_braces && !parser->is_too_deep)
            report_unclosed_brace(parser);
        parser->is_closing_braces = true;
        parser->brace_depth--;
        value->GRAMMAR_NAME = token_at(parser, index - 1);
        return GRAMMAR_RIGHT_BRACE;
    }
    parser->is_closing_braces = false;
    if (at_end)
        return GRAMMAR_YYEOF;
    if (at_element)
        parser->element_start = index;
    value->GRAMMAR_NAME = token_at(parser, parser->next++);
    return grammar_token(parser, index);
}
