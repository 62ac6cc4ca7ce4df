/* Runs the commands that the documents show, and holds their lists of options to the help.
 *
 * A block of SAOL or SASL whose first line is "// NAME" becomes the file NAME, and an `sh` block is
 * run. With no sound card to count on, the options of `saol play` are only parsed. */
#include <string.h>

#include "tests/api/sounds.h"

static const char preamble[] =
    "set -e\n"
    "[ -e examples ] || cp -R \"$SOURCE/examples\" . && chmod -R u+w examples; mkdir -p scripts\n"
    "printf '#!/bin/sh\\nexec saol \"$@\"\\n' >scripts/run; echo : >scripts/test; chmod +x "
    "scripts/*\n"
    "saol() { if [ \"$1\" = play ]; then command saol \"$@\" --help; else command saol \"$@\"; fi; "
    "}\n";

/* Gives the number of commands blocks run. */
static size_t run_document(const char *name)
{
    size_t count = 0;
    const char *text = test_read_file(test_source_path(name), NULL);
    for (const char *fence = strstr(text, "\n```"); fence; fence = strstr(fence + 1, "\n```")) {
        const char *language = fence + strlen("\n```"), *body = strchr(language, '\n');
        fence = body ? strstr(body, "\n```") : NULL;
        REQUIRE(fence);
        const char *block = arena_substring(test_arena(), body + 1, (size_t)(fence - body));
        if (strncmp(language, "sh\n", 3) == 0) {
            CommandResult result = test_command("%s%s", preamble, block);
            CHECK_THAT(result.status == 0 && !strstr(result.errors, "warning") &&
                           !strstr(result.errors, "silent"),
                       "%s:\n%s%s", name, block, result.errors);
            count++;
        } else if (strncmp(language, "sa", 2) == 0 && strncmp(block, "// ", 3) == 0) {
            write_text(arena_substring(test_arena(), block + 3, strcspn(block + 3, "\n")), block);
        }
    }
    return count;
}

TEST(the_readmes_commands_work)
{
    CHECK(run_document("README.md") >= 2);
}

TEST(the_tutorials_commands_work)
{
    CHECK(run_document("docs/tutorial.md") >= 5);
}

TEST(the_command_line_pages_commands_work)
{
    CHECK(run_document("docs/command-line.md") >= 2);
}

TEST(the_manuals_name_every_option)
{
    const char *options =
        test_command(
            "for command in $(saol --help | awk '/^  [a-z]+ +[A-Z]/ { print $1 }'); do\n"
            "  saol $command --help; done | awk '/^  --/ { print $1 }' | sort -u | tee options")
            .output;
    REQUIRE(strstr(options, "--duration\n") && strstr(options, "--watch\n"));
    const char *pages[] = {"docs/command-line.md", "docs/saol.1"};
    for (size_t i = 0; i < COUNT_OF(pages); i++)
        CHECK_TEXT(
            test_command(
                "sed 's/\\\\f.//g; s/\\\\//g' \"$SOURCE/%s\" | grep -oE -- '--[a-z-]+' | sort -u "
                "| comm -13 - options",
                pages[i])
                .output,
            "");
}

TEST(links_between_pages_lead_somewhere)
{
    CommandResult result = test_command(
        "cd \"$SOURCE\"; for page in README.md docs/*.md; do\n"
        "  grep -oE '\\]\\([a-z./-]+[a-z][)#]' $page | tr -d '])(#' | while read -r link; do\n"
        "    [ -e \"$(dirname $page)/$link\" ] || echo \"$page: $link\"; done; done\n"
        "for page in docs/*.md; do grep -qF \"($page)\" README.md || echo \"unlisted: $page\"; "
        "done");
    CHECK_TEXT(result.output, "");
}

static const char *completions(const char *line)
{
    return test_command("bash -c '. \"$SOURCE/editors/saol.bash\"; COMP_WORDS=(%s)\n"
                        "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _saol; echo ${COMPREPLY[@]}'",
                        line)
        .output;
}

TEST(bash_completes_commands_options_and_values)
{
    CHECK_TEXT(completions("saol ren"), "render\n");
    CHECK_TEXT(completions("saol render --du"), "--duration\n");
    CHECK_TEXT(completions("saol check --du"), "\n");
    CHECK_TEXT(completions("saol render --format s"), "s16 s24\n");
}
