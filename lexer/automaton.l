/* The lexical elements of SAOL and SASL (5.4.2). */

%top{
#include <limits.h>

#include "lexer/lexeme.h"

/* The input is whole and memory is the arena's, so flex has nothing left to fail on. */
#define YY_FATAL_ERROR(message) arena_exhausted(yyget_extra(yyscanner))
#pragma GCC diagnostic ignored "-Wunused-function"
#pragma GCC diagnostic ignored "-Wconversion"
#pragma GCC diagnostic ignored "-Wsign-conversion"
#pragma GCC diagnostic ignored "-Wsign-compare"
}

%option reentrant 8bit never-interactive nodefault warn
%option noyywrap noinput nounput noyyalloc noyyrealloc noyyfree nounistd
%option prefix="automaton_yy"
%option extra-type="Arena *"

%s SCORE

DIGITS    [0-9]+
BASE      {DIGITS}(\.[0-9]*)?|\.{DIGITS}
NUMBER    ({BASE})(e[-+]?{DIGITS})?
NAME      [A-Za-z_][A-Za-z0-9_]*

/* No pattern but the last takes a zero byte, at which flex would scan a lexeme again. */

%%

<SCORE>\n                           return LEXEME_LINE_END;
<INITIAL>\n                         return LEXEME_BLANK;
[ \t\f\v\x1A]+                      return LEXEME_BLANK;
"//"[^\n\0]*                        return LEXEME_BLANK;

{NAME}                              return LEXEME_WORD;
"&&"|"||"|[<>!=]=?                  return LEXEME_WORD;
[-+*/?:(){}\[\];,]                  return LEXEME_WORD;

{DIGITS}                            return LEXEME_INTEGER;
{NUMBER}                            return LEXEME_REAL;
<SCORE>[-+]{NUMBER}                 return LEXEME_REAL;
<INITIAL>\"(\\[^\0]|[^"\\\0])*\"    return LEXEME_STRING;
<SCORE>\"(\\[^\n\0]|[^"\\\n\0])*\"  return LEXEME_STRING;

({BASE})E[-+]?{DIGITS}              return LEXEME_UPPER_CASE_EXPONENT;
<SCORE>[-+]({BASE})E[-+]?{DIGITS}   return LEXEME_UPPER_CASE_EXPONENT;
{NUMBER}[A-Za-z_.][A-Za-z0-9_.]*    return LEXEME_MALFORMED_NUMBER;
<SCORE>[-+]{NUMBER}[A-Za-z_.][A-Za-z0-9_.]*  return LEXEME_MALFORMED_NUMBER;
\"(\\[^\n\0]|[^"\\\n\0])*           return LEXEME_OPEN_STRING;
"/*"([^*\0]|\*+[^*/\0])*(\*+"/"?)?  return LEXEME_BLOCK_COMMENT;
#[^\n\0]*                           return LEXEME_DIRECTIVE;
[-+*/]=|[%^&|]                      return LEXEME_FOREIGN_OPERATOR;
[\x80-\xFF]+|.                      return LEXEME_STRAY;

%%

void *automaton_yyalloc(yy_size_t size, yyscan_t yyscanner)
{
    return arena_allocate(yyget_extra(yyscanner), size);
}

/* Flex grows a block only for input in pieces and for stacked buffers, and we use neither. */
void *automaton_yyrealloc(void *block, yy_size_t size, yyscan_t yyscanner)
{
    (void)block;
    (void)size;
    arena_exhausted(yyget_extra(yyscanner));
}

void automaton_yyfree(void *block, yyscan_t yyscanner)
{
    (void)block;
    (void)yyscanner;
}

Automaton *automaton_create(Arena *arena, const Source *source, bool is_score)
{
    enum { FLEX_TERMINATORS = 2 };
    yyscan_t yyscanner = NULL;
    if (source->size > INT_MAX - FLEX_TERMINATORS || yylex_init_extra(arena, &yyscanner) != 0)
        arena_exhausted(arena);
    yy_scan_bytes((const char *)source->bytes, (int)source->size, yyscanner);
    struct yyguts_t *yyg = yyscanner;
    BEGIN(is_score ? SCORE : INITIAL);
    return yyscanner;
}

Lexeme automaton_next(Automaton *automaton, size_t *length)
{
    Lexeme lexeme = (Lexeme)yylex(automaton);
    *length = lexeme == LEXEME_END ? 0 : (size_t)yyget_leng(automaton);
    return lexeme;
}
