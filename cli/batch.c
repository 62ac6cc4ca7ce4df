/* Sorting the files by name brings together an orchestra and its score, which make one piece, and
 * files of one name from different folders, whose outputs are told apart as NAME and NAME~2. */
#include "cli/batch.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/interrupt.h"
#include "cli/terminal.h"

enum { MOST_WORKERS = 256, SUFFIX_BYTES = 24, LINE_BYTES = 80, MOST_FAILURES_LISTED = 10 };

typedef struct Task {
    const char *files[2];
    size_t file_count, place;
    char name[LONGEST_STEM + SUFFIX_BYTES];
    bool has_failed;
} Task;

typedef struct Batch {
    const Options *options;
    BatchWork *work;
    Task *tasks;
    size_t count;
    atomic_size_t next, done, failed;
} Batch;

Stem path_stem(const char *path)
{
    size_t end = strlen(path);
    while (end > 1 && path[end - 1] == '/')
        end--;
    const char *slash = memrchr(path, '/', end), *start = slash ? slash + 1 : path;
    const char *dot = memrchr(start, '.', (size_t)(path + end - start));
    Stem stem = {"stdin"};
    if (strcmp(path, "-") != 0)
        snprintf(stem.text, sizeof stem.text, "%.*s",
                 (int)((dot && dot > start ? dot : path + end) - start), start);
    return stem;
}

static int compare_tasks(const void *left, const void *right)
{
    const Task *a = left, *b = right;
    int order = strcmp(a->name, b->name);
    return order ? order : (a->place > b->place) - (a->place < b->place);
}

static bool is_score_of(const char *score, const char *orchestra)
{
    const char *dot = strrchr(orchestra, '.');
    size_t length = dot ? (size_t)(dot - orchestra) : 0;
    return dot && strcasecmp(dot, ".saol") == 0 && strncmp(score, orchestra, length) == 0 &&
           strcasecmp(score + length, ".sasl") == 0;
}

/* Joins the task to an earlier one of its name if they are an orchestra and its score. */
static bool join_earlier(Task *first, const Task *end, const Task *task)
{
    for (Task *earlier = first; earlier < end; earlier++) {
        const char *a = earlier->files[0], *b = task->files[0];
        if (earlier->file_count == 1 && (is_score_of(a, b) || is_score_of(b, a))) {
            earlier->files[earlier->file_count++] = b;
            return true;
        }
    }
    return false;
}

/* A name that has a tilde of its own is always numbered, so it cannot meet a numbered one. */
static void name_task(Task *task, size_t ordinal)
{
    size_t length = strlen(task->name);
    if (ordinal > 1 || strchr(task->name, '~'))
        snprintf(task->name + length, sizeof task->name - length, "~%zu", ordinal);
}

static void plan(Batch *batch, Words files)
{
    Task *tasks = batch->tasks;
    for (size_t i = 0; i < files.count; i++) {
        tasks[i] = (Task){.files = {files.items[i]}, .file_count = 1, .place = i};
        snprintf(tasks[i].name, sizeof tasks[i].name, "%s", path_stem(files.items[i]).text);
    }
    qsort(tasks, files.count, sizeof *tasks, compare_tasks);

    size_t first = 0;
    char group[sizeof tasks->name] = "";
    for (size_t i = 0; i < files.count; i++) {
        Task task = tasks[i];
        if (strcmp(task.name, group) != 0) {
            memcpy(group, task.name, sizeof group);
            first = batch->count;
        }
        if (join_earlier(tasks + first, tasks + batch->count, &task))
            continue;
        name_task(&task, batch->count - first + 1);
        tasks[batch->count++] = task;
    }
}

static bool run_next(Batch *batch)
{
    size_t index = batch->next++;
    if (index >= batch->count || interrupt_is_pending())
        return false;
    Task *task = &batch->tasks[index];
    Words files = {task->files, task->file_count};
    task->has_failed = batch->work(batch->options, files, task->name) != STATUS_DONE;
    batch->failed += task->has_failed;
    batch->done++;
    return true;
}

static void *run_worker(void *batch)
{
    while (run_next(batch))
        continue;
    return NULL;
}

static size_t worker_count(const Batch *batch)
{
    const char *asked = options_setting(batch->options, "threads");
    size_t count = asked ? (size_t)strtod(asked, NULL) : 0;
    cpu_set_t cores;
    if (!count)
        count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
    if (count > batch->count)
        count = batch->count;
    return count < MOST_WORKERS ? count : MOST_WORKERS;
}

static void run_all(Batch *batch)
{
    pthread_t helpers[MOST_WORKERS];
    size_t helper_count = 0, wanted = worker_count(batch);
    while (helper_count + 1 < wanted &&
           pthread_create(&helpers[helper_count], NULL, run_worker, batch) == 0)
        helper_count++;
    while (run_next(batch)) {
        if (!batch->options->quiet && status_line_is_due()) {
            char line[LINE_BYTES];
            snprintf(line, sizeof line, "%zu of %zu", (size_t)batch->done, batch->count);
            status_line_show(line);
        }
    }
    for (size_t i = 0; i < helper_count; i++)
        pthread_join(helpers[i], NULL);
    status_line_clear();
}

static void print_summary(const Batch *batch, const char *verb, double seconds)
{
    size_t failed = batch->failed, listed = 0;
    fprintf(stderr, "%zu of %zu %s in %.2f s", batch->done - failed, batch->count, verb, seconds);
    if (failed)
        fprintf(stderr, "; %zu failed:", failed);
    for (size_t i = 0; i < batch->count && listed < MOST_FAILURES_LISTED; i++) {
        if (batch->tasks[i].has_failed) {
            putc(' ', stderr);
            print_name(stderr, batch->tasks[i].files[0]);
            listed++;
        }
    }
    fputs(listed < failed ? " ...\n" : "\n", stderr);
}

Status batch_run(const Options *options, BatchWork *work, const char *verb)
{
    Batch batch = {
        .options = options, .work = work, .tasks = calloc(options->files.count, sizeof(Task))};
    if (!batch.tasks)
        return print_error("out of memory");
    double start = seconds_now();
    plan(&batch, options->files);
    interrupt_catch();
    run_all(&batch);
    if (!options->quiet || batch.failed)
        print_summary(&batch, verb, seconds_now() - start);
    free(batch.tasks);
    return batch.failed || batch.done < batch.count ? STATUS_FAILED : STATUS_DONE;
}
