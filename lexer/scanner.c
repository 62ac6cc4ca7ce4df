/* Gives each lexeme its value and its position, or says what is wrong with it. */
#include "lexer/scanner.h"

#include <math.h>
#include <string.h>

#include "lexer/lexer.h"
#include "support/number.h"

enum { DECIMAL = 10, QUOTED_LENGTH_LIMIT = 40, FIRST_PRINTABLE = 0x20, DELETE = 0x7F };

Scanner scanner_open(Arena *arena, Diagnostics *diagnostics, const Source *source, bool is_score)
{
    Scanner scanner = {.arena = arena, .diagnostics = diagnostics, .source = source};
    scanner.scratch = arena_child(arena);
    scanner.automaton = automaton_create(scanner.scratch, source, is_score);
    return scanner;
}

void scanner_close(Scanner *scanner)
{
    arena_free(scanner->scratch);
    scanner->scratch = NULL;
}

static const char *text_at(Position position)
{
    return (const char *)position.source->bytes + position.offset;
}

static Token read_word(Scanner *scanner, Position position)
{
    Token *first = map_get_span(&scanner->words, text_at(position), position.length);
    if (!first) {
        first = ARENA_NEW(scanner->scratch, Token);
        first->text = arena_substring(scanner->arena, text_at(position), position.length);
        first->kind = word_find(first->text, &first->word) ? TOKEN_WORD : TOKEN_NAME;
        map_put(scanner->scratch, &scanner->words, first->text, first);
    }
    return *first;
}

static Token read_real(Scanner *scanner, Position position)
{
    Token token = {.kind = TOKEN_REAL};
    number_parse_float(text_at(position), position.length, &token.real);
    if (isinf(token.real)) {
        report_error(scanner->diagnostics, position, "this number is too large for a 32-bit float");
        token.kind = TOKEN_INVALID;
    }
    return token;
}

static Token read_integer(Scanner *scanner, Position position)
{
    const char *digits = text_at(position);
    uint64_t value = 0;
    for (size_t n = 0; n < position.length && value <= UINT32_MAX; n++)
        value = value * DECIMAL + (uint64_t)(digits[n] - '0');
    if (value <= UINT32_MAX)
        return (Token){.kind = TOKEN_INTEGER, .integer = (uint32_t)value};
    Token token = read_real(scanner, position);
    token.text = arena_substring(scanner->arena, digits, position.length);
    return token;
}

/* What a backslash and this letter stand for; 0 if for themselves, as in a DOS path. */
static char escaped_character(char letter)
{
    switch (letter) {
    case 'n':
        return '\n';
    case 't':
        return '\t';
    case '"':
    case '\\':
        return letter;
    default:
        return 0;
    }
}

static Token read_string(Scanner *scanner, Position position)
{
    const char *quoted = text_at(position);
    char *text = arena_allocate(scanner->arena, position.length);
    size_t length = 0;
    for (size_t n = 1; n + 1 < position.length; n++)
        if (quoted[n] == '\\' && escaped_character(quoted[n + 1]))
            text[length++] = escaped_character(quoted[++n]);
        else
            text[length++] = quoted[n];
    return (Token){.kind = TOKEN_STRING, .text = text};
}

static void report_mistake(Diagnostics *diagnostics, Lexeme lexeme, Position position)
{
    const char *text = text_at(position);
    int length = position.length < QUOTED_LENGTH_LIMIT ? (int)position.length : QUOTED_LENGTH_LIMIT;
    unsigned char first = (unsigned char)text[0];

    if (lexeme == LEXEME_UPPER_CASE_EXPONENT) {
        report_error(diagnostics, position, "an exponent is written with a lower-case 'e'");
    } else if (lexeme == LEXEME_MALFORMED_NUMBER) {
        report_error(diagnostics, position, "'%.*s' is not a number", length, text);
    } else if (lexeme == LEXEME_OPEN_STRING) {
        report_error(diagnostics, position, "this string has no closing '\"'");
    } else if (lexeme == LEXEME_BLOCK_COMMENT) {
        position.length = sizeof "/*" - 1;
        report_error(diagnostics, position, "a comment starts with '//' and ends with its line");
    } else if (lexeme == LEXEME_DIRECTIVE) {
        report_error(diagnostics, position, "a line starting with '#' is for the C preprocessor");
        report_note(diagnostics, (Position){0}, "pipe the file through it: cpp FILE | saol ... -");
    } else if (lexeme == LEXEME_FOREIGN_OPERATOR) {
        report_error(diagnostics, position, "there is no operator '%.*s'", length, text);
    } else if (first < FIRST_PRINTABLE || first == DELETE) {
        report_error(diagnostics, position, "unexpected control character 0x%02X", first);
    } else {
        report_error(diagnostics, position, "unexpected character '%.*s'", length, text);
    }
}

static Token read_lexeme(Scanner *scanner, Lexeme lexeme, Position position)
{
    switch (lexeme) {
    case LEXEME_LINE_END:
        return (Token){.kind = TOKEN_LINE_END};
    case LEXEME_WORD:
        return read_word(scanner, position);
    case LEXEME_INTEGER:
        return read_integer(scanner, position);
    case LEXEME_REAL:
        return read_real(scanner, position);
    case LEXEME_STRING:
        return read_string(scanner, position);
    default:
        report_mistake(scanner->diagnostics, lexeme, position);
        return (Token){.kind = TOKEN_INVALID};
    }
}

bool scanner_next(Scanner *scanner, Token *token)
{
    for (;;) {
        size_t length = 0;
        Lexeme lexeme = automaton_next(scanner->automaton, &length);
        if (lexeme == LEXEME_END)
            return false;
        Position position = {scanner->source, (uint32_t)scanner->offset, (uint32_t)length};
        scanner->offset += length;
        if (lexeme == LEXEME_BLANK)
            continue;
        *token = read_lexeme(scanner, lexeme, position);
        token->position = position;
        scanner->failed |= token->kind == TOKEN_INVALID;

        /* The text around these is sound without them. */
        if (lexeme != LEXEME_BLOCK_COMMENT && lexeme != LEXEME_DIRECTIVE)
            return true;
    }
}

bool lex_orchestra(Arena *arena, Diagnostics *diagnostics, const Source *source, TokenList *tokens)
{
    Scanner scanner = scanner_open(arena, diagnostics, source, false);
    Token token;
    while (scanner_next(&scanner, &token))
        LIST_PUSH(arena, tokens, token);
    scanner_close(&scanner);
    return !scanner.failed;
}
