/* The grammar of SAOL (5.4), for both dialects. The precedence is that of 5.4.6.7.14 as the first
 * corrigendum has it. Declarations are accepted wherever they might be written, and refused with a
 * reason afterwards. */

%require "3.6"
%define api.pure full
%define api.prefix {saol_grammar_}
%define api.token.prefix {GRAMMAR_}
%define api.value.type union
%define parse.error custom
/* Canonical states expect exactly the tokens that can follow, which the messages rely on. */
%define lr.type canonical-lr
%define lr.default-reduction consistent
%param {Parser *parser}
%expect 0

%code requires {
#include "parser/state.h"
}

%code provides {
int saol_grammar_lex(SAOL_GRAMMAR_STYPE *value, Parser *parser);
}

%code {
/* The stacks live in the arena, so that running out of memory leaks nothing. */
#define YYMALLOC(size) arena_allocate(parser->arena, size)
#define YYFREE(block) ((void)(block))

/* Each level of nesting holds at most this many symbols on the stack. */
enum { SYMBOLS_PER_LEVEL = 8, SYMBOLS_OF_A_HEADER = 200 };
#define YYMAXDEPTH \
    ((YYPTRDIFF_T)(parser->options->nesting_limit * SYMBOLS_PER_LEVEL + SYMBOLS_OF_A_HEADER))

#define PUSH(list, ...) LIST_PUSH(parser->arena, &(list), __VA_ARGS__)
#define SPAN(first, last) position_join(first, (last)->position)

static void saol_grammar_error(Parser *parser, const char *message);
}

%token <const Token *>
    AOPCODE ASIG ELSE EXPORTS EXTEND GLOBAL IF IMPORTS INCHANNELS INPUTMOD INSTR INTERP IOPCODE IVAR
    KOPCODE KRATE KSIG MAP OPARRAY OPCODE OUTBUS OUTCHANNELS OUTPUT RETURN ROUTE SASBF SBSYNTH SEND
    SEQUENCE SPATIALIZE SRATE TABLE TABLEMAP TEMPLATE TURNOFF WHILE WITH XSIG
    AND "&&" OR "||" GREATER_EQUAL ">=" LESS_EQUAL "<=" NOT_EQUAL "!=" EQUAL "==" MINUS "-" STAR "*"
    SLASH "/" PLUS "+" GREATER ">" LESS "<" QUESTION "?" COLON ":" LEFT_PAREN "(" RIGHT_PAREN ")"
    LEFT_BRACE "{" RIGHT_BRACE "}" LEFT_BRACKET "[" RIGHT_BRACKET "]" SEMICOLON ";" COMMA ","
    ASSIGN "=" NOT "!"
    NAME INTEGER REAL STRING

/* Two words are told from their namesakes by what follows them: see token_feed.c. */
%token <const Token *> INSTR_DEFINITION LIST_END

%right "?" ":"
%left "||"
%left "&&"
%left "==" "!="
%left "<" ">" "<=" ">="
%left "+" "-"
%left "*" "/"
%precedence "!"

%type <const Token *> number opcode_type signal_type formal_type parameter_word list_keyword
%type <Name> name parameter_name
%type <NameList> names optional_names
%type <Declarator> declarator
%type <DeclaratorList> declarators
%type <Sharing> sharing
%type <SyntaxExpr *> expr reference guard
%type <SyntaxExprList> exprs optional_exprs tag_values
%type <SyntaxExprLists> lists optional_lists template_presets
%type <SyntaxStmt *> statement
%type <SyntaxBlock> body items

%%

orchestra
    : %empty
    | orchestra element
    | orchestra error { parser->orchestra->is_incomplete = true; parser->routine = NULL; }
    ;

element
    : global_start "{" global_items "}"
    | global_start "{" global_items error "}" { yyerrok; }
    | instrument_start fields tags body { PUSH(parser->orchestra->routines, build_routine_end(parser, $body)); }
    | opcode_start "(" optional_formals ")" body { PUSH(parser->orchestra->routines, build_routine_end(parser, $body)); }
    | template_start "<" names list_close template_presets fields
      MAP "{" optional_names[variables] "}" WITH "{" optional_lists "}" body {
        SyntaxRoutine *pattern = build_routine_end(parser, $body);
        PUSH(parser->orchestra->templates, (SyntaxTemplate){pattern->name.position, $names,
             $template_presets, $variables, $optional_lists, pattern});
      }
    ;

/* The global block */

global_start: GLOBAL { build_global_block(parser, $1->position); } ;

global_items: %empty | global_items global_item ;

