/* Random orchestras, scores and samples, through both dialects and both containers and back. */
#include <math.h>
#include <string.h>

#include "lexer/lexer.h"
#include "parser/printer.h"
#include "parser/score_parser.h"
#include "support/number.h"
#include "tests/bitstream/streams.h"

enum { TRIALS = 48 };

typedef struct {
    uint64_t state;
} Random;

static uint32_t below(Random *random, uint64_t limit)
{
    random->state = random->state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((random->state >> 32) % limit);
}

#define PICK(random, ...) \
    ((const char *[]){    \
        __VA_ARGS__})[below(random, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))]

/* Any float that is zero or normal. */
static float any_float(Random *random)
{
    float value = float_from_bits(below(random, 1ULL << 32));
    return isnormal(value) ? value : copysignf(0, value);
}

static float *any_floats(Random *random, size_t count)
{
    float *values = ARENA_ARRAY(test_arena(), float, count);
    for (size_t n = 0; n < count; n++)
        values[n] = any_float(random);
    return values;
}

static void add_expression(Random *random, Buffer *text, unsigned depth)
{
    static const char *const FORMS[] = {"(%)",   "-%",        "!%",     "% ? % : %",
                                        "v[%]",  "max(%, %)", "sgn(%)", "oscil[%](t, %)",
                                        "% & %", "% & %",     "% & %"};
    uint32_t choice = below(random, depth == 0 ? 3 : 3 + COUNT_OF(FORMS));
    if (choice == 0)
        buffer_format(text, "%u", below(random, 1U << below(random, 23)));
    else if (choice == 1)
        buffer_format(text, "%.9e", (double)fabsf(any_float(random)));
    else if (choice == 2)
        buffer_append_text(
            text, PICK(random, "p", "fifteen_letters", "dur", "listenerDirection[0]", "MIDIbend"));
    for (const char *part = choice < 3 ? "" : FORMS[choice - 3]; *part; part++)
        if (*part == '%')
            add_expression(random, text, depth - 1);
        else if (*part == '&')
            buffer_append_text(text, PICK(random, "+", "-", "*", "/", "<", ">",
                                          "<=", ">=", "==", "!=", "&&", "||"));
        else
            buffer_append_byte(text, (uint8_t)*part);
}

static void add_block(Random *random, Buffer *text, unsigned depth)
{
    for (uint32_t count = below(random, 5); count > 0; count--) {
        bool is_guarded = depth > 0 && below(random, 3) == 0;
        buffer_append_text(text, is_guarded ? PICK(random, "if (", "while (")
                                            : PICK(random, "output(", "v = (", "extend("));
        add_expression(random, text, 4);
        buffer_append_text(text, is_guarded ? ") {" : ");");
        if (is_guarded) {
            add_block(random, text, depth - 1);
            buffer_append_text(text, "}");
        }
    }
}

static TokenList scanned(const char *text)
{
    TokenList tokens = {0};
    REQUIRE(
        lex_orchestra(test_arena(), test_diagnostics(), test_source("random.saol", text), &tokens));
    return tokens;
}

static TokenList any_orchestra(Random *random)
{
    Buffer text = {.arena = test_arena()};
    buffer_append_text(&text, "global { send(a; 1; output_bus); }");
    for (uint32_t count = 1 + below(random, 3); count > 0; count--) {
        buffer_format(
            &text, "%s { asig v[2], fifteen_letters; oparray oscil[outchannels]; table t(%s, 8);",
            PICK(random, "instr a(p) preset 3", "aopcode b(ksig p)",
                 "template <c, d> (p) map {x} with {<p > 1>, <-2>}"),
            PICK(random, "buzz", "spline", "data", "empty", "polynomial"));
        add_block(random, &text, 3);
        buffer_append_text(&text, "}");
    }
    return scanned(buffer_text(&text));
}

static TableEvent any_table(Random *random, Dialect dialect)
{
    TableEvent table = {.name = PICK(random, "t", "u"), .destroys = below(random, 5) == 0};
    if (table.destroys)
        return table;
    do
        table.generator = (Generator)below(random, GENERATOR_EMPTY + 1);
    while (dialect == DIALECT_DRAFT &&
           (table.generator == GENERATOR_SPLINE || table.generator == GENERATOR_CONCAT));
    static const char *const TABLES[] = {"t", "u", "t"};
    table.number_count = table.generator == GENERATOR_CONCAT ? 1 : 1 + below(random, 6);
    table.numbers = any_floats(random, table.number_count);
    table.tables = TABLES;
    table.table_count = table.generator == GENERATOR_CONCAT ? below(random, 4) : 0;
    table.sample_name = table.generator == GENERATOR_SAMPLE ? "noise" : NULL;
    return table;
}

