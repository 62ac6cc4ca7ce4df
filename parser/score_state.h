/* The state of one parse of a score, and what its grammar calls. Private to parser/. */
#ifndef SAOL_PARSER_SCORE_STATE_H
#define SAOL_PARSER_SCORE_STATE_H

#include "lexer/scanner.h"
#include "support/score.h"

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Score *score;
    Scanner scanner;
    TokenList line;      /* the tokens of this line so far */
    TokenList arguments; /* its list of fields or of a generator's parameters */
    bool failed;
} ScoreParser;

/* What comes before the word that tells one kind of line from another. */
typedef struct {
    bool high_priority;
    Token label; /* its text is NULL if there is none */
    Token time;
} LineHead;

typedef struct {
    bool number, name, colon, line_end;
} ScoreExpected;

void score_add_note(ScoreParser *parser, const LineHead *head, const Token *instrument,
                    const Token *duration);
void score_add_control(ScoreParser *parser, const LineHead *head, const Token *label,
                       const Token *variable, const Token *value);
void score_add_tempo(ScoreParser *parser, const LineHead *head, const Token *tempo);
void score_add_table(ScoreParser *parser, const LineHead *head, const Token *name,
                     const Token *generator);
void score_add_end(ScoreParser *parser, const LineHead *head);

void score_report_syntax_error(ScoreParser *parser, ScoreExpected expected);

#endif