global_item
    : declaration
    | parameter_name number ";" { build_parameter(parser, $1, $2); }
    | ROUTE "(" name "," names ")" ";" { PUSH(parser->orchestra->routes, (SyntaxRoute){$name, $names}); }
    | SEND "(" name ";" optional_exprs ";" declarators ")" ";" {
        PUSH(parser->orchestra->sends, (SyntaxSend){$name, $optional_exprs, $declarators});
        for (size_t n = 0; n < $declarators.count; n++) {
            if ($declarators.items[n].width_kind != WIDTH_NONE)
                parser_later_syntax(parser, $declarators.items[n].name.position, "a width for a bus");
        }
      }
    | SEQUENCE "(" names ")" ";" { PUSH(parser->orchestra->sequences, $names); }
    | INPUTMOD "(" name ";" optional_exprs ")" ";" {
        parser_error(parser, $1->position, "the 1998 draft reserves 'inputmod' but never defines it");
      }
    | error ";" { yyerrok; }
    ;

parameter_name: name | parameter_word { $$ = build_name(parser, $1); } ;
parameter_word: SRATE | KRATE | INCHANNELS | OUTCHANNELS | INTERP ;

/* Headers */

instrument_start: INSTR_DEFINITION name { build_routine_start(parser, WORD_INSTR, $name); } ;
opcode_start: opcode_type name { build_routine_start(parser, $1->word, $name); } ;
opcode_type: AOPCODE | KOPCODE | IOPCODE | OPCODE ;
template_start: TEMPLATE { build_routine_start(parser, WORD_INSTR, build_name(parser, $1)); } ;

fields: "(" optional_names ")" { build_fields(parser, $2); } ;

tags: %empty | tags name tag_values { build_tag(parser, $name, $tag_values); } ;

tag_values
    : number { $$ = (SyntaxExprList){0}; build_integer(parser, $1); PUSH($$, build_constant(parser, $1)); }
    | tag_values number { $$ = $1; build_integer(parser, $2); PUSH($$, build_constant(parser, $2)); }
    ;

template_presets
    : %empty { $$ = (SyntaxExprLists){0}; }
    | name lists { build_template_presets(parser, $name); $$ = $lists; }
    ;

list_close: ">" | LIST_END ;

optional_lists: %empty { $$ = (SyntaxExprLists){0}; } | lists ;

lists
    : "<" optional_exprs LIST_END { $$ = (SyntaxExprLists){0}; PUSH($$, $2); }
    | lists "," "<" optional_exprs LIST_END { $$ = $1; PUSH($$, $4); }
    ;

optional_formals: %empty | formals ;
formals: formal | formals "," formal ;
formal: formal_type declarator { build_formal(parser, $1, $2); } ;
formal_type: signal_type | TABLE ;

/* Declarations */

declaration
    : signal_type declarators ";" { build_declarations(parser, (Sharing){0}, $1, $2); }
    | OPARRAY declarators ";" { build_declarations(parser, (Sharing){0}, $1, $2); }
    | sharing formal_type declarators ";" { build_declarations(parser, $1, $2, $3); }
    | TABLE name[table] "(" name[generator] "," exprs ")" ";" { build_table(parser, $1, $table, $generator, $exprs); }
    | TABLEMAP name "(" names ")" ";" { build_tablemap(parser, $1, $name, $names); }
    ;

signal_type: IVAR | KSIG | ASIG | XSIG ;

sharing
    : IMPORTS { $$ = (Sharing){.imports = true}; }
    | EXPORTS { $$ = (Sharing){.exports = true}; }
    | IMPORTS EXPORTS { $$ = (Sharing){true, true}; }
    | EXPORTS IMPORTS { $$ = (Sharing){true, true}; }
    ;

declarators
    : declarator { $$ = (DeclaratorList){0}; PUSH($$, $1); }
    | declarators "," declarator { $$ = $1; PUSH($$, $3); }
    ;

declarator
    : name { $$ = (Declarator){$1, WIDTH_NONE, 1}; }
    | name "[" number "]" { $$ = (Declarator){$1, WIDTH_NUMBER, build_integer(parser, $3)}; }
    | name "[" INCHANNELS "]" { $$ = (Declarator){$1, WIDTH_INCHANNELS, 0}; }
    | name "[" OUTCHANNELS "]" {
        $$ = (Declarator){$1, WIDTH_OUTCHANNELS, 0};
        parser->orchestra->mentions_output_width = true;
      }
    ;

/* Statements */

body
    : "{" items "}" { $$ = $2; }
    | "{" items error "}" { $$ = $2; yyerrok; }
    ;

items
    : %empty { $$ = (SyntaxBlock){0}; }
    | items declaration { $$ = $1; }
    | items statement { $$ = $1; PUSH($$, $2); parser->has_statements = true; }
    | items error ";" { $$ = $1; yyerrok; }
    | items error body { $$ = $1; yyerrok; }
    | items error body ELSE body { $$ = $1; yyerrok; }
    ;

