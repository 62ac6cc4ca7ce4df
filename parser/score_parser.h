/* SASL text to score events. */
#ifndef SAOL_PARSER_SCORE_PARSER_H
#define SAOL_PARSER_SCORE_PARSER_H

#include <stdbool.h>

#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/score.h"
#include "support/source.h"

/* Appends the lines of `source` in their written order. Returns false if it reported an error. */
bool parse_score(Arena *arena, Diagnostics *diagnostics, const Source *source, Score *score);

#endif
