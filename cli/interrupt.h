/* Ctrl-C, as a request to stop cleanly. A second one, or five seconds, ends the program anyway. */
#ifndef SAOL_CLI_INTERRUPT_H
#define SAOL_CLI_INTERRUPT_H

#include <stdbool.h>

void interrupt_catch(void);
bool interrupt_is_pending(void);

/* For a command that takes Ctrl-C as its usual end. */
void interrupt_forget(void);

/* If a signal is pending, dies of it, so that a shell's loop stops too. */
void interrupt_pass_on(void);

#endif
