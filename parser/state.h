/* The state of one parse of an orchestra, and what the grammar calls. Private to parser/. */
#ifndef SAOL_PARSER_STATE_H
#define SAOL_PARSER_STATE_H

#include "parser/parser.h"
#include "support/attributes.h"

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const ParseOptions *options;
    Orchestra *orchestra;
    bool failed;

    const TokenList *tokens;
    size_t next;          /* index of the first token not yet handed out */
    size_t element_start; /* of the first token of the top-level element being read */
    size_t brace_depth;
    bool is_closing_braces; /* making up the '}'s that the element lacks */

    SyntaxRoutine *routine; /* being read; NULL in the global block */
    uint32_t routine_count;
    bool has_statements; /* in that routine, so its declarations are over */
    size_t global_block_count;
    size_t last_error; /* `next` as it was at the last syntax error */
    bool is_too_deep;
} Parser;

/* What could have stood where a syntax error is. */
typedef struct {
    bool words[WORD_COUNT];
    bool name, integer, string;
} Expected;

/* parser.c */
void parser_error(Parser *parser, Position position, const char *format, ...) PRINTF_LIKE(3, 4);
void parser_mark_damage(Parser *parser);
void parser_too_deep(Parser *parser, Position position);
void parser_extension(Parser *parser, Position position, const char *what);
void parser_later_syntax(Parser *parser, Position position, const char *what);

/* syntax_errors.c */
void report_syntax_error(Parser *parser, const Expected *expected, bool at_end);
void report_unclosed_brace(Parser *parser);

/* build.c: expressions and statements */
Name build_name(Parser *parser, const Token *token);
SyntaxExpr *build_constant(Parser *parser, const Token *token);
SyntaxExpr *build_reference(Parser *parser, Name name, SyntaxExpr *index, Position span);
SyntaxExpr *build_call(Parser *parser, SyntaxExpr *callee, SyntaxExprList arguments, Position span);
SyntaxExpr *build_operation(Parser *parser, const Token *op, SyntaxExpr *first, SyntaxExpr *second,
                            SyntaxExpr *third);
SyntaxStmt *build_statement(Parser *parser, const Token *keyword, SyntaxExpr *value);
SyntaxStmt *build_list_statement(Parser *parser, const Token *keyword, SyntaxExprList arguments);
SyntaxStmt *build_assignment(Parser *parser, SyntaxExpr *target, SyntaxExpr *value);
SyntaxStmt *build_guarded(Parser *parser, const Token *keyword, SyntaxExpr *guard, SyntaxBlock body,
                          SyntaxBlock otherwise);
uint32_t build_integer(Parser *parser, const Token *token);

/* build.c: declarations and definitions */
void build_declarations(Parser *parser, Sharing sharing, const Token *type, DeclaratorList names);
void build_table(Parser *parser, const Token *type, Name name, Name generator,
                 SyntaxExprList arguments);
void build_tablemap(Parser *parser, const Token *type, Name name, NameList tables);
void build_parameter(Parser *parser, Name name, const Token *value);
void build_global_block(Parser *parser, Position position);
void build_routine_start(Parser *parser, Word type, Name name);
void build_fields(Parser *parser, NameList fields);
void build_formal(Parser *parser, const Token *type, Declarator declarator);
void build_tag(Parser *parser, Name tag, SyntaxExprList values);
void build_template_presets(Parser *parser, Name tag);
SyntaxRoutine *build_routine_end(Parser *parser, SyntaxBlock body);

#endif
