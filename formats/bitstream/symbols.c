/* Gives the symbols of a stream names that are safe to parse, to print and to name a file by.
 *
 * The symbol table may not change the sound, so a symbol takes its name only if that is an
 * identifier, is its alone, and means nothing else. One exception is of use: an undeclared symbol
 * with the name of a built-in is that built-in, for the draft has no codes for some of them, and
 * encoders forget others. */
#include <string.h>

#include "formats/bitstream/reading.h"
#include "lexer/roles.h"
#include "support/text.h"

/* A symbol table can hold only the start of this. */
static const char LONGEST_BUILT_IN[] = "listenerDirection";

typedef struct {
    char text[sizeof LONGEST_BUILT_IN];
    bool is_used, is_declared, is_in_header;
} Symbol;

struct Symbols {
    LIST(Symbol *) by_number; /* NULL for one that has not been met */
    LIST(const char *) given_names;
};

#define UNNAMED_PREFIX "_sym_"

static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_";
static const char DIGITS[] = "0123456789";

Symbols *symbols_create(Arena *arena)
{
    return ARENA_NEW(arena, Symbols);
}

static Symbol *new_symbol(Arena *arena, size_t number)
{
    Symbol *symbol = ARENA_NEW(arena, Symbol);
    text_format(symbol->text, sizeof symbol->text, UNNAMED_PREFIX "%zu", number);
    return symbol;
}

static Symbol *meet_symbol(Arena *arena, Symbols *symbols, size_t number)
{
    while (symbols->by_number.count <= number)
        LIST_PUSH(arena, &symbols->by_number, NULL);
    if (!symbols->by_number.items[number])
        symbols->by_number.items[number] = new_symbol(arena, number);
    return symbols->by_number.items[number];
}

const char *read_symbol(StreamReader *reader)
{
    size_t number = read_bits(reader, SYMBOL_BITS);
    if (reader->growing_symbols)
        return meet_symbol(reader->arena, reader->growing_symbols, number)->text;
    const Symbols *symbols = reader->symbols;
    bool is_known = number < symbols->by_number.count && symbols->by_number.items[number];
    return (is_known ? symbols->by_number.items[number] : new_symbol(reader->arena, number))->text;
}

size_t read_symbol_table(StreamReader *reader)
{
    size_t count = read_count(reader, NAME_COUNT_BITS, NAME_LENGTH_BITS, "names");
    for (size_t n = 0; n < count && !reader->bits.failed; n++) {
        size_t length = read_bits(reader, NAME_LENGTH_BITS);
        const char *name = length > 0 ? (const char *)read_bytes(reader, length) : "";
        LIST_PUSH(reader->arena, &reader->growing_symbols->given_names, name);
    }
    return count;
}

static bool is_identifier(const char *name)
{
    for (const char *at = name; *at; at++)
        if (!strchr(LETTERS, *at) && (at == name || !strchr(DIGITS, *at)))
            return false;
    return name[0] != '\0';
}

static bool is_one_of(const char *name, const char *const *words)
{
    while (*words && strcmp(name, *words) != 0)
        words++;
    return *words != NULL;
}

static bool can_bear(const Symbol *symbol, const char *name, Dialect dialect)
{
    static const char *const SCORE_WORDS[] = {"control", "tempo", "end", NULL};
    WordClass kind = word_class(name, dialect);
    if (!is_identifier(name) || strncmp(name, UNNAMED_PREFIX, strlen(UNNAMED_PREFIX)) == 0 ||
        kind == CLASS_GRAMMAR)
        return false;
    /* A score cannot spell an instrument of these names, nor the label `control`. */
    if ((symbol->is_in_header && is_one_of(name, SCORE_WORDS)) ||
        (!symbol->is_used && strcmp(name, "control") == 0))
        return false;
    return kind == CLASS_NONE || !symbol->is_declared || strcmp(name, "startup") == 0;
}

static void note_uses(Arena *arena, Arena *scratch, Symbols *symbols, const TokenList *tokens)
{
    Map by_text = {0};
    for (size_t n = 0; n < symbols->given_names.count && n <= largest_in(SYMBOL_BITS); n++) {
        if (symbols->given_names.items[n][0] == '\0')
            continue;
        Symbol *symbol = meet_symbol(arena, symbols, n);
        map_put(scratch, &by_text, symbol->text, symbol);
    }
    const TokenRole *roles = token_roles(scratch, tokens);
    for (size_t n = 0; n < tokens->count; n++) {
        Symbol *symbol =
            tokens->items[n].kind == TOKEN_NAME ? map_get(&by_text, tokens->items[n].text) : NULL;
        if (symbol) {
            symbol->is_used = true;
            symbol->is_declared |= role_declares(roles[n]);
            symbol->is_in_header |= roles[n] == ROLE_HEADER;
        }
    }
}

void symbols_settle(Arena *arena, Symbols *symbols, const TokenList *tokens, Dialect dialect)
{
    Arena *scratch = arena_child(arena);
    note_uses(arena, scratch, symbols, tokens);
    Map taken = {0};
    for (size_t n = 0; n < symbols->given_names.count && n < symbols->by_number.count; n++) {
        Symbol *symbol = symbols->by_number.items[n];
        const char *name = symbols->given_names.items[n];
        if (strncmp(name, LONGEST_BUILT_IN, LONGEST_SYMBOL_NAME) == 0)
            name = LONGEST_BUILT_IN;
        if (!symbol || !can_bear(symbol, name, dialect) || map_get(&taken, name))
            continue;
        map_put(scratch, &taken, name, symbol);
        text_format(symbol->text, sizeof symbol->text, "%s", name);
    }
    arena_free(scratch);
}
