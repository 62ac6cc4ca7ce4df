/* Rewrites a correct orchestra so that any decoder can read it: its global blocks become one, and
 * the statements that only print are left out. */
#include "formats/bitstream/writing.h"
#include "lexer/roles.h"

static Token word_token(Word word)
{
    return (Token){.kind = TOKEN_WORD, .word = word, .text = word_text(word)};
}

/* The index after the bracket that closes the one at `index`. */
static size_t after_brackets(const TokenList *tokens, size_t index, Word open, Word close)
{
    size_t depth = 0;
    do {
        depth += token_is(&tokens->items[index], open);
        depth -= token_is(&tokens->items[index], close);
    } while (++index < tokens->count && depth > 0);
    return index;
}

static Map defined_opcodes(Arena *arena, const TokenList *tokens)
{
    Map names = {0};
    for (size_t n = 1; n < tokens->count; n++) {
        const Token *before = &tokens->items[n - 1];
        if (token_is(before, WORD_OPCODE) || token_is(before, WORD_IOPCODE) ||
            token_is(before, WORD_KOPCODE) || token_is(before, WORD_AOPCODE))
            map_put(arena, &names, tokens->items[n].text, (void *)before);
    }
    return names;
}

static TokenList without_prints(StreamWriter *writer, const TokenList *tokens)
{
    const TokenRole *roles = token_roles(writer->arena, tokens);
    Map own_opcodes = defined_opcodes(writer->arena, tokens);
    TokenList kept = {0};
    bool has_warned = false;
    for (size_t n = 0; n < tokens->count; n++) {
        const Token *token = &tokens->items[n];
        if (roles[n] != ROLE_CALLED ||
            word_class(token->text, writer->dialect) != CLASS_EXTENSION ||
            map_get(&own_opcodes, token->text)) {
            LIST_PUSH(writer->arena, &kept, *token);
            continue;
        }
        n = after_brackets(tokens, n + 1, WORD_LEFT_PAREN, WORD_RIGHT_PAREN);
        bool starts_statement = token_is(token - 1, WORD_SEMICOLON) ||
                                token_is(token - 1, WORD_LEFT_BRACE) ||
                                token_is(token - 1, WORD_RIGHT_BRACE);
        if (!starts_statement || !token_is(&tokens->items[n], WORD_SEMICOLON)) {
            writing_fail(writer, token->position, "a stream cannot hold '%s'", token->text);
        } else if (!has_warned) {
            report_warning(writer->diagnostics, token->position,
                           "a stream cannot hold '%s', so all statements that print are left out",
                           token->text);
            has_warned = true;
        }
    }
    return kept;
}

static void append_tokens(Arena *arena, TokenList *list, const Token *tokens, size_t count)
{
    for (size_t n = 0; n < count; n++)
        LIST_PUSH(arena, list, tokens[n]);
}

/* A reader assumes the final dialect. Any other gets a global block, whose code tells it apart. */
static TokenList with_one_global_block(StreamWriter *writer, const TokenList *tokens)
{
    Arena *arena = writer->arena;
    TokenList globals = {0};
    TokenList others = {0};
    size_t place = SIZE_MAX;
    for (size_t n = 0; n < tokens->count;) {
        if (!token_is(&tokens->items[n], WORD_GLOBAL)) {
            LIST_PUSH(arena, &others, tokens->items[n++]);
            continue;
        }
        size_t first = n + 2;
        n = after_brackets(tokens, n + 1, WORD_LEFT_BRACE, WORD_RIGHT_BRACE);
        append_tokens(arena, &globals, &tokens->items[first], n - 1 - first);
        place = place == SIZE_MAX ? others.count : place;
    }
    if (place == SIZE_MAX && writer->dialect == DIALECT_FINAL)
        return others;
    place = place == SIZE_MAX ? 0 : place;

    TokenList merged = {0};
    append_tokens(arena, &merged, others.items, place);
    LIST_PUSH(arena, &merged, word_token(WORD_GLOBAL));
    LIST_PUSH(arena, &merged, word_token(WORD_LEFT_BRACE));
    append_tokens(arena, &merged, globals.items, globals.count);
    LIST_PUSH(arena, &merged, word_token(WORD_RIGHT_BRACE));
    for (size_t n = place; n < others.count; n++)
        LIST_PUSH(arena, &merged, others.items[n]);
    return merged;
}

TokenList standard_form(StreamWriter *writer, const TokenList *tokens)
{
    TokenList silent = without_prints(writer, tokens);
    return writer->failed ? silent : with_one_global_block(writer, &silent);
}
