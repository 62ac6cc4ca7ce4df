/* Repeatable random choices, for tests that make up their inputs. */
#ifndef SAOL_TESTS_DICE_H
#define SAOL_TESTS_DICE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct Dice {
    uint64_t state;
} Dice;

/* From `low` to `high`, both included. */
static inline int32_t dice_between(Dice *dice, int32_t low, int32_t high)
{
    dice->state = dice->state * 6364136223846793005U + 1442695040888963407U;
    uint64_t choices = (uint64_t)((int64_t)high - low + 1);
    return (int32_t)(low + (int64_t)((dice->state >> 32) * choices >> 32));
}

static inline bool dice_percent(Dice *dice, int32_t percent)
{
    return dice_between(dice, 1, 100) <= percent;
}

#endif
