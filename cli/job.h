/* A piece as the command line describes it, and its diagnostics as they come. */
#ifndef SAOL_CLI_JOB_H
#define SAOL_CLI_JOB_H

#include "cli/options.h"

typedef struct Job {
    const Options *options;
    SaolPiece *piece;  /* NULL if memory ran out at once */
    SaolReader *input; /* or NULL */
    size_t shown;      /* diagnostics */
} Job;

/* Reads the files, and compiles nothing yet. Close the job whatever this gives. */
bool job_open(Job *job, const Options *options, Words files);

/* A player that reads the job's input and prints to `printed`; or NULL. */
SaolPlayer *job_player(Job *job, FILE *printed);

/* Writes the piece's products into the output folder, and names them. */
bool job_save_products(Job *job);

/* Prints the diagnostics that are new. */
void job_report(Job *job);

/* Reports, and gives the status that goes with `succeeded`. */
Status job_close(Job *job, bool succeeded);

/* The lines of --stats. */
void job_print_statistics(const Job *job, const SaolPlayer *player, double compile_seconds,
                          double render_seconds);

#endif
