/* When a piece with no `end` is over.
 *
 * It is busy while a note lives or an event is pending. After that its effects ring on, and it
 * ends with the last sound that a long silence follows.
 *
 * It may also be busy for ever, and nobody can tell that from running it. So it is cut
 * ENDLESS_SECONDS after its horizon: the latest time that something certain to stop has promised.
 * That is an event of the score, the input, or the end of a note with its first `extend`. A note
 * made by a note promises too, if it is made within its parent's promise and is fewer generations
 * from the score than there are instruments, for a longer line must be a loop. */
#ifndef SAOL_RUNTIME_ENDING_H
#define SAOL_RUNTIME_ENDING_H

#include <stdbool.h>
#include <stdint.h>

#include "runtime/instances.h"

typedef struct {
    uint64_t cycle;
    bool is_busy; /* in this period */
} Horizon;

/* Asked before each period. It warns if it cuts the piece. */
bool ending_has_come(Performance *performance);

/* The cycle before which `ending_has_come` cannot cut the piece. */
uint64_t ending_earliest_cut(const Performance *performance);

/* Something from outside has happened in this period. */
void ending_note_activity(Performance *performance);

/* Moves the horizon past an instance's end, or the start of one to come, if they may promise. */
void ending_promise(Performance *performance, Instance *instance);
void ending_promise_start(Performance *performance, const Lineage *lineage, uint64_t cycle);

uint32_t ending_child_generation(const Performance *performance, const Instance *parent);

#endif
