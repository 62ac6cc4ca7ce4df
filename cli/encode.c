/* `saol encode`: a piece as one bitstream. */
#include <string.h>
#include <unistd.h>

#include "cli/commands.h"
#include "cli/interrupt.h"
#include "cli/job.h"
#include "cli/terminal.h"

static bool save_stream(Job *job)
{
    const Options *options = job->options;
    const SaolProduct *stream = saol_piece_product(job->piece, 0);
    interrupt_catch();
    if (!saol_piece_save(job->piece, options->output, stream->bytes, stream->size))
        return false;
    job_report(job);
    if (!options->quiet && strcmp(options->output, "-") != 0) {
        print_name(stderr, options->output);
        fprintf(stderr, ": %zu bytes\n", stream->size);
    }
    return true;
}

Status command_encode(const Options *options)
{
    if (strcmp(options->output, "-") == 0 && isatty(STDOUT_FILENO))
        return usage_error(options->command, "a bitstream is not for a terminal; redirect it");
    unsigned flags =
        (options->strip ? SAOL_ENCODE_STRIP : 0U) | (options->stream ? SAOL_ENCODE_STREAM : 0U);
    Job job;
    bool succeeded = job_open(&job, options, options->files) &&
                     saol_piece_encode(job.piece, (SaolContainer)options->container, flags) &&
                     save_stream(&job);
    return job_close(&job, succeeded);
}
