/* Installs into a scratch folder, and uses the result as a user would. */
#include "tests/api/sounds.h"

static const char staged[] = "unset SAOL_MODULE_PATH\n"
                             "pc=$(find \"$PWD/stage\" -name saol.pc); lib=$(dirname \"$(find "
                             "\"$PWD/stage\" -name libsaol.so)\")\n"
                             "include=$(dirname \"$(find \"$PWD/stage\" -name saol.h)\")\n"
                             "flags() { pkg-config --define-variable=libdir=\"$lib\" "
                             "--define-variable=includedir=\"$include\" \"$@\" \"$pc\"; }\n";

static const char *run_staged(const char *command)
{
    CommandResult result = test_command("%s%s", staged, command);
    CHECK_THAT(result.status == 0, "%s\n%s", command, result.errors);
    return result.output;
}

/* The example's first note is 440 Hz, and lasts 11025 frames before the second joins it. */
static void check_first_note(const char *name)
{
    size_t size = 0, crossings = 0;
    const float *samples = (const void *)test_read_file(test_scratch_path(name), &size);
    REQUIRE(size == 2 * 44100 * sizeof(float));
    for (size_t i = 1; i < 11025; i++)
        crossings += samples[i - 1] > 0 && samples[i] <= 0;
    CHECK_EQUAL(crossings, 110);
}

TEST(the_installed_command_and_libraries_work)
{
    CommandResult result = test_command("MAKEFLAGS= make -s -C '%s' install DESTDIR=\"$PWD/stage\"",
                                        test_build_path(""));
    if (result.status != 0)
        test_abandon(__FILE__, __LINE__, result.errors);

    CHECK_TEXT(run_staged("$(find stage -path '*/bin/saol') --version"),
               test_command("saol --version").output);
    CHECK_TEXT(
        run_staged(
            "find stage -name saol.1 -o -name saol.vim -o -path '*completions/saol' | wc -l"),
        "4\n");

    run_staged(
        "${CC:-cc} $CFLAGS \"$SOURCE/examples/embed.c\" $(flags --cflags --libs) -o shared &&\n"
        "LD_LIBRARY_PATH=$lib ./shared >shared.raw");
    check_first_note("shared.raw");
    run_staged(
        "${CC:-cc} $CFLAGS \"$SOURCE/examples/embed.c\" $(flags --cflags) \"$lib/libsaol.a\" \\\n"
        "$(pkg-config --libs $(flags --print-requires-private)) -lm -o static && ./static "
        ">static.raw");
    check_first_note("static.raw");

    write_text("host.cpp", "#include <saol.h>\nint main() { return !saol_version(); }\n");
    run_staged("${CXX:-c++} $CFLAGS -Wall -Wextra -pedantic -Werror host.cpp $(flags --cflags "
               "--libs) -o host");

    const char *exported = "| awk 'NF == 3 { print $3 }' | grep -v '^__odr_asan' | sort";
    const char *declared = run_staged("grep -oE '^[A-Za-z].*saol_[a-z_]+\\(' \"$include/saol.h\" | "
                                      "grep -oE 'saol_[a-z_]+' | sort");
    CHECK_CONTAINS(declared, "saol_player_render\n");
    CHECK_TEXT(run_staged(arena_format(test_arena(), "nm -D --defined-only \"$lib/libsaol.so\" %s",
                                       exported)),
               declared);
    CHECK_TEXT(run_staged(arena_format(test_arena(), "nm -g --defined-only \"$lib/libsaol.a\" %s",
                                       exported)),
               declared);
}
