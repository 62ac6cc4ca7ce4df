/* Rendering on several threads, with the same bits as on one.
 *
 * A span is a run of blocks in which no instance comes or goes. It reaches to the end of the
 * control period, and on through later ones while no event is due and no instance can affect
 * another. Each batch that hears no bus becomes a share, which any thread may advance a chunk of
 * blocks at a time, saving its ports. The rendering thread follows behind: it adds the saved ports
 * to the buses in the usual order, runs effects, and takes a share itself whenever it would wait.
 */
#ifndef SAOL_RUNTIME_SPANS_H
#define SAOL_RUNTIME_SPANS_H

#include <stdbool.h>
#include <stddef.h>

#include "vm/world.h"

typedef struct Spans Spans;

/* NULL if only one thread may be used, or if memory is short. */
Spans *spans_create(Performance *performance);
void spans_destroy(Spans *spans);

/* Within an open period, renders a span of at most the blocks needed for `wanted` frames. False,
 * with nothing done, if threads would not pay. */
bool spans_render(Spans *spans, size_t wanted);

/* To be told of every block, whoever rendered it. */
void spans_count_work(Spans *spans, size_t frames);

/* Time is measured between these two, so that the host's own does not count. */
void spans_resume_timing(Spans *spans);
void spans_pause_timing(Spans *spans);

/* The most threads that have worked on a span. */
unsigned spans_threads(const Spans *spans);

#endif
