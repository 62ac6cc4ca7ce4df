/* One part of one instrument, on its way to native code. */
#ifndef SAOL_VM_NATIVE_TASK_H
#define SAOL_VM_NATIVE_TASK_H

#include "vm/engines/engine_state.h"
#include "vm/native/compiler.h"

typedef enum { TASK_IDLE, TASK_WANTED, TASK_COMPILED, TASK_FINISHED } TaskState;

typedef struct {
    const Instrument *instrument;
    Runners *runners;
    CompiledPart part;
    bool has_stencils; /* which leave less to gain */
    _Atomic TaskState state;
    size_t size;   /* in instructions; 0 if there is nothing to compile */
    double saving; /* in seconds, for each frame that Runners counts for this part */

    Unit *units;
    size_t unit_count;
    Fusion *fusions; /* for all block stages, in a row */
} Task;

/* For the instrument of that `number`. */
void task_init(Task *task, const Engine *engine, size_t number, CompiledPart part);

/* Estimates: the seconds that native code would have saved so far, and that compiling it takes. */
double task_saving(const Task *task);
double task_cost(const Task *task);

/* Lists the units to compile. False if memory has run out. */
bool task_list_units(Task *task, const World *world);

/* Makes the engine use the compiled units. No voice may be running. */
void task_install(Task *task);
void task_release(Task *task, Memory *memory);

#endif
