/* When an instance ends: its duration, `extend`, `turnoff`, release and changes of tempo. */
#ifndef SAOL_RUNTIME_LIFETIME_H
#define SAOL_RUNTIME_LIFETIME_H

#include <stdbool.h>

#include "runtime/instances.h"

/* The duration is in beats, or ENDLESS. The first only works out the times of a note that starts
 * in `cycle`; the second does so for one that starts now, and sees that it is released. */
void lifetime_plan(const Performance *performance, Instance *instance, uint64_t cycle,
                   double duration);
void lifetime_begin(Performance *performance, Instance *instance, double duration);

void lifetime_extend(Performance *performance, Voice *voice, float seconds);
void lifetime_turn_off(Performance *performance, Voice *voice);
void lifetime_set_tempo(Performance *performance, float tempo);

/* Moves its end to the start of `cycle`, unless it comes sooner. */
void lifetime_end_by(Performance *performance, Instance *instance, uint64_t cycle);

/* Makes this period its last, unless it saves itself. */
void lifetime_release(Performance *performance, Instance *instance);

/* Releases all whose end has come. */
void lifetime_release_due(Performance *performance);

/* At the end of the period in which it was released: whether it lives on. */
bool lifetime_reprieve(Performance *performance, Instance *instance);

#endif
