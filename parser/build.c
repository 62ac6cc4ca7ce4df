/* The actions of the grammar: they make the nodes of the syntax tree, measure how deep it is, and
 * refuse what the grammar accepts only in order to explain it. */
#include <math.h>
#include <string.h>

#include "parser/state.h"

static const float INTEGER_LIMIT = 4294967296.0F;

Name build_name(Parser *parser, const Token *token)
{
    return (Name){name_significant(parser->arena, token->text), token->text, token->position};
}

/* A bitstream may carry an integer as a real. */
uint32_t build_integer(Parser *parser, const Token *token)
{
    if (token->kind == TOKEN_INTEGER)
        return token->integer;
    if (token->real >= 0 && token->real < INTEGER_LIMIT && token->real == floorf(token->real))
        return (uint32_t)token->real;
    parser_error(parser, token->position, "this must be a whole number below 4294967296");
    return 1;
}

static SyntaxExpr *new_expr(Parser *parser, SyntaxExprKind kind, Position position)
{
    SyntaxExpr *expr = ARENA_NEW(parser->arena, SyntaxExpr);
    *expr = (SyntaxExpr){.kind = kind, .position = position, .span = position};
    return expr;
}

static void deepen(Parser *parser, uint32_t *depth, uint32_t at_least, Position position)
{
    if (at_least > *depth)
        *depth = at_least;
    if (*depth > parser->options->nesting_limit)
        parser_too_deep(parser, position);
}

static void adopt(Parser *parser, SyntaxExpr *parent, const SyntaxExpr *child)
{
    if (child)
        deepen(parser, &parent->depth, child->depth + 1, parent->position);
}

SyntaxExpr *build_constant(Parser *parser, const Token *token)
{
    SyntaxExpr *expr = new_expr(parser, SYNTAX_NUMBER, token->position);
    if (token->kind == TOKEN_STRING) {
        expr->kind = SYNTAX_STRING;
        expr->name = (Name){token->text, token->text, token->position};
    } else if (token->kind == TOKEN_INTEGER) {
        expr->number = (float)token->integer;
    } else {
        expr->number = token->real;
        if (token->text && strcmp(token->text, "4294967296") != 0)
            parser_extension(parser, token->position, "an integer above 4294967296");
    }
    return expr;
}

SyntaxExpr *build_reference(Parser *parser, Name name, SyntaxExpr *index, Position span)
{
    SyntaxExpr *expr = new_expr(parser, SYNTAX_NAME, name.position);
    expr->name = name;
    expr->index = index;
    expr->span = span;
    adopt(parser, expr, index);
    if (strcmp(name.key, "outchan") == 0)
        parser->orchestra->mentions_output_width = true;
    return expr;
}

SyntaxExpr *build_call(Parser *parser, SyntaxExpr *callee, SyntaxExprList arguments, Position span)
{
    callee->kind = SYNTAX_CALL;
    callee->arguments = arguments;
    callee->span = span;
    for (size_t n = 0; n < arguments.count; n++)
        adopt(parser, callee, arguments.items[n]);
    return callee;
}

SyntaxExpr *build_operation(Parser *parser, const Token *op, SyntaxExpr *first, SyntaxExpr *second,
                            SyntaxExpr *third)
{
    SyntaxExpr *expr = new_expr(parser, SYNTAX_UNARY, op->position);
    expr->op = op->word;
    expr->operands[0] = first;
    expr->operands[1] = second;
    expr->operands[2] = third;
    if (second) {
        expr->kind = third ? SYNTAX_SWITCH : SYNTAX_BINARY;
        expr->span = position_join(first->span, (third ? third : second)->span);
    } else {
        expr->span = position_join(op->position, first->span);
    }
    if (expr->kind == SYNTAX_BINARY && first->kind == SYNTAX_BINARY)
        expr->depth = first->depth;
    else
        adopt(parser, expr, first);
    adopt(parser, expr, second);
    adopt(parser, expr, third);
    return expr;
}

SyntaxStmt *build_statement(Parser *parser, const Token *keyword, SyntaxExpr *value)
{
    SyntaxStmt *stmt = ARENA_NEW(parser->arena, SyntaxStmt);
    *stmt = (SyntaxStmt){.keyword = keyword->word, .position = keyword->position, .value = value};
    return stmt;
}

SyntaxStmt *build_list_statement(Parser *parser, const Token *keyword, SyntaxExprList arguments)
{
    SyntaxStmt *stmt = build_statement(parser, keyword, NULL);
    stmt->arguments = arguments;
    return stmt;
}

SyntaxStmt *build_assignment(Parser *parser, SyntaxExpr *target, SyntaxExpr *value)
{
    if (target->kind != SYNTAX_NAME || target->is_parenthesised)
        parser_error(parser, target->span, "only a variable or an array element can be assigned");
    const Token keyword = {.word = WORD_ASSIGN, .position = target->span};
    SyntaxStmt *stmt = build_statement(parser, &keyword, value);
    stmt->target = target;
    return stmt;
}

