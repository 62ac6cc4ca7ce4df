/* Orchestra chunks to tokens (5.1.2, Annex A). Both dialects cut tokens alike, so the codes are
 * read first, and what they mean is decided from all of them. */
#include <math.h>

#include "formats/bitstream/reading.h"
#include "support/number.h"

size_t read_orchestra_chunk(StreamReader *reader, CodedTokens *coded)
{
    size_t count = read_count(reader, TOKEN_COUNT_BITS, BYTE_BITS, "tokens");
    for (size_t n = 0; n < count && !reader->bits.failed; n++) {
        CodedToken token = {.offset = reading_position(reader).offset};
        token.code = (uint8_t)read_bits(reader, BYTE_BITS);
        if (token.code == CODE_SYMBOL)
            token.text = read_symbol(reader);
        else if (token.code == CODE_REAL || token.code == CODE_INTEGER)
            token.payload = read_bits(reader, INTEGER_BITS);
        else if (token.code == CODE_BYTE)
            token.payload = read_bits(reader, BYTE_BITS);
        else if (token.code == CODE_STRING)
            token.text = (const char *)read_bytes(reader, read_bits(reader, BYTE_BITS));
        if (token.code != CODE_END)
            LIST_PUSH(reader->arena, coded, token);
    }
    return count;
}

/* The codes of the first keywords differ by one, and each of these pairs is legal only one way. */
static size_t count_signs_of(const CodedTokens *coded, Dialect dialect)
{
    static const Word PAIRS[][2] = {
        {WORD_GLOBAL, WORD_LEFT_BRACE}, {WORD_IF, WORD_LEFT_PAREN}, {WORD_EXTEND, WORD_LEFT_PAREN},
        {WORD_ELSE, WORD_LEFT_BRACE},   {WORD_IMPORTS, WORD_IVAR},  {WORD_IMPORTS, WORD_KSIG},
        {WORD_IMPORTS, WORD_TABLE},     {WORD_EXPORTS, WORD_IVAR},  {WORD_EXPORTS, WORD_KSIG}};
    size_t signs = 0;
    for (size_t pair = 0; pair < sizeof PAIRS / sizeof *PAIRS; pair++) {
        int first = word_code(word_text(PAIRS[pair][0]), dialect);
        int second = word_code(word_text(PAIRS[pair][1]), dialect);
        for (size_t n = 1; n < coded->count; n++)
            signs += coded->items[n - 1].code == first && coded->items[n].code == second;
    }

    /* `aopcode` stands only outside braces, and `asig` only inside braces or parentheses. */
    const Word words[] = {WORD_AOPCODE,    WORD_ASIG,        WORD_LEFT_BRACE,
                          WORD_LEFT_PAREN, WORD_RIGHT_BRACE, WORD_RIGHT_PAREN};
    int codes[WORD_COUNT];
    for (size_t n = 0; n < sizeof words / sizeof *words; n++)
        codes[words[n]] = word_code(word_text(words[n]), dialect);
    ptrdiff_t depth = 0;
    for (size_t n = 0; n + 1 < coded->count; n++) {
        int code = coded->items[n].code;
        depth += code == codes[WORD_LEFT_BRACE] || code == codes[WORD_LEFT_PAREN];
        depth -= code == codes[WORD_RIGHT_BRACE] || code == codes[WORD_RIGHT_PAREN];
        signs += code == codes[depth > 0 ? WORD_ASIG : WORD_AOPCODE] &&
                 coded->items[n + 1].code == CODE_SYMBOL;
    }
    return signs;
}

bool orchestra_shows_dialect(const CodedTokens *coded, Dialect *dialect)
{
    size_t final_signs = count_signs_of(coded, DIALECT_FINAL);
    size_t draft_signs = count_signs_of(coded, DIALECT_DRAFT);
    if (final_signs != draft_signs)
        *dialect = final_signs > draft_signs ? DIALECT_FINAL : DIALECT_DRAFT;
    return final_signs != draft_signs;
}

/* The draft's text and its annex disagree on which code is the real and which the integer. Taken
 * for a real, an everyday integer would be denormal. */
static uint8_t find_real_code(const CodedTokens *coded, Dialect dialect)
{
    ptrdiff_t votes_to_swap = 0;
    for (size_t n = 0; dialect_rules(dialect)->swaps_number_codes && n < coded->count; n++) {
        const CodedToken *token = &coded->items[n];
        bool looks_real = token->payload >= SMALLEST_NORMAL_FLOAT;
        if ((token->code == CODE_REAL || token->code == CODE_INTEGER) && token->payload != 0)
            votes_to_swap += looks_real == (token->code == CODE_INTEGER) ? 1 : -1;
    }
    return votes_to_swap > 0 ? CODE_INTEGER : CODE_REAL;
}

/* Text has no negative constants, so the tokens have none. */
static void add_real(StreamReader *reader, const CodedToken *coded, TokenList *tokens)
{
    float value = float_from_bits(coded->payload);
    if (!isfinite(value)) {
        reading_fail(reader, position_at(reader->source, coded->offset),
                     "a number in the orchestra is not finite");
    }
    if (signbit(value))
        LIST_PUSH(reader->arena, tokens,
                  (Token){.word = WORD_MINUS, .text = word_text(WORD_MINUS)});
    LIST_PUSH(reader->arena, tokens, (Token){.kind = TOKEN_REAL, .real = fabsf(value)});
}

void decode_tokens(StreamReader *reader, const CodedTokens *coded, Dialect dialect,
                   TokenList *tokens)
{
    Token words[UINT8_MAX + 1];
    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        Token *word = &words[code];
        *word = (Token){.text = word_of_code((uint8_t)code, dialect)};
        word->kind = word->text && word_find(word->text, &word->word) ? TOKEN_WORD : TOKEN_NAME;
    }
    uint8_t real_code = find_real_code(coded, dialect);
    for (size_t n = 0; n < coded->count && !reader->bits.failed; n++) {
        const CodedToken *token = &coded->items[n];
        if (token->code == real_code) {
            add_real(reader, token, tokens);
        } else if (token->text) {
            TokenKind kind = token->code == CODE_SYMBOL ? TOKEN_NAME : TOKEN_STRING;
            LIST_PUSH(reader->arena, tokens, (Token){.kind = kind, .text = token->text});
        } else if (token->code >= CODE_REAL && token->code <= CODE_BYTE) {
            LIST_PUSH(reader->arena, tokens,
                      (Token){.kind = TOKEN_INTEGER, .integer = token->payload});
        } else if (words[token->code].text) {
            LIST_PUSH(reader->arena, tokens, words[token->code]);
        } else {
            reading_fail(reader, position_at(reader->source, token->offset),
                         "the orchestra has the code 0x%02X, which is no token in %s", token->code,
                         dialect_rules(dialect)->title);
        }
    }
}
