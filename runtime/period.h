/* The steps of start-up (5.3.3.3.5) and of a control period (5.3.3.3.6), in their order. */
#ifndef SAOL_RUNTIME_PERIOD_H
#define SAOL_RUNTIME_PERIOD_H

#include <stdbool.h>
#include <stddef.h>

#include "vm/world.h"

/* Makes at least one block of sound, or ends the performance. It makes no more blocks than are
 * needed for `wanted` frames. */
void period_advance(Performance *performance, size_t wanted);

/* The k-passes of a period whose events have been dispatched. */
void period_run_control(Performance *performance);

/* How many periods, counting the open one, pass before the scheduler has anything to do. */
size_t period_count_quiet(const Performance *performance);

/* How many periods, from the open one, to take as a single block. It is 1 unless they are short and
 * quiet, all have some of the `wanted` frames, and no instance can tell where one starts. */
size_t period_count_joined(const Performance *performance, size_t wanted);

/* To be called after each block. If that reached the end of a period, it closes the period. */
void period_finish_block(Performance *performance, size_t frames);

#endif
