/* Writes random legal orchestras and scores, to hold the engines against each other. */
#ifndef SAOL_TESTS_ENGINES_RANDOM_PROGRAM_H
#define SAOL_TESTS_ENGINES_RANDOM_PROGRAM_H

#include <stdint.h>

#include "support/arena.h"

typedef struct {
    const char *orchestra, *score;
} RandomProgram;

/* The same seed gives the same program. */
RandomProgram random_program(Arena *arena, uint64_t seed);

#endif
