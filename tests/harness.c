/* Registers and runs the tests of one program, and gives each its own arena and diagnostics. */
#include "tests/harness.h"

#include <CUnit/Basic.h>
#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/buffer.h"
#include "support/limits.h"
#include "support/text.h"

enum { MOST_TESTS = 4096, MOST_FAILURES_SHOWN = 20, LONGEST_MESSAGE = 4096 };

typedef struct Test {
    const char *name;
    void (*run)(void);
} Test;

static Test tests[MOST_TESTS];
static size_t test_count;

static struct {
    Arena *arena;
    Diagnostics *diagnostics;
    unsigned failures;
    jmp_buf abandoned;
} current;

void test_register(const char *name, void (*run)(void))
{
    if (test_count == MOST_TESTS)
        abort();
    tests[test_count++] = (Test){name, run};
}

bool test_check(bool held, const char *file, int line, const char *format, ...)
{
    if (held) {
        CU_assertImplementation(CU_TRUE, (unsigned)line, "", file, "", CU_FALSE);
    } else if (current.failures++ < MOST_FAILURES_SHOWN) {
        char message[LONGEST_MESSAGE];
        va_list arguments;
        va_start(arguments, format);
        text_vformat(message, sizeof message, format, arguments);
        va_end(arguments);
        CU_assertImplementation(CU_FALSE, (unsigned)line, message, file, "", CU_FALSE);
    }
    return held;
}

bool test_check_near(double actual, double expected, double tolerance, const char *file, int line,
                     const char *what)
{
    return test_check(actual == expected || fabs(actual - expected) <= tolerance, file, line,
                      "%s is %.10g, expected %.10g within %g", what, actual, expected, tolerance);
}

bool test_check_text(const char *actual, const char *expected, bool whole, const char *file,
                     int line)
{
    bool held =
        actual && (whole ? strcmp(actual, expected) == 0 : strstr(actual, expected) != NULL);
    return test_check(held, file, line, "expected%s \"%s\", got \"%s\"",
                      whole ? "" : " text containing", expected, actual ? actual : "(null)");
}

void test_abandon(const char *file, int line, const char *condition)
{
    test_check(false, file, line, "required: %s", condition);
    longjmp(current.abandoned, 1);
}

Arena *test_arena(void)
{
    return current.arena;
}

Diagnostics *test_diagnostics(void)
{
    return current.diagnostics;
}

const char *test_messages(const Diagnostics *diagnostics)
{
    static const char *const severities[] = {"error", "warning", "note"};
    Buffer text = {.arena = current.arena};
    for (size_t i = 0; i < diagnostics_count(diagnostics); i++) {
        const Diagnostic *item = diagnostics_get(diagnostics, i);
        if (item->line)
            buffer_format(&text, "%s:%u:%u: ", item->file, item->line, item->column);
        else if (item->file)
            buffer_format(&text, "%s: byte %u: ", item->file, item->offset);
        buffer_format(&text, "%s: %s\n", severities[item->severity], item->message);
    }
    return buffer_text(&text);
}

Source *test_source(const char *name, const char *text)
{
    return source_text(current.arena, name, text, strlen(text));
}

static void run_body(void *context)
{
    const Test *test = context;
    if (!setjmp(current.abandoned))
        test->run();
}

static void run_current_test(void)
{
    Test *test = tests;
    while (strcmp(test->name, CU_get_current_test()->pName) != 0)
        test++;

    static Memory memory;
    memory_init(&memory, limits_default().memory);
    current.arena = arena_create(&memory);
    current.diagnostics = diagnostics_create();
    current.failures = 0;
    unsigned checks_before = CU_get_number_of_asserts();
    if (!current.arena || !current.diagnostics || !arena_try(current.arena, run_body, test))
        CU_FAIL("out of memory");
    if (CU_get_number_of_asserts() == checks_before)
        CU_FAIL("the test checked nothing");
    arena_free(current.arena);
    diagnostics_destroy(current.diagnostics);
}

static bool is_selected(const char *name, int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        if (strstr(name, argv[i]))
            return true;
    return argc == 1;
}

int main(int argc, char **argv)
{
    setenv("SAOL_MODULE_PATH", BUILD_FOLDER "/.libs", 0);
    if (CU_initialize_registry() != CUE_SUCCESS)
        return EXIT_FAILURE;
    CU_pSuite suite = CU_add_suite(argv[0], NULL, NULL);
    for (size_t i = 0; i < test_count; i++) {
        if (is_selected(tests[i].name, argc, argv))
            CU_add_test(suite, tests[i].name, run_current_test);
        if (CU_get_error() != CUE_SUCCESS) {
            fprintf(stderr, "%s: %s\n", tests[i].name, CU_get_error_msg());
            return EXIT_FAILURE;
        }
    }
    CU_basic_set_mode(getenv("VERBOSE_TESTS") ? CU_BRM_VERBOSE : CU_BRM_NORMAL);
    CU_basic_run_tests();
    bool passed = CU_get_number_of_tests_run() > 0 && CU_get_number_of_failures() == 0;
    CU_cleanup_registry();
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
