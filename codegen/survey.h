/* What lowering must know about a routine, or the whole program, before it gets there. */
#ifndef SAOL_CODEGEN_SURVEY_H
#define SAOL_CODEGEN_SURVEY_H

#include "codegen/pair_map.h"
#include "sema/program.h"

typedef struct {
    Arena *arena;
    PairMap routines; /* what each one calls */
    PairMap dealings; /* what each does to a global, through its callees too */
    PairMap ordinals;
    bool sets_tuning;
    bool *is_exported; /* for each global: some instrument or opcode may change it */
} Survey;

void survey_program(Survey *survey, Arena *arena, const Program *program);

/* Whether an imported variable's copy of its global would stay equal to it throughout a call. */
bool survey_may_skip_copy(Survey *survey, const Routine *routine, const Variable *variable);

/* Numbers the calls and statements of a routine. Unlike a position, the number is the same in an
 * orchestra's text and in its bitstream, and in every version of an opcode. */
uint32_t survey_ordinal(Survey *survey, const void *call_or_statement);

/* Whether evaluating it twice, or not at all, would make no difference. */
bool expr_is_plain(const Expr *expr);

#endif
