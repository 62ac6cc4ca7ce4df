/* Cuts library text into definitions, and follows the names in code to those that it needs.
 * Nothing is parsed: the compiler checks the result, like any other orchestra. */
#include "formats/translation/library.h"

#include <string.h>

#include "support/embedded.h"
#include "support/list.h"
#include "support/map.h"

typedef struct Entry {
    LibraryDefinition definition;
    bool is_written;
} Entry;

struct Library {
    Arena *arena;
    Map by_name;
    LIST(const char *) names;
};

static const char *const DEFINING_WORDS[] = {"aopcode ", "kopcode ", "iopcode ", "opcode ",
                                             "instr "};

Library *library_new(Arena *arena)
{
    Library *library = ARENA_NEW(arena, Library);
    library->arena = arena;
    return library;
}

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    for (char c = *text;
         c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
         c = text[length])
        length++;
    return length;
}

static const char *next_line(const char *text)
{
    const char *end = text + strcspn(text, "\n");
    return *end ? end + 1 : end;
}

/* Steps over one comment, string, word or other character. */
static const char *next_token(const char *text)
{
    if (text[0] == '/' && text[1] == '/')
        return next_line(text);
    if (*text == '"') {
        const char *end = text + 1 + strcspn(text + 1, "\"");
        return *end ? end + 1 : end;
    }
    size_t length = word_length(text);
    return text + (length > 0 ? length : 1);
}

/* The name that `line` starts to define, or NULL. */
static const char *defined_name(const char *line)
{
    for (size_t i = 0; i < COUNT_OF(DEFINING_WORDS); i++) {
        if (starts_with(line, DEFINING_WORDS[i])) {
            const char *after = line + strlen(DEFINING_WORDS[i]);
            return after + strspn(after, " ");
        }
    }
    return NULL;
}

static const char *definition_end(const char *text)
{
    size_t depth = 0;
    for (; *text; text = next_token(text))
        if (*text == '{')
            depth++;
        else if (*text == '}' && --depth == 0)
            break;
    return next_line(text);
}

static const char *add_definition(Library *library, const char *comment, const char *start)
{
    Arena *arena = library->arena;
    const char *name = defined_name(start);
    const char *end = definition_end(start);
    Entry *entry = ARENA_NEW(arena, Entry);
    entry->definition = (LibraryDefinition){
        .name = arena_substring(arena, name, word_length(name)),
        .comment = arena_substring(arena, comment, (size_t)(start - comment)),
        .text = arena_substring(arena, start, (size_t)(end - start)),
    };
    map_put(arena, &library->by_name, entry->definition.name, entry);
    LIST_PUSH(arena, &library->names, entry->definition.name);
    return end;
}

void library_add(Library *library, const char *text)
{
    const char *comment = text;
    while (*text) {
        if (starts_with(text, "//")) {
            text = next_line(text);
            continue;
        }
        text = defined_name(text) ? add_definition(library, comment, text) : next_line(text);
        comment = text;
    }
}

void library_add_embedded(Library *library, const char *folder)
{
    for (const EmbeddedFile *file = embedded_next(folder, NULL); file;
         file = embedded_next(folder, file))
        library_add(library, file->text);
}

const LibraryDefinition *library_find(const Library *library, const char *name)
{
    const Entry *entry = map_get(&library->by_name, name);
    return entry ? &entry->definition : NULL;
}

void library_reserve_names(const Library *library, Names *names)
{
    for (size_t i = 0; i < library->names.count; i++)
        names_reserve(names, library->names.items[i]);
}

void library_write_used(Library *library, Writer *writer, const char *code)
{
    for (; *code; code = next_token(code)) {
        size_t length = word_length(code);
        Entry *entry = length > 0 ? map_get_span(&library->by_name, code, length) : NULL;
        if (!entry || entry->is_written)
            continue;
        entry->is_written = true;
        library_write_used(library, writer, entry->definition.text);
        writer_blank(writer);
        writer_lines(writer, entry->definition.comment);
        writer_lines(writer, entry->definition.text);
        writer_blank(writer);
    }
}
