/* The cache is direct-mapped by a hash of the generator's arguments, and bounded in points. */
#include "vm/table_store.h"

#include <pthread.h>
#include <string.h>

#include "support/number.h"

enum { CACHE_BITS = 10, CACHE_ENTRIES = 1 << CACHE_BITS, CACHE_POINTS = 1 << 21, HASH_BITS = 64 };

static const uint64_t GOLDEN_RATIO = UINT64_C(0x9E3779B97F4A7C15);

typedef struct {
    Table table;
    Generator generator;
    const Sample *sample;
    size_t number_count;
    float numbers[];
} CachedTable;

struct TableStore {
    Memory *memory;
    pthread_mutex_t lock;
    CachedTable *cache[CACHE_ENTRIES];
    size_t cached_points;
    size_t next_victim;
    size_t global_count;
    GlobalTable globals[];
};

TableStore *table_store_create(Memory *memory, size_t global_count)
{
    TableStore *store = memory_allocate(memory, sizeof *store + global_count * sizeof(GlobalTable));
    if (!store)
        return NULL;
    store->memory = memory;
    store->global_count = global_count;
    pthread_mutex_init(&store->lock, NULL);
    for (size_t index = 0; index < global_count; index++)
        store->globals[index] = (GlobalTable){.table = table_blank(), .index = (uint32_t)index};
    return store;
}

/* A sample counts for nothing: its own points, which outlive the cache, bound it. */
static size_t cost_in_points(const CachedTable *entry)
{
    bool is_bounded = entry->sample && entry->table.length <= entry->sample->length &&
                      entry->number_count == 1 && entry->numbers[0] < 0;
    return is_bounded ? 0 : entry->table.length + entry->number_count;
}

static void evict(TableStore *store, size_t place)
{
    CachedTable *entry = store->cache[place];
    if (!entry)
        return;
    store->cached_points -= cost_in_points(entry);
    table_release(&entry->table);
    memory_release(store->memory, entry);
    store->cache[place] = NULL;
}

void table_store_destroy(TableStore *store)
{
    if (!store)
        return;
    for (size_t place = 0; place < CACHE_ENTRIES; place++)
        evict(store, place);
    for (size_t index = 0; index < store->global_count; index++)
        table_release(&store->globals[index].table);
    pthread_mutex_destroy(&store->lock);
    memory_release(store->memory, store);
}

GlobalTable *table_store_global(TableStore *store, uint32_t index)
{
    return &store->globals[index];
}

void table_store_lock(TableStore *store)
{
    pthread_mutex_lock(&store->lock);
}

void table_store_unlock(TableStore *store)
{
    pthread_mutex_unlock(&store->lock);
}

static size_t place_of(const GeneratorRequest *request)
{
    uint64_t hash = ((uint64_t)(uintptr_t)request->sample + request->generator) * GOLDEN_RATIO;
    for (size_t n = 0; n < request->number_count; n++)
        hash = ((hash >> HASH_BITS / 2) ^ hash ^ float_to_bits(request->numbers[n])) * GOLDEN_RATIO;
    return (size_t)(hash >> (HASH_BITS - CACHE_BITS));
}

static bool answers(const CachedTable *entry, const GeneratorRequest *request)
{
    if (!entry || entry->generator != request->generator || entry->sample != request->sample ||
        entry->number_count != request->number_count)
        return false;
    for (size_t n = 0; n < request->number_count; n++)
        if (float_to_bits(entry->numbers[n]) != float_to_bits(request->numbers[n]))
            return false;
    return true;
}

static void remember(TableStore *store, size_t place, Table *table, const GeneratorRequest *request)
{
    size_t number_bytes = request->number_count * sizeof(float);
    CachedTable *entry = memory_allocate(store->memory, sizeof *entry + number_bytes);
    if (!entry)
        return;
    *entry = (CachedTable){*table, request->generator, request->sample, request->number_count};
    memcpy(entry->numbers, request->numbers, number_bytes);
    size_t cost = cost_in_points(entry);
    if (cost > CACHE_POINTS) {
        memory_release(store->memory, entry);
        return;
    }
    evict(store, place);
    while (store->cached_points + cost > CACHE_POINTS)
        evict(store, store->next_victim++ % CACHE_ENTRIES);
    entry->table = table_share(table);
    store->cache[place] = entry;
    store->cached_points += cost;
}

/* Two generators depend on more than their numbers, and an empty table is made to be written. */
static bool is_worth_caching(Generator generator)
{
    return generator != GENERATOR_RANDOM && generator != GENERATOR_CONCAT &&
           generator != GENERATOR_EMPTY;
}

bool table_store_generate(TableStore *store, Table *table, const GeneratorRequest *request,
                          char message[GENERATOR_MESSAGE_SIZE])
{
    if (!is_worth_caching(request->generator))
        return table_generate(table, store->memory, request, message);

    size_t place = place_of(request);
    bool is_made = true;
    table_store_lock(store);
    if (answers(store->cache[place], request))
        *table = table_share(&store->cache[place]->table);
    else if ((is_made = table_generate(table, store->memory, request, message)))
        remember(store, place, table, request);
    table_store_unlock(store);
    return is_made;
}
