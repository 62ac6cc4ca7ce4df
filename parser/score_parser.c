/* Feeds the grammar of SASL, and explains the lines that it refuses. */
#include "parser/score_parser.h"

#include <string.h>

#include "lexer/spelling.h"
#include "parser/sasl_grammar.h"
#include "parser/score_state.h"

static const struct {
    const char *word;
    int token;
    const char *form;
} LINE_KINDS[] = {
    {"control", SASL_CONTROL, "a control line is: TIME [LABEL] control VARIABLE VALUE"},
    {"tempo", SASL_TEMPO, "a tempo line is: TIME tempo BEATS_PER_MINUTE"},
    {"table", SASL_TABLE, "a table line is: TIME table NAME GENERATOR SIZE [PARAMETER ...]"},
    {"end", SASL_END, "an end line is: TIME end"},
};
enum { LINE_KIND_COUNT = sizeof LINE_KINDS / sizeof *LINE_KINDS };

static const char NOTE_FORM[] = "a note is: [LABEL:] TIME INSTRUMENT DURATION [FIELD ...]";

static bool is_word(const Token *token)
{
    return token->kind == TOKEN_NAME || (token->kind == TOKEN_WORD && token->word < WORD_AND);
}

static size_t line_kind(const Token *token)
{
    size_t kind = 0;
    while (kind < LINE_KIND_COUNT &&
           !(is_word(token) && token->text[0] == LINE_KINDS[kind].word[0] &&
             strcmp(token->text, LINE_KINDS[kind].word) == 0))
        kind++;
    return kind;
}

static int grammar_token(const Token *token)
{
    if (is_word(token)) {
        size_t kind = line_kind(token);
        return kind < LINE_KIND_COUNT ? LINE_KINDS[kind].token : SASL_NAME;
    }
    switch (token->kind) {
    case TOKEN_INTEGER:
    case TOKEN_REAL:
        return SASL_NUMBER;
    case TOKEN_STRING:
        return SASL_STRING;
    case TOKEN_LINE_END:
        return SASL_LINE_END;
    case TOKEN_INVALID:
        return SASL_SASL_GRAMMAR_error;
    default:
        if (token_is(token, WORD_STAR))
            return SASL_STAR;
        return token_is(token, WORD_COLON) ? SASL_COLON : SASL_SASL_GRAMMAR_UNDEF;
    }
}

int sasl_grammar_lex(SASL_GRAMMAR_STYPE *value, ScoreParser *parser)
{
    TokenList *line = &parser->line;
    if (line->count > 0 && LIST_LAST(line).kind == TOKEN_LINE_END)
        line->count = 0;
    Token token;
    if (!scanner_next(&parser->scanner, &token)) {
        if (line->count == 0)
            return SASL_YYEOF;
        token = (Token){.kind = TOKEN_LINE_END, .position = LIST_LAST(line).position};
    }
    LIST_PUSH(parser->scanner.scratch, line, token);
    value->SASL_NAME = token;
    return grammar_token(&token);
}

static const char *describe_expected(const TokenList *line, ScoreExpected expected)
{
    if (line->count == 1 || expected.colon)
        return "a time, or a label and ':'";
    if (expected.line_end)
        return expected.number ? "a number or the end of the line" : "the end of the line";
    return expected.name ? "a name" : "a number";
}

static const char *line_form(const TokenList *line)
{
    for (size_t n = 0; n < line->count; n++) {
        size_t kind = line_kind(&line->items[n]);
        if (kind < LINE_KIND_COUNT)
            return LINE_KINDS[kind].form;
    }
    return NOTE_FORM;
}

/* A misspelt `control`, `table` or `end` reads as an instrument that lacks its duration. */
static bool report_misspelt_word(ScoreParser *parser)
{
    for (size_t n = 0; line_form(&parser->line) == NOTE_FORM && n < parser->line.count; n++) {
        const Token *token = &parser->line.items[n];
        Suggestion suggestion = {.wanted = token->text};
        for (size_t kind = 0; n > 0 && is_word(token) && kind < LINE_KIND_COUNT; kind++)
            suggestion_offer(&suggestion, LINE_KINDS[kind].word);
        if (suggestion.text) {
            report_error(parser->diagnostics, token->position, "'%s' starts no kind of line%s",
                         token->text, suggestion_text(&suggestion).text);
            return true;
        }
    }
    return false;
}

void score_report_syntax_error(ScoreParser *parser, ScoreExpected expected)
{
    const TokenList *line = &parser->line;
    const Token *found = expected.colon ? &LIST_LAST(line) - 1 : &LIST_LAST(line);
    const char *wanted = describe_expected(line, expected);
    parser->failed = true;
    if (report_misspelt_word(parser))
        return;
    if (found->kind == TOKEN_LINE_END) {
        Position last = found[-1].position;
        report_error(parser->diagnostics, position_at(last.source, last.offset + last.length),
                     "expected %s before the end of the line", wanted);
    } else {
        report_error(parser->diagnostics, found->position, "expected %s, not '%.*s'", wanted,
                     (int)found->position.length,
                     (const char *)found->position.source->bytes + found->position.offset);
    }
    report_note(parser->diagnostics, (Position){0}, "%s", line_form(line));
}

bool parse_score(Arena *arena, Diagnostics *diagnostics, const Source *source, Score *score)
{
    ScoreParser parser = {.arena = arena, .diagnostics = diagnostics, .score = score};
    parser.scanner = scanner_open(arena, diagnostics, source, true);
    bool is_whole = sasl_grammar_parse(&parser) == 0;
    scanner_close(&parser.scanner);
    return is_whole && !parser.failed && !parser.scanner.failed;
}
