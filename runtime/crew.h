/* Helper threads that join in a job whenever they can. Nothing waits for one to turn up, so the
 * owner must be able to do the whole job alone. Jobs last microseconds, so a helper spins for a
 * moment between them before it goes to sleep. */
#ifndef SAOL_RUNTIME_CREW_H
#define SAOL_RUNTIME_CREW_H

#include <stdbool.h>
#include <stddef.h>

#include "support/memory.h"

enum { CREW_MOST_HELPERS = 31 };

typedef struct Crew Crew;

/* `helper` counts from 0. It returns when it finds nothing more to do. */
typedef void CrewJob(void *context, size_t helper);

/* Starts no thread yet. NULL if memory has run out. */
Crew *crew_create(Memory *memory, CrewJob *job, void *context);
void crew_destroy(Crew *crew);

/* Starts one more helper. False if the system refuses. */
bool crew_hire(Crew *crew);

/* Lets helpers in. What was written before is theirs to read. */
void crew_open(Crew *crew);

/* Lets no more in; crew_wait then returns once the last has left. */
void crew_close(Crew *crew);
void crew_wait(Crew *crew);

/* One turn of a loop that waits for another thread. `turns` starts as 0. */
void crew_relax(unsigned *turns);

/* How many processors this process may run on. */
size_t crew_processors(void);

#endif
