/* The inside of a performance, which the files of this folder share. Each part has one file:
 *
 *     performance.c   what the host calls                  period.c     the order of the steps
 *     agenda.c        events waiting for their time        dispatch.c   what they then do
 *     instances.c     instances from birth to death        lifetime.c   when they end
 *     midi.c          channels and the notes they hold     ending.c     when the piece ends
 *     mixer.c         a-passes and buses                   spans.c      the same on many threads
 *     input.c         what goes into input_bus             outlet.c     what comes out
 *     recorder.c      notes played ahead of their time
 */
#ifndef SAOL_RUNTIME_STATE_H
#define SAOL_RUNTIME_STATE_H

#include "runtime/agenda.h"
#include "runtime/clock.h"
#include "runtime/ending.h"
#include "runtime/input.h"
#include "runtime/instances.h"
#include "runtime/midi.h"
#include "runtime/mixer.h"
#include "runtime/names.h"
#include "runtime/outlet.h"
#include "runtime/performance.h"
#include "runtime/recorder.h"
#include "runtime/spans.h"
#include "support/dialect.h"
#include "vm/world.h"

typedef enum { STAGE_NOT_STARTED, STAGE_BETWEEN_PERIODS, STAGE_IN_PERIOD, STAGE_ENDED } Stage;

struct Performance {
    World world;
    PerformanceOptions options;
    const Routing *routing;
    const DialectRules *rules;
    Engine *engine;

    Stage stage;
    uint32_t frame_in_period;
    Clock clock;

    Agenda agenda;
    Roster roster;
    Midi midi;
    Mixer mixer;
    Input input;
    Outlet outlet;
    Horizon horizon;
    Recorder recorder;
    Spans *spans; /* NULL with one thread */

    Names variables;      /* to NamedVariable */
    Names tables;         /* to GlobalTable, the orchestra's or one that only the score knows */
    PoolLoan own_tables;  /* holds the latter */
    uint64_t table_lines; /* so far; seeds `random` */
    float *early_values;  /* what the host set before start-up; NaN where it set nothing */
};

/* The first cycle whose events have not been dispatched. */
static inline uint64_t next_cycle(const Performance *performance)
{
    return performance->world.cycle + (performance->stage == STAGE_IN_PERIOD);
}

/* Zeroed memory, or NULL with the performance stopped and the cause reported. */
static inline void *performance_allocate(Performance *performance, size_t count, size_t item_size)
{
    void *block = memory_allocate_array(performance->world.memory, count, item_size);
    if (!block)
        world_run_out_of_memory(&performance->world, (Position){0});
    return block;
}

#endif
