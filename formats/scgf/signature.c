/* Scans library text, which is the project's own and so needs no checks. */
#include "formats/scgf/signature.h"

#include <string.h>

static const char WORD_CHARACTERS[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";

Lexeme lexeme_at(const char *text)
{
    if (text[0] == '/' && text[1] == '/') {
        size_t length = strcspn(text, "\n");
        return (Lexeme){text, length + (text[length] != '\0'), false};
    }
    size_t length = strspn(text, WORD_CHARACTERS);
    return length > 0 ? (Lexeme){text, length, true} : (Lexeme){text, *text != '\0', false};
}

Lexeme lexeme_after(Lexeme lexeme)
{
    return lexeme_at(lexeme.text + lexeme.length);
}

bool lexeme_is(Lexeme lexeme, const char *text)
{
    return strlen(text) == lexeme.length && memcmp(lexeme.text, text, lexeme.length) == 0;
}

bool lexeme_is_call(Lexeme lexeme)
{
    return lexeme.is_word && lexeme.text[lexeme.length] == '(';
}

static bool read_type(Lexeme lexeme, FormalType *type)
{
    static const char *const TYPES[] = {"ivar", "ksig", "asig", "table"};
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        if (lexeme_is(lexeme, TYPES[i])) {
            *type = (FormalType)i;
            return true;
        }
    }
    return false;
}

Signature signature_read(Arena *arena, const char *definition)
{
    Signature signature = {.rate = definition[0]};
    for (Lexeme at = lexeme_at(definition); at.length > 0 && !lexeme_is(at, ")");
         at = lexeme_after(at)) {
        FormalType type = FORMAL_IVAR;
        if (read_type(at, &type)) {
            at = lexeme_after(lexeme_after(at));
            LIST_PUSH(arena, &signature.formals,
                      (Formal){arena_substring(arena, at.text, at.length), type});
        }
    }
    return signature;
}

bool signature_has_formal(const Signature *signature, const char *name)
{
    for (size_t i = 0; i < signature->formals.count; i++)
        if (strcmp(signature->formals.items[i].name, name) == 0)
            return true;
    return false;
}

bool signature_has_type(const Signature *signature, FormalType type)
{
    for (size_t i = 0; i < signature->formals.count; i++)
        if (signature->formals.items[i].type == type)
            return true;
    return false;
}
