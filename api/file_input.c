/* Reads files, pipes and folders within the input limit. */
#include "api/file_input.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/buffer.h"
#include "support/text.h"

enum {
    READ_BYTES = 64 * 1024,
    MAPPED_BYTES = 4 << 20, /* of a large bank, a song reads only a few pages */
    DEEPEST_FOLDER = 8,
    MOST_FOLDER_ENTRIES = 100000,
};

bool path_is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *path_as_input_name(const char *path)
{
    return path_is_standard_stream(path) ? "<stdin>" : path;
}

static void report_unreadable(SaolPiece *piece, const char *path, Position named_at)
{
    report_error(piece->diagnostics, named_at, "cannot read %s: %s", path_as_input_name(path),
                 strerror(errno));
}

static void close_descriptor(void *descriptor)
{
    close(*(const int *)descriptor);
}

int piece_open_file(SaolPiece *piece, Arena *owner, const char *path, Position named_at)
{
    int *descriptor = ARENA_NEW(owner, int);
    *descriptor = path_is_standard_stream(path) ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    struct stat status;
    if (*descriptor < 0 || fstat(*descriptor, &status) != 0) {
        report_unreadable(piece, path, named_at);
        return -1;
    }
    arena_defer(owner, close_descriptor, descriptor);
    if (S_ISDIR(status.st_mode)) {
        errno = EISDIR;
        report_unreadable(piece, path, named_at);
        return -1;
    }
    if (S_ISREG(status.st_mode))
        LIST_PUSH(piece->arena, &piece->files,
                  (FileIdentity){arena_string(piece->arena, path), status.st_dev, status.st_ino});
    return *descriptor;
}

static const Source *refuse_size(SaolPiece *piece, const char *path, Position named_at)
{
    report_error(piece->diagnostics, named_at, "%s is larger than %zu bytes (--limit input)",
                 path_as_input_name(path), piece->limits.input_bytes);
    return NULL;
}

static void unmap_source(void *context)
{
    const Source *source = context;
    munmap((void *)source->bytes, source->size);
}

static const Source *map_file(Arena *arena, int descriptor, const char *name, size_t size)
{
    Source *source = source_binary(arena, name, NULL, size);
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (bytes == MAP_FAILED)
        return NULL;
    source->bytes = bytes;
    arena_defer(arena, unmap_source, source);
    return source;
}

static const Source *read_descriptor(SaolPiece *piece, int descriptor, const char *path,
                                     Position named_at)
{
    struct stat status;
    off_t size = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
    if ((uint64_t)size > piece->limits.input_bytes)
        return refuse_size(piece, path, named_at);
    const Source *mapped = NULL;
    if (size >= MAPPED_BYTES && !path_is_standard_stream(path))
        mapped = map_file(piece->arena, descriptor, path, (size_t)size);
    if (mapped)
        return mapped;

    Buffer contents = {.arena = piece->arena};
    size_t step = size > 0 && size < READ_BYTES ? (size_t)size + 1 : READ_BYTES;
    for (ssize_t got = 1; got != 0;) {
        got = read(descriptor, buffer_extend(&contents, step), step);
        if (got < 0 && errno != EINTR) {
            report_unreadable(piece, path, named_at);
            return NULL;
        }
        buffer_truncate(&contents, contents.size - step + (got > 0 ? (size_t)got : 0));
        if (contents.size > piece->limits.input_bytes)
            return refuse_size(piece, path, named_at);
    }
    return source_binary(piece->arena, path_as_input_name(path), contents.bytes, contents.size);
}

const Source *piece_read_file(SaolPiece *piece, const char *path, Position named_at)
{
    Arena *scratch = arena_child(piece->arena);
    int descriptor = piece_open_file(piece, scratch, path, named_at);
    const Source *source =
        descriptor < 0 ? NULL : read_descriptor(piece, descriptor, path, named_at);
    arena_free(scratch);
    return source;
}

typedef struct FolderWalk {
    SaolPiece *piece;
    Input *input;
    const char *extension;
    size_t root_length;
    size_t entries;
} FolderWalk;

static void close_folder(void *folder)
{
    closedir(folder);
}

static bool walk_folder(FolderWalk *walk, const char *path, int depth);

/* Links are not followed, so a walk stays inside its folder. */
static bool walk_entry(FolderWalk *walk, const char *path, int depth)
{
    Arena *arena = walk->piece->arena;
    struct stat status;
    if (++walk->entries > MOST_FOLDER_ENTRIES)
        return piece_fail(walk->piece, "%s holds over %d files, so it is not a cartridge",
                          walk->input->source->name, MOST_FOLDER_ENTRIES);
    if (lstat(path, &status) != 0)
        return true;
    if (S_ISDIR(status.st_mode))
        return depth == DEEPEST_FOLDER || walk_folder(walk, path, depth + 1);
    if (!S_ISREG(status.st_mode) || !text_ends_with_folded(path, walk->extension))
        return true;
    const Source *file = piece_read_file(walk->piece, path, (Position){0});
    if (file)
        LIST_PUSH(arena, &walk->input->members,
                  source_binary(arena, path + walk->root_length + 1, file->bytes, file->size));
    return file != NULL;
}

static bool walk_folder(FolderWalk *walk, const char *path, int depth)
{
    Arena *scratch = arena_child(walk->piece->arena);
    DIR *folder = opendir(path);
    bool succeeded = folder != NULL;
    if (folder)
        arena_defer(scratch, close_folder, folder);
    else
        report_unreadable(walk->piece, path, (Position){0});
    for (const struct dirent *entry = NULL; succeeded && (entry = readdir(folder));)
        if (entry->d_name[0] != '.')
            succeeded =
                walk_entry(walk, arena_format(scratch, "%s/%s", path, entry->d_name), depth);
    arena_free(scratch);
    return succeeded;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp((*(const Source *const *)a)->name, (*(const Source *const *)b)->name);
}

bool piece_read_folder(SaolPiece *piece, const char *path, const char *extension, Input *input)
{
    FolderWalk walk = {piece, input, extension, strlen(path), 0};
    if (!walk_folder(&walk, path, 0))
        return false;
    if (!input->members.count)
        return piece_fail(piece, "%s is a folder, and not a cartridge: it holds no %s file", path,
                          extension);
    qsort(input->members.items, input->members.count, sizeof(const Source *), compare_names);
    return true;
}
