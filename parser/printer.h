/* Orchestras and scores back to text, with numbers that read back to the same bits. */
#ifndef SAOL_PARSER_PRINTER_H
#define SAOL_PARSER_PRINTER_H

#include "lexer/token.h"
#include "support/buffer.h"
#include "support/score.h"

/* Lays out any sequence of tokens, legal or not, and sets each one's offset and length to its place
 * in `out`. */
void print_orchestra(Buffer *out, TokenList *tokens);

/* One line, at the event's time in beats. A table's sample is written as a file name. */
void print_score_line(Buffer *out, const Event *event);

/* In quotes, with escapes. */
void print_string(Buffer *out, const char *text);

#endif
