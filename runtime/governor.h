/* Decides whether threads pay, by trying. It times a stretch on one thread, then lets the team run
 * for as long as it stays ahead of that pace. A team that falls behind, because the periods are
 * too light or the machine is busy, is rested for many times what it lost. */
#ifndef SAOL_RUNTIME_GOVERNOR_H
#define SAOL_RUNTIME_GOVERNOR_H

#include <stdbool.h>

/* Times are seconds of wall time spent rendering. Work is in any unit. */
typedef struct {
    bool uses_team;
    double stint_left;
    double rest;                      /* after the team's next failure */
    double solo_cost, last_solo_cost; /* seconds for a unit of work */
    double lead;                      /* what the team has saved in this stint */
    double lap_seconds, lap_work;
} Governor;

Governor governor_start(void);

/* Tells it of work done in the way that `uses_team` said. */
void governor_record(Governor *governor, double seconds, double work);

#endif
