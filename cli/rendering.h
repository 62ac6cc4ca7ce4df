/* One piece into one sound file, with progress, a plot and a closing line. */
#ifndef SAOL_CLI_RENDERING_H
#define SAOL_CLI_RENDERING_H

#include "cli/job.h"

/* `start` is when work on the job began. */
bool render_job(Job *job, const char *path, double start);

#endif
