/* Holds every engine, instruction set and thread count against the reference engine. */
#ifndef SAOL_TESTS_ENGINES_AGREEMENT_H
#define SAOL_TESTS_ENGINES_AGREEMENT_H

#include "tests/harness.h"

enum { SIMD_TURNS = 6 }; /* a multiple of any processor's number of levels */

/* For a piece of at most 4096 frames. Gives the reference engine's rendering, and in `*dissenter`
 * the first way of running the piece that gave other bits, or NULL. Native code is tried at one
 * level, the `turn`th, if that is not negative and there is a native engine. */
Rendering render_every_way(const char *orchestra, const char *score, int turn,
                           const char **dissenter);

#endif
