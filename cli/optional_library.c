/* Opens a library and looks its functions up. It stays open until the program ends. */
#include "cli/optional_library.h"

#include "cli/terminal.h"

#include <dlfcn.h>
#include <string.h>

bool library_open(const char *file, const char *purpose, const char *const *names, void *table)
{
    void *library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    size_t found = 0;
    for (void *function = NULL;
         library && names[found] && (function = dlsym(library, names[found])); found++)
        memcpy((char *)table + found * sizeof function, &function, sizeof function);
    if (names[found])
        print_error("%s needs a library that cannot be loaded: %s", purpose, dlerror());
    return !names[found];
}
