/* A wavetable. A Table is a value: its rate, pitch and loop are its own, while its points are
 * shared with the tables it was copied from or to, until one of them is written. */
#ifndef SAOL_VM_TABLE_H
#define SAOL_VM_TABLE_H

#include <stdbool.h>
#include <stdint.h>

#include "support/memory.h"

enum {
    TABLE_PADDING = 32,        /* floats that may be read from points[length] on */
    TABLE_MAX_LENGTH = 1 << 30 /* an index always fits an int32_t */
};

typedef struct TableStorage TableStorage;

typedef struct Table {
    float *points;   /* points[length] repeats points[0], so interpolation needs no wrap */
    uint32_t length; /* at least 1 */
    bool writable;   /* nobody shares the points, so they may be written */
    float sampling_rate, base_frequency; /* in Hz; 0 if unknown */
    double loop_start, loop_end;         /* in points */
    TableStorage *storage;               /* NULL in a blank table */
} Table;

/* A table of one point, 0, that owns no memory. It stands in for one that could not be built. */
Table table_blank(void);

/* Makes `table` a writable table of zeros, without releasing what it held. If memory is short or
 * the length is outside 1..TABLE_MAX_LENGTH, makes it blank and returns false. */
bool table_create(Table *table, Memory *memory, uint32_t length);

/* A copy of `source` that shares its points; neither is writable afterwards. Allocates nothing.
 * Several threads may share one source at once if it is not writable. */
Table table_share(Table *source);

/* Drops the table's share of its points and makes it blank. Accepts a Table of all zero bytes. */
void table_release(Table *table);

/* Gives the table points of its own, copying them if they are shared. Returns false, with the
 * table unchanged, if memory is short. */
bool table_make_writable(Table *table, Memory *memory);

/* To be called after points[0] may have changed. */
static inline void table_close_cycle(Table *table)
{
    table->points[table->length] = table->points[0];
}

/* Needs a writable table and index < length. */
static inline void table_write(Table *table, uint32_t index, float value)
{
    table->points[index] = value;
    table_close_cycle(table);
}

#endif
