/* The three rates of SAOL, slowest first, so that they compare with < and >. */
#ifndef SAOL_SUPPORT_RATE_H
#define SAOL_SUPPORT_RATE_H

typedef enum Rate { RATE_I, RATE_K, RATE_A } Rate;

enum { RATE_COUNT = RATE_A + 1 };

static inline Rate rate_faster(Rate a, Rate b)
{
    return a > b ? a : b;
}

static inline const char *rate_name(Rate rate)
{
    static const char *const names[RATE_COUNT] = {"i-rate", "k-rate", "a-rate"};
    return names[rate];
}

#endif
