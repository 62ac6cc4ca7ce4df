/* Growing arrays in an arena. */
#include "support/list.h"

#include <stdint.h>

enum { FIRST_CAPACITY = 4 };

void *list_grow(Arena *arena, void *items, size_t *capacity, size_t total, size_t item_size)
{
    size_t grown = *capacity ? *capacity * 2 : FIRST_CAPACITY;
    if (grown < total)
        grown = total;
    if (grown > SIZE_MAX / item_size)
        arena_exhausted(arena);
    items = arena_grow(arena, items, *capacity * item_size, grown * item_size);
    *capacity = grown;
    return items;
}
