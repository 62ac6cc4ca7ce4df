/* What the events of a control period do (5.3.3.3.6, steps 1 to 7). */
#ifndef SAOL_RUNTIME_DISPATCH_H
#define SAOL_RUNTIME_DISPATCH_H

#include <stdbool.h>

#include "vm/world.h"

/* Learns the names of the orchestra's global variables and tables. False if memory has run out. */
bool dispatch_open(Performance *performance);
void dispatch_close(Performance *performance);

/* Acts on the events that are due, and releases the notes that are. False at an `end`. */
bool dispatch_events(Performance *performance);

#endif
