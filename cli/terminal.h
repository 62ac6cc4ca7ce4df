/* Writing for people: colour, messages, and names that may hold anything. */
#ifndef SAOL_CLI_TERMINAL_H
#define SAOL_CLI_TERMINAL_H

#include <stdarg.h>
#include <stdio.h>

#include "cli/options.h"

typedef enum Style {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_RED,
    STYLE_YELLOW,
    STYLE_CYAN,
    STYLE_GREEN
} Style;

/* Whether standard error is a terminal that can rewrite a line. */
bool terminal_is_interactive(void);

/* The escape sequence for standard error: "" unless it is such a terminal and NO_COLOR is unset. */
const char *style(Style wanted);

/* Control characters, but for tab and perhaps newline, come out as '?'. */
void print_safely(FILE *out, const char *text, size_t length, bool keep_newlines);
void print_name(FILE *out, const char *name);

/* "saol: error: ..." on standard error. Gives STATUS_FAILED. */
Status print_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
void print_error_va(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

void print_diagnostic(const SaolDiagnostic *diagnostic);

/* Takes away the line that shows progress, if there is one. */
void status_line_clear(void);

/* Replaces that line, at most ten times a second. Without a terminal it does nothing. */
bool status_line_is_due(void);
void status_line_show(const char *text);

/* "1:05.3" */
typedef struct TimeText {
    char text[32];
} TimeText;
TimeText time_text(double seconds);

/* On a clock that never goes back. */
double seconds_now(void);

#endif
