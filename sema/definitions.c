/* What an orchestra defines at its top level: routines, global parameters and global variables. */
#include <math.h>
#include <string.h>

#include "sema/checker.h"

enum {
    LOWEST_SAMPLING_RATE = 4000,
    HIGHEST_SAMPLING_RATE = 96000,
    DEFAULT_SAMPLING_RATE = 32000,
    DEFAULT_CONTROL_RATE = 100
};

static void check_tag_value(Checker *checker, const SyntaxExpr *value, const char *what)
{
    if (value->kind != SYNTAX_NUMBER || value->number >= WIDTH_LIMIT ||
        value->number != floorf(value->number))
        check_error(checker, value->span, "%s must be a whole number below %d", what, WIDTH_LIMIT);
}

static void define_routine(Checker *checker, const SyntaxRoutine *syntax)
{
    Name name = syntax->name;
    const InstrumentInfo *same_instrument = map_get(&checker->instruments_by_name, name.key);
    const OpcodeInfo *same_opcode = map_get(&checker->opcodes, name.key);
    if (same_instrument || same_opcode) {
        report_repeated_name(checker, name, "defined",
                             same_opcode ? same_opcode->syntax->name.position
                                         : same_instrument->syntax->name.position);
    } else if (syntax->type == WORD_INSTR) {
        check_new_name(checker, name, NAMES_INSTRUMENT);
        for (size_t n = 0; n < syntax->presets.count; n++)
            check_tag_value(checker, syntax->presets.items[n], "a preset");
        if (syntax->channel)
            check_tag_value(checker, syntax->channel, "a channel");
        InstrumentInfo *instrument = ARENA_NEW(checker->arena, InstrumentInfo);
        instrument->syntax = syntax;
        instrument->index = (uint32_t)checker->instruments.count;
        instrument->declaration_order = instrument->index;
        LIST_PUSH(checker->arena, &checker->instruments, instrument);
        map_put(checker->arena, &checker->instruments_by_name, name.key, instrument);
    } else {
        check_new_name(checker, name, NAMES_OPCODE);
        OpcodeInfo *opcode = ARENA_NEW(checker->arena, OpcodeInfo);
        opcode->syntax = syntax;
        map_put(checker->arena, &checker->opcodes, name.key, opcode);
    }
}

void collect_routines(Checker *checker)
{
    const Orchestra *orchestra = checker->orchestra;
    size_t next_template = 0;
    for (size_t n = 0; n <= orchestra->routines.count; n++) {
        const SyntaxRoutine *routine =
            n < orchestra->routines.count ? orchestra->routines.items[n] : NULL;
        while (next_template < orchestra->templates.count) {
            const SyntaxTemplate *template = &orchestra->templates.items[next_template];
            if (routine && routine->order < template->pattern->order)
                break;
            expand_template(checker, template, &checker->routines);
            next_template++;
        }
        if (routine)
            LIST_PUSH(checker->arena, &checker->routines, routine);
    }
    for (size_t n = 0; n < checker->routines.count; n++)
        define_routine(checker, checker->routines.items[n]);
}

static const Word PARAMETER_WORDS[] = {WORD_SRATE, WORD_KRATE, WORD_INCHANNELS, WORD_OUTCHANNELS,
                                       WORD_INTERP};

static void find_parameters(Checker *checker, const SyntaxParameter *given[WORD_COUNT])
{
    for (size_t n = 0; n < checker->orchestra->parameters.count; n++) {
        const SyntaxParameter *parameter = &checker->orchestra->parameters.items[n];
        Name name = parameter->name;
        Suggestion suggestion = {.wanted = name.text};
        Word word = WORD_COUNT;
        for (size_t each = 0; each < sizeof PARAMETER_WORDS / sizeof *PARAMETER_WORDS; each++) {
            suggestion_offer(&suggestion, word_text(PARAMETER_WORDS[each]));
            if (strcmp(name.key, word_text(PARAMETER_WORDS[each])) == 0)
                word = PARAMETER_WORDS[each];
        }
        if (word == WORD_COUNT) {
            check_error(checker, name.position, "there is no global parameter '%s'%s", name.text,
                        suggestion_text(&suggestion).text);
        } else if (given[word]) {
            report_repeated_name(checker, name, "set", given[word]->name.position);
        } else {
            given[word] = parameter;
        }
    }
}

