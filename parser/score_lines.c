/* The actions of the SASL grammar: each kind of line to its event (5.7.3 to 5.7.7). */
#include <string.h>

#include "lexer/spelling.h"
#include "parser/score_state.h"
#include "support/attributes.h"

PRINTF_LIKE(3, 4)
static void line_error(ScoreParser *parser, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_va(parser->diagnostics, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
    parser->failed = true;
}

static bool is_number(const Token *token)
{
    return token->kind == TOKEN_INTEGER || token->kind == TOKEN_REAL;
}

static float number_of(const Token *token)
{
    return token->kind == TOKEN_INTEGER ? (float)token->integer : token->real;
}

static const char *name_of(ScoreParser *parser, const Token *token)
{
    return token && token->text ? name_significant(parser->arena, token->text) : NULL;
}

static void add_event(ScoreParser *parser, const LineHead *head, Event event)
{
    event.time = number_of(&head->time);
    event.high_priority = head->high_priority;
    if (event.time < 0)
        line_error(parser, head->time.position, "a time cannot be negative");
    if (head->label.text && event.kind != EVENT_NOTE) {
        line_error(parser, head->label.position, "only a note has a label before its time%s",
                   event.kind == EVENT_CONTROL ? "; write TIME LABEL control ..." : "");
    }
    LIST_PUSH(parser->arena, parser->score, event);
}

void score_add_note(ScoreParser *parser, const LineHead *head, const Token *instrument,
                    const Token *duration)
{
    size_t count = parser->arguments.count;
    float *fields = count > 0 ? ARENA_ARRAY(parser->arena, float, count) : NULL;
    for (size_t n = 0; n < count; n++)
        fields[n] = number_of(&parser->arguments.items[n]);
    NoteEvent note = {name_of(parser, &head->label), name_of(parser, instrument),
                      number_of(duration), fields, count};
    add_event(parser, head,
              (Event){.kind = EVENT_NOTE, .position = instrument->position, .note = note});
}

void score_add_control(ScoreParser *parser, const LineHead *head, const Token *label,
                       const Token *variable, const Token *value)
{
    ControlEvent control = {name_of(parser, label), name_of(parser, variable), number_of(value)};
    add_event(parser, head,
              (Event){.kind = EVENT_CONTROL, .position = variable->position, .control = control});
}

void score_add_tempo(ScoreParser *parser, const LineHead *head, const Token *tempo)
{
    add_event(parser, head,
              (Event){.kind = EVENT_TEMPO, .position = tempo->position, .tempo = number_of(tempo)});
}

void score_add_end(ScoreParser *parser, const LineHead *head)
{
    if (head->high_priority)
        line_error(parser, head->time.position, "an end line cannot have a '*'");
    add_event(parser, head, (Event){.kind = EVENT_END, .position = head->time.position});
}

static void read_table_arguments(ScoreParser *parser, TableEvent *table)
{
    size_t count = parser->arguments.count;
    float *numbers = ARENA_ARRAY(parser->arena, float, count);
    LIST(const char *) tables = {0};
    for (size_t n = 0; n < count; n++) {
        const Token *token = &parser->arguments.items[n];
        if (table->generator == GENERATOR_SAMPLE && n == 1) {
            if (is_number(token))
                line_error(parser, token->position, "expected the name of a sample, in quotes");
            table->sample_name = token->kind == TOKEN_STRING ? token->text : name_of(parser, token);
        } else if (table->generator == GENERATOR_CONCAT && n > 0) {
            if (is_number(token) || token->kind == TOKEN_STRING)
                line_error(parser, token->position, "expected the name of a table");
            LIST_PUSH(parser->arena, &tables, name_of(parser, token));
        } else if (is_number(token)) {
            numbers[table->number_count++] = number_of(token);
        } else {
            line_error(parser, token->position, "expected a number, not '%s'", token->text);
        }
    }
    table->numbers = numbers;
    table->tables = tables.items;
    table->table_count = tables.count;
}

static void report_unknown_generator(ScoreParser *parser, const Token *generator)
{
    Suggestion suggestion = {.wanted = generator->text};
    suggestion_offer(&suggestion, "destroy");
    for (Generator each = 0; each < GENERATOR_COUNT; each++)
        suggestion_offer(&suggestion, generator_name(each));
    line_error(parser, generator->position, "there is no wavetable generator '%s'%s",
               generator->text, suggestion_text(&suggestion).text);
}

void score_add_table(ScoreParser *parser, const LineHead *head, const Token *name,
                     const Token *generator)
{
    const TokenList *arguments = &parser->arguments;
    TableEvent table = {.name = name_of(parser, name)};
    table.destroys = strcmp(generator->text, "destroy") == 0;
    if (table.destroys) {
        if (arguments->count > 0)
            line_error(parser, arguments->items[0].position, "nothing may follow 'destroy'");
    } else if (!generator_find(generator->text, &table.generator)) {
        report_unknown_generator(parser, generator);
        return;
    } else if (arguments->count == 0) {
        line_error(parser, generator->position, "'%s' needs at least a size", generator->text);
        return;
    } else if (table.generator == GENERATOR_SAMPLE && arguments->count == 1) {
        line_error(parser, generator->position, "'sample' needs a size and the name of a sample");
        return;
    } else {
        read_table_arguments(parser, &table);
    }
    add_event(parser, head,
              (Event){.kind = EVENT_TABLE, .position = name->position, .table = table});
}
