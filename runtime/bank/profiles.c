/* Puts the built-in orchestras together from their embedded files. */
#include "runtime/bank/profiles.h"

#include <unistd.h>

#include "support/buffer.h"
#include "support/embedded.h"

#define ORCHESTRAS "runtime/bank/orchestra/"

static void append_files(Buffer *text, const char *prefix)
{
    for (const EmbeddedFile *file = embedded_next(prefix, NULL); file;
         file = embedded_next(prefix, file)) {
        buffer_format(text, "# 1 \"%s\"\n", file->path);
        buffer_append(text, file->text, file->size);
    }
}

Source *profile_orchestra(Arena *arena, MidiProfile profile)
{
    Buffer text = {.arena = arena};
    append_files(&text, profile == PROFILE_BANK ? ORCHESTRAS "bank.saol" : ORCHESTRAS "general/");
    append_files(&text, ORCHESTRAS "effects.saol");
    return source_text(arena, "built-in orchestra", text.bytes, text.size);
}

const char *default_bank_path(void)
{
    static const char *const places[] = {
        "/usr/share/sounds/sf2/default-GM.sf2", /* Debian and Ubuntu */
        "/usr/share/soundfonts/default.sf2",    /* Fedora and Arch */
        "/usr/local/share/soundfonts/default.sf2",
    };
    for (size_t n = 0; n < sizeof places / sizeof *places; n++)
        if (access(places[n], R_OK) == 0)
            return places[n];
    return NULL;
}
