/* --each: every file as a piece of its own, on all cores. */
#ifndef SAOL_CLI_BATCH_H
#define SAOL_CLI_BATCH_H

#include "cli/options.h"

/* `name` is for what it writes, and no other piece of the batch has it. */
typedef Status BatchWork(const Options *options, Words files, const char *name);

/* Goes on past a piece that fails, and ends with a summary, in which `verb` is "rendered". */
Status batch_run(const Options *options, BatchWork *work, const char *verb);

enum { LONGEST_STEM = 200 };

/* A file's name without its folders and extension. */
typedef struct Stem {
    char text[LONGEST_STEM + 1];
} Stem;
Stem path_stem(const char *path);

#endif
