/* The wavetable generators against their formulas, and the sharing of tables. */
#include "tests/opcodes/rig.h"
#include "vm/generators/generate.h"

enum { MEMORY_LIMIT = 8 << 20 };

typedef struct Made {
    Table table;
    bool is_out_of_memory;
    char message[GENERATOR_MESSAGE_SIZE];
} Made;

static const Made *make(GeneratorRequest request)
{
    Memory memory;
    memory_init(&memory, MEMORY_LIMIT);
    Made *made = ARENA_NEW(test_arena(), Made);
    Table table;
    bool built = table_generate(&table, &memory, &request, made->message);
    CHECK(!built || made->message[0] == '\0');
    made->is_out_of_memory = !built && made->message[0] == '\0';
    CHECK_EQUAL(table.points[table.length], table.points[0]);
    made->table = table;
    made->table.points = table_of(table.points, table.length).points;
    table_release(&table);
    CHECK_EQUAL(memory.used, 0);
    return made;
}

static const float *points_of(const Made *made, size_t length)
{
    CHECK_TEXT(made->message, "");
    REQUIRE(made->table.length == length);
    return made->table.points;
}

#define REQUEST(name, ...)                              \
    ((GeneratorRequest){.generator = GENERATOR_##name,  \
                        .numbers = FLOATS(__VA_ARGS__), \
                        .number_count = sizeof FLOATS(__VA_ARGS__) / sizeof(float)})
#define POINTS(length, ...) points_of(make(REQUEST(__VA_ARGS__)), length)
#define CHECK_REFUSES(text, ...) CHECK_CONTAINS(make(REQUEST(__VA_ARGS__))->message, text)

TEST(data_empty_and_concat_pad_and_cut)
{
    CHECK_LIST(POINTS(3, DATA, -1, 7, 8, 9), 0, 7, 8, 9);
    CHECK_LIST(POINTS(4, DATA, 3.6F, 7, 8), 0, 7, 8, 0, 0);
    CHECK_LIST(POINTS(1, DATA, 1, 7, 8), 0, 7);
    CHECK_LIST(POINTS(2, EMPTY, 2), 0, 0, 0);
    Table first = TABLE_OF(1, 2);
    Table second = TABLE_OF(3);
    GeneratorRequest request = REQUEST(CONCAT, -1);
    request.tables = (const Table *[]){&first, &second, &first};
    request.table_count = 3;
    CHECK_LIST(points_of(make(request), 5), 0, 1, 2, 3, 1, 2);
    request.numbers = FLOATS(4);
    CHECK_LIST(points_of(make(request), 4), 0, 1, 2, 3, 1);
}

TEST(sample_takes_its_points_rate_pitch_and_loop)
{
    Sample sample = {.points = FLOATS(1, 2, 3, 4, 5),
                     .length = 5,
                     .base_frequency = 220,
                     .has_loop = true,
                     .loop_start = 2,
                     .loop_end = 4};
    GeneratorRequest request = REQUEST(SAMPLE, -1, 1);
    request.sample = &sample;
    request.sampling_rate = RATE;
    const Made *made = make(request);
    CHECK_LIST(points_of(made, 4), 0, 2, 3, 4, 5);
    CHECK(made->table.sampling_rate == RATE && made->table.base_frequency == 220);
    CHECK(made->table.loop_start == 1 && made->table.loop_end == 3);
    sample.sampling_rate = 8000;
    request.numbers = FLOATS(3, 4);
    CHECK_LIST(points_of(make(request), 3), 0, 5, 0, 0);
    CHECK_EQUAL(make(request)->table.sampling_rate, 8000);
    request.numbers = FLOATS(-1, 1e30F);
    CHECK_CONTAINS(make(request)->message, "give no points");
}

TEST(segments_join_their_knots)
{
    CHECK_LIST(POINTS(6, STEP, 6, 0, 5, 2, 7, 5), 0, 5, 5, 7, 7, 7, 0);
    CHECK_LIST(POINTS(4, LINESEG, -1, 0, 0, 2, 1, 2, 5, 4, 3), 0, 0, 0.5F, 5, 4);
    CHECK_LIST(POINTS(5, LINESEG, 5, 0, 4, 3, 1), 0, 4, 3, 2, 1, 0);
    CHECK_LIST(POINTS(6, EXPSEG, 6, 0, -1, 3, -8, 5, -2), 1e-6, -1, -2, -4, -8, -4, -2);
    /* (x - 2)^3 + (x - 2)^2 up to 5, then 1 + 35 (x - 6)^2. */
    CHECK_FORMULA(POINTS(8, CUBICSEG, 8, 0, -4, 2, 0, 5, 36, 6, 1, 7, 36), 8, 1e-5,
                  n < 5 ? pow(n - 2, 3) + pow(n - 2, 2) : 1 + 35 * pow(n - 6, 2));
    /* x^2 up to 4, where its slope is 8, then the same parabola upside down. */
    CHECK_FORMULA(POINTS(8, SPLINE, -1, 0, 0, 8, 4, 16, 99, 8, 32), 8, 1e-5,
                  n < 4 ? n * n : 32 - pow(8 - n, 2));
    CHECK_FORMULA(POINTS(4, POLYNOMIAL, 4, -1, 1, 1, 2, 3), 4, 0,
                  1 + 2 * (1 - n / 2) + 3 * pow(1 - n / 2, 2));
}

