/* Divides an audio pass into stages: block code and serial code in turn. */
#ifndef SAOL_CODEGEN_SCHEDULE_H
#define SAOL_CODEGEN_SCHEDULE_H

#include "codegen/dependence.h"

typedef struct {
    NodeList *stages; /* the odd ones are serial; some may be empty */
    uint32_t stage_count;
    uint32_t *stage_of;   /* for each node, by position */
    uint32_t *last_stage; /* that uses it */
} Schedule;

static inline bool stage_is_serial(uint32_t stage)
{
    return stage % 2 == 1;
}

/* Breaks the cycles that go through a delay line, by parting the reading of the line from the
 * writing. Gives the LATENCY nodes that say for how long a block that holds. */
NodeList schedule_part_delays(Ir *ir, Dependence *dependence);

/* See InstrumentCode for what `is_fused` means. */
Schedule schedule_stages(Arena *arena, const Dependence *dependence, bool is_fused);

#endif