statement
    : expr "=" expr ";" { $$ = build_assignment(parser, $1, $3); }
    | expr ";" { $$ = build_statement(parser, $2, $1); $$->position = $1->span; }
    | IF guard body { $$ = build_guarded(parser, $1, $2, $3, (SyntaxBlock){0}); }
    | IF guard body ELSE body { $$ = build_guarded(parser, $1, $2, $3, $5); }
    | WHILE guard body { $$ = build_guarded(parser, $1, $2, $3, (SyntaxBlock){0}); }
    | list_keyword "(" optional_exprs ")" ";" { $$ = build_list_statement(parser, $1, $3); }
    | INSTR name "(" optional_exprs ")" ";" { $$ = build_list_statement(parser, $1, $4); $$->name = $2; }
    | OUTBUS "(" name "," exprs ")" ";" { $$ = build_list_statement(parser, $1, $5); $$->name = $3; }
    | SBSYNTH "(" optional_exprs ";" names ";" optional_exprs ")" ";" {
        $$ = build_list_statement(parser, $1, $3);
        $$->buses = $5;
        $$->selectors = $7;
      }
    | EXTEND "(" expr ")" ";" { $$ = build_statement(parser, $1, $3); }
    | TURNOFF ";" { $$ = build_statement(parser, $1, NULL); }
    ;

guard: "(" expr ")" { $$ = $2; parser->has_statements = true; } ;
list_keyword: OUTPUT | SPATIALIZE | RETURN ;

/* Expressions */

expr
    : number { $$ = build_constant(parser, $1); }
    | STRING { $$ = build_constant(parser, $1); }
    | reference
    | reference "(" optional_exprs ")" { $$ = build_call(parser, $1, $3, SPAN($1->span, $4)); }
    | SASBF "(" optional_exprs ")" {
        SyntaxExpr *callee = build_reference(parser, build_name(parser, $1), NULL, $1->position);
        $$ = build_call(parser, callee, $3, SPAN($1->position, $4));
        $$->kind = SYNTAX_SASBF;
      }
    | "(" expr ")" { $$ = $2; $$->is_parenthesised = true; $$->span = SPAN($1->position, $3); }
    | "!" expr { $$ = build_operation(parser, $1, $2, NULL, NULL); }
    | "-" expr %prec "!" { $$ = build_operation(parser, $1, $2, NULL, NULL); }
    | expr "*" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr "/" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr "+" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr "-" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr "<" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr ">" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr "<=" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr ">=" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr "==" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr "!=" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr "&&" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr "||" expr { $$ = build_operation(parser, $2, $1, $3, NULL); }
    | expr "?" expr ":" expr { $$ = build_operation(parser, $2, $1, $3, $5); }
    ;

reference
    : name { $$ = build_reference(parser, $1, NULL, $1.position); }
    | name "[" expr "]" { $$ = build_reference(parser, $1, $3, SPAN($1.position, $4)); }
    ;

optional_exprs: %empty { $$ = (SyntaxExprList){0}; } | exprs ;

exprs
    : expr { $$ = (SyntaxExprList){0}; PUSH($$, $1); }
    | exprs "," expr { $$ = $1; PUSH($$, $3); }
    ;

optional_names: %empty { $$ = (NameList){0}; } | names ;

names
    : name { $$ = (NameList){0}; PUSH($$, $1); }
    | names "," name { $$ = $1; PUSH($$, $3); }
    ;

name: NAME { $$ = build_name(parser, $1); } ;
number: INTEGER | REAL ;

%%

static void note_expected(Expected *expected, yysymbol_kind_t symbol)
{
#define WORD_CASE(name, text, final_code, draft_code) \
    case YYSYMBOL_##name:                             \
        expected->words[WORD_##name] = true;          \
        break;

    switch ((int)symbol) {
        GRAMMAR_WORDS(WORD_CASE)
    case YYSYMBOL_INSTR_DEFINITION:
        expected->words[WORD_INSTR] = true;
        break;
    case YYSYMBOL_LIST_END:
        expected->words[WORD_GREATER] = true;
        break;
    default:
        expected->name |= symbol == YYSYMBOL_NAME;
        expected->integer |= symbol == YYSYMBOL_INTEGER;
        expected->string |= symbol == YYSYMBOL_STRING;
    }
}

static int yyreport_syntax_error(const yypcontext_t *context, Parser *parser)
{
    yysymbol_kind_t symbols[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, symbols, YYNTOKENS);
    Expected expected = {0};
    for (int n = 0; n < count; n++)
        note_expected(&expected, symbols[n]);
    report_syntax_error(parser, &expected, yypcontext_token(context) == YYSYMBOL_YYEOF);
    return 0;
}

/* With syntax errors reported above, bison calls this only when its stack is full. */
static void saol_grammar_error(Parser *parser, const char *message)
{
    (void)message;
    parser_too_deep(parser, parser->tokens->items[parser->next - 1].position);
}
