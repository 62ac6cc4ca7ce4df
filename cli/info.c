/* `saol info`: what files hold, or the bytecode that they compile to. */
#include <string.h>

#include "cli/commands.h"
#include "cli/job.h"
#include "cli/terminal.h"

Status command_info(const Options *options)
{
    if (options->json && options->bytecode)
        return usage_error(options->command, "--bytecode has no JSON form");
    Job job;
    const char *text = NULL;
    if (job_open(&job, options, options->files))
        text = options->bytecode ? saol_piece_disassemble(job.piece)
                                 : saol_piece_describe(job.piece, options->json);
    job_report(&job);
    if (text)
        print_safely(stdout, text, strlen(text), true);
    return job_close(&job, text != NULL);
}
