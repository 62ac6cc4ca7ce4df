/* The events that wait for their time. */
#ifndef SAOL_RUNTIME_AGENDA_H
#define SAOL_RUNTIME_AGENDA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/instances.h"
#include "runtime/queue.h"

/* An event that the performance holds: a copy of the host's, or a delayed `instr` statement. */
struct OwnedEvent {
    PoolLoan loan;
    Event event;
    Section *section; /* of the statement; NULL for the host's */
    Lineage lineage;
};

typedef struct {
    Queue notes, changes; /* by beats; a change is any event but a note */
    Queue by_seconds;
    Queue due;            /* those of this period, in the order in which they act */
    uint64_t next_cycle;  /* in which one is due, or NEVER */
    uint64_t next_change; /* the same, leaving out `notes` */
    uint64_t last_change; /* the latest cycle that had one, or NEVER */
    size_t ends;
    size_t children; /* delayed `instr` statements */
} Agenda;

void agenda_close(Performance *performance);

/* Both check the event, and report why they refuse it. */
bool agenda_add_borrowed(Performance *performance, const Event *event);
bool agenda_add_copy(Performance *performance, const Event *event);

/* The note of an `instr` statement, `cycles` from now, with the call's fields. */
void agenda_add_child(Performance *performance, const NoteRequest *request, double cycles,
                      const Call *call, size_t first_field);

/* Works out the next cycles again, as is needed after a change of tempo. */
void agenda_update(Performance *performance);

/* Removes the next event that is due, if there is one. The caller gives it back when done. */
bool agenda_take_due(Performance *performance, QueueEntry *entry);
void agenda_give_back(Performance *performance, const QueueEntry *entry);

/* The instrument of a note. */
Section *agenda_section_of(const Performance *performance, const QueueEntry *entry);

double agenda_expected_seconds(const Performance *performance);

static inline size_t agenda_count(const Agenda *agenda)
{
    return agenda->notes.count + agenda->changes.count + agenda->by_seconds.count;
}

#endif
