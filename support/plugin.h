/* Finds the optional modules that are installed with the library. */
#ifndef SAOL_SUPPORT_PLUGIN_H
#define SAOL_SUPPORT_PLUGIN_H

/* Opens NAME.so and gives the handle for dlsym, or NULL. If $SAOL_MODULE_PATH is set, only that
 * folder is tried; otherwise the build tree, the folders beside the running code, and the one
 * that the build was configured with. */
void *plugin_open(const char *name);

#endif
