/* Sema's errors and warnings. A template, or an opcode with several callers, is checked many
 * times, and each of its mistakes is reported only the first time. */
#include "sema/checker.h"

static bool is_first_report(Checker *checker, Position position, const char *format)
{
    if (checker->is_probing)
        return false;
    char *key = arena_format(checker->arena, "%p %u %p", (const void *)position.source,
                             position.offset, (const void *)format);
    if (map_get(&checker->reported, key))
        return false;
    map_put(checker->arena, &checker->reported, key, key);
    return true;
}

bool check_error(Checker *checker, Position position, const char *format, ...)
{
    checker->mistake_count++;
    if (!is_first_report(checker, position, format))
        return false;
    checker->error_count++;
    va_list arguments;
    va_start(arguments, format);
    report_va(checker->diagnostics, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
    return true;
}

bool check_warning(Checker *checker, Position position, const char *format, ...)
{
    if (!is_first_report(checker, position, format))
        return false;
    va_list arguments;
    va_start(arguments, format);
    report_va(checker->diagnostics, SEVERITY_WARNING, position, format, arguments);
    va_end(arguments);
    return true;
}

void check_note(Checker *checker, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_va(checker->diagnostics, SEVERITY_NOTE, position, format, arguments);
    va_end(arguments);
}

void check_extension(Checker *checker, Position position, const char *what)
{
    if (checker->options->strict)
        check_error(checker, position, "%s is not part of %s", what, checker->rules->title);
}

/* A search through all names for each of very many mistakes would take quadratic time. */
bool wants_suggestions(const Checker *checker)
{
    enum { SUGGESTED_MISTAKES = 1000 };
    return !checker->is_probing && checker->mistake_count < SUGGESTED_MISTAKES;
}

void suggest_keys(Suggestion *suggestion, const Map *map)
{
    for (size_t n = 0; n < map->capacity; n++) {
        if (map->entries[n].key)
            suggestion_offer(suggestion, map->entries[n].key);
    }
}

const char *rate_with_article(Rate rate)
{
    static const char *const TEXTS[RATE_COUNT] = {"an i-rate", "a k-rate", "an a-rate"};
    return TEXTS[rate];
}

const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}
