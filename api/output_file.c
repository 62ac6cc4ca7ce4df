/* The temporary file lies beside its target, since a rename cannot cross file systems. */
#include "api/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/file_input.h"
#include "support/text.h"

enum { NAMING_ATTEMPTS = 4096, NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777 };

bool output_file_fail(const OutputFile *file, const char *reason)
{
    return piece_fail(file->piece, "cannot write %s: %s", file->name, reason);
}

bool output_is_stream(const char *path)
{
    struct stat status;
    return path_is_standard_stream(path) ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

bool output_is_allowed(const SaolPiece *piece, const char *path)
{
    struct stat status;
    if ((path_is_standard_stream(path) ? fstat(STDOUT_FILENO, &status) : stat(path, &status)) != 0)
        return true;
    for (size_t i = 0; i < piece->files.count; i++) {
        const FileIdentity *input = &piece->files.items[i];
        if (input->device == status.st_dev && input->inode == status.st_ino)
            return piece_fail(piece, "%s is an input, and will not be overwritten",
                              path_as_input_name(input->path));
    }
    return true;
}

static int create_temporary(OutputFile *file)
{
    const char *slash = strrchr(file->target, '/');
    int folder_length = slash ? (int)(slash + 1 - file->target) : 0;
    for (unsigned attempt = 0; attempt < NAMING_ATTEMPTS; attempt++) {
        if (text_format(file->temporary, sizeof file->temporary, "%.*s.saol-%ld-%u.part",
                        folder_length, file->target, (long)getpid(),
                        attempt) >= sizeof file->temporary) {
            errno = ENAMETOOLONG;
            break;
        }
        int descriptor =
            open(file->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
    return -1;
}

/* The new file takes the place and the permissions of the old, unless that is read-only. */
static int create_replacement(OutputFile *file, const char *path)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && S_ISDIR(old.st_mode)) {
        errno = EISDIR;
        return -1;
    }
    if (exists ? access(path, W_OK) != 0 || !realpath(path, file->target) : errno != ENOENT)
        return -1;
    int descriptor = create_temporary(file);
    if (descriptor >= 0 && exists)
        (void)fchmod(descriptor, old.st_mode & PERMISSION_BITS);
    return descriptor;
}

bool output_file_open(OutputFile *file, const SaolPiece *piece, const char *path)
{
    bool is_standard = path_is_standard_stream(path);
    *file = (OutputFile){.piece = piece, .descriptor = -1};
    text_format(file->name, sizeof file->name, "%s", is_standard ? "to standard output" : path);
    text_format(file->target, sizeof file->target, "%s", path);
    if (!output_is_allowed(piece, path))
        return false;
    if (is_standard)
        file->descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    else if (output_is_stream(path))
        file->descriptor = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    else
        file->descriptor = create_replacement(file, path);
    return file->descriptor >= 0 || output_file_fail(file, strerror(errno));
}

bool output_file_commit(OutputFile *file)
{
    bool closed = close(file->descriptor) == 0;
    file->descriptor = -1;
    if (closed && (!file->temporary[0] || rename(file->temporary, file->target) == 0))
        return true;
    output_file_fail(file, strerror(errno));
    output_file_discard(file);
    return false;
}

void output_file_discard(OutputFile *file)
{
    if (file->descriptor >= 0)
        close(file->descriptor);
    if (file->temporary[0])
        unlink(file->temporary);
}
