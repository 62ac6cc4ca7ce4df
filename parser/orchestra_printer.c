/* Lays out tokens: a statement a line, blocks indented, long lines broken between operands. */
#include <string.h>

#include "parser/printer.h"
#include "support/number.h"
#include "support/text.h"

enum { INDENT = 4, CONTINUATION = 8, DEEPEST_INDENT = 48, BREAK_COLUMN = 84 };

typedef struct {
    Buffer *out;
    size_t line_start;
    size_t blocks, parentheses;
    unsigned line_breaks; /* that are due before the next token */
    bool holds_next;      /* the next token follows without a space */
    bool is_in_header;    /* of a template */
    bool is_in_list;      /* between the braces after its `map` or `with` */
    bool is_declaration;  /* this line is one */
} Layout;

void print_string(Buffer *out, const char *text)
{
    buffer_append_byte(out, '"');
    size_t start = out->size;
    for (; *text; text++) {
        if (*text == '"' || *text == '\\' || *text == '\n')
            buffer_append_byte(out, '\\');
        buffer_append_byte(out, *text == '\n' ? 'n' : (uint8_t)*text);
    }
    text_sanitise((char *)out->bytes + start, out->size - start);
    buffer_append_byte(out, '"');
}

static void print_token(Buffer *out, const Token *token)
{
    if (token->kind == TOKEN_STRING) {
        print_string(out, token->text);
    } else if (token->kind == TOKEN_INTEGER) {
        buffer_format(out, "%u", token->integer);
    } else if (token->kind == TOKEN_REAL) {
        NumberText number = number_text(token->real);
        buffer_append_text(out, number.text);
        buffer_append_text(out, strpbrk(number.text, ".e") ? "" : ".0");
    } else {
        buffer_append_text(out, token->text);
    }
}

static bool ends_operand(const Token *token)
{
    return token && (token->kind != TOKEN_WORD || token->word == WORD_RIGHT_PAREN ||
                     token->word == WORD_RIGHT_BRACKET);
}

static bool starts_declaration(const Token *token)
{
    static const Word WORDS[] = {WORD_IVAR,     WORD_KSIG,    WORD_ASIG,    WORD_XSIG,   WORD_TABLE,
                                 WORD_TABLEMAP, WORD_OPARRAY, WORD_IMPORTS, WORD_EXPORTS};
    for (size_t n = 0; n < sizeof WORDS / sizeof *WORDS; n++)
        if (token_is(token, WORDS[n]))
            return true;
    return false;
}

static bool closes_angle(const Layout *layout, const Token *token, const Token *next)
{
    return layout->is_in_header && token_is(token, WORD_GREATER) && layout->parentheses == 0 &&
           (!layout->is_in_list || !next || token_is(next, WORD_COMMA) ||
            token_is(next, WORD_RIGHT_BRACE));
}

static bool clings_to_previous(const Layout *layout, const Token *previous, const Token *token)
{
    if (token->kind != TOKEN_WORD)
        return false;
    switch (token->word) {
    case WORD_LEFT_PAREN:
        return ends_operand(previous) || (previous->word < WORD_AND && previous->word != WORD_IF &&
                                          previous->word != WORD_WHILE);
    case WORD_SEMICOLON:
        return !token_is(previous, WORD_SEMICOLON);
    case WORD_RIGHT_BRACE:
        return layout->is_in_list;
    case WORD_RIGHT_PAREN:
    case WORD_LEFT_BRACKET:
    case WORD_RIGHT_BRACKET:
    case WORD_COMMA:
        return true;
    default:
        return false;
    }
}

static void start_line(Layout *layout, unsigned line_breaks, size_t extra_indent)
{
    size_t indent =
        layout->blocks * INDENT < DEEPEST_INDENT ? layout->blocks * INDENT : DEEPEST_INDENT;
    memset(buffer_extend(layout->out, line_breaks), '\n', line_breaks);
    layout->line_start = layout->out->size;
    memset(buffer_extend(layout->out, indent + extra_indent), ' ', indent + extra_indent);
}

static void separate(Layout *layout, const Token *previous, const Token *token, const Token *next)
{
    bool closes_block = token_is(token, WORD_RIGHT_BRACE) && !layout->is_in_list;
    if (closes_block) {
        layout->blocks -= layout->blocks > 0;
        layout->line_breaks = 1;
    }
    if (token_is(token, WORD_ELSE))
        layout->line_breaks = 0;

    if (layout->line_breaks > 0) {
        bool ends_declarations =
            layout->is_declaration && !starts_declaration(token) && !closes_block;
        start_line(layout, ends_declarations ? 2 : layout->line_breaks, 0);
        layout->is_declaration = layout->blocks > 0 && starts_declaration(token);
    } else if (layout->holds_next || clings_to_previous(layout, previous, token) ||
               closes_angle(layout, token, next)) {
        return;
    } else if (token_is(token, WORD_MAP) || token_is(token, WORD_WITH)) {
        start_line(layout, 1, INDENT);
    } else if (layout->out->size - layout->line_start > BREAK_COLUMN && !ends_operand(previous)) {
        start_line(layout, 1, CONTINUATION);
    } else {
        buffer_append_byte(layout->out, ' ');
    }
}

static void follow_brace(Layout *layout, const Token *previous, Word brace)
{
    layout->parentheses = 0;
    if (brace == WORD_RIGHT_BRACE) {
        if (!layout->is_in_list)
            layout->line_breaks = layout->blocks == 0 ? 2 : 1;
        layout->is_in_list = false;
    } else if (previous && (token_is(previous, WORD_MAP) || token_is(previous, WORD_WITH))) {
        layout->is_in_list = layout->holds_next = true;
    } else {
        layout->blocks++;
        layout->line_breaks = 1;
        layout->is_in_header = false;
    }
}

static void follow(Layout *layout, const Token *previous, const Token *token)
{
    layout->line_breaks = 0;
    layout->holds_next = false;
    if (token->kind != TOKEN_WORD)
        return;
    Word word = token->word;
    layout->holds_next = word == WORD_LEFT_PAREN || word == WORD_LEFT_BRACKET || word == WORD_NOT ||
                         (word == WORD_MINUS && !ends_operand(previous)) ||
                         (word == WORD_LESS && layout->is_in_header &&
                          !(layout->is_in_list && ends_operand(previous)));
    layout->is_in_header |= word == WORD_TEMPLATE;
    layout->parentheses += word == WORD_LEFT_PAREN;
    layout->parentheses -= word == WORD_RIGHT_PAREN && layout->parentheses > 0;
    if (word == WORD_SEMICOLON && layout->parentheses == 0)
        layout->line_breaks = 1;
    if (word == WORD_LEFT_BRACE || word == WORD_RIGHT_BRACE)
        follow_brace(layout, previous, word);
}

void print_orchestra(Buffer *out, TokenList *tokens)
{
    Layout layout = {.out = out, .line_start = out->size};
    for (size_t n = 0; n < tokens->count; n++) {
        Token *token = &tokens->items[n];
        const Token *previous = n > 0 ? token - 1 : NULL;
        if (previous)
            separate(&layout, previous, token, n + 1 < tokens->count ? token + 1 : NULL);
        token->position.offset = (uint32_t)out->size;
        print_token(out, token);
        token->position.length = (uint32_t)out->size - token->position.offset;
        follow(&layout, previous, token);
    }
    buffer_append_byte(out, '\n');
}