static Score any_score(Random *random, Dialect dialect, uint32_t count)
{
    static const EventKind KINDS[] = {EVENT_END, EVENT_NOTE, EVENT_CONTROL, EVENT_TABLE,
                                      EVENT_TEMPO};
    Score score = {0};
    for (; count > 0; count--) {
        Event event = {.kind = KINDS[below(random, COUNT_OF(KINDS))],
                       .time = fabsf(any_float(random))};
        event.high_priority =
            dialect == DIALECT_FINAL && event.kind != EVENT_END && below(random, 2);
        const char *label = PICK(random, NULL, "solo", "t");
        size_t fields = below(random, 8) == 0 ? 255 : below(random, 4);
        if (event.kind == EVENT_NOTE)
            event.note = (NoteEvent){label, PICK(random, "a", "c"), any_float(random),
                                     any_floats(random, fields), fields};
        else if (event.kind == EVENT_CONTROL)
            event.control = (ControlEvent){label, PICK(random, "v", "params"), any_float(random)};
        else if (event.kind == EVENT_TABLE)
            event.table = any_table(random, dialect);
        else
            event.tempo = 1 + fabsf(any_float(random));
        LIST_PUSH(test_arena(), &score, event);
    }
    return score;
}

static SampleList any_sample(Random *random)
{
    Sample *sample = ARENA_NEW(test_arena(), Sample);
    *sample = (Sample){.name = "noise",
                       .length = below(random, 50),
                       .has_loop = below(random, 2),
                       .sampling_rate = below(random, 2) * below(random, 1 << 17),
                       .base_frequency = below(random, 2) ? any_float(random) : 0};
    sample->loop_start = sample->has_loop * below(random, 1 << 24);
    sample->loop_end = sample->has_loop * below(random, 1 << 24);
    float *points = any_floats(random, sample->length);
    for (size_t n = 0, is_short = below(random, 2); is_short && n < sample->length; n++)
        points[n] = (float)below(random, 1 << 16) / 32768 - 1;
    sample->points = points;
    SampleList list = {0};
    LIST_PUSH(test_arena(), &list, sample);
    return list;
}

static bool same_bits(const float *a, const float *b, size_t count)
{
    for (size_t n = 0; n < count; n++)
        if (float_to_bits(a[n]) != float_to_bits(b[n]))
            return false;
    return true;
}

static bool same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool same_table(const TableEvent *a, const TableEvent *b)
{
    bool same = same_text(a->name, b->name) && a->destroys == b->destroys &&
                a->generator == b->generator && same_text(a->sample_name, b->sample_name) &&
                a->table_count == b->table_count && a->number_count == b->number_count &&
                same_bits(a->numbers, b->numbers, a->number_count);
    for (size_t n = 0; same && n < a->table_count; n++)
        same = same_text(a->tables[n], b->tables[n]);
    return same;
}

static bool same_event(const Event *a, const Event *b)
{
    if (a->kind != b->kind || a->time != b->time || a->high_priority != b->high_priority)
        return false;
    if (a->kind == EVENT_NOTE) {
        return same_text(a->note.label, b->note.label) &&
               same_text(a->note.instrument, b->note.instrument) &&
               same_bits(&a->note.duration, &b->note.duration, 1) &&
               a->note.field_count == b->note.field_count &&
               same_bits(a->note.fields, b->note.fields, a->note.field_count);
    }
    if (a->kind == EVENT_CONTROL) {
        return same_text(a->control.label, b->control.label) &&
               same_text(a->control.variable, b->control.variable) &&
               same_bits(&a->control.value, &b->control.value, 1);
    }
    return a->kind == EVENT_TABLE ? same_table(&a->table, &b->table)
                                  : a->kind == EVENT_END || a->tempo == b->tempo;
}

static void check_same_score(const Score *actual, const Score *expected)
{
    REQUIRE(actual->count == expected->count);
    for (size_t n = 0; n < actual->count; n++)
        CHECK_THAT(same_event(&actual->items[n], &expected->items[n]), "event %zu differs", n);
}

static void check_same_tokens(const TokenList *actual, const TokenList *expected)
{
    REQUIRE(actual->count == expected->count);
    size_t differences = 0;
    for (size_t n = 0; n < actual->count; n++) {
        const Token *a = &actual->items[n];
        const Token *b = &expected->items[n];
        differences += a->kind != b->kind ||
                       (a->text ? !same_text(a->text, b->text) : a->integer != b->integer);
    }
    CHECK_EQUAL(differences, 0);
}

