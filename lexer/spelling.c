/* The distance between two names is the least cost of the edits that turn one into the other. */
#include "lexer/spelling.h"

#include <string.h>

#include "lexer/words.h"
#include "support/text.h"

/* A letter in the wrong case is half a mistake. One mistake in three letters is forgiven. */
enum { CASE_COST = 1, EDIT_COST = 2, LETTERS_PER_EDIT = 3, SIDE = NAME_SIGNIFICANT_LENGTH + 1 };

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t replacement_cost(char a, char b)
{
    const char first[] = {a, 0};
    const char second[] = {b, 0};
    if (a == b)
        return 0;
    return text_equal_folded(first, second) ? CASE_COST : EDIT_COST;
}

/* Insertions, deletions, replacements, and swaps of neighbours. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[SIDE][SIDE];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (i + j) * EDIT_COST;
                continue;
            }
            size_t best = cost[i - 1][j - 1] + replacement_cost(a[i - 1], b[j - 1]);
            best = least(best, least(cost[i - 1][j], cost[i][j - 1]) + EDIT_COST);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = least(best, cost[i - 2][j - 2] + EDIT_COST);
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate)
{
    size_t wanted_length = strnlen(suggestion->wanted, NAME_SIGNIFICANT_LENGTH);
    size_t length = strnlen(candidate, NAME_SIGNIFICANT_LENGTH);
    size_t forgiven = (wanted_length > length ? wanted_length : length) / LETTERS_PER_EDIT;
    size_t distance = edit_distance(suggestion->wanted, wanted_length, candidate, length);
    if (distance == 0 ||
        (distance > forgiven * EDIT_COST && !text_equal_folded(suggestion->wanted, candidate)))
        return;
    if (!suggestion->text || distance < suggestion->distance) {
        suggestion->text = candidate;
        suggestion->distance = distance;
    }
}

SuggestionText suggestion_text(const Suggestion *suggestion)
{
    SuggestionText ending = {{0}};
    if (suggestion->text)
        text_format(ending.text, sizeof ending.text, "; did you mean '%.40s'?", suggestion->text);
    return ending;
}
