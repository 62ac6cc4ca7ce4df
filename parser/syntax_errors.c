/* Turns "these tokens could have followed" into what a person would say, at the place that they
 * would blame: a missing ';' belongs to the line that lacks it, not to the next one. */
#include <string.h>

#include "lexer/spelling.h"
#include "parser/state.h"
#include "support/buffer.h"

static bool on_same_line(Position a, Position b)
{
    Location first = position_locate(a);
    Location second = position_locate(b);
    return a.source == b.source && first.line_text == second.line_text;
}

static Position just_after(Position position)
{
    return position_at(position.source, position.offset + position.length);
}

static bool continues_expression(Word word)
{
    return (word >= WORD_AND && word <= WORD_QUESTION) || word == WORD_LEFT_PAREN ||
           word == WORD_LEFT_BRACKET || word == WORD_ASSIGN;
}

static const char *describe_expected(Parser *parser, const Expected *expected)
{
    if (expected->words[WORD_GLOBAL])
        return "'global', 'instr', 'template' or an opcode";
    if (expected->words[WORD_ROUTE])
        return "a parameter, a declaration, 'route', 'send' or 'sequence'";
    if (expected->words[WORD_IF])
        return "a statement";
    if (expected->string)
        return "an expression";

    LIST(const char *) choices = {0};
    if (expected->name)
        LIST_PUSH(parser->arena, &choices, "a name");
    if (expected->integer)
        LIST_PUSH(parser->arena, &choices, "an integer");
    for (Word word = 0; word < WORD_COUNT; word++) {
        bool is_optional = expected->words[WORD_PLUS]
                               ? continues_expression(word)
                               : word == WORD_LEFT_BRACKET && expected->words[WORD_COMMA];
        if (expected->words[word] && !is_optional)
            LIST_PUSH(parser->arena, &choices,
                      arena_format(parser->arena, "'%s'", word_text(word)));
    }
    if (choices.count == 0)
        return "'>'";
    Buffer text = {.arena = parser->arena};
    for (size_t n = 0; n < choices.count; n++) {
        const char *separator = n + 1 == choices.count ? " or " : ", ";
        buffer_format(&text, "%s%s", n == 0 ? "" : separator, choices.items[n]);
    }
    return buffer_text(&text);
}

static const char *describe_token(Parser *parser, const Token *token)
{
    if (token->kind == TOKEN_WORD || token->kind == TOKEN_NAME)
        return arena_format(parser->arena, "'%s'", token->text);
    return token->kind == TOKEN_STRING ? "a string" : "a number";
}

static Suggestion suggest_keyword(const Parser *parser, const Token *token)
{
    Suggestion suggestion = {.wanted = token->text};
    for (Word word = 0; token->kind == TOKEN_NAME && word < WORD_AND; word++)
        if (word_is_reserved(word, parser->options->dialect))
            suggestion_offer(&suggestion, word_text(word));
    return suggestion;
}

static bool starts_statement(const Parser *parser, size_t index)
{
    const Token *before = index > 0 ? &parser->tokens->items[index - 1] : NULL;
    return !before || token_is(before, WORD_SEMICOLON) || token_is(before, WORD_LEFT_BRACE) ||
           token_is(before, WORD_RIGHT_BRACE);
}

/* `ksg x;` goes wrong only at the x, and `whlie (x) {` at the brace. */
static bool report_misspelt_keyword(Parser *parser, size_t index)
{
    size_t start = index;
    while (!starts_statement(parser, start))
        start--;
    const Token *first = &parser->tokens->items[start];
    const Token *found = &parser->tokens->items[index];
    bool fits_keyword = index <= start + 1 || token_is(found, WORD_LEFT_BRACE);
    Suggestion suggestion = suggest_keyword(parser, first);
    if (!fits_keyword || !suggestion.text)
        return false;
    parser_error(parser, first->position, "'%s' is not a keyword%s", first->text,
                 suggestion_text(&suggestion).text);
    return true;
}

