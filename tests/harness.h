/* The test harness, on CUnit. A test registers itself:
 *
 *     TEST(a_sine_peaks_at_one)
 *     {
 *         Rendering sound = render_text("instr a() { ... }", "0 a 1\n1 end");
 *         REQUIRE(sound.frames == 32000);
 *         CHECK_NEAR(sound.samples[8], 1, 1e-6);
 *     }
 *
 * A test program runs all its tests, or those whose names contain one of its arguments. A test
 * runs inside arena_try, and whatever the harness hands out is freed after it. */
#ifndef SAOL_TESTS_HARNESS_H
#define SAOL_TESTS_HARNESS_H

#include <CUnit/CUnit.h>
#include <stdbool.h>
#include <stddef.h>

#include "api/saol.h"
#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/source.h"

void test_register(const char *name, void (*run)(void));

#define TEST(name)                                                 \
    static void test_##name(void);                                 \
    __attribute__((constructor)) static void register_##name(void) \
    {                                                              \
        test_register(#name, test_##name);                         \
    }                                                              \
    static void test_##name(void)

/* Checks. Each gives whether it held; REQUIRE ends the test if not. CU_ASSERT works too. */
#define CHECK(condition) test_check((condition), __FILE__, __LINE__, "%s", #condition)
#define CHECK_THAT(condition, ...) test_check((condition), __FILE__, __LINE__, __VA_ARGS__)
#define REQUIRE(condition) \
    ((condition) ? (void)CHECK(true) : test_abandon(__FILE__, __LINE__, #condition))
#define CHECK_EQUAL(actual, expected) CHECK_NEAR(actual, expected, 0)
#define CHECK_NEAR(actual, expected, tolerance) \
    test_check_near((double)(actual), (double)(expected), tolerance, __FILE__, __LINE__, #actual)
#define CHECK_TEXT(actual, expected) test_check_text(actual, expected, true, __FILE__, __LINE__)
#define CHECK_CONTAINS(actual, part) test_check_text(actual, part, false, __FILE__, __LINE__)

bool test_check(bool held, const char *file, int line, const char *format, ...) PRINTF_LIKE(4, 5);
bool test_check_near(double actual, double expected, double tolerance, const char *file, int line,
                     const char *what);
bool test_check_text(const char *actual, const char *expected, bool whole, const char *file,
                     int line);
_Noreturn void test_abandon(const char *file, int line, const char *condition);

/* Fresh for each test. */
NEVER_NULL Arena *test_arena(void);
NEVER_NULL Diagnostics *test_diagnostics(void);

/* A line for each diagnostic: "name:line:column: error: message", or "name: byte N: ...". */
NEVER_NULL const char *test_messages(const Diagnostics *diagnostics);

NEVER_NULL Source *test_source(const char *name, const char *text);

/* Absolute paths: in the source tree, in the build tree, and in a folder that lasts one test. */
NEVER_NULL const char *test_source_path(const char *relative);
NEVER_NULL const char *test_build_path(const char *relative);
NEVER_NULL const char *test_scratch_path(const char *name);

/* The contents, terminated; `size` may be NULL. Ends the test if the file cannot be read. */
NEVER_NULL char *test_read_file(const char *path, size_t *size);

/* Writes a file in the scratch folder and gives its path. */
NEVER_NULL const char *test_write_file(const char *name, const void *bytes, size_t size);

typedef struct Rendering {
    bool played;          /* it compiled, and no limit stopped it */
    const float *samples; /* interleaved */
    size_t frames, errors;
    unsigned channels, rate;
    const char *messages, *printed;
} Rendering;

/* A piece of "test.saol" and "test.sasl"; either may be NULL. Add options and inputs at will. */
NEVER_NULL SaolPiece *test_piece(const char *orchestra, const char *score);
NEVER_NULL const char *test_piece_messages(const SaolPiece *piece);

/* These add inputs. If $SAOL_FUZZ_SEEDS names a folder, they leave a copy there for the fuzzers. */
void test_add_text(SaolPiece *piece, const char *orchestra, const char *score);
void test_add_file(SaolPiece *piece, const char *name, const void *bytes, size_t size);

/* Plays the piece to its end, whatever errors it has. */
Rendering render_piece(SaolPiece *piece);

/* These two end the test, showing the diagnostics, if there is an error. */
Rendering render_text(const char *orchestra, const char *score);
NEVER_NULL SaolPlayer *test_player(SaolPiece *piece);

/* Bit for bit. */
bool renderings_equal(Rendering a, Rendering b);

typedef struct CommandResult {
    int status;
    const char *output, *errors;
    size_t output_size;
} CommandResult;

/* Runs a shell command in the scratch folder, with the built `saol` first on the path and $SOURCE
 * set to the source tree. */
CommandResult test_command(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
