/* Reads files into a piece, and remembers which, so that none is overwritten. These run inside
 * piece_try, and report at `named_at` why they fail. */
#ifndef SAOL_API_FILE_INPUT_H
#define SAOL_API_FILE_INPUT_H

#include "api/piece.h"

bool path_is_standard_stream(const char *path);

/* "<stdin>" for "-", else the path. */
const char *path_as_input_name(const char *path);

/* A descriptor that is closed with `owner`, or -1. */
int piece_open_file(SaolPiece *piece, Arena *owner, const char *path, Position named_at);

const Source *piece_read_file(SaolPiece *piece, const char *path, Position named_at);

/* Reads the files in and under a folder that end in `extension`, as the members of an input. */
bool piece_read_folder(SaolPiece *piece, const char *path, const char *extension, Input *input);

#endif
