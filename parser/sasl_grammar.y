/* The grammar of SASL (5.7.2). Each line becomes an event at once, so a score of any length takes
 * no stack. */

%require "3.6"
%define api.pure full
%define api.prefix {sasl_grammar_}
%define api.token.prefix {SASL_}
%define api.value.type union
%define parse.error custom
%define lr.type canonical-lr
%define lr.default-reduction consistent
%param {ScoreParser *parser}
%expect 0

%code requires {
#include "parser/score_state.h"
}

%code provides {
int sasl_grammar_lex(SASL_GRAMMAR_STYPE *value, ScoreParser *parser);
}

%code {
static void sasl_grammar_error(ScoreParser *parser, const char *message);
}

%token <Token> NAME NUMBER STRING CONTROL TEMPO TABLE END
%token STAR "*" COLON ":" LINE_END

%type <Token> label name argument
%type <LineHead> head timed

%%

score
    : %empty
    | score LINE_END
    | score line LINE_END
    | score error LINE_END { yyerrok; }
    ;

line
    : head NAME NUMBER fields { score_add_note(parser, &$1, &$2, &$3); }
    | head CONTROL name NUMBER { score_add_control(parser, &$1, NULL, &$3, &$4); }
    | head label CONTROL name NUMBER { score_add_control(parser, &$1, &$2, &$4, &$5); }
    | head TEMPO NUMBER { score_add_tempo(parser, &$1, &$3); }
    | head TABLE name NAME arguments { score_add_table(parser, &$1, &$3, &$4); }
    | head END { score_add_end(parser, &$1); }
    ;

head
    : timed
    | "*" timed { $$ = $2; $$.high_priority = true; }
    ;

timed
    : NUMBER { $$ = (LineHead){.time = $1}; }
    | label ":" NUMBER { $$ = (LineHead){.label = $1, .time = $3}; }
    ;

fields
    : %empty { parser->arguments.count = 0; }
    | fields NUMBER { LIST_PUSH(parser->scanner.scratch, &parser->arguments, $2); }
    ;

arguments
    : %empty { parser->arguments.count = 0; }
    | arguments argument { LIST_PUSH(parser->scanner.scratch, &parser->arguments, $2); }
    ;

argument: NUMBER | STRING | name ;

/* The words of a score are free identifiers in an orchestra. */
label: NAME | TEMPO | END ;
name: label | CONTROL ;

%%

static int yyreport_syntax_error(const yypcontext_t *context, ScoreParser *parser)
{
    yysymbol_kind_t symbols[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, symbols, YYNTOKENS);
    ScoreExpected expected = {0};
    for (int n = 0; n < count; n++) {
        expected.number |= symbols[n] == YYSYMBOL_NUMBER;
        expected.name |= symbols[n] == YYSYMBOL_NAME;
        expected.colon |= symbols[n] == YYSYMBOL_COLON;
        expected.line_end |= symbols[n] == YYSYMBOL_LINE_END;
    }
    score_report_syntax_error(parser, expected);
    return 0;
}

/* Bison calls this only when its stack is full, and no line is deep enough for that. */
static void sasl_grammar_error(ScoreParser *parser, const char *message)
{
    (void)message;
    arena_exhausted(parser->arena);
}
