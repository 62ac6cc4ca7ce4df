/* One performance of a compiled orchestra: the scheduler of 5.3.3.3 and all that it drives.
 *
 * A performance belongs to one thread at a time. It borrows its module, its scores and all that
 * its options point to. Problems go to the diagnostics; a function that gives false or NULL has
 * reported why. */
#ifndef SAOL_RUNTIME_PERFORMANCE_H
#define SAOL_RUNTIME_PERFORMANCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "runtime/synthesizer.h"
#include "support/diagnostics.h"
#include "support/limits.h"
#include "support/memory.h"
#include "support/score.h"
#include "vm/engine.h"
#include "vm/module.h"
#include "vm/simd.h"

typedef struct Performance Performance;

/* What happens when no `end` event is pending. One that is due within a week always decides. */
typedef enum {
    /* Stop once no note lives or is pending, the input is over and effects have died away. A piece
     * that would never stop is cut, with a warning, ENDLESS_SECONDS after its last event. */
    ENDING_WHEN_SILENT,
    ENDING_NEVER /* for a fixed duration, live playing, or a stream with more to come */
} Ending;

enum { ENDLESS_SECONDS = 60 };

/* The caller's side. Any of the functions may be NULL. */
typedef struct {
    void *context;

    /* The sample that a table declaration at `position` names, or NULL. */
    const Sample *(*find_sample)(void *context, const char *name, Position position);

    /* Takes what printf and the dump opcodes write. */
    void (*print)(void *context, const char *text, size_t length);

    /* Gives up to `frames` interleaved frames for input_bus, at the orchestra's rate and of the
     * bus's width, and returns how many. Fewer than asked means that the input is over. */
    size_t (*read_input)(void *context, float *samples, size_t frames);
} PerformanceHost;

typedef struct {
    Memory *memory;
    Diagnostics *diagnostics;
    const Limits *limits;
    EngineKind engine;
    SimdLevel simd;      /* at most simd_best_level() */
    unsigned threads;    /* at most; 0 is as many as pay */
    bool forces_threads; /* for tests: use them all, whether or not they pay */
    uint64_t seed;
    Ending ending;
    double duration; /* seconds that the host will ask for, if it knows; a hint to the engine */
    bool is_live; /* MIDI will come from a port: its channel 0 is the master; cpuload is measured */
    const float *input_groups; /* the phase group of each channel of input_bus (5.11.2), or NULL */
    PerformanceHost host;
    const Synthesizer *synthesizer; /* or NULL */
} PerformanceOptions;

/* Runs no code yet: the orchestra starts up with the first frame rendered. */
Performance *performance_create(const Module *module, const PerformanceOptions *options);
void performance_destroy(Performance *performance);

/* Registers all of a score, which is borrowed, not copied. */
bool performance_add_score(Performance *performance, const Score *score);

/* Registers a copy of one event, before or while rendering; only a Sample stays borrowed. A live
 * note, control or MIDI message is an event with TIME_NONE. */
bool performance_add_event(Performance *performance, const Event *event);

/* Releases the notes that carry `label` in the next control period, as their ends would. */
void performance_release(Performance *performance, const char *label);

/* A global variable, `params`, or a position or listener name. NULL, unreported, if unknown. */
const NamedVariable *performance_find_variable(const Performance *performance, const char *name);

/* Sets the first `count` values, at most its width. Before the first frame, `startup` sees them,
 * and they are set again after it, so they win over the defaults that it exports. */
void performance_set_variable(Performance *performance, const NamedVariable *variable,
                              const float *values, size_t count);
const float *performance_get_variable(const Performance *performance,
                                      const NamedVariable *variable);

void performance_set_ending(Performance *performance, Ending ending);

/* Writes up to `frames` interleaved frames, as wide as the sound bus and clipped to -1..1, and
 * returns how many. Fewer than asked means that the performance has ended. The samples do not
 * depend on how they are asked for. Sound is made, and input read, up to the end of the block of
 * the last frame: a block is at most BLOCK_FRAMES, within one control period. Threads gain most
 * from requests of several thousand frames. */
size_t performance_render(Performance *performance, float *samples, size_t frames);

bool performance_has_ended(const Performance *performance);

/* It was ended by a limit or a lack of memory. Other run-time errors let it play on. */
bool performance_has_failed(const Performance *performance);

/* The time in seconds of the first `end`, or else of the end of the last note, by the tempo lines
 * registered. The orchestra may prove it wrong. For progress bars and `info`. */
double performance_expected_seconds(const Performance *performance);

typedef struct {
    uint64_t frames; /* rendered */
    uint64_t clipped_samples;
    float peak; /* before clipping */
    uint64_t instances_started;
    uint64_t instances_recorded; /* ahead of their time */
    size_t instances_alive, most_instances_alive;
    size_t run_time_errors;
    unsigned threads;    /* the most that worked at once */
    double beats, tempo; /* score time now */
    EngineStatistics engine;
} PerformanceStatistics;

PerformanceStatistics performance_statistics(const Performance *performance);

#endif
