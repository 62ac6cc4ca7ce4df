/* Growing arrays in an arena. A zeroed list is empty. Pushing may move the items.
 *
 *     typedef LIST(Note) NoteList;
 *     NoteList notes = {0};
 *     LIST_PUSH(arena, &notes, ((Note){.pitch = 60}));
 *
 * The macros evaluate `list` more than once, and `value` must not push to the same list. */
#ifndef SAOL_SUPPORT_LIST_H
#define SAOL_SUPPORT_LIST_H

#include <stddef.h>

#include "support/arena.h"

#define LIST(Type)              \
    struct {                    \
        Type *items;            \
        size_t count, capacity; \
    }

/* Makes room for `total` items in all. */
#define LIST_RESERVE(arena, list, total)                                          \
    ((list)->items = list_reserve(arena, (list)->items, &(list)->capacity, total, \
                                  sizeof(__typeof__(*(list)->items))))

/* The value may be a bare compound literal. It is worked out before the list moves. */
#define LIST_PUSH(arena, list, ...)                             \
    __extension__({                                             \
        __typeof__(*(list)->items) pushed_item = (__VA_ARGS__); \
        LIST_RESERVE(arena, list, (list)->count + 1);           \
        (list)->items[(list)->count++] = pushed_item;           \
        (void)0;                                                \
    })

#define LIST_LAST(list) ((list)->items[(list)->count - 1])

NEVER_NULL void *list_grow(Arena *arena, void *items, size_t *capacity, size_t total,
                           size_t item_size);

static inline void *list_reserve(Arena *arena, void *items, size_t *capacity, size_t total,
                                 size_t item_size)
{
    return items && total <= *capacity ? items
                                       : list_grow(arena, items, capacity, total, item_size);
}

#endif
