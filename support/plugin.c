/* Modules are sought beside the running code first, so that an installation can be moved. */
#include "support/plugin.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>

#include "support/attributes.h"
#include "support/text.h"

/* From the command in the build tree, the shared library, and the installed command. */
static const char *const nearby_folders[] = {"/.libs", "/saol", "/../" MODULE_SUBFOLDER};

static void *open_in(const char *folder, const char *subfolder, const char *name)
{
    char path[PATH_MAX];
    if (text_format(path, sizeof path, "%s%s/%s.so", folder, subfolder, name) >= sizeof path)
        return NULL;
    return dlopen(path, RTLD_NOW | RTLD_LOCAL);
}

static bool find_own_folder(char folder[PATH_MAX])
{
    Dl_info info;
    struct link_map *object = NULL;
    if (!dladdr1(nearby_folders, &info, (void **)&object, RTLD_DL_LINKMAP) ||
        !realpath(object->l_name[0] ? object->l_name : "/proc/self/exe", folder))
        return false;
    *strrchr(folder, '/') = '\0';
    return true;
}

void *plugin_open(const char *name)
{
    const char *chosen = secure_getenv("SAOL_MODULE_PATH");
    if (chosen)
        return open_in(chosen, "", name);

    char folder[PATH_MAX];
    void *module = NULL;
    if (find_own_folder(folder))
        for (size_t i = 0; !module && i < COUNT_OF(nearby_folders); i++)
            module = open_in(folder, nearby_folders[i], name);
    return module ? module : open_in(MODULE_FOLDER, "", name);
}
