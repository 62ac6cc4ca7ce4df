/* `saol check`: diagnostics only, for people or, as JSON, for editors. */
#include "cli/commands.h"
#include "cli/job.h"

/* The library's strings are valid UTF-8. */
static void print_json_string(const char *text)
{
    putchar('"');
    for (; *text; text++)
        if (*text == '"' || *text == '\\')
            printf("\\%c", *text);
        else if ((unsigned char)*text < ' ')
            printf("\\u%04x", (unsigned)*text);
        else
            putchar(*text);
    putchar('"');
}

static void print_json_diagnostic(const SaolDiagnostic *diagnostic)
{
    static const char *const severities[] = {
        [SAOL_ERROR] = "error", [SAOL_WARNING] = "warning", [SAOL_NOTE] = "note"};
    printf("{\"severity\": \"%s\"", severities[diagnostic->severity]);
    if (diagnostic->file) {
        fputs(", \"file\": ", stdout);
        print_json_string(diagnostic->file);
    }
    if (diagnostic->line)
        printf(", \"line\": %u, \"column\": %u, \"length\": %u", diagnostic->line,
               diagnostic->column, diagnostic->length);
    else if (diagnostic->offset != SAOL_WHOLE_FILE)
        printf(", \"offset\": %u", diagnostic->offset);
    fputs(", \"message\": ", stdout);
    print_json_string(diagnostic->message);
    putchar('}');
}

static void print_json(Job *job, bool succeeded)
{
    printf("{\"ok\": %s, \"diagnostics\": [", succeeded ? "true" : "false");
    SaolDiagnostic diagnostic;
    for (; saol_piece_diagnostic(job->piece, job->shown, &diagnostic); job->shown++) {
        fputs(job->shown ? ",\n  " : "\n  ", stdout);
        print_json_diagnostic(&diagnostic);
    }
    puts(job->shown ? "\n]}" : "]}");
}

Status command_check(const Options *options)
{
    Job job;
    bool succeeded = job_open(&job, options, options->files) && saol_piece_check(job.piece);
    if (options->json && job.piece)
        print_json(&job, succeeded);
    return job_close(&job, succeeded);
}
