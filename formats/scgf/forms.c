/* Derives the forms of an opcode. The rewriting relies on the library's layout: declarations and
 * top-level statements start at an indent of two, and a statement is wholly of one rate. */
#include "formats/scgf/forms.h"

#include <string.h>

#include "support/buffer.h"
#include "support/map.h"

static const char LIBRARY_FOLDER[] = "formats/scgf/library/";
static const char *const PREFIXES[] = {"", "i_", "k_", "l_", "h_"};
static const char *const REMARKS[] = {"", "// This form takes one step, in the start-up pass.\n",
                                      "// This form runs at control rate.\n",
                                      "// This form runs in the a-pass.\n",
                                      "// This form is for control inputs that depend on audio.\n"};

enum { PREFIX_LENGTH = 2 };

typedef struct Rewrite {
    const char *word;
    const char *by_form[FORM_HELD + 1]; /* NULL where the word stays */
} Rewrite;

static const Rewrite REWRITES[] = {
    {"aopcode", {NULL, "iopcode", "kopcode", NULL, NULL}},
    {"kopcode", {NULL, "iopcode", NULL, "aopcode", NULL}},
    {"asig", {NULL, "ivar", "ksig", NULL, NULL}},
    {"ksig", {NULL, "ivar", NULL, "asig", "asig"}},
    {"arand", {NULL, "irand", "krand", NULL, NULL}},
    {"itime", {NULL, "0", NULL, NULL, NULL}},
};

struct Forms {
    Arena *arena;
    Library *library;
    Map opcodes; /* those that have been looked up */
    Map visited;
};

Forms *forms_new(Arena *arena)
{
    Forms *forms = ARENA_NEW(arena, Forms);
    forms->arena = arena;
    forms->library = library_new(arena);
    library_add_embedded(forms->library, LIBRARY_FOLDER);
    return forms;
}

void forms_add(Forms *forms, const char *text)
{
    library_add(forms->library, text);
}

const Opcode *forms_find(Forms *forms, const char *prefix, const char *name)
{
    const char *whole = *prefix ? arena_format(forms->arena, "%s%s", prefix, name) : name;
    Opcode *opcode = map_get(&forms->opcodes, whole);
    const LibraryDefinition *definition = opcode ? NULL : library_find(forms->library, whole);
    if (definition) {
        opcode = ARENA_NEW(forms->arena, Opcode);
        *opcode =
            (Opcode){definition->name, definition, signature_read(forms->arena, definition->text)};
        map_put(forms->arena, &forms->opcodes, opcode->name, opcode);
    }
    return opcode;
}

/* The opcode that a name is a form of, or NULL. */
static const Opcode *find_original(Forms *forms, const char *name, Form *form)
{
    for (size_t i = FORM_START; i < COUNT_OF(PREFIXES); i++) {
        if (strncmp(name, PREFIXES[i], PREFIX_LENGTH) == 0) {
            *form = (Form)i;
            return forms_find(forms, "", name + PREFIX_LENGTH);
        }
    }
    *form = FORM_WRITTEN;
    return forms_find(forms, "", name);
}

bool forms_owns_name(Forms *forms, const char *name)
{
    Form form = FORM_WRITTEN;
    return find_original(forms, name, &form) != NULL;
}

/* The held form needs to know the first sample of a block. */
static bool gains_frame(const Opcode *opcode, Form form)
{
    return form == FORM_HELD && !signature_has_formal(&opcode->signature, "frame");
}

const char *forms_call(const Forms *forms, const Opcode *opcode, Form form)
{
    return arena_format(forms->arena, "%s%s(%s", PREFIXES[form], opcode->name,
                        gains_frame(opcode, form) ? "frame, " : "");
}

/* The form that a call, written for the form `written`, takes in a caller of the form `outer`. */
static Form callee_form(const Opcode *callee, Form written, Form outer)
{
    char rate = callee->signature.rate;
    if (rate == 'o' || rate == 'i' || written == FORM_START)
        return written;
    switch (outer) {
    case FORM_CONTROL:
        return rate == 'k' ? FORM_WRITTEN : FORM_CONTROL;
    case FORM_HELD:
        if (rate == 'k' || written != FORM_WRITTEN)
            return FORM_LIFTED;
        return signature_has_type(&callee->signature, FORMAL_KSIG) ? FORM_HELD : FORM_WRITTEN;
    default:
        return outer;
    }
}

