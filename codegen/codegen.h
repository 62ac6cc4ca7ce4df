/* Turns a checked orchestra into bytecode. */
#ifndef SAOL_CODEGEN_CODEGEN_H
#define SAOL_CODEGEN_CODEGEN_H

#include <stdbool.h>
#include <stddef.h>

#include "sema/program.h"
#include "support/arena.h"
#include "support/diagnostics.h"
#include "vm/module.h"

typedef struct {
    /* Off for the reference engine, which thereby checks the optimiser as well. The vector and
     * native engines need it on. */
    bool optimise;
    size_t code_limit;  /* operations in the orchestra once its opcodes are inlined */
    size_t frame_limit; /* bytes of variables and opcode states in one voice */
} CodegenOptions;

/* Gives NULL, with an error reported, if the orchestra is past a limit. */
const Module *codegen_compile(Arena *arena, const Program *program, const CodegenOptions *options,
                              Diagnostics *diagnostics);

#endif
