/* Runs the grammar over an orchestra's tokens, and keeps the account of what went wrong. */
#include "parser/parser.h"

#include "parser/saol_grammar.h"
#include "parser/state.h"

void parser_error(Parser *parser, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_va(parser->diagnostics, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
    parser_mark_damage(parser);
}

void parser_mark_damage(Parser *parser)
{
    parser->failed = true;
    if (parser->routine)
        parser->routine->is_damaged = true;
    else
        parser->orchestra->is_incomplete = true;
}

void parser_too_deep(Parser *parser, Position position)
{
    if (!parser->is_too_deep) {
        parser_error(parser, position, "this is nested more than %zu deep (--limit nesting)",
                     parser->options->nesting_limit);
    }
    parser->is_too_deep = true;
    parser->orchestra->is_incomplete = true;
}

void parser_extension(Parser *parser, Position position, const char *what)
{
    if (parser->options->strict) {
        report_error(parser->diagnostics, position, "%s is not part of %s", what,
                     dialect_rules(parser->options->dialect)->title);
        parser->failed = true;
    }
}

void parser_later_syntax(Parser *parser, Position position, const char *what)
{
    if (!dialect_rules(parser->options->dialect)->has_later_syntax) {
        parser->orchestra->uses_later_syntax = true;
        parser_extension(parser, position, what);
    }
}

/* A source has blanked its line markers, so no token shows them. */
static void check_line_markers(Parser *parser)
{
    const Source *previous = NULL;
    for (size_t n = 0; n < parser->tokens->count; n++) {
        const Source *source = parser->tokens->items[n].position.source;
        if (source && source != previous && source->markers.count > 0) {
            uint32_t line = source->markers.items[0].first_line - 1;
            parser_extension(parser, position_at(source, source->line_starts.items[line]),
                             "a line marker of the C preprocessor");
        }
        previous = source;
    }
}

bool parse_orchestra(Arena *arena, Diagnostics *diagnostics, const TokenList *tokens,
                     const ParseOptions *options, Orchestra *orchestra)
{
    *orchestra = (Orchestra){0};
    Parser parser = {.arena = arena,
                     .diagnostics = diagnostics,
                     .options = options,
                     .orchestra = orchestra,
                     .tokens = tokens};
    if (tokens->count == 0) {
        parser_error(&parser, (Position){0}, "the orchestra is empty");
        return false;
    }
    check_line_markers(&parser);
    if (saol_grammar_parse(&parser) != 0)
        orchestra->is_incomplete = true;
    return !parser.failed;
}