TEST(sums_of_sinusoids_match_their_formulas)
{
    enum { SIZE = 2501 };
    const double w = TAU / SIZE;
    CHECK_FORMULA(POINTS(SIZE, HARM, SIZE, 1, 0, -0.5F), SIZE, 1.2e-7,
                  sin(w * n) - 0.5 * sin(3 * w * n));
    CHECK_FORMULA(POINTS(SIZE, HARM_PHASE, SIZE, 1, 2, 0.5F, -1), SIZE, 1.2e-7,
                  sin(w * n + 2) + 0.5 * sin(2 * w * n - 1));
    CHECK_FORMULA(POINTS(SIZE, PERIODIC, SIZE, -2.5F, 0.5F, 1, 0, 1, 2), SIZE, 1.2e-7,
                  0.5 * sin(1 - 2.5 * w * n) + sin(2));
}

static double buzz(double phase, int extra, int low, double rolloff)
{
    double sum = 0;
    double scale = 0;
    for (int j = 0; j <= extra; j++) {
        sum += pow(rolloff, j) * cos(TAU * (low + 1 + j) * phase);
        scale += pow(fabs(rolloff), j);
    }
    return sum / scale;
}

TEST(the_buzz_generator_sums_its_partials)
{
    static const float rolloffs[] = {0, 0.5F, 1, -1, -2, 3};
    for (size_t i = 0; i < COUNT_OF(rolloffs); i++) {
        float rolloff = rolloffs[i];
        CHECK_FORMULA(POINTS(64, BUZZ, 64, 5, 2, rolloff), 64, 1e-7, buzz(n / 64, 5, 2, rolloff));
        CHECK_FORMULA(POINTS(12, BUZZ, -1, 4, 2, rolloff), 12, 1e-7, buzz(n / 12, 4, 2, rolloff));
        CHECK_FORMULA(POINTS(20, BUZZ, 20, 0, 2, rolloff), 20, 1e-7, buzz(n / 20, 7, 2, rolloff));
    }
}

/* I0(x) is the mean of exp(x cos t). */
static double bessel(double x)
{
    double sum = 0;
    for (int n = 0; n < 400; n++)
        sum += exp(x * cos(TAU * n / 400)) / 400;
    return sum;
}

TEST(windows_have_each_dialects_shapes)
{
    CHECK_LIST(POINTS(5, WINDOW, 5, 1), 1e-7, 0.08F, 0.54F, 1, 0.54F, 0.08F);
    CHECK_LIST(POINTS(5, WINDOW, 5, 2), 1e-7, 0, 0.5F, 1, 0.5F, 0);
    CHECK_LIST(POINTS(7, WINDOW, 7, 3), 1e-7, 0, 1 / 3.0F, 2 / 3.0F, 1, 2 / 3.0F, 1 / 3.0F, 0);
    CHECK_FORMULA(POINTS(12, WINDOW, 12, 4), 12, 1e-7, exp(-pow(n - 6, 2) / 8));
    for (int p = 1; p <= 9; p += 4)
        CHECK_FORMULA(POINTS(11, WINDOW, 11, 5, (float)p), 11, 1e-7,
                      bessel(p * sqrt(25 - pow(n - 5, 2))) / bessel(p * 5));
    CHECK_EQUAL(POINTS(4097, WINDOW, 4097, 5, 100)[2048], 1);
    CHECK_LIST(POINTS(2, WINDOW, 2, 6), 0, 1, 1);
    CHECK_LIST(POINTS(1, WINDOW, 1, 2), 0, 1);
    CHECK_FORMULA(POINTS(6, WINDOW_DRAFT, 6, 2), 6, 1e-7, sin(M_PI * n / 12));
    CHECK_LIST(POINTS(4, WINDOW_DRAFT, 4, 3), 0, 0, 0.5F, 1, 0.5F);
    CHECK_FORMULA(POINTS(24, WINDOW_DRAFT, 24, 4), 24, 1e-7,
                  exp(-pow(12 - n, 2) / 4) / sqrt(2 * TAU));
}

