/* Finds what a misspelt name was probably meant to be. */
#ifndef SAOL_LEXER_SPELLING_H
#define SAOL_LEXER_SPELLING_H

#include <stddef.h>

/* Start with `Suggestion best = {.wanted = name};`, then offer it every candidate. */
typedef struct {
    const char *wanted;
    const char *text; /* the closest candidate, or NULL if none is close */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

typedef struct {
    char text[64];
} SuggestionText;

/* "; did you mean 'x'?" or "", to end a message. */
SuggestionText suggestion_text(const Suggestion *suggestion);

#endif
