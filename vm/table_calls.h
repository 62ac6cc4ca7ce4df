/* How a voice comes by its wavetables: it builds or imports them (5.4.6.5.2, 5.4.6.5.4), and
 * follows the score's table lines (5.7.6). */
#ifndef SAOL_VM_TABLE_CALLS_H
#define SAOL_VM_TABLE_CALLS_H

#include <stdint.h>

#include "vm/call.h"

CallFunction table_build_call, table_import_call;

/* Global table `global` has been replaced: if the voice has a copy of it, it takes a new one. */
void voice_follow_table(Voice *voice, uint32_t global);

/* Global table `global` is about to be destroyed: if the voice shares it, it keeps a copy. */
void voice_keep_table(Voice *voice, uint32_t global);

#endif
