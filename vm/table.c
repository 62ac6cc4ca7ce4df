/* The counted storage behind wavetables. */
#include "vm/table.h"

#include <stdalign.h>
#include <stdatomic.h>
#include <string.h>

enum { CACHE_LINE = 64 };

/* The count has a cache line to itself, so that importing does not slow down readers. */
struct TableStorage {
    atomic_size_t users;
    Memory *memory;
    alignas(CACHE_LINE) float points[];
};

static const float blank_points[1 + TABLE_PADDING];

static TableStorage *storage_create(Memory *memory, uint32_t length)
{
    size_t floats = (size_t)length + TABLE_PADDING;
    if (floats > (SIZE_MAX - sizeof(TableStorage)) / sizeof(float))
        return NULL;
    TableStorage *storage = memory_allocate(memory, sizeof(TableStorage) + floats * sizeof(float));
    if (storage) {
        atomic_init(&storage->users, 1);
        storage->memory = memory;
    }
    return storage;
}

static void storage_drop(TableStorage *storage)
{
    if (storage && atomic_fetch_sub_explicit(&storage->users, 1, memory_order_acq_rel) == 1)
        memory_release(storage->memory, storage);
}

Table table_blank(void)
{
    /* Never written: the table is not writable, and making it so moves it to real storage. */
    return (Table){.points = (float *)blank_points, .length = 1};
}

bool table_create(Table *table, Memory *memory, uint32_t length)
{
    *table = table_blank();
    if (length < 1 || length > TABLE_MAX_LENGTH)
        return false;
    TableStorage *storage = storage_create(memory, length);
    if (!storage)
        return false;
    *table =
        (Table){.points = storage->points, .length = length, .writable = true, .storage = storage};
    return true;
}

Table table_share(Table *source)
{
    if (source->writable)
        source->writable = false;
    if (source->storage)
        atomic_fetch_add_explicit(&source->storage->users, 1, memory_order_relaxed);
    return *source;
}

void table_release(Table *table)
{
    storage_drop(table->storage);
    *table = table_blank();
}

bool table_make_writable(Table *table, Memory *memory)
{
    if (table->writable)
        return true;
    if (!table->storage || atomic_load_explicit(&table->storage->users, memory_order_acquire) > 1) {
        TableStorage *copy = storage_create(memory, table->length);
        if (!copy)
            return false;
        memcpy(copy->points, table->points, ((size_t)table->length + 1) * sizeof(float));
        storage_drop(table->storage);
        table->storage = copy;
        table->points = copy->points;
    }
    table->writable = true;
    return true;
}