static uint32_t parameter_value(Checker *checker, const SyntaxParameter *parameter,
                                uint32_t fallback, uint32_t lowest, uint32_t highest)
{
    if (parameter && parameter->value >= lowest && parameter->value <= highest)
        return parameter->value;
    if (parameter) {
        check_error(checker, parameter->value_position, "'%s' must be from %u to %u",
                    parameter->name.text, lowest, highest);
    }
    if (fallback < lowest)
        return lowest;
    return fallback < highest ? fallback : highest;
}

void collect_parameters(Checker *checker)
{
    const SemaOptions *options = checker->options;
    const SyntaxParameter *given[WORD_COUNT] = {0};
    find_parameters(checker, given);

    Routing *routing = &checker->program->routing;
    routing->dialect = checker->dialect;
    routing->sampling_rate =
        parameter_value(checker, given[WORD_SRATE],
                        options->input_rate ? options->input_rate : DEFAULT_SAMPLING_RATE,
                        LOWEST_SAMPLING_RATE, HIGHEST_SAMPLING_RATE);
    routing->control_rate = parameter_value(checker, given[WORD_KRATE], DEFAULT_CONTROL_RATE, 1,
                                            routing->sampling_rate);
    while (routing->sampling_rate % routing->control_rate != 0)
        routing->control_rate++;
    routing->interpolates_well = parameter_value(checker, given[WORD_INTERP],
                                                 checker->rules->interpolates_finely, 0, 1) != 0;
    checker->input_channels =
        parameter_value(checker, given[WORD_INCHANNELS], options->input_channels, 0, CHANNEL_LIMIT);
    checker->output_channels =
        parameter_value(checker, given[WORD_OUTCHANNELS], 1, 1, CHANNEL_LIMIT);
}

static void add_global(Checker *checker, Global global)
{
    Program *program = checker->program;
    global.index = (uint32_t)program->global_count++;
    program->globals[global.index] = global;
    map_put(checker->arena, &checker->globals, global.name, &program->globals[global.index]);
}

static void declare_global(Checker *checker, const Declaration *declaration)
{
    Name name = declaration->declarator.name;
    Word type = declaration->type;
    if (declaration->sharing.imports || declaration->sharing.exports) {
        check_error(checker, name.position,
                    "'imports' and 'exports' belong in instruments and opcodes, not in the global "
                    "block");
    } else if (type != WORD_IVAR && type != WORD_KSIG && type != WORD_TABLE) {
        check_error(checker, name.position,
                    "the global block cannot declare '%s', only 'ivar', 'ksig' and 'table'",
                    word_text(type));
    }
    if (map_get(&checker->globals, name.key))
        return;
    Host host = global_host(checker);
    add_global(checker,
               (Global){.name = name.key,
                        .is_table = type == WORD_TABLE,
                        .rate = type == WORD_KSIG ? RATE_K : RATE_I,
                        .width = declared_width(checker, &host, &declaration->declarator)});
}

/* A table that is imported but not global is one that the score will define (5.4.6.5.4). */
void collect_globals(Checker *checker)
{
    const DeclarationList *declared = &checker->orchestra->globals;
    LIST(const char *) imported_tables = {0};
    for (size_t n = 0; n < checker->routines.count; n++) {
        const DeclarationList *locals = &checker->routines.items[n]->declarations;
        for (size_t local = 0; local < locals->count; local++) {
            if (locals->items[local].type == WORD_TABLE && locals->items[local].sharing.imports)
                LIST_PUSH(checker->arena, &imported_tables,
                          locals->items[local].declarator.name.key);
        }
    }
    checker->program->globals =
        ARENA_ARRAY(checker->arena, Global, declared->count + imported_tables.count);
    for (size_t n = 0; n < declared->count; n++)
        declare_global(checker, &declared->items[n]);
    checker->declared_global_count = checker->program->global_count;
    for (size_t n = 0; n < imported_tables.count; n++) {
        if (!map_get(&checker->globals, imported_tables.items[n]))
            add_global(checker,
                       (Global){.name = imported_tables.items[n], .is_table = true, .width = 1});
    }
}
