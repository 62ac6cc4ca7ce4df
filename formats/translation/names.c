/* Hands out identifiers that are legal and distinct. */
#include "formats/translation/names.h"

#include <string.h>

#include "lexer/words.h"
#include "support/core_opcodes.h"
#include "support/generators.h"
#include "support/map.h"
#include "support/text.h"

enum {
    LONGEST_NAME = 32,
    /* Names that agree this far draw on one series of suffixes, so that a claim takes few tries. */
    SERIES_LENGTH = 10,
    FIRST_SUFFIX = 2
};

/* Names with a fixed meaning that are not in the table of words. */
static const char *const SPECIAL_NAMES[] = {"startup", "input_bus", "output_bus", "control",
                                            "tempo",   "end",       "destroy"};

struct Names {
    Arena *arena;
    const Names *outer;
    Map taken;  /* by their significant characters */
    Map series; /* to the last suffix that was tried */
};

Names *names_new(Arena *arena)
{
    Names *names = ARENA_NEW(arena, Names);
    names->arena = arena;
    for (size_t i = 0; i < COUNT_OF(SPECIAL_NAMES); i++)
        names_reserve(names, SPECIAL_NAMES[i]);
    return names;
}

Names *names_new_inner(const Names *outer)
{
    Names *names = ARENA_NEW(outer->arena, Names);
    names->arena = outer->arena;
    names->outer = outer;
    return names;
}

void names_reserve(Names *names, const char *name)
{
    char *key = arena_substring(names->arena, name, strnlen(name, NAME_SIGNIFICANT_LENGTH));
    map_put(names->arena, &names->taken, key, key);
}

static bool belongs_to_language(const char *name)
{
    char significant[NAME_SIGNIFICANT_LENGTH + 1];
    text_format(significant, sizeof significant, "%s", name);
    CoreOpcode opcode = CORE_OPCODE_COUNT;
    Generator generator = GENERATOR_COUNT;
    return word_code(name, DIALECT_FINAL) != NO_CODE || word_code(name, DIALECT_DRAFT) != NO_CODE ||
           word_code(significant, DIALECT_FINAL) != NO_CODE || generator_find(name, &generator) ||
           core_opcode_find(name, CORE_IN_BOTH | CORE_IN_EXTENSIONS, &opcode);
}

static bool is_free(const Names *names, const char *name)
{
    size_t length = strnlen(name, NAME_SIGNIFICANT_LENGTH);
    for (const Names *scope = names; scope; scope = scope->outer)
        if (map_get_span(&scope->taken, name, length))
            return false;
    return !belongs_to_language(name);
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* Keeps the letters and digits, with one underscore for whatever lies between them. */
static void make_identifier(const char *wanted, char name[LONGEST_NAME + 1])
{
    size_t length = 0;
    bool after_gap = false;
    for (; *wanted && length + 2 <= LONGEST_NAME; wanted++) {
        if (!is_letter(*wanted) && !is_digit(*wanted)) {
            after_gap = length > 0;
            continue;
        }
        if (length == 0 && is_digit(*wanted))
            name[length++] = 'n';
        else if (after_gap)
            name[length++] = '_';
        name[length++] = *wanted;
        after_gap = false;
    }
    name[length] = '\0';
    if (length == 0)
        text_format(name, LONGEST_NAME + 1, "unnamed");
}

static size_t next_suffix(Names *names, const char *stem)
{
    size_t length = strnlen(stem, SERIES_LENGTH);
    size_t *last = map_get_span(&names->series, stem, length);
    if (!last) {
        last = ARENA_NEW(names->arena, size_t);
        *last = FIRST_SUFFIX - 1;
        map_put(names->arena, &names->series, arena_substring(names->arena, stem, length), last);
    }
    return ++*last;
}

const char *names_claim(Names *names, const char *wanted)
{
    char stem[LONGEST_NAME + 1];
    char name[LONGEST_NAME + 1];
    make_identifier(wanted, stem);
    memcpy(name, stem, strlen(stem) + 1);
    while (!is_free(names, name)) {
        char suffix[NAME_SIGNIFICANT_LENGTH];
        size_t suffix_length = text_format(suffix, sizeof suffix, "_%zu", next_suffix(names, stem));
        text_format(name, sizeof name, "%.*s%s", (int)(NAME_SIGNIFICANT_LENGTH - suffix_length),
                    stem, suffix);
    }
    names_reserve(names, name);
    return arena_string(names->arena, name);
}
