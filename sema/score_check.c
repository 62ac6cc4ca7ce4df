/* The names in a score, against its orchestra (5.7.3, 5.7.4). */
#include "lexer/spelling.h"
#include "sema/checker.h"
#include "sema/standard_names.h"

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Program *program;
    Map instruments, globals, controls;
    Map reported[EVENT_KINDS];
    bool failed;
} ScoreChecker;

static void collect_names(ScoreChecker *checker)
{
    const Program *program = checker->program;
    for (size_t n = 0; n < program->global_count; n++) {
        if (!program->globals[n].is_table)
            map_put(checker->arena, &checker->globals, program->globals[n].name,
                    &program->globals[n]);
    }
    for (size_t n = 0; n < program->routing.instrument_count; n++) {
        Routine *instrument = program->instruments[n];
        map_put(checker->arena, &checker->instruments, instrument->name, instrument);
        for (size_t v = 0; v < instrument->variable_count; v++) {
            Variable *variable = instrument->variables[v];
            if (variable->imports && variable->rate == RATE_K)
                map_put(checker->arena, &checker->controls, variable->name, variable);
        }
    }
}

/* True only at the first line that uses the name, since a score may have thousands. */
static bool is_newly_unknown(ScoreChecker *checker, const Event *event, const char *name,
                             const Map *known, SuggestionText *ending)
{
    enum { SUGGESTED_NAMES = 100 };
    Map *reported = &checker->reported[event->kind];
    if (map_get(known, name) || map_get(reported, name))
        return false;
    map_put(checker->arena, reported, name, checker);
    Suggestion suggestion = {.wanted = name};
    if (reported->count <= SUGGESTED_NAMES)
        suggest_keys(&suggestion, known);
    *ending = suggestion_text(&suggestion);
    return true;
}

static void check_control(ScoreChecker *checker, const Event *event)
{
    const char *name = event->control.variable;
    bool is_labelled = event->control.label != NULL;
    SuggestionText ending;
    if (!is_newly_unknown(checker, event, name,
                          is_labelled ? &checker->controls : &checker->globals, &ending) ||
        standard_name_find(name, checker->program->routing.dialect))
        return;
    report_warning(checker->diagnostics, event->position, "this line is ignored: %s '%s'%s",
                   is_labelled ? "no instrument imports a ksig" : "there is no global variable",
                   name, ending.text);
}

static bool names_sample_file(const Event *event)
{
    const Source *source = event->position.source;
    return event->kind == EVENT_TABLE && event->table.sample_name && source && source->is_text;
}

static void check_event(ScoreChecker *checker, const Event *event)
{
    SuggestionText ending;
    if (event->kind == EVENT_CONTROL) {
        check_control(checker, event);
    } else if (event->kind == EVENT_NOTE && is_newly_unknown(checker, event, event->note.instrument,
                                                             &checker->instruments, &ending)) {
        report_error(checker->diagnostics, event->position, "there is no instrument '%s'%s",
                     event->note.instrument, ending.text);
        checker->failed = true;
    } else if (checker->program->is_strict && names_sample_file(event)) {
        report_error(checker->diagnostics, event->position,
                     "a sample named by a file name is not part of %s",
                     dialect_rules(checker->program->routing.dialect)->title);
        checker->failed = true;
    } else if (event->kind == EVENT_TEMPO && !(event->tempo > 0)) {
        report_error(checker->diagnostics, event->position, "a tempo must be more than 0");
        checker->failed = true;
    }
}

bool sema_check_score(Arena *arena, Diagnostics *diagnostics, const Program *program,
                      const Score *score)
{
    ScoreChecker checker = {
        .arena = arena_child(arena), .diagnostics = diagnostics, .program = program};
    collect_names(&checker);
    for (size_t n = 0; n < score->count; n++)
        check_event(&checker, &score->items[n]);
    arena_free(checker.arena);
    return !checker.failed;
}