SyntaxStmt *build_guarded(Parser *parser, const Token *keyword, SyntaxExpr *guard, SyntaxBlock body,
                          SyntaxBlock otherwise)
{
    SyntaxStmt *stmt = build_statement(parser, keyword, guard);
    stmt->body = body;
    stmt->otherwise = otherwise;
    stmt->depth = 1;
    for (size_t n = 0; n < body.count; n++)
        deepen(parser, &stmt->depth, body.items[n]->depth + 1, stmt->position);
    for (size_t n = 0; n < otherwise.count; n++)
        deepen(parser, &stmt->depth, otherwise.items[n]->depth + 1, stmt->position);
    return stmt;
}

/* Called once for each declaration as written, however many names it has. */
static DeclarationList *open_declarations(Parser *parser, const Token *type)
{
    if (!parser->routine)
        return &parser->orchestra->globals;
    if (parser->has_statements) {
        report_error(parser->diagnostics, type->position,
                     "declarations must come before the first statement");
        parser->failed = true;
    }
    return &parser->routine->declarations;
}

void build_declarations(Parser *parser, Sharing sharing, const Token *type, DeclaratorList names)
{
    DeclarationList *list = open_declarations(parser, type);
    for (size_t n = 0; n < names.count; n++) {
        LIST_PUSH(
            parser->arena, list,
            (Declaration){.type = type->word, .declarator = names.items[n], .sharing = sharing});
    }
}

void build_table(Parser *parser, const Token *type, Name name, Name generator,
                 SyntaxExprList arguments)
{
    DeclarationList *list = open_declarations(parser, type);
    LIST_PUSH(parser->arena, list,
              (Declaration){.type = WORD_TABLE,
                            .declarator = {.name = name},
                            .generator = generator,
                            .arguments = arguments});
}

void build_tablemap(Parser *parser, const Token *type, Name name, NameList tables)
{
    Declaration map = {.type = WORD_TABLEMAP, .declarator = {.name = name}};
    for (size_t n = 0; n < tables.count; n++) {
        LIST_PUSH(parser->arena, &map.arguments,
                  build_reference(parser, tables.items[n], NULL, tables.items[n].position));
    }
    DeclarationList *list = open_declarations(parser, type);
    LIST_PUSH(parser->arena, list, map);
}

void build_parameter(Parser *parser, Name name, const Token *value)
{
    if (strcmp(name.key, word_text(WORD_INTERP)) == 0)
        parser_later_syntax(parser, name.position, "'interp'");
    LIST_PUSH(parser->arena, &parser->orchestra->parameters,
              (SyntaxParameter){name, build_integer(parser, value), value->position});
}

void build_global_block(Parser *parser, Position position)
{
    parser->routine = NULL;
    if (parser->global_block_count++ > 0)
        parser_extension(parser, position, "a second global block");
}

void build_routine_start(Parser *parser, Word type, Name name)
{
    parser->routine = ARENA_NEW(parser->arena, SyntaxRoutine);
    *parser->routine =
        (SyntaxRoutine){.type = type, .name = name, .order = parser->routine_count++};
    parser->has_statements = false;
}

void build_fields(Parser *parser, NameList fields)
{
    const Token type = {.word = WORD_IVAR};
    for (size_t n = 0; n < fields.count; n++)
        build_formal(parser, &type, (Declarator){fields.items[n], WIDTH_NONE, 1});
}

void build_formal(Parser *parser, const Token *type, Declarator declarator)
{
    LIST_PUSH(parser->arena, &parser->routine->parameters,
              (Declaration){.type = type->word, .declarator = declarator});
}

static void build_channel_tag(Parser *parser, Name tag, SyntaxExprList values)
{
    if (!dialect_rules(parser->options->dialect)->midi_channel_tags) {
        report_error(parser->diagnostics, tag.position,
                     "only the 1998 draft has a 'channel' tag (--dialect draft)");
        parser->failed = true;
    } else if (values.count > 1) {
        parser_error(parser, values.items[1]->position, "an instrument has only one channel");
    }
    parser->routine->channel = values.items[0];
}

void build_tag(Parser *parser, Name tag, SyntaxExprList values)
{
    bool is_preset = strcmp(tag.key, "preset") == 0;
    if (!is_preset && strcmp(tag.key, "channel") != 0) {
        parser_error(parser, tag.position, "expected 'preset' or '{', not '%s'", tag.text);
    } else if (is_preset ? parser->routine->presets.count > 0 : parser->routine->channel != NULL) {
        parser_error(parser, tag.position, "this instrument already has a '%s' tag", tag.text);
    } else if (is_preset) {
        parser->routine->presets = values;
        if (values.count > 1)
            parser_later_syntax(parser, values.items[1]->position, "a list of presets");
    } else {
        build_channel_tag(parser, tag, values);
    }
}

void build_template_presets(Parser *parser, Name tag)
{
    if (strcmp(tag.key, "preset") == 0)
        parser_later_syntax(parser, tag.position, "a 'preset' tag on a template");
    else
        parser_error(parser, tag.position, "expected 'preset' or '(', not '%s'", tag.text);
}

SyntaxRoutine *build_routine_end(Parser *parser, SyntaxBlock body)
{
    SyntaxRoutine *routine = parser->routine;
    routine->body = body;
    parser->routine = NULL;
    return routine;
}
