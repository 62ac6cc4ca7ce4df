/* Runs bytecode. The scheduler decides what runs when; every engine gives it the same bits. */
#ifndef SAOL_VM_ENGINE_H
#define SAOL_VM_ENGINE_H

#include <stdbool.h>
#include <stddef.h>

#include "support/buffer.h"
#include "vm/module.h"
#include "vm/voice.h"

typedef enum {
    ENGINE_FASTEST, /* vector, and native code once a piece has proved heavy */
    ENGINE_REFERENCE,
    ENGINE_VECTOR,
    ENGINE_NATIVE /* native code from the first sample */
} EngineKind;

typedef struct Engine Engine;

/* One thread's scratch memory. */
typedef struct Workspace Workspace;

/* The world must be filled in. Gives NULL and a constant `reason` on failure. */
Engine *engine_create(World *world, EngineKind kind, const char **reason);
void engine_destroy(Engine *engine);

/* NULL if memory has run out. */
Workspace *workspace_create(const Engine *engine);
void workspace_destroy(Workspace *workspace);

/* A voice's i-pass and k-pass. Either may start other voices and run their i-passes. */
void engine_run_init(const Engine *engine, Voice *voice);
void engine_run_control(const Engine *engine, Voice *voice);

typedef struct {
    Voice *const *voices; /* of one instrument, at most BATCH_VOICES */
    size_t voice_count;
    size_t frames;      /* at most BLOCK_FRAMES, in one period unless it `ignores_periods` */
    bool starts_period; /* these are the period's first frames */
    float *ports;       /* port p starts at p * BLOCK_FRAMES; aligned to 64 bytes */

    /* 0 to sum the voices. Otherwise voice v has ports of its own, this many floats further on. */
    size_t voice_stride;
} Batch;

/* Runs a batch's a-passes, and sets its ports to the sum of the voices' in their order. What is
 * not a finite number is reported and left out. Frames past the last hold nothing of use. */
void engine_run_audio(const Engine *engine, Workspace *workspace, const Batch *batch);

/* To be called between control periods, while no voice runs. Never blocks or allocates, except to
 * start the background compiler, which `engine_prepare` does ahead of time for live playing. */
void engine_between_periods(Engine *engine);
void engine_prepare(Engine *engine);

typedef struct {
    size_t native_instruments; /* how many run as native code */
    double native_since;       /* orchestra time at which the first did */
    double compile_seconds;
} EngineStatistics;

EngineStatistics engine_statistics(const Engine *engine);

/* Loads the native module to ask its version ("LLVM 14.0.6"). On failure `text` says why. */
bool engine_native_version(char *text, size_t size);

/* Appends a readable listing of all the bytecode. */
void module_disassemble(const Module *module, Buffer *listing);

#endif
