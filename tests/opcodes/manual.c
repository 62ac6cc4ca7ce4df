/* Runs the examples of docs/opcodes.md, as plain calls and through oparrays, on two engines. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/core_opcodes.h"
#include "support/generators.h"
#include "support/list.h"
#include "tests/harness.h"

#define PRINT_STATEMENT "printf(\"%g \", EXAMPLE);"
#define FIRST_VARIABLE "ivar i;"

/* 0.25, 0.5 and -0.5, in 16 bits at 8000 Hz. */
static const char bell[] =
    "RIFF\x2a\0\0\0WAVEfmt \x10\0\0\0\1\0\1\0\x40\x1f\0\0\x80\x3e\0\0\2\0\x10\0"
    "data\6\0\0\0\0\x20\0\x40\0\xc0";

/* A row of a table: | `name(...)` | meaning | `code` | values | */
typedef struct Example {
    const char *name, *code, *values;
    bool is_generator, is_draft;
} Example;

typedef struct Manual {
    const char *frame;
    LIST(Example) examples;
} Manual;

static const char *between(const char *from, const char *to)
{
    return arena_format(test_arena(), "%.*s", (int)(to - from), from);
}

static const char *replaced(const char *text, const char *old, const char *new)
{
    const char *found = strstr(text, old);
    REQUIRE(found);
    return arena_format(test_arena(), "%s%s%s", between(text, found), new, found + strlen(old));
}

static Example read_row(const char *row)
{
    const char *name = row + strlen("| `");
    const char *code_end = strrchr(row, '`');
    const char *code = code_end;
    while (code[-1] != '`')
        code--;
    return (Example){.name = between(name, strchr(name, '(')),
                     .code = between(code, code_end),
                     .values = code_end + strlen("` |"),
                     .is_generator = strncmp(code, "table t(", strlen("table t(")) == 0};
}

static Manual read_manual(void)
{
    char *text = test_read_file(test_source_path("docs/opcodes.md"), NULL);
    const char *frame = strstr(text, "```\n") + strlen("```\n");
    Manual manual = {.frame = between(frame, strstr(frame, "```"))};
    bool is_draft = false;
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        is_draft |= strcmp(line, "## The 1998 draft") == 0;
        if (strncmp(line, "| `", strlen("| `")) == 0) {
            Example example = read_row(line);
            example.is_draft = is_draft;
            LIST_PUSH(test_arena(), &manual.examples, example);
        }
    }
    return manual;
}

static const char *with_statements(const char *frame, const char *code)
{
    const char *expression = code + strlen(code);
    while (expression > code && !strchr(";}", expression[-1]))
        expression--;
    const char *printing = *expression ? replaced(PRINT_STATEMENT, "EXAMPLE", expression) : "";
    return replaced(frame, PRINT_STATEMENT,
                    arena_format(test_arena(), "%s %s", between(code, expression), printing));
}

static const char *with_declaration(const char *frame, const char *declaration)
{
    return replaced(frame, FIRST_VARIABLE,
                    arena_format(test_arena(), "%s " FIRST_VARIABLE, declaration));
}

static const char *with_table(const char *frame, const char *declaration)
{
    return with_statements(with_declaration(frame, declaration),
                           "if (k <= ftlen(t)) { kdump(tableread(t, k - 1)); }");
}

/* A value is right if it rounds to the digits shown, allowing for a float's error. */
static void check_printed(const Example *example, const char *printed)
{
    const char *shown = example->values;
    while (*shown != '|') {
        char *shown_end = NULL;
        char *printed_end = NULL;
        double expected = strtod(shown, &shown_end);
        double actual = strtod(printed, &printed_end);
        REQUIRE(shown_end > shown);
        const char *point = memchr(shown, '.', (size_t)(shown_end - shown));
        bool is_rounded = point && (shown_end - point > 2 || shown_end[-1] == '0');
        double tolerance = is_rounded ? 0.51 * pow(10, (double)(point + 1 - shown_end)) : 1e-6;
        if (!CHECK_THAT(printed_end > printed && fabs(actual - expected) <= tolerance,
                        "%s printed %g, not %g", example->code, actual, expected))
            return;
        shown = shown_end + strspn(shown_end, ", ");
        printed = printed_end;
    }
    if (example->is_generator)
        CHECK_THAT(printed[strspn(printed, " \n")] == '\0', "%s has more points", example->code);
}

static void run_example(const Example *example, const char *orchestra)
{
    for (SaolEngine engine = SAOL_ENGINE_REFERENCE; engine <= SAOL_ENGINE_VECTOR; engine++) {
        SaolPiece *piece = test_piece(orchestra, "0 example 0.04\n0.04 end\n");
        if (strstr(example->code, "bell.wav"))
            test_add_file(piece, "bell.wav", bell, sizeof bell - 1);
        saol_piece_set_option(piece, SAOL_OPTION_ENGINE, engine);
        saol_piece_set_option(piece, SAOL_OPTION_DIALECT,
                              example->is_draft ? SAOL_DIALECT_DRAFT : SAOL_DIALECT_FINAL);
        Rendering rendering = render_piece(piece);
        if (CHECK_THAT(rendering.played && !*rendering.messages, "%s: %s", example->code,
                       rendering.messages))
            check_printed(example, rendering.printed);
    }
}

TEST(the_manuals_examples_print_what_it_shows)
{
    Manual manual = read_manual();
    for (size_t n = 0; n < manual.examples.count; n++) {
        const Example *example = &manual.examples.items[n];
        run_example(example, example->is_generator ? with_table(manual.frame, example->code)
                                                   : with_statements(manual.frame, example->code));
    }
}

TEST(every_opcode_works_as_an_oparray)
{
    Manual manual = read_manual();
    for (size_t n = 0; n < manual.examples.count; n++) {
        Example example = manual.examples.items[n];
        CoreOpcode opcode = CORE_INT;
        if (example.is_generator || !core_opcode_find(example.name, CORE_IN_BOTH, &opcode) ||
            opcode == CORE_FRACDELAY)
            continue;
        const char *frame = with_declaration(
            manual.frame, arena_format(test_arena(), "oparray %s[3];", example.name));
        example.code = replaced(example.code, arena_format(test_arena(), "%s(", example.name),
                                arena_format(test_arena(), "%s[i + 2](", example.name));
        run_example(&example, with_statements(frame, example.code));
    }
}

static bool has_example(const Manual *manual, const char *name, bool is_generator, bool is_draft)
{
    for (size_t n = 0; n < manual->examples.count; n++) {
        const Example *example = &manual->examples.items[n];
        if (strcmp(example->name, name) == 0 && example->is_generator == is_generator &&
            example->is_draft == is_draft)
            return strstr(example->code, name) != NULL;
    }
    return false;
}

TEST(the_manual_has_every_opcode_and_generator)
{
    Manual manual = read_manual();
    for (CoreOpcode opcode = 0; opcode < CORE_OPCODE_COUNT; opcode++) {
        const CoreOpcodeInfo *info = core_opcode_info(opcode);
        if (info->dialects != CORE_IN_NONE)
            CHECK_THAT(has_example(&manual, info->name, false, info->dialects == CORE_IN_DRAFT),
                       "no example of %s", info->name);
    }
    for (Generator generator = 0; generator < GENERATOR_COUNT; generator++)
        CHECK_THAT(has_example(&manual, generator_name(generator), true,
                               generator == GENERATOR_WINDOW_DRAFT),
                   "no example of %s", generator_name(generator));
}