static bool report_reserved_word(Parser *parser, const Token *found, const Expected *expected)
{
    if (found->kind != TOKEN_WORD || found->word >= WORD_AND || !expected->name ||
        starts_statement(parser, parser->next - 1))
        return false;
    const char *instead = "";
    if (expected->string && found->word == WORD_INCHANNELS)
        instead = "; the number of input channels is 'inchan'";
    if (expected->string && found->word == WORD_OUTCHANNELS)
        instead = "; the number of output channels is 'outchan'";
    parser_error(parser, found->position, "'%s' is a reserved word, and cannot be a name%s",
                 found->text, instead);
    return true;
}

static void add_hint(Parser *parser, const Token *previous, const Token *found,
                     const Expected *expected)
{
    const char *hint = NULL;
    if (token_is(found, WORD_ASSIGN) && expected->words[WORD_EQUAL])
        hint = "equality is tested with '=='";
    else if (token_is(found, WORD_ASSIGN) && expected->words[WORD_SEMICOLON])
        hint = "a variable starts at 0, and is given a value by a statement of its own";
    else if (token_is(previous, WORD_ELSE) && token_is(found, WORD_IF))
        hint = "write 'else { if (...) { ... } }'";
    else if (expected->words[WORD_GLOBAL] && token_is(previous, WORD_RIGHT_BRACE) &&
             !token_is(found, WORD_RIGHT_BRACE))
        hint = "this stands outside every instrument, opcode and global block";
    if (hint)
        report_note(parser->diagnostics, (Position){0}, "%s", hint);
}

static bool repeats_last_error(const Parser *parser, const Token *found)
{
    return parser->is_closing_braces || parser->is_too_deep ||
           (parser->last_error > 0 &&
            on_same_line(parser->tokens->items[parser->last_error - 1].position, found->position));
}

void report_syntax_error(Parser *parser, const Expected *expected, bool at_end)
{
    size_t index = parser->next - 1;
    const Token *found = &parser->tokens->items[index];
    const Token *previous = index > 0 && !at_end ? found - 1 : found;
    bool is_repeat = repeats_last_error(parser, found);
    parser->last_error = parser->next;
    parser_mark_damage(parser);
    if (is_repeat || (!at_end && (report_reserved_word(parser, found, expected) ||
                                  report_misspelt_keyword(parser, index))))
        return;

    const char *wanted = describe_expected(parser, expected);
    bool starts_afresh = expected->words[WORD_GLOBAL] || expected->words[WORD_IVAR];
    if (at_end || (!starts_afresh && !on_same_line(previous->position, found->position))) {
        parser_error(parser, just_after(previous->position), "expected %s after %s", wanted,
                     describe_token(parser, previous));
    } else {
        parser_error(parser, found->position, "expected %s, not %s", wanted,
                     describe_token(parser, found));
    }
    add_hint(parser, previous, found, expected);
}

static size_t indentation(const Token *token)
{
    Location location = position_locate(token->position);
    size_t width = 0;
    while (width < location.line_length && strchr(" \t", location.line_text[width]))
        width++;
    return width;
}

/* The first '{' that a less indented '}' seems to close; failing that, the innermost open one. */
static const Token *find_unclosed_brace(Parser *parser)
{
    LIST(const Token *) open = {0};
    for (size_t n = parser->element_start; n < parser->next; n++) {
        const Token *token = &parser->tokens->items[n];
        if (token_is(token, WORD_LEFT_BRACE)) {
            LIST_PUSH(parser->arena, &open, token);
        } else if (token_is(token, WORD_RIGHT_BRACE) && open.count > 0) {
            const Token *opener = open.items[--open.count];
            if (open.count > 0 && indentation(token) < indentation(opener))
                return opener;
        }
    }
    return open.count > 0 ? LIST_LAST(&open) : &parser->tokens->items[parser->next - 1];
}

void report_unclosed_brace(Parser *parser)
{
    parser_error(parser, find_unclosed_brace(parser)->position, "this '{' has no matching '}'");
    if (parser->next < parser->tokens->count) {
        report_note(parser->diagnostics, parser->tokens->items[parser->next].position,
                    "it is still open where the next definition starts");
    }
}