static void check_same_sample(const Sample *a, const Sample *b)
{
    CHECK(same_text(a->name, b->name) && a->sampling_rate == b->sampling_rate &&
          a->base_frequency == b->base_frequency);
    CHECK(a->has_loop == b->has_loop && a->loop_start == b->loop_start &&
          a->loop_end == b->loop_end);
    CHECK(a->length == b->length && same_bits(a->points, b->points, a->length));
}

static Stream written_and_read(const Stream *stream)
{
    Buffer file = {.arena = test_arena()};
    CHECK_THAT(stream_write_file(&file, test_diagnostics(), stream, true), "%s",
               test_messages(test_diagnostics()));
    return read_back(file);
}

static void check_same_units(const Stream *actual, const Stream *expected)
{
    Score sent = {0};
    Score received = {0};
    for (size_t side = 0; side < 2; side++) {
        const Stream *stream = side ? actual : expected;
        for (size_t u = 0; u < stream->units.count; u++) {
            const AccessUnit *unit = &stream->units.items[u];
            for (size_t n = 0; n < unit->events.count; n++) {
                LIST_PUSH(test_arena(), side ? &received : &sent, unit->events.items[n]);
                LIST_PUSH(test_arena(), side ? &received : &sent,
                          (Event){.kind = EVENT_END, .time = unit->seconds});
            }
        }
    }
    check_same_score(&received, &sent);
}

TEST(random_streams_come_back_as_they_were)
{
    Random random = {1};
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        Dialect dialect = trial % 2 ? DIALECT_DRAFT : DIALECT_FINAL;
        Stream stream = {.container = trial / 2 % 2 ? CONTAINER_ISO : CONTAINER_BARE,
                         .dialect = dialect,
                         .object_type = OBJECT_MAIN_SYNTHETIC,
                         .time_scale = 1000,
                         .sampling_rate = trial % 3 ? 32000 : 4096};
        stream.tokens = any_orchestra(&random);
        stream.score = any_score(&random, dialect, below(&random, 30));
        stream.samples = any_sample(&random);
        for (uint32_t n = 0, count = below(&random, 9), quarters = 0; n < count; n++) {
            quarters += below(&random, 3);
            LIST_PUSH(test_arena(), &stream.units,
                      (AccessUnit){quarters / 4.0, any_sample(&random),
                                   any_score(&random, dialect, below(&random, 4))});
        }
        Stream back = written_and_read(&stream);
        CHECK(back.container == stream.container && back.dialect == dialect &&
              back.syntax == dialect);
        check_same_tokens(&back.tokens, &stream.tokens);
        check_same_score(&back.score, &stream.score);
        check_same_units(&back, &stream);
        REQUIRE(back.samples.count == 1);
        check_same_sample(back.samples.items[0], stream.samples.items[0]);
    }
}

TEST(random_orchestras_and_scores_print_as_text_that_reads_back)
{
    Random random = {2};
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        TokenList tokens = any_orchestra(&random);
        Buffer orchestra = {.arena = test_arena()};
        print_orchestra(&orchestra, &tokens);
        TokenList scanned_again = scanned(buffer_text(&orchestra));
        check_same_tokens(&scanned_again, &tokens);

        Score score = any_score(&random, DIALECT_FINAL, 30);
        Buffer lines = {.arena = test_arena()};
        for (size_t n = 0; n < score.count; n++)
            print_score_line(&lines, &score.items[n]);
        Score parsed = {0};
        CHECK(parse_score(test_arena(), test_diagnostics(),
                          test_source("random.sasl", buffer_text(&lines)), &parsed));
        check_same_score(&parsed, &score);
    }
}

TEST(a_long_orchestra_is_split_over_chunks)
{
    Buffer text = {.arena = test_arena()};
    for (unsigned instrument = 0; instrument < 3; instrument++) {
        buffer_format(&text, "instr i%u() { output(0", instrument);
        for (unsigned n = 0; n < (instrument == 1 ? 40000 : 10000); n++)
            buffer_append_text(&text, " + 1");
        buffer_append_text(&text, "); }");
    }
    Stream stream = {.tokens = scanned(buffer_text(&text))};
    Stream back = written_and_read(&stream);
    check_same_tokens(&back.tokens, &stream.tokens);
    REQUIRE(back.chunks.count == 4);
    CHECK_EQUAL(back.chunks.items[0].count, 2 * 10000 + 11);
    CHECK_EQUAL(back.chunks.items[1].count, 65534);
}
