/* What all the voices of one performance share.
 *
 * A thread that runs voices ahead of the scheduler gives them a copy of the World with its own
 * `cycle`. So all else that changes is behind a pointer. */
#ifndef SAOL_VM_WORLD_H
#define SAOL_VM_WORLD_H

#include <stdbool.h>
#include <stdint.h>

#include "support/attributes.h"
#include "support/diagnostics.h"
#include "support/memory.h"
#include "support/sample.h"
#include "vm/call.h"
#include "vm/module.h"
#include "vm/pool.h"
#include "vm/simd.h"

typedef struct SincTable SincTable;
typedef struct TableStore TableStore;
typedef struct ErrorLog ErrorLog;
typedef struct Performance Performance;

/* What the orchestra asks of its scheduler. The calls' arguments are as call.h lists them. */
typedef struct {
    void (*start_instance)(Performance *performance, const Call *call);
    void (*start_send)(Performance *performance, const Call *call);
    void (*extend)(Performance *performance, Voice *voice, float seconds);
    void (*turn_off)(Performance *performance, Voice *voice);
    void (*set_tempo)(Performance *performance, float tempo);
    void (*set_input_speed)(Performance *performance, const Site *site, float factor);
    const Sample *(*find_sample)(Performance *performance, const Site *site);
    void (*print)(Performance *performance, const char *text, size_t length);
} Scheduler;

struct World {
    const Module *module;
    Memory *memory;
    float *globals;
    double sampling_rate, control_rate;
    uint32_t period_frames;
    uint64_t cycle;           /* control periods completed */
    uint64_t expected_cycles; /* how long the piece is known to last; 0 if that is unknown */
    uint64_t seed;
    SimdLevel simd;
    uint64_t loop_limit;   /* turns of `while` loops that one voice may make in one pass */
    const SincTable *sinc; /* NULL for linear interpolation */

    void *bank_context; /* of the sample-bank synthesizer, or NULL */
    CallFunction *sasbf, *sbsynth;

    const Scheduler *scheduler;
    Performance *performance;
    Pool *pool;
    TableStore *tables;
    ErrorLog *errors;
};

/* Fills in all but the seed, the SIMD level, the loop limit, the bank and the scheduler. False if
 * memory has run out; the world is to be closed either way. */
bool world_open(World *world, const Module *module, Memory *memory, Diagnostics *diagnostics);
void world_close(World *world);

/* Reports a run-time error with its position and the time, once for each site. Any thread may. */
void world_report(World *world, const Site *site, const char *format, ...) PRINTF_LIKE(3, 4);

/* Reports likewise, and ends the performance as a failure after this control period. */
void world_abort(World *world, const Site *site, const char *format, ...) PRINTF_LIKE(3, 4);

/* The same two for a place outside the orchestra. The first reports every time. */
void world_report_at(World *world, Position position, const char *format, ...) PRINTF_LIKE(3, 4);
void world_abort_at(World *world, Position position, const char *format, ...) PRINTF_LIKE(3, 4);
void world_run_out_of_memory(World *world, Position position);

bool world_is_aborted(const World *world);

/* One block, for memory_release. With NULL for diagnostics it only counts. */
ErrorLog *error_log_create(Memory *memory, size_t site_count, Diagnostics *diagnostics);
size_t error_log_count(const ErrorLog *log);

#endif
