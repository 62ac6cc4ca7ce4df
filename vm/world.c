/* Sets up what voices share, and keeps the log of run-time errors. An error that the piece
 * survives is a warning to the host; only one that ends it is an error. */
#include "vm/world.h"

#include <stdarg.h>
#include <stdatomic.h>

#include "support/text.h"
#include "vm/opcodes/sinc.h"
#include "vm/table_store.h"

enum { MESSAGE_SIZE = 400 };

static const float DEFAULT_TUNING = 440;
static const float DEFAULT_TEMPO = 60;

struct ErrorLog {
    Diagnostics *diagnostics;
    atomic_bool has_aborted;
    atomic_size_t count;
    atomic_bool site_is_reported[];
};

ErrorLog *error_log_create(Memory *memory, size_t site_count, Diagnostics *diagnostics)
{
    ErrorLog *log = memory_allocate(memory, sizeof *log + site_count * sizeof(atomic_bool));
    if (log)
        log->diagnostics = diagnostics;
    return log;
}

size_t error_log_count(const ErrorLog *log)
{
    return atomic_load(&log->count);
}

bool world_open(World *world, const Module *module, Memory *memory, Diagnostics *diagnostics)
{
    const Routing *routing = &module->routing;
    *world = (World){
        .module = module,
        .memory = memory,
        .globals = memory_allocate_array(memory, module->global_size, sizeof(float)),
        .sampling_rate = routing->sampling_rate,
        .control_rate = routing->control_rate,
        .period_frames = routing->sampling_rate / routing->control_rate,
        .sinc = routing->interpolates_well ? sinc_table_create(memory) : NULL,
        .pool = pool_create(memory),
        .tables = table_store_create(memory, module->table_count),
        .errors = error_log_create(memory, module->site_count, diagnostics),
    };
    if (!world->globals || !world->pool || !world->tables || !world->errors)
        return false;

    world->globals[GLOBAL_TUNING] = DEFAULT_TUNING;
    world->globals[GLOBAL_TEMPO] = DEFAULT_TEMPO;
    return world->sinc || !routing->interpolates_well;
}

void world_close(World *world)
{
    table_store_destroy(world->tables);
    pool_destroy(world->pool);
    memory_release(world->memory, world->errors);
    memory_release(world->memory, (void *)world->sinc);
    memory_release(world->memory, world->globals);
}

static double seconds_now(const World *world)
{
    return (double)world->cycle / world->control_rate;
}

PRINTF_LIKE(3, 0)
static void log_error(World *world, Position position, const char *format, va_list arguments)
{
    char message[MESSAGE_SIZE];
    text_vformat(message, sizeof message, format, arguments);
    atomic_fetch_add(&world->errors->count, 1);
    if (world->errors->diagnostics)
        report_warning(world->errors->diagnostics, position, "run-time error at %.3f s: %s",
                       seconds_now(world), message);
}

PRINTF_LIKE(3, 0)
static void log_abort(World *world, Position position, const char *format, va_list arguments)
{
    if (atomic_exchange(&world->errors->has_aborted, true))
        return;
    char message[MESSAGE_SIZE];
    text_vformat(message, sizeof message, format, arguments);
    atomic_fetch_add(&world->errors->count, 1);
    if (world->errors->diagnostics)
        report_error(world->errors->diagnostics, position, "stopped at %.3f s: %s",
                     seconds_now(world), message);
}

void world_report(World *world, const Site *site, const char *format, ...)
{
    /* Looking first spares threads a fight for the line when a site fails at every sample. */
    atomic_bool *is_reported = &world->errors->site_is_reported[site->index];
    if (atomic_load_explicit(is_reported, memory_order_relaxed) ||
        atomic_exchange(is_reported, true))
        return;
    va_list arguments;
    va_start(arguments, format);
    log_error(world, site->position, format, arguments);
    va_end(arguments);
}

void world_report_at(World *world, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    log_error(world, position, format, arguments);
    va_end(arguments);
}

void world_abort(World *world, const Site *site, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    log_abort(world, site->position, format, arguments);
    va_end(arguments);
}

void world_abort_at(World *world, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    log_abort(world, position, format, arguments);
    va_end(arguments);
}

void world_run_out_of_memory(World *world, Position position)
{
    world_abort_at(world, position, "out of memory (--limit memory is %zu bytes)",
                   world->memory->limit);
}

bool world_is_aborted(const World *world)
{
    return atomic_load_explicit(&world->errors->has_aborted, memory_order_relaxed);
}
