/* Open addressing with linear probing, at most half full. */
#include "runtime/names.h"

#include <stdint.h>
#include <string.h>

enum { FIRST_CAPACITY = 64 };

static size_t home_of(const Names *names, const char *name)
{
    const uint64_t fnv_prime = UINT64_C(0x100000001B3);
    const unsigned fold = 29;
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t n = 0; n < NAME_KEY_LENGTH && name[n]; n++)
        hash = (hash ^ (unsigned char)name[n]) * fnv_prime;
    return (size_t)(hash ^ (hash >> fold)) & (names->capacity - 1);
}

/* The entry that holds the name, or else the free one where it belongs. */
static NameEntry *entry_of(const Names *names, const char *name)
{
    size_t place = home_of(names, name);
    while (names->entries[place].value &&
           strncmp(names->entries[place].key, name, NAME_KEY_LENGTH) != 0)
        place = (place + 1) & (names->capacity - 1);
    return &names->entries[place];
}

void *names_find(const Names *names, const char *name)
{
    return names->count > 0 ? entry_of(names, name)->value : NULL;
}

static bool grow(Names *names, Memory *memory)
{
    Names grown = {.count = names->count,
                   .capacity = names->capacity ? 2 * names->capacity : FIRST_CAPACITY};
    grown.entries = memory_allocate_array(memory, grown.capacity, sizeof(NameEntry));
    if (!grown.entries)
        return false;
    for (size_t place = 0; place < names->capacity; place++)
        if (names->entries[place].value)
            *entry_of(&grown, names->entries[place].key) = names->entries[place];
    memory_release(memory, names->entries);
    *names = grown;
    return true;
}

bool names_put(Names *names, Memory *memory, const char *name, void *value)
{
    if (2 * (names->count + 1) > names->capacity && !grow(names, memory))
        return false;
    NameEntry *entry = entry_of(names, name);
    names->count += entry->value == NULL;
    *entry = (NameEntry){.value = value};
    memcpy(entry->key, name, strnlen(name, NAME_KEY_LENGTH));
    return true;
}

void names_replace(Names *names, const char *name, void *value)
{
    entry_of(names, name)->value = value;
}

void names_remove(Names *names, const char *name)
{
    NameEntry *removed = entry_of(names, name);
    removed->value = NULL;
    names->count--;

    /* The entries that follow may have probed past this one, so they find their places anew. */
    size_t mask = names->capacity - 1;
    size_t place = ((size_t)(removed - names->entries) + 1) & mask;
    for (; names->entries[place].value; place = (place + 1) & mask) {
        NameEntry moved = names->entries[place];
        names->entries[place].value = NULL;
        *entry_of(names, moved.key) = moved;
    }
}
