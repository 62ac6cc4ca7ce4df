/* Writers take a lock; readers need none, because the list has a fixed size and only grows. */
#include "support/diagnostics.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "support/text.h"

enum {
    MOST_OF_A_SEVERITY = 100,
    MOST_DIAGNOSTICS = 1024,
    LONGEST_MESSAGE = 1024,
    LONGEST_EXCERPT = 160,
    EXCERPT_LEAD = 60,
};

typedef struct Entry {
    Diagnostic diagnostic;
    char message[LONGEST_MESSAGE];
    char excerpt[LONGEST_EXCERPT + 1];
    char caret[LONGEST_EXCERPT + 2];
    char file[];
} Entry;

struct Diagnostics {
    pthread_mutex_t lock;
    atomic_size_t count;
    atomic_size_t reported[SEVERITY_NOTE + 1];
    bool dropping; /* the last error or warning was left out, and so are its notes */
    Entry *entries[MOST_DIAGNOSTICS];
};

Diagnostics *diagnostics_create(void)
{
    Diagnostics *diagnostics = calloc(1, sizeof *diagnostics);
    if (diagnostics && pthread_mutex_init(&diagnostics->lock, NULL) != 0) {
        free(diagnostics);
        return NULL;
    }
    return diagnostics;
}

void diagnostics_destroy(Diagnostics *diagnostics)
{
    if (!diagnostics)
        return;
    diagnostics_truncate(diagnostics, 0);
    pthread_mutex_destroy(&diagnostics->lock);
    free(diagnostics);
}

static bool continues_character(char byte)
{
    return ((uint8_t)byte & 0xC0) == 0x80;
}

static void entry_quote(Entry *entry, Location location, size_t length)
{
    size_t start = 0;
    if (location.line_length > LONGEST_EXCERPT && location.line_offset > EXCERPT_LEAD)
        start = location.line_offset - EXCERPT_LEAD;
    size_t size = location.line_length - start, mark = location.line_offset - start;
    if (size > LONGEST_EXCERPT)
        size = LONGEST_EXCERPT;
    memcpy(entry->excerpt, location.line_text + start, size);
    text_sanitise(entry->excerpt, size);

    char *caret = entry->caret;
    for (size_t at = 0; at < mark; at++)
        if (!continues_character(entry->excerpt[at]))
            *caret++ = entry->excerpt[at] == '\t' ? '\t' : ' ';
    *caret++ = '^';
    for (size_t at = mark + 1; at < mark + length && at < size; at++)
        if (!continues_character(entry->excerpt[at]))
            *caret++ = '~';
}

static Entry *entry_create(Severity severity, Position position, const char *message)
{
    Location location = position_locate(position);
    size_t file_length = location.file ? strlen(location.file) : 0;
    Entry *entry = calloc(1, sizeof *entry + file_length + 1);
    if (!entry)
        return NULL;
    text_format(entry->message, sizeof entry->message, "%s", message);
    text_sanitise(entry->message, strlen(entry->message));
    text_format(entry->file, file_length + 1, "%s", location.file ? location.file : "");
    text_sanitise(entry->file, file_length);
    if (location.line_length)
        entry_quote(entry, location, position.length);
    entry->diagnostic = (Diagnostic){
        .severity = severity,
        .message = entry->message,
        .file = location.file ? entry->file : NULL,
        .line = location.line,
        .column = location.column,
        .offset = position.offset,
        .length = position.length,
        .excerpt = entry->excerpt,
        .caret = entry->caret,
    };
    return entry;
}

static void entry_keep(Diagnostics *diagnostics, Entry *entry)
{
    size_t count = diagnostics->count;
    if (!entry || count == MOST_DIAGNOSTICS) {
        free(entry);
        return;
    }
    diagnostics->entries[count] = entry;
    diagnostics->count = count + 1;
}

/* Counts one report, and says whether it is to be kept. */
static bool admit(Diagnostics *diagnostics, Severity severity)
{
    size_t earlier = diagnostics->reported[severity]++;
    if (severity == SEVERITY_NOTE)
        return !diagnostics->dropping;
    if (earlier == MOST_OF_A_SEVERITY)
        entry_keep(diagnostics,
                   entry_create(SEVERITY_NOTE, (Position){0},
                                severity == SEVERITY_ERROR ? "further errors are not shown"
                                                           : "further warnings are not shown"));
    diagnostics->dropping = earlier >= MOST_OF_A_SEVERITY;
    return !diagnostics->dropping;
}

void report_va(Diagnostics *diagnostics, Severity severity, Position position, const char *format,
               va_list arguments)
{
    pthread_mutex_lock(&diagnostics->lock);
    if (admit(diagnostics, severity)) {
        char message[LONGEST_MESSAGE];
        text_vformat(message, sizeof message, format, arguments);
        entry_keep(diagnostics, entry_create(severity, position, message));
    }
    pthread_mutex_unlock(&diagnostics->lock);
}

void report_error(Diagnostics *diagnostics, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_va(diagnostics, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
}

void report_warning(Diagnostics *diagnostics, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_va(diagnostics, SEVERITY_WARNING, position, format, arguments);
    va_end(arguments);
}

void report_note(Diagnostics *diagnostics, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_va(diagnostics, SEVERITY_NOTE, position, format, arguments);
    va_end(arguments);
}

size_t diagnostics_error_count(const Diagnostics *diagnostics)
{
    return diagnostics->reported[SEVERITY_ERROR];
}

size_t diagnostics_count(const Diagnostics *diagnostics)
{
    return diagnostics->count;
}

const Diagnostic *diagnostics_get(const Diagnostics *diagnostics, size_t index)
{
    return index < diagnostics->count ? &diagnostics->entries[index]->diagnostic : NULL;
}

void diagnostics_move(Diagnostics *to, Diagnostics *from)
{
    pthread_mutex_lock(&to->lock);
    for (size_t i = 0; i < from->count; i++)
        entry_keep(to, from->entries[i]);
    for (size_t severity = 0; severity < COUNT_OF(to->reported); severity++)
        to->reported[severity] += from->reported[severity];
    pthread_mutex_unlock(&to->lock);
    from->count = 0;
    diagnostics_truncate(from, 0);
}

void diagnostics_truncate(Diagnostics *diagnostics, size_t count)
{
    while (diagnostics->count > count)
        free(diagnostics->entries[--diagnostics->count]);
    for (size_t severity = 0; severity < COUNT_OF(diagnostics->reported); severity++)
        diagnostics->reported[severity] = 0;
    for (size_t i = 0; i < diagnostics->count; i++)
        diagnostics->reported[diagnostics->entries[i]->diagnostic.severity]++;
    diagnostics->dropping = false;
}

static void destroy_with_arena(void *diagnostics)
{
    diagnostics_destroy(diagnostics);
}

Diagnostics *diagnostics_in_arena(Arena *arena)
{
    Diagnostics *diagnostics = diagnostics_create();
    if (!diagnostics)
        arena_exhausted(arena);
    arena_defer(arena, destroy_with_arena, diagnostics);
    return diagnostics;
}
