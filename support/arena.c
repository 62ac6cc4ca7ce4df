/* Small allocations are cut from shared chunks; a large one has a chunk to itself. */
#include "support/arena.h"

#include <setjmp.h>
#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "support/text.h"

/* Under AddressSanitizer the gaps between allocations are poisoned, so overruns are seen. */
#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define ARENA_SANITISED
#endif
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(ARENA_SANITISED)
#include <sanitizer/asan_interface.h>
enum { GAP = 16 };
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)(start), (void)(size))
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)(start), (void)(size))
enum { GAP = 0 };
#endif

enum { FIRST_CHUNK = 4 * 1024, LARGEST_CHUNK = 256 * 1024 };

typedef struct Chunk {
    struct Chunk *next;
    alignas(max_align_t) char bytes[];
} Chunk;

typedef struct Cleanup {
    struct Cleanup *next;
    void (*run)(void *context);
    void *context;
} Cleanup;

struct Arena {
    Memory *memory;
    Arena *root, *parent, *first_child, *previous, *next;
    jmp_buf *unwind; /* of the root only */
    Cleanup *cleanups;
    Chunk *chunks;
    char *cursor;
    size_t room;
    size_t chunk_size;
};

Arena *arena_create(Memory *memory)
{
    Arena *arena = memory_allocate(memory, sizeof *arena);
    if (arena)
        *arena = (Arena){.memory = memory, .root = arena, .chunk_size = FIRST_CHUNK};
    return arena;
}

Arena *arena_child(Arena *parent)
{
    Arena *child = arena_create(parent->memory);
    if (!child)
        arena_exhausted(parent);
    child->root = parent->root;
    child->parent = parent;
    child->next = parent->first_child;
    if (child->next)
        child->next->previous = child;
    parent->first_child = child;
    return child;
}

static void arena_unlink(Arena *arena)
{
    if (arena->next)
        arena->next->previous = arena->previous;
    if (arena->previous)
        arena->previous->next = arena->next;
    else if (arena->parent)
        arena->parent->first_child = arena->next;
}

void arena_free(Arena *arena)
{
    if (!arena)
        return;
    for (Cleanup *cleanup = arena->cleanups, *next = NULL; cleanup; cleanup = next) {
        next = cleanup->next;
        cleanup->run(cleanup->context);
        memory_release(arena->memory, cleanup);
    }
    while (arena->first_child)
        arena_free(arena->first_child);
    arena_unlink(arena);
    for (Chunk *chunk = arena->chunks, *next = NULL; chunk; chunk = next) {
        next = chunk->next;
        memory_release(arena->memory, chunk);
    }
    memory_release(arena->memory, arena);
}

Memory *arena_memory(const Arena *arena)
{
    return arena->memory;
}

bool arena_try(Arena *arena, void (*work)(void *context), void *context)
{
    Arena *const root = arena->root;
    jmp_buf *const outer = root->unwind;
    jmp_buf here;
    if (setjmp(here)) {
        root->unwind = outer;
        return false;
    }
    root->unwind = &here;
    work(context);
    root->unwind = outer;
    return true;
}

void arena_exhausted(Arena *arena)
{
    if (!arena->root->unwind)
        abort(); /* a fault of ours: an allocation outside arena_try */
    longjmp(*arena->root->unwind, 1);
}

void arena_defer(Arena *arena, void (*cleanup)(void *context), void *context)
{
    Cleanup *entry = memory_allocate(arena->memory, sizeof *entry);
    if (!entry) {
        cleanup(context);
        arena_exhausted(arena);
    }
    *entry = (Cleanup){arena->cleanups, cleanup, context};
    arena->cleanups = entry;
}

static char *chunk_add(Arena *arena, size_t size)
{
    Chunk *chunk = memory_allocate(arena->memory, sizeof *chunk + size);
    if (!chunk)
        arena_exhausted(arena);
    chunk->next = arena->chunks;
    arena->chunks = chunk;
    return chunk->bytes;
}

void *arena_allocate(Arena *arena, size_t size)
{
    if (size > SIZE_MAX / 2)
        arena_exhausted(arena);
    size_t unit = alignof(max_align_t);
    size_t padded = size ? (size + GAP + unit - 1) / unit * unit : unit;
    if (padded > arena->room) {
        if (padded > arena->chunk_size / 2)
            return chunk_add(arena, size);
        arena->cursor = chunk_add(arena, arena->chunk_size);
        arena->room = arena->chunk_size;
        ASAN_POISON_MEMORY_REGION(arena->cursor, arena->room);
        if (arena->chunk_size < LARGEST_CHUNK)
            arena->chunk_size *= 2;
    }
    char *block = arena->cursor;
    arena->cursor += padded;
    arena->room -= padded;
    ASAN_UNPOISON_MEMORY_REGION(block, size);
    return block;
}

void *arena_allocate_array(Arena *arena, size_t count, size_t item_size)
{
    size_t size = 0;
    if (__builtin_mul_overflow(count, item_size, &size))
        arena_exhausted(arena);
    return arena_allocate(arena, size);
}

void *arena_grow(Arena *arena, void *block, size_t old_size, size_t new_size)
{
    void *grown = arena_allocate(arena, new_size);
    if (old_size)
        memcpy(grown, block, old_size < new_size ? old_size : new_size);
    if (old_size <= LARGEST_CHUNK)
        return grown;
    /* A block this large has its own chunk, which can go back to the budget. */
    for (Chunk **link = &arena->chunks; *link; link = &(*link)->next) {
        Chunk *chunk = *link;
        if (chunk->bytes == block) {
            *link = chunk->next;
            memory_release(arena->memory, chunk);
            break;
        }
    }
    return grown;
}

void *arena_copy(Arena *arena, const void *bytes, size_t size)
{
    void *copy = arena_allocate(arena, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *arena_string(Arena *arena, const char *text)
{
    return arena_substring(arena, text, strlen(text));
}

char *arena_substring(Arena *arena, const char *text, size_t length)
{
    char *copy = arena_allocate(arena, length + 1);
    return length ? memcpy(copy, text, length) : copy;
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments)
{
    size_t size = text_vformat(NULL, 0, format, arguments) + 1;
    char *text = arena_allocate(arena, size);
    text_vformat(text, size, format, arguments);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}
