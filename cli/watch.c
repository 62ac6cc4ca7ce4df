/* Polls, which works on every file system and with editors that save by renaming. */
#include "cli/watch.h"

#include <sys/stat.h>

static uint64_t add_file(uint64_t sum, const char *path)
{
    struct stat status = {0};
    stat(path, &status);
    const uint64_t parts[] = {status.st_ino, (uint64_t)status.st_size,
                              (uint64_t)status.st_mtim.tv_sec, (uint64_t)status.st_mtim.tv_nsec};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        sum = (sum ^ parts[i]) * 0x100000001B3; /* the prime of FNV-1a */
    return sum;
}

static uint64_t sum_of_named(Words files)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < files.count; i++)
        sum = add_file(sum, files.items[i]);
    return sum;
}

static uint64_t sum_of_found(const SaolPiece *piece)
{
    uint64_t sum = 0;
    for (size_t i = 0; piece && saol_piece_path(piece, i); i++)
        sum = add_file(sum, saol_piece_path(piece, i));
    return sum;
}

Watch watch_begin(Words files)
{
    return (Watch){.files = files, .named = sum_of_named(files)};
}

void watch_follow(Watch *watch, const SaolPiece *piece)
{
    watch->found = sum_of_found(piece);
}

bool watch_has_changed(Watch *watch, const SaolPiece *piece)
{
    uint64_t named = sum_of_named(watch->files), found = sum_of_found(piece);
    bool was_settling = watch->is_settling;
    watch->is_settling = named != watch->named || found != watch->found;
    watch->named = named;
    watch->found = found;
    return was_settling && !watch->is_settling;
}
