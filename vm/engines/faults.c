/* Run-time errors of instructions. */
#include "vm/engines/faults.h"

#include <inttypes.h>
#include <math.h>

void fault_not_finite(Voice *voice, const Site *site, float value)
{
    voice->frame[SLOT_FAULTED] = 1;
    const char *what = isnan(value) ? "not a number" : "infinite";
    if (site->text) {
        world_report(voice->world, site, "the result of %s is %s: its argument must be %s",
                     site->name, what, site->text);
    } else {
        world_report(voice->world, site, "the quotient is %s: division by zero, or overflow", what);
    }
}

void fault_output(Voice *voice, const Site *site)
{
    if (voice->frame[SLOT_FAULTED] == 0) { /* otherwise the cause has been reported */
        world_report(voice->world, site,
                     "the output of '%s' is not a number or is infinite, and is left out",
                     voice->instrument->name);
    }
}

uint32_t fault_index(Voice *voice, const Array *array, float index)
{
    if (array->site) {
        world_report(voice->world, array->site,
                     "index %g is out of range for '%s', whose elements are 0 to %" PRIu32,
                     (double)index, array->site->name, array->width - 1);
    }
    return index > 0 ? array->width - 1 : 0;
}

static void report_table_index(Voice *voice, const Site *site, const Table *table, float index)
{
    world_report(voice->world, site,
                 "%s: index %g is out of range for a table whose points are 0 to %" PRIu32,
                 site->name, (double)index, table->length - 1);
}

float fault_table_read(Voice *voice, const Site *site, const Table *table, float index)
{
    if (!(index >= 0 && (double)index <= table->length)) {
        report_table_index(voice, site, table, index);
        return 0;
    }
    return table->points[(uint32_t)index]; /* this far out, every index is whole */
}

void fault_table_write(Voice *voice, const Site *site, Table *table, float index, float value)
{
    uint32_t point = 0;
    if (!index_round(index, table->length, &point))
        report_table_index(voice, site, table, index);
    else if (table_make_writable(table, voice->world->memory))
        table_write(table, point, value);
    else
        world_run_out_of_memory(voice->world, site->position);
}

bool loop_may_go_on(Run *run, const Site *site)
{
    World *world = run->voice->world;
    if (run->turns >= world->loop_limit) {
        world_abort(world, site,
                    "the loop does not end: it has had %" PRIu64 " turns at one go (--limit work)",
                    world->loop_limit);
    }
    if (world_is_aborted(world)) {
        run->turns--;
        return false;
    }
    return true;
}
