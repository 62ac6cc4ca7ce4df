/* Writing for people. */
#include "cli/terminal.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { LONGEST_MESSAGE = 8192, DELETE = 0x7F, C1_LEAD = 0xC2, C1_FIRST = 0x80, C1_LAST = 0x9F };

static const double STATUS_INTERVAL = 0.1;

/* There is one terminal, so there is one of these. */
static atomic_bool status_is_shown;
static double status_time;

bool terminal_is_interactive(void)
{
    const char *terminal = getenv("TERM");
    return terminal && strcmp(terminal, "dumb") != 0 && isatty(STDERR_FILENO);
}

const char *style(Style wanted)
{
    static const char *const sequences[] = {
        [STYLE_PLAIN] = "\033[m",      [STYLE_BOLD] = "\033[1m",    [STYLE_RED] = "\033[1;31m",
        [STYLE_YELLOW] = "\033[1;33m", [STYLE_CYAN] = "\033[1;36m", [STYLE_GREEN] = "\033[1;32m"};
    const char *refusal = getenv("NO_COLOR");
    return (refusal && *refusal) || !terminal_is_interactive() ? "" : sequences[wanted];
}

void print_safely(FILE *out, const char *text, size_t length, bool keep_newlines)
{
    const unsigned char *bytes = (const unsigned char *)text;
    for (size_t i = 0; i < length; i++) {
        bool is_kept = bytes[i] == '\t' || (bytes[i] == '\n' && keep_newlines);
        bool is_c1 = bytes[i] == C1_LEAD && i + 1 < length && bytes[i + 1] >= C1_FIRST &&
                     bytes[i + 1] <= C1_LAST;
        putc(is_c1 || bytes[i] == DELETE || (bytes[i] < ' ' && !is_kept) ? '?' : bytes[i], out);
        i += is_c1;
    }
}

void print_name(FILE *out, const char *name)
{
    print_safely(out, name, strlen(name), false);
}

void print_error_va(const char *format, va_list arguments)
{
    char message[LONGEST_MESSAGE];
    vsnprintf(message, sizeof message, format, arguments);
    print_diagnostic(&(SaolDiagnostic){.severity = SAOL_ERROR, .message = message, .excerpt = ""});
}

Status print_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_error_va(format, arguments);
    va_end(arguments);
    return STATUS_FAILED;
}

void print_diagnostic(const SaolDiagnostic *diagnostic)
{
    static const struct {
        const char *word;
        Style style;
    } severities[] = {[SAOL_ERROR] = {"error", STYLE_RED},
                      [SAOL_WARNING] = {"warning", STYLE_YELLOW},
                      [SAOL_NOTE] = {"note", STYLE_CYAN}};
    const char *plain = style(STYLE_PLAIN);
    flockfile(stderr);
    status_line_clear();
    fprintf(stderr, "%s%s:", style(STYLE_BOLD), diagnostic->file ? diagnostic->file : "saol");
    if (diagnostic->line)
        fprintf(stderr, "%u:%u:", diagnostic->line, diagnostic->column);
    else if (diagnostic->file && diagnostic->offset != SAOL_WHOLE_FILE)
        fprintf(stderr, " byte %u:", diagnostic->offset);
    fprintf(stderr, " %s%s:%s ", style(severities[diagnostic->severity].style),
            severities[diagnostic->severity].word, plain);
    print_name(stderr, diagnostic->message);
    putc('\n', stderr);
    if (diagnostic->excerpt[0])
        fprintf(stderr, "%s\n%s%s%s\n", diagnostic->excerpt, style(STYLE_GREEN), diagnostic->caret,
                plain);
    funlockfile(stderr);
}

void status_line_clear(void)
{
    if (atomic_exchange(&status_is_shown, false)) {
        fputs("\r\033[K", stderr);
        fflush(stderr);
    }
}

bool status_line_is_due(void)
{
    double now = seconds_now();
    if (status_time == 0)
        status_time = now;
    if (now - status_time < STATUS_INTERVAL)
        return false;
    status_time = now;
    return terminal_is_interactive();
}

void status_line_show(const char *text)
{
    fprintf(stderr, "\r%s\033[K", text);
    fflush(stderr);
    status_is_shown = true;
}

TimeText time_text(double seconds)
{
    TimeText out;
    double tenths = floor(seconds * 10);
    snprintf(out.text, sizeof out.text, "%.0f:%04.1f", floor(tenths / 600), fmod(tenths, 600) / 10);
    return out;
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
