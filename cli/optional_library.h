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

#define LIBRARY_POINTER(name) __typeof__(name) *(name);
#define LIBRARY_NAME(name) #name,

/* Fills the table with the named functions and gives the handle, or prints that `purpose` needs the
 * library and gives NULL. */
void *library_open(const char *file, const char *purpose, const char *const *names, void *table);

/* ALSA and JACK complain on standard error of every device that is not there. Between these two
 * calls it is shut, unless $SAOL_DEBUG_DEVICES is set. */
int library_chatter_hide(void);
void library_chatter_show(int saved);

#endif
