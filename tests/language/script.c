/* Finds the directives in a language test. */
#include "tests/language/script.h"

#include <stdlib.h>
#include <string.h>

#include "support/number.h"
#include "tests/harness.h"

static const char *const SETTINGS[] = {"score", "dialect", "limit", "set",
                                       "input", "midi",    "unit",  "tolerance"};
static const char *const EXPECTATIONS[] = {"expect", "frames", "samples", "warning", "error"};

static bool is_among(const char *word, const char *const *words, size_t count)
{
    for (size_t n = 0; n < count; n++)
        if (strcmp(word, words[n]) == 0)
            return true;
    return false;
}

/* A directive is a comment that starts with a lower-case word and a colon. Prose has a capital. */
static bool read_directive(char *line, Directive *directive)
{
    char *comment = strstr(line, "// ");
    if (!comment)
        return false;
    directive->follows_code = comment > line + strspn(line, " ");
    char *word = comment + strlen("// ");
    char *word_end = word + strspn(word, "abcdefghijklmnopqrstuvwxyz");
    char *colon = word_end;
    if (strncmp(colon, " at ", strlen(" at ")) == 0)
        directive->frame = strtoul(colon + strlen(" at "), &colon, 10);
    if (word_end == word || *colon != ':')
        return false;
    directive->text = colon + 1 + (colon[1] == ' ');
    *word_end = '\0';
    directive->word = word;
    return true;
}

Script script_read(const char *path)
{
    Script script = {.path = path, .orchestra = test_read_file(path, NULL)};
    bool expects_something = false;
    char *rest = test_read_file(path, NULL);
    for (uint32_t number = 1; rest; number++) {
        Directive directive = {.line = number};
        if (!read_directive(strsep(&rest, "\n"), &directive))
            continue;
        bool is_expectation = is_among(directive.word, EXPECTATIONS, COUNT_OF(EXPECTATIONS));
        if (!is_expectation && !is_among(directive.word, SETTINGS, COUNT_OF(SETTINGS)))
            test_abandon(path, (int)number, "a known directive");
        expects_something |= is_expectation;
        LIST_PUSH(test_arena(), &script.directives, directive);
    }
    if (!expects_something)
        test_abandon(path, 1, "the test expects something");
    return script;
}

const Directive *script_next(const Script *script, const char *word, const Directive *previous)
{
    size_t first = previous ? (size_t)(previous - script->directives.items) + 1 : 0;
    for (size_t n = first; n < script->directives.count; n++)
        if (strcmp(script->directives.items[n].word, word) == 0)
            return &script->directives.items[n];
    return NULL;
}

const char *script_lines(const Script *script, const char *word)
{
    const char *lines = "";
    for (const Directive *each = NULL; (each = script_next(script, word, each));)
        lines = arena_format(test_arena(), "%s%s\n", lines, each->text);
    return lines;
}

Numbers numbers_in(const char *text)
{
    Numbers numbers = {0};
    for (text += strspn(text, " \n"); *text; text += strspn(text, " \n")) {
        float number = 0;
        size_t length = number_parse_float(text, strlen(text), &number);
        REQUIRE(length > 0);
        LIST_PUSH(test_arena(), &numbers, number);
        text += length;
    }
    return numbers;
}
