/* Sema's errors and warnings. A template, or an opcode with several callers, is checked many
 * times, and each of its mistakes is reported only the first time. Instruments are checked in the
 * order in which they run, so the messages are held back and given in the order of the text. */
#include <stdlib.h>

#include "sema/checker.h"

PRINTF_LIKE(4, 0)
static void hold(Checker *checker, Severity severity, Position position, const char *format,
                 va_list arguments)
{
    Message message = {severity, position, arena_vformat(checker->arena, format, arguments),
                       .subject = position, .number = checker->messages.count};
    if (severity == SEVERITY_NOTE)
        message.subject = LIST_LAST(&checker->messages).subject;
    LIST_PUSH(checker->arena, &checker->messages, message);
}

static int compare_messages(const void *first, const void *second)
{
    const Message *a = first;
    const Message *b = second;
    if (a->file != b->file)
        return a->file < b->file ? -1 : 1;
    if (a->subject.offset != b->subject.offset)
        return a->subject.offset < b->subject.offset ? -1 : 1;
    return a->number < b->number ? -1 : 1;
}

void report_messages(Checker *checker, const TokenList *tokens)
{
    static void (*const REPORTERS[])(Diagnostics *, Position, const char *,
                                     ...) = {[SEVERITY_ERROR] = report_error,
                                             [SEVERITY_WARNING] = report_warning,
                                             [SEVERITY_NOTE] = report_note};
    Message *messages = checker->messages.items;
    size_t count = checker->messages.count;
    if (count == 0)
        return;
    for (size_t t = 1; t < tokens->count; t++) {
        const Source *source = tokens->items[t].position.source;
        for (size_t n = 0; source != tokens->items[t - 1].position.source && n < count; n++)
            if (messages[n].subject.source == source)
                messages[n].file = t;
    }
    qsort(messages, count, sizeof *messages, compare_messages);
    for (size_t n = 0; n < count; n++)
        REPORTERS[messages[n].severity](checker->diagnostics, messages[n].position, "%s",
                                        messages[n].text);
}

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
    hold(checker, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
    return true;
}

bool check_warning(Checker *checker, Position position, const char *format, ...)
{
    if (!is_first_report(checker, position, format))
        return false;
    va_list arguments;
    va_start(arguments, format);
    hold(checker, SEVERITY_WARNING, position, format, arguments);
    va_end(arguments);
    return true;
}

void check_note(Checker *checker, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    hold(checker, SEVERITY_NOTE, position, format, arguments);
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
    for (size_t n = 0; n < map->capacity; n++)
        if (map->entries[n].key)
            suggestion_offer(suggestion, map->entries[n].key);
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