static void check_moments(const float *values, size_t count, double mean, double variance)
{
    /* Five standard errors; no distribution here has a kurtosis above 9. */
    Moments moments = moments_of(values, count);
    CHECK_NEAR(moments.mean, mean, 5 * sqrt(variance / (double)count));
    CHECK_NEAR(moments.variance, variance, 5 * variance * sqrt(8 / (double)count));
}

TEST(random_tables_have_their_distributions_moments)
{
    enum { SIZE = 100000 };
    check_moments(POINTS(SIZE, RANDOM, SIZE, 1, 2, 8), SIZE, 5, 3);
    check_moments(POINTS(SIZE, RANDOM, SIZE, 2, 2, 8), SIZE, 6, 2);
    check_moments(POINTS(SIZE, RANDOM, SIZE, 3, 2), SIZE, 2, 4);
    check_moments(POINTS(SIZE, RANDOM, SIZE, 4, -1, 9), SIZE, -1, 9);
    /* A rounded exponential gap with mean 4 has the mean 1 / (2 sinh(1 / 8)). */
    double chance = 1 / (1 + 1 / (2 * sinh(0.125)));
    check_moments(POINTS(SIZE, RANDOM, SIZE, 5, 4), SIZE, chance, chance * (1 - chance));

    GeneratorRequest reseeded = REQUEST(RANDOM, 1, 1, 0, 1);
    reseeded.seed = 1;
    CHECK(points_of(make(reseeded), 1)[0] != POINTS(1, RANDOM, 1, 1, 0, 1)[0]);
}

TEST(bad_arguments_are_refused_with_their_cause)
{
    CHECK_REFUSES("harm: the size must be at least 1, but is -1", HARM, -1, 1);
    CHECK(make(REQUEST(EMPTY, 1e8F))->is_out_of_memory);
    CHECK(make(REQUEST(EMPTY, 3e38F))->is_out_of_memory);
    CHECK_REFUSES("argument 3 is not a finite number", DATA, 4, 1, NAN);
    CHECK_REFUSES("lineseg: x values must not decrease, but 3 follows 5", LINESEG, 9, 0, 0, 5, 1, 3,
                  1);
    CHECK_REFUSES("the first x must be 0, but is 1", STEP, 9, 1, 0, 5);
    CHECK_REFUSES("does not fit 3 after the size", LINESEG, 9, 0, 0, 5);
    CHECK_REFUSES("y2 is 0", EXPSEG, 9, 0, 1, 5, 0);
    CHECK_REFUSES("must increase, but 4 follows 4", CUBICSEG, 9, 0, 0, 4, 1, 4, 0);
    CHECK_REFUSES("must differ", POLYNOMIAL, 9, 1, 1, 1);
    CHECK_REFUSES("point 0 is not a finite number", POLYNOMIAL, 9, 0, 1e30F, 1, 1, 1);
    CHECK_REFUSES("would take too long", HARM, 1e9F, 1, 1, 1, 1, 1);
    CHECK_REFUSES("type must be from 1 to 6", WINDOW, 9, 7);
    CHECK_REFUSES("needs the argument p", WINDOW, 9, 5);
    CHECK_REFUSES("variance must be above 0", RANDOM, 9, 4, 0, 0);
    CHECK_REFUSES("distribution must be from 1 to 5", RANDOM, 9, 6, 1);
    CHECK_REFUSES("size or the number of harmonics", BUZZ, -1, -1, 0, 1);
    CHECK_REFUSES("no such sample", SAMPLE, -1);
    CHECK_REFUSES("(size, table, table, ...)", CONCAT, -1);
}

TEST(a_shared_table_is_copied_only_when_it_is_written)
{
    Memory memory;
    memory_init(&memory, MEMORY_LIMIT);
    Table original;
    REQUIRE(table_create(&original, &memory, 3));
    table_write(&original, 0, 5);
    size_t used = memory.used;

    Table copy = table_share(&original);
    CHECK(copy.points == original.points && memory.used == used && !copy.writable &&
          !original.writable);
    REQUIRE(table_make_writable(&copy, &memory));
    table_write(&copy, 0, 6);
    CHECK_LIST(original.points, 0, 5, 0, 0, 5);
    CHECK_LIST(copy.points, 0, 6, 0, 0, 6);
    CHECK(table_make_writable(&original, &memory) && memory.used == 2 * used);
    table_release(&original);
    table_release(&copy);
    CHECK_EQUAL(memory.used, 0);
}
