/* Memory that is freed all at once. An allocation never returns NULL: when the budget runs out,
 * control unwinds to the innermost arena_try, and nothing leaks because the arena owns it all.
 * A tree of arenas belongs to one thread at a time. */
#ifndef SAOL_SUPPORT_ARENA_H
#define SAOL_SUPPORT_ARENA_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include "support/attributes.h"
#include "support/memory.h"

typedef struct Arena Arena;

/* The root of a tree; NULL when out of memory. */
Arena *arena_create(Memory *memory);

/* Scratch space. It goes with its parent, unless freed earlier. */
NEVER_NULL Arena *arena_child(Arena *parent);

/* Frees an arena and its children. Accepts NULL. */
void arena_free(Arena *arena);

Memory *arena_memory(const Arena *arena);

/* Calls work(context); false if it ran out of memory in any arena of this tree. Calls may nest,
 * and every allocation must happen inside one. */
bool arena_try(Arena *arena, void (*work)(void *context), void *context);

/* Unwinds as a failed allocation does. */
_Noreturn void arena_exhausted(Arena *arena);

/* Has cleanup(context) called when the arena is freed, for what another library allocated. If
 * this itself runs out of memory, it calls cleanup before it unwinds. */
void arena_defer(Arena *arena, void (*cleanup)(void *context), void *context);

/* Zeroed, and aligned for any standard type. */
NEVER_NULL void *arena_allocate(Arena *arena, size_t size);
NEVER_NULL void *arena_allocate_array(Arena *arena, size_t count, size_t item_size);

/* Gives `new_size` bytes that start with the contents of `block`, which becomes invalid. */
NEVER_NULL void *arena_grow(Arena *arena, void *block, size_t old_size, size_t new_size);

#define ARENA_NEW(arena, Type) ((Type *)arena_allocate(arena, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_allocate_array(arena, count, sizeof(Type)))

NEVER_NULL void *arena_copy(Arena *arena, const void *bytes, size_t size);
NEVER_NULL char *arena_string(Arena *arena, const char *text);

/* The first `length` bytes of `text`, with a terminator added. */
NEVER_NULL char *arena_substring(Arena *arena, const char *text, size_t length);

/* As printf in the C locale. */
NEVER_NULL char *arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
NEVER_NULL char *arena_vformat(Arena *arena, const char *format, va_list arguments)
    PRINTF_LIKE(2, 0);

#endif
