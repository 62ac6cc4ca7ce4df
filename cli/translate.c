/* `saol translate`: a legacy sound as SAOL and SASL text. */
#include "cli/batch.h"
#include "cli/commands.h"
#include "cli/job.h"

static Status translate_piece(const Options *options, Words files, const char *name)
{
    Job job;
    bool succeeded = job_open(&job, options, files) && saol_piece_translate(job.piece, name) &&
                     job_save_products(&job);
    return job_close(&job, succeeded);
}

Status command_translate(const Options *options)
{
    return options->each ? batch_run(options, translate_piece, "translated")
                         : translate_piece(options, options->files, NULL);
}
