/* `saol decode`: a bitstream as text, with the files that it carries. */
#include "cli/commands.h"
#include "cli/job.h"

Status command_decode(const Options *options)
{
    if (options->files.count > 1)
        return usage_error(options->command, "decode takes one bitstream at a time");
    Job job;
    bool succeeded = job_open(&job, options, options->files) && saol_piece_decode(job.piece) &&
                     job_save_products(&job);
    return job_close(&job, succeeded);
}
