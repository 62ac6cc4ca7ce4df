/* The native engine: has the parts of an orchestra that prove heavy compiled in the background,
 * and swaps them in between control periods. */
#ifndef SAOL_VM_NATIVE_NATIVE_H
#define SAOL_VM_NATIVE_NATIVE_H

#include "vm/engines/engine_state.h"

/* Sets engine->native. With `at_once`, it compiles everything before it returns, and it is a
 * failure, for a `reason`, if it cannot. */
bool native_open(Engine *engine, bool at_once, const char **reason);

/* Accepts NULL. Waits for the function being compiled, if there is one. */
void native_close(Native *native);

#endif
