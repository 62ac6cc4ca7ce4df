/* The global wavetables, and a cache of generated ones: most instruments declare the same table
 * for every note, and a hit shares its points instead of computing them again. */
#ifndef SAOL_VM_TABLE_STORE_H
#define SAOL_VM_TABLE_STORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/memory.h"
#include "vm/generators/generate.h"
#include "vm/table.h"

typedef struct TableStore TableStore;

typedef struct {
    Table table; /* blank while it is not defined */
    bool is_defined;
    uint32_t index; /* in Module.table_names, or ROUTING_NONE */
} GlobalTable;

/* NULL if memory has run out. */
TableStore *table_store_create(Memory *memory, size_t global_count);
void table_store_destroy(TableStore *store);

/* `index` is that of Module.table_names. The address never changes. */
GlobalTable *table_store_global(TableStore *store, uint32_t index);

/* Sharing a table changes it, so threads that may import or build tables at once take turns. */
void table_store_lock(TableStore *store);
void table_store_unlock(TableStore *store);

/* As table_generate, but the table may come from the cache, and need not be writable. */
bool table_store_generate(TableStore *store, Table *table, const GeneratorRequest *request,
                          char message[GENERATOR_MESSAGE_SIZE]);

#endif