static const char *rewritten_word(Lexeme word, Form form)
{
    for (size_t i = 0; i < COUNT_OF(REWRITES); i++)
        if (lexeme_is(word, REWRITES[i].word))
            return REWRITES[i].by_form[form];
    return NULL;
}

/* Appends the text up to `end` in the given form. */
static void rewrite(Forms *forms, Buffer *out, const char *text, const char *end, Form form)
{
    for (Lexeme at = lexeme_at(text); at.text < end; at = lexeme_after(at)) {
        Form written = FORM_WRITTEN;
        const Opcode *callee =
            lexeme_is_call(at)
                ? find_original(forms, arena_substring(forms->arena, at.text, at.length), &written)
                : NULL;
        const char *word = rewritten_word(at, form);
        if (callee) {
            buffer_append_text(out, forms_call(forms, callee, callee_form(callee, written, form)));
            at = lexeme_after(at);
        } else if (word) {
            buffer_append_text(out, word);
        } else {
            buffer_append(out, at.text, at.length);
        }
    }
}

/* Just after the line on which a declaration or a top-level statement ends. */
static const char *statement_end(const char *text)
{
    size_t depth = 0;
    for (Lexeme at = lexeme_at(text); at.length > 0; at = lexeme_after(at)) {
        depth += (size_t)lexeme_is(at, "{");
        depth -= (size_t)(depth > 0 && lexeme_is(at, "}"));
        if (depth == 0 && (lexeme_is(at, ";") || lexeme_is(at, "}")) && at.text[1] == '\n')
            return at.text + 2;
    }
    return text + strlen(text);
}

static void collect_words(Arena *arena, Map *words, const char *text, const char *end)
{
    for (Lexeme at = lexeme_at(text); at.text < end; at = lexeme_after(at)) {
        if (at.is_word) {
            char *word = arena_substring(arena, at.text, at.length);
            map_put(arena, words, word, word);
        }
    }
}

/* Copies the body, and runs each assignment to a ksig on the first sample of a block only. */
static void rewrite_held_body(Forms *forms, Buffer *out, const char *body)
{
    Map control_variables = {0};
    for (const char *end = body; *body; body = end) {
        end = statement_end(body);
        Lexeme first = lexeme_at(body + strspn(body, " "));
        if (lexeme_is(first, "ksig"))
            collect_words(forms->arena, &control_variables, first.text + first.length, end);
        if (first.is_word && map_get_span(&control_variables, first.text, first.length)) {
            buffer_append_text(out, "  if (frame == 0) {\n  ");
            rewrite(forms, out, body, end, FORM_HELD);
            buffer_append_text(out, "  }\n");
        } else {
            rewrite(forms, out, body, end, FORM_HELD);
        }
    }
}

static void derive(Forms *forms, const Opcode *original, Form form)
{
    const char *text = original->definition->text;
    const char *formals = strchr(text, '(') + 1;
    const char *body = strstr(text, "{\n") + strlen("{\n");
    Buffer out = {.arena = forms->arena};
    buffer_format(&out, "%s%s", original->definition->comment, REMARKS[form]);
    rewrite(forms, &out, text, text + strcspn(text, " "), form);
    buffer_format(&out, " %s%s(%s", PREFIXES[form], original->name,
                  gains_frame(original, form) ? "asig frame, " : "");
    rewrite(forms, &out, formals, body, form);
    if (form == FORM_HELD)
        rewrite_held_body(forms, &out, body);
    else
        rewrite(forms, &out, body, body + strlen(body), form);
    library_add(forms->library, buffer_text(&out));
}

/* The recursion is as deep as the library's calls. */
static void derive_used(Forms *forms, const char *code)
{
    for (Lexeme at = lexeme_at(code); at.length > 0; at = lexeme_after(at)) {
        if (!lexeme_is_call(at) || map_get_span(&forms->visited, at.text, at.length))
            continue;
        char *name = arena_substring(forms->arena, at.text, at.length);
        map_put(forms->arena, &forms->visited, name, name);
        Form form = FORM_WRITTEN;
        const Opcode *original = find_original(forms, name, &form);
        if (original && !library_find(forms->library, name))
            derive(forms, original, form);
        if (original)
            derive_used(forms, library_find(forms->library, name)->text);
    }
}

void forms_write_used(Forms *forms, Writer *writer, const char *code)
{
    derive_used(forms, code);
    library_write_used(forms->library, writer, code);
}
