/* `saol render`: works out which files to write. Into a folder go all the sounds of a file. */
#include <limits.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/batch.h"
#include "cli/commands.h"
#include "cli/interrupt.h"
#include "cli/rendering.h"
#include "cli/terminal.h"

static bool join_path(char path[PATH_MAX], const char *folder, const char *name, const char *type)
{
    bool has_slash = folder[strlen(folder) - 1] == '/';
    if (snprintf(path, PATH_MAX, "%s%s%s%s%s", folder, has_slash ? "" : "/", name, type ? "." : "",
                 type ? type : "") < PATH_MAX)
        return true;
    print_error("the path of %s in %s is too long", name, folder);
    return false;
}

static const char *file_type(const Options *options)
{
    return options->type ? options->type : "wav";
}

static bool render_in_folder(Job *job, const char *folder, const char *name, double start)
{
    char path[PATH_MAX];
    if (job->options->each)
        saol_piece_set_option(job->piece, SAOL_OPTION_THREADS, 1);
    return saol_piece_compile(job->piece) && saol_piece_make_folder(job->piece, folder) &&
           join_path(path, folder, name, file_type(job->options)) && render_job(job, path, start);
}

static bool render_all_sounds(Job *whole, Words files, const char *folder)
{
    Options options = *whole->options;
    const char *name = NULL;
    bool succeeded = true;
    for (size_t i = 0;
         !interrupt_is_pending() && saol_piece_sound(whole->piece, i, &options.selector, &name);
         i++) {
        Job job;
        double start = seconds_now();
        bool rendered =
            job_open(&job, &options, files) && render_in_folder(&job, folder, name, start);
        succeeded &= job_close(&job, rendered) == STATUS_DONE;
    }
    return succeeded;
}

static Status render_to_folder(const Options *options, Words files, const char *name)
{
    Job job;
    double start = seconds_now();
    if (!job_open(&job, options, files))
        return job_close(&job, false);
    const char *selector = NULL, *sound = NULL;
    if (files.count > 1 || options->selector || !saol_piece_sound(job.piece, 1, &selector, &sound))
        return job_close(&job, render_in_folder(&job, options->output, name, start));

    char subfolder[PATH_MAX];
    if (strcmp(files.items[0], "-") == 0) {
        print_error("standard input holds several sounds; pick one with --select");
        return job_close(&job, false);
    }
    if (options->each && !join_path(subfolder, options->output, name, NULL))
        return job_close(&job, false);
    return job_close(&job,
                     render_all_sounds(&job, files, options->each ? subfolder : options->output));
}

static bool names_a_folder(const char *path)
{
    struct stat status;
    if (strcmp(path, "-") == 0)
        return false;
    if (stat(path, &status) == 0)
        return S_ISDIR(status.st_mode);
    const char *slash = strrchr(path, '/');
    return !strchr(slash ? slash : path, '.');
}

static Status check_folder_usage(const Options *options)
{
    const Command *command = options->command;
    char example[PATH_MAX];
    snprintf(example, sizeof example, "a.%s", file_type(options));
    const char *objection = saol_writer_objection(example, (SaolSampleFormat)options->format);
    if (objection)
        return usage_error(command, "%s", objection);
    if (options->plot)
        return usage_error(command, "--plot draws one sound, so -o must name a file");
    if (options->each && options->statistics)
        return usage_error(command, "--stats is about one piece, and does not go with --each");
    if (options->each && !names_a_folder(options->output) &&
        !saol_writer_objection(options->output, SAOL_S16))
        return usage_error(command, "with --each, -o names a folder");
    return STATUS_DONE;
}

static Status check_file_usage(const Options *options)
{
    const Command *command = options->command;
    const char *objection =
        saol_writer_objection(options->output, (SaolSampleFormat)options->format);
    const char *plot_type = options->plot ? strrchr(options->plot, '.') : ".png";
    if (objection)
        return usage_error(command, "cannot write %s: %s", options->output, objection);
    if (options->type)
        return usage_error(command, "--type is for a folder; a file's type is its extension");
    if (!plot_type || strcasecmp(plot_type, ".png") != 0)
        return usage_error(command, "--plot writes PNG, so its name must end in .png");
    if (strcmp(options->output, "-") == 0 && isatty(STDOUT_FILENO))
        return usage_error(command,
                           "sound is not written to a terminal; redirect it, or name a file");
    return STATUS_DONE;
}

Status command_render(const Options *options)
{
    bool to_folder = options->each || names_a_folder(options->output);
    Status status = to_folder ? check_folder_usage(options) : check_file_usage(options);
    if (status != STATUS_DONE)
        return status;
    if (options->each)
        return batch_run(options, render_to_folder, "rendered");
    if (to_folder)
        return render_to_folder(options, options->files, path_stem(options->files.items[0]).text);

    Job job;
    double start = seconds_now();
    bool succeeded =
        job_open(&job, options, options->files) && render_job(&job, options->output, start);
    return job_close(&job, succeeded);
}
