/* SAOL and SASL text as inputs. The first word tells which a text is. */
#include <string.h>

#include "api/kinds.h"
#include "lexer/lexer.h"
#include "parser/score_parser.h"

enum { SNIFFED_BYTES = 64 * 1024 };

static const char name_characters[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";

/* The text after its leading space and comments; "" if it is not text. */
static const char *first_words(Arena *scratch, const uint8_t *bytes, size_t size)
{
    if (!source_looks_like_text(bytes, size))
        return "";
    const char *text =
        (const char *)source_text(scratch, "", bytes, size < SNIFFED_BYTES ? size : SNIFFED_BYTES)
            ->bytes;
    for (;;) {
        text += strspn(text, " \t\n\f\v");
        if (strncmp(text, "//", 2) != 0)
            return text;
        text += strcspn(text, "\n");
    }
}

static bool orchestra_recognise(Arena *scratch, const uint8_t *bytes, size_t size)
{
    static const char *const openers[] = {"global",  "instr",   "template", "opcode",
                                          "iopcode", "kopcode", "aopcode"};
    const char *text = first_words(scratch, bytes, size);
    const char *word = arena_substring(scratch, text, strspn(text, name_characters));
    for (size_t i = 0; i < COUNT_OF(openers); i++)
        if (strcmp(word, openers[i]) == 0)
            return true;
    return false;
}

/* A score line starts with perhaps a star, perhaps a label, a time, and then a name. */
static bool score_recognise(Arena *scratch, const uint8_t *bytes, size_t size)
{
    const char *text = first_words(scratch, bytes, size);
    text += strspn(text, "* \t");
    const char *after_name = text + strspn(text, name_characters);
    after_name += strspn(after_name, " \t");
    if (*after_name == ':')
        text = after_name + 1 + strspn(after_name + 1, " \t");
    if (!strspn(text, "0123456789."))
        return false;
    text += strspn(text, "0123456789.e+-");
    size_t space = strspn(text, " \t");
    return space && strspn(text + space, name_characters) && !strspn(text + space, "0123456789");
}

static bool decode_text(SaolPiece *piece, Input *input)
{
    const Source *source = input->source;
    if (!source_looks_like_text(source->bytes, source->size)) {
        report_error(piece->diagnostics, position_whole(source), "a %s is text, and this is not",
                     input->kind->title);
        return false;
    }
    input->text = source_text(piece->arena, source->name, source->bytes, source->size);
    return true;
}

static bool orchestra_load(SaolPiece *piece, Input *input)
{
    piece->has_orchestra = true;
    if (!decode_text(piece, input))
        return false;
    const char *text = (const char *)input->text->bytes;
    if (piece->dialect == SAOL_DIALECT_ANY && strncmp(text, DRAFT_MARK, strlen(DRAFT_MARK)) == 0)
        piece->dialect = SAOL_DIALECT_DRAFT;
    return lex_orchestra(piece->arena, piece->diagnostics, input->text, &piece->tokens);
}

static bool score_load(SaolPiece *piece, Input *input)
{
    piece->has_score = true;
    return decode_text(piece, input) &&
           parse_score(piece->arena, piece->diagnostics, input->text, &piece->score);
}

static bool orchestra_describe(SaolPiece *piece, const Input *input, Description *record)
{
    (void)piece;
    description_add_number(record, "lines", (double)input->text->line_starts.count);
    return true;
}

static bool score_describe(SaolPiece *piece, const Input *input, Description *record)
{
    size_t notes = 0;
    double last = 0;
    for (size_t i = 0; i < input->event_count; i++) {
        const Event *event = &piece->score.items[input->first_event + i];
        notes += event->kind == EVENT_NOTE;
        last = event->time > last ? event->time : last;
    }
    description_add_number(record, "events", (double)input->event_count);
    description_add_number(record, "notes", (double)notes);
    description_add_number(record, "last_beat", last);
    return true;
}

const InputKind orchestra_kind = {
    .name = "saol",
    .title = "SAOL orchestra",
    .extensions = (const char *const[]){".saol", ".orc", NULL},
    .recognise = orchestra_recognise,
    .load = orchestra_load,
    .describe = orchestra_describe,
};

const InputKind score_kind = {
    .name = "sasl",
    .title = "SASL score",
    .extensions = (const char *const[]){".sasl", ".sco", NULL},
    .recognise = score_recognise,
    .load = score_load,
    .describe = score_describe,
};
