/* Tokens to orchestra chunks (5.8.2). */
#include "formats/bitstream/writing.h"
#include "lexer/roles.h"
#include "support/number.h"

typedef struct {
    StreamWriter *writer;
    const TokenList *tokens;
    const TokenRole *roles;
    Map declared;
} OrchestraWriter;

static void write_code(StreamWriter *writer, int code)
{
    write_bits(writer, (uint32_t)code, BYTE_BITS);
}

static void write_symbol_token(StreamWriter *writer, const WrittenSymbol *symbol)
{
    write_code(writer, CODE_SYMBOL);
    write_bits(writer, symbol->number, SYMBOL_BITS);
}

/* Where a reader must tell reals from integers by their bits, no number may look like the other
 * kind. A large integer is as good as a real, and a denormal is heard as zero. */
static void write_number(StreamWriter *writer, const Token *token)
{
    bool must_look_right = writer->rules->swaps_number_codes;
    bool is_integer = token->kind == TOKEN_INTEGER;
    if (is_integer && token->integer <= UINT8_MAX && writer->rules->byte_token) {
        write_code(writer, CODE_BYTE);
        write_bits(writer, token->integer, BYTE_BITS);
    } else if (is_integer && !(must_look_right && token->integer >= SMALLEST_NORMAL_FLOAT)) {
        write_code(writer, CODE_INTEGER);
        write_bits(writer, token->integer, INTEGER_BITS);
    } else {
        float value = is_integer ? (float)token->integer : token->real;
        write_code(writer, CODE_REAL);
        write_float(writer,
                    must_look_right && float_to_bits(value) < SMALLEST_NORMAL_FLOAT ? 0 : value);
    }
}

/* Whether the name of an opcode or a generator stands for something of the program's own. */
static bool is_borrowed(const OrchestraWriter *orchestra, size_t index, WordClass kind)
{
    TokenRole role = orchestra->roles[index];
    if (kind == CLASS_GRAMMAR || kind == CLASS_NAME || kind == CLASS_NONE)
        return false;
    if (role == ROLE_TEMPLATE_VALUE)
        return map_get(&orchestra->declared, orchestra->tokens->items[index].text) != NULL;
    return role != ROLE_GENERATOR && !(role == ROLE_CALLED && kind == CLASS_OPCODE);
}

/* A borrowed name gets a trailing underscore, so that no reader takes it for the built-in. */
static WrittenSymbol *borrowed_symbol(StreamWriter *writer, const char *name)
{
    WrittenSymbol *symbol = symbol_for(writer, name);
    if (symbol->is_needed)
        symbol->name = arena_format(writer->arena, "%s_", name);
    symbol->is_needed = false;
    return symbol;
}

static void write_word(const OrchestraWriter *orchestra, size_t index)
{
    StreamWriter *writer = orchestra->writer;
    const Token *token = &orchestra->tokens->items[index];
    WordClass kind = word_class(token->text, writer->dialect);
    int code = orchestra->roles[index] == ROLE_GENERATOR && kind != CLASS_NONE
                   ? word_generator_code(token->text, writer->dialect)
                   : word_code(token->text, writer->dialect);
    bool is_borrowing = is_borrowed(orchestra, index, kind);
    if (code == BY_NAME && kind != CLASS_EXTENSION && kind != CLASS_NAME && !is_borrowing &&
        map_get(&orchestra->declared, token->text)) {
        writing_fail(writer, token->position,
                     "a stream of this dialect cannot hold both meanings of '%s'", token->text);
    } else if (is_borrowing) {
        write_symbol_token(writer, borrowed_symbol(writer, token->text));
    } else if (code >= 0) {
        write_code(writer, code);
    } else {
        WrittenSymbol *symbol = symbol_for(writer, token->text);
        symbol->is_needed |= token_is(token, WORD_INTERP);
        write_symbol_token(writer, symbol);
    }
}

static void write_token(const OrchestraWriter *orchestra, size_t index)
{
    StreamWriter *writer = orchestra->writer;
    const Token *token = &orchestra->tokens->items[index];
    if (token->kind == TOKEN_INTEGER || token->kind == TOKEN_REAL)
        write_number(writer, token);
    else if (token->kind == TOKEN_STRING)
        write_symbol_token(writer, symbol_for_sample(writer, token->text));
    else
        write_word(orchestra, index);
}

/* As many tokens as a chunk holds, and whole definitions if that is possible. */
static size_t chunk_end(const TokenList *tokens, size_t first, size_t *depth)
{
    size_t most = (size_t)largest_in(TOKEN_COUNT_BITS) - 1;
    if (tokens->count - first <= most)
        return tokens->count;
    size_t end = first;
    for (size_t n = first; n < first + most; n++) {
        const Token *token = &tokens->items[n];
        *depth += token_is(token, WORD_LEFT_BRACE);
        if (token_is(token, WORD_RIGHT_BRACE) && --*depth == 0 && !token_is(token + 1, WORD_WITH) &&
            !token_is(token + 1, WORD_LEFT_BRACE))
            end = n + 1;
    }
    if (end == first)
        return first + most;
    *depth = 0;
    return end;
}

void write_orchestra_chunks(StreamWriter *writer, const TokenList *tokens)
{
    OrchestraWriter orchestra = {writer, tokens, token_roles(writer->arena, tokens), {0}};
    for (size_t n = 0; n < tokens->count; n++)
        if (role_declares(orchestra.roles[n]))
            map_put(writer->arena, &orchestra.declared, tokens->items[n].text, &tokens->items[n]);
    size_t depth = 0;
    for (size_t first = 0; first < tokens->count;) {
        size_t end = chunk_end(tokens, first, &depth);
        bool is_last = end == tokens->count;
        write_chunk_start(writer, CHUNK_ORCHESTRA);
        write_bits(writer, (uint32_t)(end - first + is_last), TOKEN_COUNT_BITS);
        for (; first < end; first++)
            write_token(&orchestra, first);
        if (is_last)
            write_code(writer, CODE_END);
    }
}
