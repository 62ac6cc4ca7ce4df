/* Looks at the bytecode that an orchestra compiles to. */
#ifndef SAOL_TESTS_ENGINES_LISTING_H
#define SAOL_TESTS_ENGINES_LISTING_H

#include "tests/harness.h"

/* Ends the test if the orchestra has an error. */
const char *listing_of(const char *orchestra);

/* How often `word` stands in the sections whose title has `title` in it. */
size_t count_in(const char *listing, const char *title, const char *word);

#endif
