/* The noise generators, against their distributions. Each bound is five standard errors. */
#include "tests/opcodes/rig.h"

enum { COUNT = 40000 };

#define FIVE_ERRORS (5 / sqrt(COUNT))

/* Holds the share of values below each of some points against the distribution function, which is
 * an expression of x. A share's standard error is at most 0.5 / sqrt(COUNT). */
#define CHECK_DISTRIBUTION(values, low, high, function)                \
    for (int step = 0; step <= 10; step++) {                           \
        double x = (low) + ((high) - (low)) * step / 10.0;             \
        CHECK_NEAR(share_below(values, x), function, FIVE_ERRORS / 2); \
    }

static double share_below(const float *values, double bound)
{
    size_t below = 0;
    for (size_t n = 0; n < COUNT; n++)
        below += values[n] < bound;
    return (double)below / COUNT;
}

static double correlation(const float *a, const float *b, size_t count)
{
    Moments of_a = moments_of(a, count);
    Moments of_b = moments_of(b, count);
    double sum = 0;
    for (size_t n = 0; n < count; n++)
        sum += (a[n] - of_a.mean) * (b[n] - of_b.mean);
    return sum / (double)count / sqrt(of_a.variance * of_b.variance);
}

static const float *draw(CoreOpcode opcode, Argument first, Argument second)
{
    return play_cleanly((Trial){.opcode = opcode, .count = COUNT, .arguments = {first, second}});
}

TEST(noise_has_the_standards_distributions_at_every_rate)
{
    const Argument none = {0};
    for (unsigned rate = CORE_RATE_I; rate <= CORE_RATE_A; rate++) {
        const float *uniform = draw(CORE_IRAND + rate, N(3), none);
        const float *rising = draw(CORE_ILINRAND + rate, N(1), N(3));
        const float *falling = draw(CORE_ILINRAND + rate, N(3), N(1));
        const float *exponential = draw(CORE_IEXPRAND + rate, N(2), none);
        const float *normal = draw(CORE_IGAUSSRAND + rate, N(1), N(4));
        CHECK_DISTRIBUTION(uniform, -3, 3, (x + 3) / 6)
        CHECK_DISTRIBUTION(rising, 1, 3, pow((x - 1) / 2, 2))
        CHECK_DISTRIBUTION(falling, 1, 3, 1 - pow((3 - x) / 2, 2))
        CHECK_DISTRIBUTION(exponential, 0, 10, 1 - exp(-x / 2))
        CHECK_DISTRIBUTION(normal, -5, 7, erfc((1 - x) / sqrt(8)) / 2)
        CHECK(moments_of(uniform, COUNT).least > -3 && moments_of(uniform, COUNT).most < 3);
        CHECK_NEAR(moments_of(exponential, COUNT).mean, 2, 2 * FIVE_ERRORS);
        CHECK_NEAR(moments_of(normal, COUNT).variance, 4, 4 * M_SQRT2 * FIVE_ERRORS);
    }
    CHECK_REPORTS("kexprand: the mean must be above 0", KEXPRAND, N(0));
    CHECK_REPORTS("agaussrand: the variance must be above 0, but is -1", AGAUSSRAND, N(0), N(-1));
}

TEST(noise_is_white)
{
    const float *noise = PLAY(ARAND, COUNT + 64, N(1));
    const float *squares = TABULATE(COUNT + 64, pow(at(noise, n), 2));
    for (size_t lag = 1; lag <= 64; lag++) {
        CHECK_NEAR(correlation(noise, noise + lag, COUNT), 0, FIVE_ERRORS);
        CHECK_NEAR(correlation(squares, squares + lag, COUNT), 0, FIVE_ERRORS);
    }
}

TEST(each_seed_instance_call_and_oparray_state_has_its_own_noise)
{
    Trial trials[5];
    const float *streams[5];
    for (size_t n = 0; n < 5; n++)
        trials[n] = TRIAL(ARAND, COUNT, N(1));
    trials[1].seed = trials[2].serial = trials[3].identity = trials[4].state_index = 1;
    for (size_t n = 0; n < 5; n++) {
        streams[n] = play_cleanly(trials[n]);
        for (size_t earlier = 0; earlier < n; earlier++)
            CHECK_NEAR(correlation(streams[n], streams[earlier], COUNT), 0, FIVE_ERRORS);
    }
}

TEST(poisson_noise_has_ones_at_the_mean_interval)
{
    /* The floor of an exponential wait with mean 20, plus one, is geometric with this chance. */
    const double chance = 1 - exp(-1 / 20.0);
    const float *trains[] = {PLAY(APOISSONRAND, COUNT, N(20.0 / RATE)),
                             PLAY(KPOISSONRAND, COUNT, N(20.0 / CONTROL_RATE))};
    for (size_t n = 0; n < COUNT_OF(trains); n++) {
        Moments moments = moments_of(trains[n], COUNT);
        CHECK_EQUAL(trains[n][0], 0);
        CHECK_NEAR(moments.mean, chance, sqrt(chance) * FIVE_ERRORS);
        CHECK_NEAR(moments.variance, moments.mean * (1 - moments.mean), 1e-9);
        CHECK_NEAR(correlation(trains[n], trains[n] + 20, COUNT - 20), 0, FIVE_ERRORS);
    }
}
