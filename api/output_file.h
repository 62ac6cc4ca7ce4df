/* A file that takes its name only once it is complete. Devices and pipes are written directly. */
#ifndef SAOL_API_OUTPUT_FILE_H
#define SAOL_API_OUTPUT_FILE_H

#include <limits.h>

#include "api/piece.h"

typedef struct OutputFile {
    const SaolPiece *piece;
    int descriptor;
    char name[PATH_MAX];      /* for messages */
    char target[PATH_MAX];    /* with links followed */
    char temporary[PATH_MAX]; /* "" if there is none */
} OutputFile;

/* Whether the path is standard output, a device or a pipe. */
bool output_is_stream(const char *path);

/* Whether the path may be written: it is no input of the piece. Reports if not. */
bool output_is_allowed(const SaolPiece *piece, const char *path);

/* Each reports why it gives false. After a successful opening, commit or discard. */
bool output_file_open(OutputFile *file, const SaolPiece *piece, const char *path);
bool output_file_commit(OutputFile *file);
void output_file_discard(OutputFile *file);

/* Reports "cannot write NAME: reason", and gives false. */
bool output_file_fail(const OutputFile *file, const char *reason);

#endif
