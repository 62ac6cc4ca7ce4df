/* Run-time errors and memory for the core opcodes. */
#include "vm/opcodes/opcode.h"

bool call_reject(const Call *call, const char *what, const char *wanted, float value)
{
    CALL_FAIL(call, "%s must be %s, but is %g", what, wanted, (double)value);
    return false;
}

bool call_afford(const Call *call, double steps)
{
    enum { FRAMES_FOR_THE_LIMIT = 64 };
    World *world = call->voice->world;
    double most = (double)world->loop_limit / FRAMES_FOR_THE_LIMIT;
    if (steps > most) {
        world_abort(world, call->site,
                    "%s: %.0f steps for each sample are more than the %.0f allowed (--limit work)",
                    core_opcode_info(call->site->opcode)->name, steps, floor(most));
    }
    return steps <= most;
}

void *call_allocate(const Call *call, double count, size_t item_size)
{
    void *memory = NULL;
    if (count <= MAX_BUFFER_FRAMES && count * (double)item_size < (double)SIZE_MAX)
        memory = voice_allocate(call->voice, (size_t)count * item_size);
    if (!memory)
        world_run_out_of_memory(call->voice->world, call->site->position);
    return memory;
}

Table *call_writable_table(const Call *call, size_t argument)
{
    Table *table = call_table(call, argument);
    if (table_make_writable(table, call->voice->world->memory))
        return table;
    world_run_out_of_memory(call->voice->world, call->site->position);
    return NULL;
}

bool call_expect_points(const Call *call, const char *what, const Table *table, size_t needed)
{
    if (table->length >= needed)
        return true;
    CALL_FAIL(call, "%s needs %zu points, but has %u", what, needed, (unsigned)table->length);
    return false;
}

void call_fill(const Call *call, size_t frames, float value)
{
    float *out = call->out;
    for (size_t n = 0; n < frames; n++)
        out[n] = value;
}
