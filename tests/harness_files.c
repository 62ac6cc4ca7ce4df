/* Files, scratch folders and commands for tests. */
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "support/buffer.h"
#include "tests/harness.h"

enum { OPEN_FOLDERS = 16 };

static char *scratch_folder;

const char *test_source_path(const char *relative)
{
    return arena_format(test_arena(), "%s/%s", SOURCE_FOLDER, relative);
}

const char *test_build_path(const char *relative)
{
    return arena_format(test_arena(), "%s/%s", BUILD_FOLDER, relative);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void *folder)
{
    nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    scratch_folder = NULL;
}

const char *test_scratch_path(const char *name)
{
    if (!scratch_folder) {
        const char *parent = getenv("TMPDIR");
        char *folder = arena_format(test_arena(), "%s/saol-test-XXXXXX", parent ? parent : "/tmp");
        REQUIRE(mkdtemp(folder));
        scratch_folder = folder;
        arena_defer(test_arena(), remove_scratch, folder);
    }
    return arena_format(test_arena(), "%s/%s", scratch_folder, name);
}

char *test_read_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        test_abandon(__FILE__, __LINE__, arena_format(test_arena(), "the file %s", path));
    Buffer contents = {.arena = test_arena()};
    buffer_extend(&contents, 0);
    char block[BUFSIZ];
    for (size_t got = 0; (got = fread(block, 1, sizeof block, file)) > 0;)
        buffer_append(&contents, block, got);
    fclose(file);
    if (size)
        *size = contents.size;
    return (char *)contents.bytes;
}

const char *test_write_file(const char *name, const void *bytes, size_t size)
{
    const char *path = test_scratch_path(name);
    FILE *file = fopen(path, "wb");
    REQUIRE(file);
    bool written = fwrite(bytes, 1, size, file) == size;
    REQUIRE(fclose(file) == 0 && written);
    return path;
}

CommandResult test_command(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *command = arena_vformat(test_arena(), format, arguments);
    va_end(arguments);

    const char *script = arena_format(
        test_arena(),
        "export PATH='%s':\"$PATH\" SOURCE='%s'; cd '%s' && (%s\n) </dev/null >.output 2>.errors",
        BUILD_FOLDER, SOURCE_FOLDER, test_scratch_path(""), command);
    int status = system(script);
    CommandResult result = {.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1};
    result.output = test_read_file(test_scratch_path(".output"), &result.output_size);
    result.errors = test_read_file(test_scratch_path(".errors"), NULL);
    return result;
}
