/* The maths functions: the standard's worked examples, and blocks against the scalar forms. */
#include "vm/maths.h"

#include "support/number.h"
#include "tests/opcodes/rig.h"

static float evaluate(CoreOpcode opcode, double x, double y)
{
    return maths_info(maths_of_opcode(opcode))->scalar((float)x, (float)y);
}

#define CHECK_MATHS(name, x, y, expected) \
    CHECK_EQUAL(evaluate(CORE_##name, x, y), (float)(expected))

TEST(maths_functions_give_known_values)
{
    CHECK_MATHS(EXP, 1, 0, M_E);
    CHECK_MATHS(LOG, 2, 0, M_LN2);
    CHECK_MATHS(LOG10, 1000, 0, 3);
    CHECK_MATHS(SIN, 1, 0, 0.8414709848078965);
    CHECK_MATHS(COS, 1, 0, 0.5403023058681398);
    CHECK_MATHS(ASIN, -1, 0, -M_PI / 2);
    CHECK_MATHS(ACOS, -1, 0, M_PI);
    CHECK_MATHS(ATAN, -1, 0, -M_PI / 4);
    CHECK_MATHS(POW, -2, 3, -8);
    CHECK_MATHS(DBAMP, 10, 0, 110);
    CHECK_MATHS(AMPDB, 70, 0, 0.1);
    CHECK_MATHS(DBAMP_DRAFT, 70, 0, 0.01);
    CHECK_MATHS(AMPDB_DRAFT, 10, 0, 100);
    CHECK_EQUAL(maths_of_opcode(CORE_SQRT), MATHS_NONE);
}

/* 5.5.5.1 gives the A below middle C as 7.09, 7.75, 57 and 220 Hz. */
TEST(pitch_converters_agree_on_the_a_below_middle_c)
{
    CHECK_MATHS(OCTPCH, 7.09, 0, 7.75);
    CHECK_MATHS(OCTMIDI, 57, 0, 7.75);
    CHECK_MATHS(OCTCPS, 220, 440, 7.75);
    CHECK_MATHS(PCHOCT, 7.75, 0, 7.09);
    CHECK_MATHS(PCHMIDI, 57, 0, 7.09);
    CHECK_MATHS(PCHCPS, 220, 440, 7.09);
    CHECK_MATHS(MIDIPCH, 7.09, 0, 57);
    CHECK_MATHS(MIDIOCT, 7.75, 0, 57);
    CHECK_MATHS(MIDICPS, 220, 440, 57);
    CHECK_MATHS(CPSPCH, 7.09, 440, 220);
    CHECK_MATHS(CPSOCT, 7.75, 440, 220);
    CHECK_MATHS(CPSMIDI, 57, 440, 220);
    CHECK_MATHS(CPSMIDI, 57, 415, 207.5);
}

TEST(pitch_converters_round_where_the_standard_says)
{
    CHECK_MATHS(OCTPCH, 8.034, 0, 8.25);
    CHECK_MATHS(OCTPCH, 8.12, 0, 8);
    CHECK_MATHS(PCHOCT, 7.99, 0, 7.12);
    CHECK_MATHS(PCHMIDI, 59.4, 0, 7.11);
    CHECK_MATHS(MIDICPS, 450, 440, 69);
    CHECK_MATHS(MIDICPS, 1, 440, 0);
    CHECK_MATHS(CPSMIDI, 69.5, 440, 440 * exp2(1 / 24.0));
}

TEST(arguments_outside_a_domain_give_no_finite_result)
{
    static const struct {
        CoreOpcode opcode;
        float x, y;
    } cases[] = {{CORE_LOG, 0, 0},     {CORE_LOG10, -1, 0}, {CORE_ASIN, 1.5F, 0},
                 {CORE_POW, -1, 0.5F}, {CORE_EXP, 89, 0},   {CORE_CPSMIDI, 0, 440},
                 {CORE_MIDIPCH, 3, 0}, {CORE_DBAMP, 0, 0},  {CORE_OCTPCH, -1, 0}};
    for (size_t n = 0; n < COUNT_OF(cases); n++) {
        CHECK(!isfinite(evaluate(cases[n].opcode, cases[n].x, cases[n].y)));
        CHECK(maths_info(maths_of_opcode(cases[n].opcode))->can_fail);
    }
}

enum { COUNT = 1 << 14 };

/* Any bits, small numbers, halves (whose powers fall on rounding ties) and special values. */
static float *awkward_floats(uint64_t state)
{
    static const float special[] = {0, -0.0F, 1, -1, 2, 3, 440, 4097, INFINITY, -INFINITY, NAN};
    float *values = new_floats(COUNT);
    for (size_t n = 0; n < COUNT; n++) {
        state = state * UINT64_C(6364136223846793005) + 1;
        uint32_t bits = (uint32_t)(state >> 32);
        const float kinds[] = {float_from_bits(bits), (float)(int32_t)bits * 0x1p-31F,
                               (float)(int32_t)bits * 0x1p-24F, (float)(bits % 64) / 2 - 8,
                               special[bits % COUNT_OF(special)]};
        values[n] = kinds[(n / SIMD_MAX_WIDTH + (state >> 20 & 1)) % COUNT_OF(kinds)];
    }
    return values;
}

TEST(blocks_give_the_bits_of_the_scalar_forms)
{
    const float *x = awkward_floats(1);
    const float *y = awkward_floats(2);
    for (MathsFunction function = 0; function < MATHS_COUNT; function++) {
        const MathsInfo *info = maths_info(function);
        for (SimdLevel level = SIMD_PORTABLE; level <= simd_best_level(); level++) {
            float *out = TABULATE(COUNT, at(x, n));
            maths_block(function, level)(out, info->y == MATHS_Y_UNUSED ? NULL : y, out, COUNT);
            size_t wrong = 0;
            for (size_t n = 0; n < COUNT; n++) {
                float expected = info->scalar(x[n], y[n]);
                if (isnan(expected) ? !isnan(out[n])
                                    : float_to_bits(out[n]) != float_to_bits(expected))
                    wrong++;
            }
            CHECK_THAT(wrong == 0, "%s at %s: %zu differ", info->name, simd_level_name(level),
                       wrong);
        }
    }
}

TEST(sin_and_cos_are_the_c_library_s_rounded_once)
{
    const uint32_t stride = 4099;
    size_t differences = 0;
    for (uint32_t bits = 0; bits < float_to_bits(5000); bits += stride) {
        float x = float_from_bits(bits | bits << 31);
        differences += float_to_bits(maths_info(MATHS_SIN)->scalar(x, 0)) !=
                       float_to_bits((float)sin((double)x));
        differences += maths_info(MATHS_COS)->scalar(x, 0) != (float)cos((double)x);
    }
    CHECK_EQUAL(differences, 0);
    CHECK(signbit(maths_info(MATHS_SIN)->scalar(-0.0F, 0)));
}
