/* Reads the notation in a row of the table of unit generators. */
#include <string.h>

#include "formats/scgf/ugens.h"

typedef struct Cursor {
    const char *rest;
    size_t index;
    bool repeats;
} Cursor;

/* Takes the next word, and gives its name; NULL at the end. */
static const char *next_input(Cursor *cursor, size_t *name_length, UgenInput *input)
{
    const char *word = cursor->rest + strspn(cursor->rest, " ");
    if (*word == '*') {
        cursor->repeats = true;
        word += strspn(word, "* ");
    }
    if (*word == '\0')
        return NULL;
    *input = (UgenInput){.index = cursor->index, .repeats = cursor->repeats};
    if (strchr("~^%", *word))
        input->ramp = *word++;
    size_t length = strcspn(word, " ");
    *name_length = strcspn(word, " ?=@");
    if (*name_length < length) {
        char mark = word[*name_length];
        input->source = mark == '='   ? UGEN_FROM_ROW
                        : mark == '@' ? UGEN_FROM_PARAMETER
                                      : UGEN_FROM_FILE;
        input->text = word + *name_length + 1;
        input->text_length = length - *name_length - 1;
    }
    cursor->index += input->source == UGEN_FROM_FILE;
    cursor->rest = word + length;
    return word;
}

bool ugen_is_pure_formula(const Ugen *ugen)
{
    return ugen->kind == UGEN_FORMULA && !strstr(ugen->code, "$noise") &&
           !strstr(ugen->code, "$chance") && !strstr(ugen->code, "_done");
}

bool ugen_find_input(const Ugen *ugen, const char *name, size_t length, UgenInput *input)
{
    Cursor cursor = {.rest = ugen->inputs};
    size_t found_length = 0;
    for (const char *found; (found = next_input(&cursor, &found_length, input));)
        if (found_length == length && memcmp(found, name, length) == 0)
            return true;
    return false;
}

UgenShape ugen_shape(const Ugen *ugen)
{
    Cursor cursor = {.rest = ugen->inputs};
    UgenShape shape = {0};
    UgenInput input;
    for (size_t length = 0; next_input(&cursor, &length, &input);) {
        if (input.source == UGEN_FROM_FILE) {
            shape.group += input.repeats;
            shape.fixed += !input.repeats;
            shape.required += !input.repeats && !input.text;
        }
    }
    return shape;
}
