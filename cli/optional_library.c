/* Opens a library and looks its functions up. It stays open until the program ends. */
#include "cli/optional_library.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/terminal.h"

void *library_open(const char *file, const char *purpose, const char *const *names, void *table)
{
    void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    size_t found = 0;
    for (void *function = NULL;
         library && names[found] && (function = dlsym(library, names[found])); found++)
        memcpy((char *)table + found * sizeof function, &function, sizeof function);
    if (names[found])
        print_error("%s needs a library that cannot be loaded: %s", purpose, dlerror());
    return names[found] ? NULL : library;
}

int library_chatter_hide(void)
{
    if (getenv("SAOL_DEBUG_DEVICES"))
        return -1;
    fflush(stderr);
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    int saved = nowhere < 0 ? -1 : fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    if (saved >= 0)
        dup2(nowhere, STDERR_FILENO);
    if (nowhere >= 0)
        close(nowhere);
    return saved;
}

void library_chatter_show(int saved)
{
    if (saved < 0)
        return;
    fflush(stderr);
    dup2(saved, STDERR_FILENO);
    close(saved);
}
