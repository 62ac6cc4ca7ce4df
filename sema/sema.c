/* The stages of the check, and the recognition of a program's dialect. */
#include "sema/sema.h"

#include "parser/parser.h"
#include "sema/checker.h"
#include "support/limits.h"

/* One reading of the tokens, with its messages held back until it is chosen. */
typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Program *program;    /* NULL after an error */
    bool suggests_other; /* the other dialect may be what was meant */
    bool mixes_dialects;
} Reading;

static void check_orchestra(Checker *checker)
{
    collect_parameters(checker);
    collect_routines(checker);
    collect_globals(checker);
    collect_buses(checker);
    order_instruments(checker);
    checker->program->setup = check_global_block(checker);
    check_instruments(checker);
    check_uncalled_opcodes(checker);
}

static Reading read_as(Arena *parent, const TokenList *tokens, const SemaOptions *options,
                       Dialect dialect)
{
    Reading reading = {.arena = arena_child(parent), .suggests_other = true};
    reading.diagnostics = diagnostics_in_arena(reading.arena);

    Orchestra orchestra;
    ParseOptions parsing = {dialect, options->strict, options->nesting_limit};
    bool is_parsed =
        parse_orchestra(reading.arena, reading.diagnostics, tokens, &parsing, &orchestra);
    reading.mixes_dialects = orchestra.uses_later_syntax;
    if (orchestra.is_incomplete)
        return reading;

    Checker checker = {.arena = reading.arena,
                       .diagnostics = reading.diagnostics,
                       .options = options,
                       .dialect = dialect,
                       .rules = dialect_rules(dialect),
                       .orchestra = &orchestra,
                       .program = ARENA_NEW(reading.arena, Program)};
    check_orchestra(&checker);
    report_messages(&checker, tokens);
    if (is_parsed && checker.error_count == 0) {
        build_routing(&checker);
        reading.program = checker.program;
        reading.program->is_strict = options->strict;
    }
    /* A forgotten bus width is no reason to change what the opcodes mean. */
    reading.suggests_other =
        !is_parsed || checker.error_count > checker.outbus_errors || checker.borrows_own_name;
    return reading;
}

static Position position_of(const TokenList *tokens, const Diagnostic *diagnostic)
{
    for (size_t n = 0; n < tokens->count; n++) {
        Position position = tokens->items[n].position;
        if (position.offset == diagnostic->offset &&
            position_locate(position).line == diagnostic->line)
            return position;
    }
    return tokens->items[0].position;
}

static void note_recognition(Diagnostics *diagnostics, const TokenList *tokens,
                             const Reading *refused, Dialect dialect)
{
    const Diagnostic *reason = diagnostics_get(refused->diagnostics, 0);
    for (size_t n = diagnostics_count(refused->diagnostics); n > 0; n--)
        if (diagnostics_get(refused->diagnostics, n - 1)->severity == SEVERITY_ERROR)
            reason = diagnostics_get(refused->diagnostics, n - 1);
    const DialectRules *other = dialect_rules(dialect_other(dialect));
    report_note(diagnostics, position_of(tokens, reason),
                "this program is legal only in %s, and is read in that dialect (with --dialect %s: "
                "%s)",
                dialect_rules(dialect)->title, other->name, reason->message);
}

Program *sema_check(Arena *arena, Diagnostics *diagnostics, const TokenList *tokens,
                    const SemaOptions *options)
{
    SemaOptions settled = *options;
    if (settled.nesting_limit == 0)
        settled.nesting_limit = limits_default().nesting;

    Reading chosen = read_as(arena, tokens, &settled, settled.dialect);
    if (settled.recognise_dialect && chosen.suggests_other) {
        Dialect dialect = dialect_other(settled.dialect);
        Reading other = read_as(arena, tokens, &settled, dialect);
        bool is_recognised = other.program && !other.mixes_dialects;
        if (is_recognised)
            note_recognition(diagnostics, tokens, &chosen, dialect);
        arena_free(is_recognised ? chosen.arena : other.arena);
        if (is_recognised)
            chosen = other;
    }
    diagnostics_move(diagnostics, chosen.diagnostics);
    return chosen.program;
}
