/* Libraries that only some commands use are opened when needed: linking them would add tens of
 * milliseconds to every start. A user lists the functions it wants in a macro, and makes a table:
 *
 *     #define FUNCTIONS(X) X(cairo_create) X(cairo_fill)
 *     static struct { FUNCTIONS(LIBRARY_POINTER) } cairo;
 *     library_open("libcairo.so.2", "--plot", (const char *[]){FUNCTIONS(LIBRARY_NAME) NULL},
 * &cairo);
 */
#ifndef SAOL_CLI_OPTIONAL_LIBRARY_H
#define SAOL_CLI_OPTIONAL_LIBRARY_H

#include <stdbool.h>

#define LIBRARY_POINTER(name) __typeof__(name) *(name);
#define LIBRARY_NAME(name) #name,

/* Fills the table with the named functions, or prints that `purpose` needs the library. */
bool library_open(const char *file, const char *purpose, const char *const *names, void *table);

#endif
