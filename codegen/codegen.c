/* Lays out the globals, then takes each instrument through the stages:
 *
 *     tree -> lower (inline, fold, hoist) -> prune -> analyse dependence -> schedule -> emit
 */
#include "codegen/codegen.h"

#include "codegen/assemble.h"

typedef struct {
    Compiler compiler;
    Module *module;
} Job;

static void lay_out_globals(Compiler *compiler, Module *module)
{
    const Program *program = compiler->program;
    NamedVariable *globals = ARENA_ARRAY(compiler->arena, NamedVariable, program->global_count);
    const char **table_names = ARENA_ARRAY(compiler->arena, const char *, program->global_count);
    compiler->global_offsets = ARENA_ARRAY(compiler->scratch, uint32_t, program->global_count);
    uint64_t size = GLOBAL_FIRST_VARIABLE;
    for (size_t i = 0; i < program->global_count; i++) {
        const Global *global = &program->globals[i];
        if (global->is_table) {
            compiler->global_offsets[i] = compiler->table_count;
            table_names[compiler->table_count++] = global->name;
        } else {
            compiler->global_offsets[i] = (uint32_t)size;
            globals[module->global_count++] =
                (NamedVariable){global->name, global->rate, (uint32_t)size, global->width};
            size += global->width;
        }
    }
    if (size > MOST_VALUES) {
        report_error(compiler->diagnostics, program->setup->position,
                     "the global variables have more than %d elements in all", MOST_VALUES);
        compiler->has_refused = true;
        arena_exhausted(compiler->scratch);
    }
    module->globals = globals;
    module->global_size = compiler->global_size = (uint32_t)size;
    module->table_names = table_names;
    module->table_count = compiler->table_count;
}

static Instrument compile_instrument(Compiler *compiler, const Routine *routine,
                                     const RoutedInstrument *routed, size_t index)
{
    Arena *arena = arena_child(compiler->scratch);
    Instrument instrument = assemble_instrument(lower_instrument(compiler, arena, routine, routed));
    instrument.index = (uint32_t)index;
    arena_free(arena);
    return instrument;
}

static void compile(void *context)
{
    static const RoutedInstrument global_block = {.name = "global"};
    Job *job = context;
    Compiler *compiler = &job->compiler;
    const Program *program = compiler->program;
    size_t count = program->routing.instrument_count;

    Module *module = ARENA_NEW(compiler->arena, Module);
    module->routing = program->routing;
    survey_program(&compiler->survey, compiler->scratch, program);
    lay_out_globals(compiler, module);

    Instrument *instruments = ARENA_ARRAY(compiler->arena, Instrument, count + 1);
    for (size_t i = 0; i < count; i++) {
        instruments[i] = compile_instrument(compiler, program->instruments[i],
                                            &program->routing.instruments[i], i);
    }
    instruments[count] = compile_instrument(compiler, program->setup, &global_block, count);
    module->instruments = instruments;
    module->setup = &instruments[count];
    module->site_count = compiler->site_count;
    job->module = module;
}

const Module *codegen_compile(Arena *arena, const Program *program, const CodegenOptions *options,
                              Diagnostics *diagnostics)
{
    Job job = {
        .compiler = {arena, arena_child(arena), program, options, .diagnostics = diagnostics}};
    bool is_done = arena_try(arena, compile, &job);
    arena_free(job.compiler.scratch);
    if (!is_done && !job.compiler.has_refused)
        arena_exhausted(arena);
    const char *fault = is_done ? module_verify(job.module) : NULL;
    if (fault) {
        report_error(diagnostics, (Position){0}, "internal error: the bytecode has %s", fault);
        return NULL;
    }
    return job.module;
}
