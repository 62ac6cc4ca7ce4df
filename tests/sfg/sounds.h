/* Makes up sfg sounds like those of a drum kit. */
#ifndef SAOL_TESTS_SFG_SOUNDS_H
#define SAOL_TESTS_SFG_SOUNDS_H

#include <stdint.h>

#include "support/arena.h"

/* The text of one sound. */
const char *sfg_random_sound(Arena *arena, uint64_t seed, int32_t longest_ms);

#endif
