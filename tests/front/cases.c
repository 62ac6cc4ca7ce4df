/* Runs the files of cases/, which carry the diagnostics that they must get:
 *
 *     // ---- strict draft                      starts a program; `auto` recognises the dialect
 *     k = a;  // error at `k`: part of it       so too warning and note; `$` is the line's end
 *             // note: part of it               a line of its own adds to the line above
 *     // ---- score                             a score for the program before it
 *
 * Every error and warning must be expected. Notes need not be. */
#include <glob.h>
#include <string.h>

#include "parser/score_parser.h"
#include "support/buffer.h"
#include "tests/front/front.h"

typedef struct {
    Severity severity;
    uint32_t line;
    const char *place; /* the text at the caret, or NULL */
    const char *message;
    bool is_met;
} Expectation;

typedef struct {
    const char *path, *options;
    uint32_t first_line, code_line;
    Buffer text;
    LIST(Expectation) expectations;
    const Program *program; /* of the last orchestra */
} Section;

static const char SEPARATOR[] = "// ----";

static void read_expectation(Section *section, const char *comment)
{
    static const char *const STARTS[] = {"// error", "// warning", "// note"};
    for (Severity severity = SEVERITY_ERROR; severity <= SEVERITY_NOTE; severity++) {
        if (strncmp(comment, STARTS[severity], strlen(STARTS[severity])) != 0)
            continue;
        Expectation expected = {.severity = severity, .line = section->code_line};
        const char *rest = comment + strlen(STARTS[severity]);
        if (strncmp(rest, " at `", strlen(" at `")) == 0) {
            rest += strlen(" at `");
            expected.place = arena_substring(test_arena(), rest, strcspn(rest, "`"));
            rest += strlen(expected.place) + 1;
        }
        REQUIRE(rest[0] == ':' && (expected.place || severity == SEVERITY_NOTE));
        expected.message = rest + strlen(": ");
        LIST_PUSH(test_arena(), &section->expectations, expected);
    }
}

static bool meets(const Diagnostic *diagnostic, const Expectation *expected, const Source *source)
{
    if (expected->is_met || diagnostic->severity != expected->severity ||
        !strstr(diagnostic->message, expected->message))
        return false;
    if (!expected->place)
        return true;
    const char *place = strcmp(expected->place, "$") == 0 ? "\n" : expected->place;
    return diagnostic->line == expected->line &&
           strncmp((const char *)source->bytes + diagnostic->offset, place, strlen(place)) == 0;
}

static void compare(Section *section, const Diagnostics *diagnostics, const Source *source)
{
    for (size_t n = 0; n < diagnostics_count(diagnostics); n++) {
        const Diagnostic *diagnostic = diagnostics_get(diagnostics, n);
        bool is_expected = false;
        for (size_t e = 0; e < section->expectations.count && !is_expected; e++) {
            is_expected = meets(diagnostic, &section->expectations.items[e], source);
            section->expectations.items[e].is_met |= is_expected;
        }
        CHECK_THAT(is_expected || diagnostic->severity == SEVERITY_NOTE, "%s:%u:%u: unexpected: %s",
                   section->path, diagnostic->line, diagnostic->column, diagnostic->message);
    }
    for (size_t e = 0; e < section->expectations.count; e++) {
        const Expectation *expected = &section->expectations.items[e];
        CHECK_THAT(expected->is_met, "%s:%u: missing: %s", section->path, expected->line,
                   expected->message);
    }
}

static void run_section(Section *section)
{
    Diagnostics *diagnostics = test_diagnostics();
    diagnostics_truncate(diagnostics, 0);
    const Source *source = test_source(section->path, buffer_text(&section->text));
    bool is_accepted = false;
    if (strstr(section->options, "score")) {
        Score score = {0};
        REQUIRE(section->program);
        is_accepted = parse_score(test_arena(), diagnostics, source, &score);
        is_accepted &= sema_check_score(test_arena(), diagnostics, section->program, &score);
    } else {
        SemaOptions options = {.dialect = strstr(section->options, "draft") ? DIALECT_DRAFT
                                                                            : DIALECT_FINAL,
                               .recognise_dialect = strstr(section->options, "auto") != NULL,
                               .strict = strstr(section->options, "strict") != NULL};
        section->program = check_source(diagnostics, source, options);
        is_accepted = section->program != NULL;
    }
    CHECK_THAT(is_accepted == (diagnostics_error_count(diagnostics) == 0),
               "%s:%u: the result disagrees with the errors", section->path, section->first_line);
    compare(section, diagnostics, source);
}

/* The expectations are cut from the program, and blank lines keep its line numbers. */
static void add_line(Section *section, char *line, uint32_t number)
{
    char *comment = strstr(line, "  // ");
    size_t length = comment ? (size_t)(comment - line) : strlen(line);
    while (length > 0 && line[length - 1] == ' ')
        length--;
    if (length > 0)
        section->code_line = number;
    buffer_append(&section->text, line, length);
    buffer_append_byte(&section->text, '\n');
    if (comment)
        read_expectation(section, comment + strlen("  "));
}

static void run_file(const char *path)
{
    Section section = {0};
    char *rest = test_read_file(path, NULL);
    for (uint32_t number = 1; rest; number++) {
        char *line = strsep(&rest, "\n");
        if (strncmp(line, SEPARATOR, strlen(SEPARATOR)) == 0) {
            if (section.path)
                run_section(&section);
            section = (Section){.path = strrchr(path, '/') + 1,
                                .options = line,
                                .first_line = number,
                                .text = {.arena = test_arena()},
                                .program = section.program};
            memset(buffer_extend(&section.text, number), '\n', number);
        } else if (section.path) {
            add_line(&section, line, number);
        }
    }
    REQUIRE(section.path);
    run_section(&section);
}

TEST(each_case_gets_the_diagnostics_that_it_lists)
{
    glob_t files;
    REQUIRE(glob(test_source_path("tests/front/cases/*.saol"), 0, NULL, &files) == 0);
    for (size_t n = 0; n < files.gl_pathc; n++)
        run_file(files.gl_pathv[n]);
    globfree(&files);
}
