/* From the tokens of an orchestra to the checked program that codegen compiles. */
#ifndef SAOL_SEMA_SEMA_H
#define SAOL_SEMA_SEMA_H

#include <stdbool.h>
#include <stdint.h>

#include "lexer/token.h"
#include "sema/program.h"
#include "support/arena.h"
#include "support/diagnostics.h"
#include "support/dialect.h"
#include "support/score.h"

typedef struct {
    Dialect dialect;
    bool recognise_dialect;  /* if only the other dialect allows the program, use that one */
    bool strict;             /* refuse every extension of the standard */
    size_t nesting_limit;    /* 0 for the default */
    uint32_t input_rate;     /* of the sound on input_bus, or 0: the default srate */
    uint32_t input_channels; /* likewise: the default inchannels */
} SemaOptions;

/* Parses and checks all the files of one orchestra. Returns NULL if it reported an error. */
Program *sema_check(Arena *arena, Diagnostics *diagnostics, const TokenList *tokens,
                    const SemaOptions *options);

/* Checks the names and generator calls of a score against its orchestra. */
bool sema_check_score(Arena *arena, Diagnostics *diagnostics, const Program *program,
                      const Score *score);

#endif
