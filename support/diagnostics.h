/* Errors, warnings and notes, kept for the host to read. Any thread may report, and reporting
 * never unwinds. A message is a lower-case phrase with no full stop, formatted in the C locale;
 * control characters in it are made harmless. A note follows what it explains. */
#ifndef SAOL_SUPPORT_DIAGNOSTICS_H
#define SAOL_SUPPORT_DIAGNOSTICS_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "support/attributes.h"
#include "support/source.h"

typedef enum Severity { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;

/* It owns its strings, so it outlives the source. */
typedef struct Diagnostic {
    Severity severity;
    const char *message;
    const char *file;        /* NULL for nowhere */
    uint32_t line, column;   /* 0 in a binary source */
    uint32_t offset, length; /* in bytes */
    const char *excerpt;     /* the source line, shortened if long, or "" */
    const char *caret;       /* goes under the excerpt: "    ^~~~" */
} Diagnostic;

typedef struct Diagnostics Diagnostics;

/* NULL when out of memory. The list stands outside the budget, so that it can tell of running
 * out, and bounds itself: past a hundred errors or warnings they are only counted. */
Diagnostics *diagnostics_create(void);
void diagnostics_destroy(Diagnostics *diagnostics);

/* A list for a trial, which goes when the arena does. */
NEVER_NULL Diagnostics *diagnostics_in_arena(Arena *arena);

void report_error(Diagnostics *diagnostics, Position position, const char *format, ...)
    PRINTF_LIKE(3, 4);
void report_warning(Diagnostics *diagnostics, Position position, const char *format, ...)
    PRINTF_LIKE(3, 4);
void report_note(Diagnostics *diagnostics, Position position, const char *format, ...)
    PRINTF_LIKE(3, 4);
void report_va(Diagnostics *diagnostics, Severity severity, Position position, const char *format,
               va_list arguments) PRINTF_LIKE(4, 0);

size_t diagnostics_error_count(const Diagnostics *diagnostics);
size_t diagnostics_count(const Diagnostics *diagnostics);

/* Valid until the list is truncated or destroyed; NULL past the end. */
const Diagnostic *diagnostics_get(const Diagnostics *diagnostics, size_t index);

/* For a trial, such as another dialect: moves all of `from` to the end of `to`. */
void diagnostics_move(Diagnostics *to, Diagnostics *from);

/* Takes back all but the first `count`. No other thread may be reading. */
void diagnostics_truncate(Diagnostics *diagnostics, size_t count);

#endif
