/* What happens when an instruction cannot do its work. All but an endless loop are reported once,
 * and the piece plays on. */
#ifndef SAOL_VM_ENGINES_FAULTS_H
#define SAOL_VM_ENGINES_FAULTS_H

#include "vm/engines/run.h"

#define RARELY_CALLED __attribute__((cold))

RARELY_CALLED void fault_not_finite(Voice *voice, const Site *site, float value);
RARELY_CALLED void fault_output(Voice *voice, const Site *site);

/* Gives the nearest element. */
RARELY_CALLED uint32_t fault_index(Voice *voice, const Array *array, float index);

/* These do whatever the quick paths leave: the very end of a table, and a write to a shared one. */
RARELY_CALLED float fault_table_read(Voice *voice, const Site *site, const Table *table,
                                     float index);
RARELY_CALLED void fault_table_write(Voice *voice, const Site *site, Table *table, float index,
                                     float value);

/* Asked every LOOP_CHECK_TURNS. If the answer is no, it is asked again at the very next turn. */
enum { LOOP_CHECK_TURNS = 1 << 12 };
RARELY_CALLED bool loop_may_go_on(Run *run, const Site *site);

#endif
